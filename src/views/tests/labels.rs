//! A label stands for its column wherever results are told.

use super::*;
use crate::export::written_report;
use crate::model::terms::basis::Basis;
use crate::settings::{DesignKind, DesignPart, Edit, Field, NewColumn, StudyDesign};

/// Only the names of columns hold it.
const RAW: &str = "zq_";
/// Each column's name after `RAW`, its label and its unit.
const COLUMNS: [(&str, &str, &str); 9] = [
    ("set", "Matched set", ""),
    ("status", "Diagnosis", ""),
    ("sex", "Sex", ""),
    ("ethnicity", "Ethnicity", ""),
    ("smoked", "Ever smoked", ""),
    ("age", "Age", "years"),
    ("height", "Height", "cm"),
    ("weight", "Weight", "kg"),
    ("twin", "Second height", "cm"),
];

fn raw(name: &str) -> String {
    format!("{RAW}{name}")
}

/// The first of the matched sets, with `status` for "yes" and "no", and with everything labelled.
fn labelled_study(status: [&str; 2]) -> (Engine, Settings) {
    let mut text =
        "zq_set,zq_status,zq_sex,zq_ethnicity,education,zq_smoked,zq_age,zq_height,zq_weight\n".to_owned();
    for line in include_str!("../../../data/matched_sets.csv").lines().skip(1).take(450) {
        let mut cells = Vec::from_iter(line.split(','));
        cells[1] = status[usize::from(cells[1] == "no")];
        text += &(cells.join(",") + "\n");
    }
    let (mut engine, mut settings) = (Engine::default(), Settings { draws: 25, ..Settings::default() });
    let content = Some(engine.input.files.add(text.into()));
    let data = &mut settings.data;
    data.files =
        vec![DataFile { name: "all.csv".into(), role: FileRole::Cases, content, ..DataFile::default() }];
    (data.group_column, data.reference) = (Some(raw("status")), Some(status[1].into()));
    data.variables = ["age", "height", "weight"].map(raw).into();
    data.adjust = ["sex", "ethnicity", "smoked"].map(raw).into();
    data.independent = true;
    data.keep = "20 < zq_age <= 80, zq_ethnicity != Other".into();
    let name = |(name, label, unit): (&str, &str, &str)| {
        [Edit::Enter(Field::Label(raw(name)), label.into()), Edit::Enter(Field::Unit(raw(name)), unit.into())]
    };
    (engine, edited(settings, COLUMNS.into_iter().flat_map(name)))
}

fn edited(settings: Settings, edits: impl IntoIterator<Item = Edit>) -> Settings {
    edits.into_iter().fold(settings, |settings, edit| settings.edited(edit).unwrap())
}

/// Every text but those in edits, and in the box where the user types bounds.
fn collect_texts(value: &Value, texts: &mut Vec<String>) {
    const UNREAD: [&str; 7] = ["Button", "edit", "edits", "field", "pick", "reset", "Lines"];
    match value {
        Value::String(text) => texts.push(text.clone()),
        Value::Array(items) => items.iter().for_each(|item| collect_texts(item, texts)),
        Value::Object(entries) => {
            let read = entries.iter().filter(|(key, _)| !UNREAD.contains(&key.as_str()));
            read.for_each(|(_, item)| collect_texts(item, texts));
        }
        _ => {}
    }
}

/// All that the tabs and the written report say, but for the set-up, the settings and the command.
fn told(engine: &mut Engine, settings: &Settings) -> Vec<String> {
    let mut texts = Vec::new();
    for report in sound_reports(engine, settings).into_iter().filter(|report| report.tab != Tab::Data) {
        assert!(report.fitted, "{:?}", report.problem);
        collect_texts(&serde_json::to_value(Report { resolved: None, ..report }).unwrap(), &mut texts);
    }
    let mut written = written_report(&engine.analysis(settings).unwrap(), true);
    written.sections.retain(|(name, _)| name != "Data and settings");
    written.command.clear();
    collect_texts(&serde_json::to_value(written).unwrap(), &mut texts);
    texts
}

#[test]
fn no_title_table_or_sentence_has_the_name_of_a_labelled_column() {
    let (mut engine, mut plain) = labelled_study(["1", "0"]);
    let formula = "zq_height + zq_age * zq_age / 100000".to_owned();
    plain.data.new_columns.push(NewColumn { name: raw("twin"), formula: formula.clone() });
    plain.data.adjust.push(raw("twin"));
    let mut texts = told(&mut engine, &plain);

    let (mut engine, settings) = labelled_study(["yes", "no"]);
    let design = StudyDesign { kind: DesignKind::Matched, columns: [(DesignPart::Sets, raw("set"))].into() };
    let merge = Field::LevelName { column: raw("ethnicity"), label: "Mexican".into() };
    let edits = [
        Edit::Design(design),
        Edit::Basis(Basis::Spline),
        Edit::Product(["smoked", "height"].map(raw), true),
        Edit::Enter(merge, "Hispanic".into()),
        Edit::Level(Some([raw("sex"), "male".into()])),
        Edit::Enter(Field::Bandwidth { group: None, variable: raw("age") }, "4".into()),
    ];
    let matched = edited(settings, edits);
    run_job(&mut engine, &matched, JobKind::Bands);
    texts.extend(told(&mut engine, &matched));

    // A formula is quoted as it was typed.
    let with_names = Vec::from_iter(texts.iter().filter(|text| text.replace(&formula, "").contains(RAW)));
    assert!(with_names.is_empty(), "{with_names:#?}");
    for wanted in [
        "“Second height” is nearly collinear with",
        "There is no odds ratio for “Sex”",
        "Age, Height and Weight in Diagnosis 1 and Diagnosis 0",
        "Diagnosis = yes",
        "to Age (years), Height (cm), Weight (kg), Sex,",
        " years for Age",
        "Height (cm) ≤ ",
        "Only subjects with 20 < Age <= 80, Ethnicity != Other are included.",
        "No subject in the analysis has “Other” in “Ethnicity”",
        "We computed Second height as",
        "“Mexican” of Ethnicity",
        "within each level of Ever smoked",
        "as given by “Matched set”",
    ] {
        assert!(texts.iter().any(|text| text.contains(wanted)), "nothing says: {wanted}");
    }
}

#[test]
fn a_menu_of_columns_gives_each_name_with_its_label() {
    let (mut engine, settings) = labelled_study(["1", "0"]);
    let mut texts = Vec::new();
    collect_texts(
        &serde_json::to_value(card(&mut engine, &settings, Tab::Data, Topic::SetUp)).unwrap(),
        &mut texts,
    );
    assert!(
        ["zq_status: Diagnosis", "education"].iter().all(|entry| texts.iter().any(|text| text == entry)),
        "{texts:?}"
    );
}

#[test]
fn the_offer_to_group_by_a_column_gives_the_label_that_was_typed() {
    let (mut engine, mut settings) = labelled_study(["1", "0"]);
    (settings.data.group_column, settings.data.reference) = (None, None);
    let prompt = sound_report(&mut engine, &settings, Tab::Overview).prompt.unwrap();
    assert_eq!(prompt.actions[0].label, "zq_status: Diagnosis (1, 0)");
}

#[test]
fn each_groups_line_has_a_label_and_no_key_however_long_its_name() {
    for names in [["ill", "well"], ["ill, and seen at the hospital", "well"]] {
        let (mut engine, settings) = labelled_study(["1", "0"]);
        let rename = |(key, name): (&str, &str)| Edit::Enter(Field::GroupName(key.into()), name.into());
        let square = Edit::Basis(Basis::Quadratic);
        let settings = edited(settings, ["1", "0"].into_iter().zip(names).map(rename).chain([square]));
        let topics = [Topic::OddsCurves, Topic::Ratio, Topic::Distribution, Topic::Marker, Topic::Roc];
        let cards = [Tab::Model, Tab::Fit, Tab::Compare]
            .map(|tab| sound_report(&mut engine, &settings, tab).cards)
            .concat();
        for topic in topics {
            let card = cards.iter().find(|card| card.topic == topic).unwrap();
            let has_key = card.legend.iter().any(|key| key.label == names[0]);
            let has_label = card.charts[0].layers.iter().any(|layer| layer.label == names[0]);
            assert_eq!([has_label, has_key], [true, false], "{topic:?}");
        }
    }
}

#[test]
fn a_cached_warning_follows_a_new_label() {
    let rows = |far: f64| Vec::from_iter([1.0, 2.0, 3.0, 5.0, 4.0, far].map(|dose| vec![dose]));
    let (mut engine, settings) = open(&[rows(1e6), rows(6.0)]);
    let mut warnings = |settings: &Settings| document(&mut engine, settings)["warnings"].to_string();
    assert!(warnings(&settings).contains("“dose” is 1000000 in data row 6"));
    let settings = edited(settings, [Edit::Enter(Field::Label("dose".into()), "Daily dose".into())]);
    assert!(warnings(&settings).contains("“Daily dose” is 1000000 in data row 6"));
}
