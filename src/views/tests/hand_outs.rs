//! A hand-out gives its study's results from only the cells that they depend on.

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;

use super::studies::one_file;
use super::*;
use crate::export::{hand_out, saved};
use crate::input::migration::migrated;
use crate::settings::examples::EXAMPLES;
use crate::settings::{Edit, Field};

/// The hand-out's study, as its reader's page opens it.
fn handed_out(engine: &mut Engine, settings: &Settings) -> (Engine, Settings, Vec<u8>) {
    let (mut theirs, (_, text)) = (Engine::default(), hand_out::analysis(engine, settings).unwrap());
    let opened = saved::open(&mut theirs, "hand-out", &text).unwrap();
    (theirs, opened, text)
}

#[track_caller]
fn assert_same_results(engine: &mut Engine, settings: &Settings, name: &str) {
    let (mut theirs, opened, _) = handed_out(engine, settings);
    let (wanted, found) = (document(engine, settings), document(&mut theirs, &opened));
    for (key, wanted) in wanted.as_object().unwrap() {
        let is_about_files =
            ["settings", "files", "warnings", "notes", "predictions"].contains(&key.as_str());
        assert!(is_about_files || found[key] == *wanted, "{name}: {key} is {} and not {wanted}", found[key]);
    }
    for tab in [Tab::Overview, Tab::Data] {
        assert!(sound_report(&mut theirs, &opened, tab).fitted, "{name}");
    }
}

#[test]
fn every_design_keeps_its_results() {
    for example in &EXAMPLES {
        let (mut engine, mut settings) = (Engine::default(), example.settings());
        for file in &mut settings.data.files {
            let bytes = engine.input.files.bytes(file.content.as_ref().unwrap()).unwrap().to_vec();
            file.content = Some(engine.input.files.add(bytes));
        }
        if example.name == "health-survey" {
            settings.data.keep = "sex = female, age > 60, stratum > 92".into();
            settings.data.adjust.remove(0);
        }
        assert_same_results(&mut engine, &settings, example.name);
    }
}

#[test]
fn awkward_files_keep_their_results() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released-2");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.to_string_lossy().ends_with(".tiltlab.json")) {
        let (mut engine, name) = (Engine::default(), path.to_string_lossy());
        let old = saved::open(&mut engine, &name, &std::fs::read(&path).unwrap()).unwrap();
        let settings = migrated(&mut engine.input, &old, &mut |_, _| {}).unwrap().settings;
        assert_same_results(&mut engine, &settings, &name);
    }
}

/// Every seventh subject has not consented, and weighs 77.777 kg.
fn clinic() -> (Engine, Settings) {
    let row = |row: usize| {
        let (consent, weight) =
            if row.is_multiple_of(7) { ("no", 77.777) } else { ("yes", 60.0 + (row * 37 % 41) as f64) };
        let status = if row.is_multiple_of(3) { "case" } else { "control" };
        format!("Zq{row}x,{consent},{status},{},{weight}\n", 150 + row * 13 % 43)
    };
    let text = format!("surname,consent,status,height,weight\n{}", String::from_iter((0..210).map(row)));
    let (engine, settings) = one_file(&text, "status", &["bmi"], &[]);
    let edits = [
        Edit::Enter(Field::Keep, "consent = yes".into()),
        Edit::Enter(Field::NewColumn(0), "bmi = weight / (height / 100)^2".into()),
        Edit::Enter(Field::NewColumn(1), "flag = if(surname = Zq1x, 1, 0)".into()),
        Edit::Enter(Field::LevelName { column: "surname".into(), label: "Zq2x".into() }, "Zq".into()),
        Edit::read(0, "missing:surname", "Zq3x"),
    ];
    (engine, settings.edited(Edit::All(edits.into())).unwrap())
}

#[test]
fn it_holds_no_unused_column_and_no_measurement_of_a_row_that_is_left_out() {
    let (mut engine, settings) = clinic();
    assert_same_results(&mut engine, &settings, "clinic");
    let held = hand_out::analysis(&mut engine, &settings).unwrap().0;
    let columns = Vec::from_iter(held[0].columns.iter().map(|(name, rows)| (name.as_str(), *rows)));
    assert_eq!(columns, [("consent", 210), ("status", 210), ("height", 180), ("weight", 180)]);

    let mut saved: Value = serde_json::from_slice(&handed_out(&mut engine, &settings).2).unwrap();
    let cells = STANDARD.decode(saved["contents"][0]["base64"].take().as_str().unwrap()).unwrap();
    let all = saved.to_string() + str::from_utf8(&cells).unwrap();
    assert!(
        all.contains("consent") && !["Zq", "surname", "77.777"].iter().any(|secret| all.contains(secret))
    );
}

#[test]
fn quantiles_of_all_rows_keep_the_rows_that_they_need() {
    let (mut engine, settings) = clinic();
    let thirds = Edit::Enter(Field::NewColumn(2), "third = quantiles(weight, 3)".into());
    let settings = settings.edited(Edit::All(vec![thirds, Edit::Exposures(vec!["third".into()])])).unwrap();
    assert_same_results(&mut engine, &settings, "thirds");
}

/// An analysis that was saved from a hand-out holds one like this.
#[test]
fn an_excerpt_of_format_3_is_read() {
    let text = r#"{"tiltlab_excerpt_of_rows":3,"columns":[{"name":"sex","label":"Sex","other_names":[],"content":"Code",
        "unit":null,"is_fraction":false,"is_nominal":true,"numbers":[2.0,null,1.0],"labels":["2","","1"],
        "value_labels":{"1":"Male","2":"Female"},"options":{"missing":"9"}}]}"#;
    let table = crate::table::read("study", text.as_bytes(), &Default::default(), &mut |_| {}).unwrap();
    let levels = table.columns[0].levels(3).unwrap();
    assert_eq!(
        (levels.labels, levels.codes),
        (vec!["Male".into(), "Female".into()], vec![Some(1), None, Some(0)])
    );
}

#[test]
fn an_excerpt_refuses_to_be_read_in_another_way_or_with_cells_lost() {
    let (mut engine, settings) = clinic();
    let (mut theirs, opened, _) = handed_out(&mut engine, &settings);
    let recoded = opened.edited(Edit::read(0, "missing:weight", "60")).unwrap();
    assert!(theirs.analysis(&recoded).err().unwrap().text.contains("as they were read"));

    let bytes = theirs.input.files.bytes(opened.data.files[0].content.as_ref().unwrap()).unwrap();
    let longer = str::from_utf8(bytes).unwrap().replacen("210", "211", 1);
    let read = crate::table::read("study", longer.as_bytes(), &Default::default(), &mut |_| {});
    assert!(read.unwrap_err().message.contains("lacks some of its cells"));
}

#[test]
fn a_filter_neither_brings_names_along_nor_widens_to_rows_that_are_withheld() {
    let (mut engine, settings) = clinic();
    let keeping =
        |settings: &Settings, keep: &str| settings.edited(Edit::Enter(Field::Keep, keep.into())).unwrap();
    for keep in ["surname != Zq5x", "flag = 0"] {
        let refusal = hand_out::analysis(&mut engine, &keeping(&settings, keep)).err().unwrap();
        assert!(refusal.contains("“surname”, which identifies"), "{refusal}");
    }
    let (mut theirs, opened, _) = handed_out(&mut engine, &settings);
    assert!(theirs.analysis(&keeping(&opened, "consent = yes, height > 160")).is_ok());
    assert!(theirs.analysis(&keeping(&opened, "")).err().unwrap().text.contains("can only be narrowed"));
}
