//! What the page says of real studies. Values from R are for `glm` on the same rows.

use super::*;
use crate::analysis::jobs::Need;
use crate::model::terms::basis::Basis;
use crate::settings::{Data, DesignKind, DesignPart, Edit, Step, StudyDesign, VariableKind};
use crate::simulation::scenario::Scenario;

pub fn one_file(text: &str, group: &str, variables: &[&str], adjust: &[&str]) -> (Engine, Settings) {
    let (mut engine, mut settings) = (Engine::default(), Settings::default());
    let content = Some(engine.input.files.add(text.as_bytes().to_vec()));
    settings.data.files.push(DataFile { name: "study.csv".into(), content, ..DataFile::default() });
    settings.data.group_column = Some(group.into());
    settings.data.variables = variables.iter().map(|&name| name.into()).collect();
    settings.data.adjust = adjust.iter().map(|&name| name.into()).collect();
    (engine, settings)
}

pub fn survey(variables: &[&str], adjust: &[&str]) -> (Engine, Settings) {
    let (engine, mut settings) =
        one_file(include_str!("../../../data/health_survey.csv"), "diabetes", variables, adjust);
    settings.data.independent = true;
    settings.data.levels.entry("ethnicity".into()).or_default().baseline = Some("White".into());
    (engine, settings)
}

pub fn simulated(number: usize) -> (Engine, Settings) {
    let data = Data { simulation: Scenario::numbered(number), ..Data::default() };
    (Engine::default(), Settings { data, draws: 199, ..Settings::default() })
}

pub fn said(card: &Card) -> String {
    Vec::from_iter(card.findings.iter().map(|finding| &*finding.text)).join(" ")
}

pub fn summary(engine: &mut Engine, settings: &Settings) -> String {
    said(&card(engine, settings, Tab::Overview, Topic::Summary))
}

pub fn assert_close(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-6, "{found} is not {expected}");
}

/// Rows of `exposed,stratum,ill`, from the counts of exposed cases, other cases, exposed controls and other controls.
fn strata(counts: &[[usize; 4]]) -> String {
    let mut text = "exposed,place,ill\n".to_owned();
    for (cells, place) in counts.iter().zip(GROUPS) {
        for (&count, (exposed, ill)) in
            cells.iter().zip([("yes", "yes"), ("no", "yes"), ("yes", "no"), ("no", "no")])
        {
            text += &format!("{exposed},{place},{ill}\n").repeat(count);
        }
    }
    text
}

#[test]
fn a_two_by_two_table_has_woolfs_interval() {
    let (mut engine, settings) = one_file(&strata(&[[30, 20, 15, 35]]), "ill", &[], &["exposed"]);
    sound_reports(&mut engine, &settings);
    // 30 × 35 / (20 × 15) = 3.5, and exp(±1.96 √(1/30 + 1/20 + 1/15 + 1/35)) times that.
    assert!(summary(&mut engine, &settings).starts_with(
        "The odds ratio for exposed: yes vs no is 3.50 (95% CI 1.53 to 8.01), with no adjustment."
    ));
    let table = card(&mut engine, &settings, Tab::Overview, Topic::Exposure).tables.remove(0);
    let texts = |row: usize| Vec::from_iter(table.rows[row].iter().map(|cell| &*cell.text));
    assert_eq!(texts(0), ["no", "20 (40.0%)", "35 (70.0%)", "1.00", "reference", ""]);
    assert_eq!(texts(1), ["yes", "30 (60.0%)", "15 (30.0%)", "3.50", "1.53 to 8.01", "0.003"]);
}

#[test]
fn a_product_gives_each_level_its_own_odds_ratio() {
    let text = strata(&[[30, 20, 15, 35], [10, 40, 20, 20]]);
    let (mut engine, mut settings) = one_file(&text, "ill", &[], &["exposed", "place"]);
    let pooled = &document(&mut engine, &settings)["odds_ratios"][0];
    assert_close(&pooled["crude"]["odds_ratio"], (40.0 * 55.0) / (60.0 * 35.0));

    settings.products.push(["exposed".into(), "place".into()]);
    sound_reports(&mut engine, &settings);
    let ratios = &document(&mut engine, &settings)["odds_ratios"];
    for (index, (place, expected)) in [("north", 3.5), ("south", 0.25)].into_iter().enumerate() {
        assert_eq!(ratios[index]["where"]["place"], place);
        assert_close(&ratios[index]["adjusted"]["odds_ratio"], expected);
    }
    assert_close(&ratios[1]["adjusted"]["se"], (0.1_f64 + 0.025 + 0.05 + 0.05).sqrt());
}

#[test]
fn the_survey_has_the_odds_ratios_of_glm_per_any_step() {
    let (mut engine, mut settings) = survey(&["age", "height", "weight"], &["sex", "ethnicity"]);
    settings.steps.insert("age".into(), Step::Units(10.0));
    let found = document(&mut engine, &settings);
    let ratios = found["odds_ratios"].as_array().unwrap();
    assert_close(&ratios[0]["adjusted"]["log_odds_ratio"], 0.629534);
    let black = ratios.iter().find(|ratio| ratio["level"] == "Black").unwrap();
    assert_close(&black["adjusted"]["log_odds_ratio"], 0.5785304);
    let ethnicity = &found["variable_tests"][4];
    assert_eq!((&ethnicity["variable"], &ethnicity["degrees_of_freedom"]), (&"ethnicity".into(), &5.into()));
    assert!((ethnicity["statistic"].as_f64().unwrap() - 35.89).abs() < 0.005);
    assert!(summary(&mut engine, &settings).contains("adjusted for age, height, sex and ethnicity."));
}

#[test]
fn a_variable_with_two_terms_has_no_odds_ratio_for_either() {
    let (mut engine, mut settings) = survey(&[], &["age", "weight"]);
    settings.basis = Basis::Quadratic;
    let terms = card(&mut engine, &settings, Tab::Model, Topic::Tilt).tables.remove(0);
    assert!(terms.header.iter().all(|cell| cell.text != "Odds ratio"));
    assert_eq!(card(&mut engine, &settings, Tab::Overview, Topic::OddsCurves).charts.len(), 2);
}

#[test]
fn curves_keep_to_the_chosen_level() {
    let (mut engine, mut settings) = survey(&["age", "height"], &["sex"]);
    let mut middle = |level: &str| {
        settings.level = Some(["sex".into(), level.into()]);
        assert!(
            card(&mut engine, &settings, Tab::Overview, Topic::Curves)
                .title
                .ends_with(&format!("at sex {level}"))
        );
        document(&mut engine, &settings)["curves_at_level"]["groups"][1]["regression"]["integral"][40]
            .as_f64()
            .unwrap()
    };
    // American men are about 14 cm taller than women.
    assert!((12.0..16.0).contains(&(middle("male") - middle("female"))));
}

#[test]
fn codes_are_asked_about_until_their_kind_is_stated() {
    let rows = (0..90).map(|row| format!("{},{}\n", row % 3 + 1, if row % 7 < 3 { "yes" } else { "no" }));
    let (mut engine, mut settings) =
        one_file(&format!("race,ill\n{}", String::from_iter(rows)), "ill", &[], &["race"]);
    let mut asking = sound_report(&mut engine, &settings, Tab::Overview);
    let question = asking.questions.remove(0);
    assert!(!asking.fitted && question.evidence[0].text == "“race” holds only 1, 2 and 3.");
    assert_eq!(question.answers[0].edit, Edit::Kind("race".into(), VariableKind::Category));
    for answer in question.answers {
        settings = settings.edited(answer.edit).unwrap();
        assert!(sound_report(&mut engine, &settings, Tab::Overview).fitted);
        let take_back =
            card(&mut engine, &settings, Tab::Data, Topic::Answers).findings.remove(0).actions.remove(0);
        settings = settings.edited(take_back.edit).unwrap();
        assert_eq!(sound_report(&mut engine, &settings, Tab::Overview).questions.len(), 1);
    }
}

#[test]
fn the_summary_takes_the_limits_of_the_data_into_account() {
    let rows = (0..30).map(|row| {
        format!("{},{}\n", if row % 3 == 0 { "NA".into() } else { (row * 7 % 19).to_string() }, row < 9)
    });
    let (mut engine, settings) =
        one_file(&format!("dose,ill\n{}", String::from_iter(rows)), "ill", &[], &["dose"]);
    let said = summary(&mut engine, &settings);
    assert!(
        said.contains(
            "Take care: true has only 6 subjects for 1 term and 33% of the subjects could not be used."
        ),
        "{said}"
    );
}

#[test]
fn on_the_growth_data_the_headline_holds_the_truth_and_the_basis_is_doubted() {
    let (mut engine, settings) = simulated(6);
    let mut settings = settings.never_automatic();
    let overview = sound_report(&mut engine, &settings, Tab::Overview);
    let unasked = overview.jobs.iter().filter(|job| job.need == Need::Background).map(|job| job.kind);
    assert_eq!(Vec::from_iter(unasked), [JobKind::OverallDifferences, JobKind::ModelTest]);
    assert!(overview.cards[0].findings[2].text.contains("x is not linear"));

    JobKind::BOOTSTRAP.into_iter().for_each(|kind| run_job(&mut engine, &settings, kind));
    let ends = &document(&mut engine, &settings)["gaps"][0]["direct_interval"];
    assert!((ends[0].as_f64().unwrap()..ends[1].as_f64().unwrap()).contains(&-5.0), "{ends}");
    assert!(summary(&mut engine, &settings).contains("lower (difference −"));
    assert!(
        said(&card(&mut engine, &settings, Tab::Compare, Topic::Difference))
            .contains("Trust the direct one.")
    );

    settings = settings.edited(overview.cards[0].findings[2].actions[0].edit.clone()).unwrap();
    assert_eq!(sound_report(&mut engine, &settings, Tab::Model).warnings, []);
    assert!(
        !summary(&mut engine, &settings).contains("lower (difference"),
        "the old draws are of another model"
    );
    assert!(!said(&card(&mut engine, &settings, Tab::Compare, Topic::Difference)).contains("Trust"));
    assert!(
        said(&card(&mut engine, &settings, Tab::Fit, Topic::ModelTest))
            .starts_with("The settings have changed")
    );
}

#[test]
fn a_slider_leaves_the_headlines_interval_alone() {
    let (mut engine, mut settings) = simulated(7);
    run_job(&mut engine, &settings, JobKind::OverallDifferences);
    let before = summary(&mut engine, &settings);
    let slider = crate::settings::Field::Bandwidth { group: None, variable: "x".into() };
    settings = settings.edited(Edit::Enter(slider, "0.9".into())).unwrap();
    assert!(before.contains("95% CI") && summary(&mut engine, &settings) == before);
    sound_reports(&mut engine, &settings);
}

#[test]
fn groups_that_hardly_overlap_get_no_difference() {
    let (mut engine, mut settings) = simulated(2);
    let scenario = settings.data.simulation.as_mut().unwrap();
    scenario.groups[0].mean[0] = scenario.groups[1].mean[0] + 3.6 * scenario.groups[1].variance[0].sqrt();
    let warnings = sound_report(&mut engine, &settings, Tab::Overview).warnings;
    assert!(warnings[0].text.contains("overlap too little"), "{warnings:?}");
    assert!(summary(&mut engine, &settings).starts_with("There is no adjusted difference"));
    assert_eq!(document(&mut engine, &settings)["gaps"][0]["direct"], Value::Null);
}

#[test]
fn the_side_panel_counts_a_control_whose_case_was_lost() {
    let mut text = "pair,exposed,ill\n0,,yes\n0,no,no\n".to_owned();
    for pair in 1..=12 {
        let [case, control] = if pair % 3 == 0 { ["no", "yes"] } else { ["yes", "no"] };
        text += &format!("{pair},{case},yes\n{pair},{control},no\n");
    }
    let (mut engine, mut settings) = one_file(&text, "ill", &[], &["exposed"]);
    settings.data.design =
        StudyDesign { kind: DesignKind::Matched, columns: [(DesignPart::Sets, "pair".into())].into() };
    let groups = sound_report(&mut engine, &settings, Tab::Overview).groups;
    assert_eq!(groups[0].losses, ["1 more left out for a missing value"]);
    assert_eq!(groups[1].losses, ["1 more in a matched set that lacks a case or a control"]);
}

#[test]
fn a_response_that_was_matched_on_gets_no_headline_and_leads_back_to_the_set_up() {
    // Of the pairs that differ, 20 have the case exposed and 10 the control: McNemar's odds ratio is 2.
    let mut text = "pair,age,exposed,ill\n".to_owned();
    for pair in 0..30 {
        let ([case, control], age) = (if pair < 20 { ["yes", "no"] } else { ["no", "yes"] }, 20 + pair);
        text += &format!("{pair},{age},{case},yes\n{pair},{age},{control},no\n");
    }
    let (mut engine, mut settings) = one_file(&text, "ill", &["age"], &["exposed"]);
    settings.data.design =
        StudyDesign { kind: DesignKind::Matched, columns: [(DesignPart::Sets, "pair".into())].into() };
    let said = summary(&mut engine, &settings);
    assert!(
        said.starts_with("age is a matching variable, so it has no odds ratio.") && !said.contains("band"),
        "{said}"
    );

    let compared = sound_report(&mut engine, &settings, Tab::Compare).cards;
    let gap = compared.iter().find(|card| card.topic == Topic::OverallDifference).unwrap();
    assert!(
        gap.tables.is_empty() && gap.findings[0].text.ends_with("the subjects were matched on the exposure.")
    );

    let warnings = sound_report(&mut engine, &settings, Tab::Overview).warnings;
    let warning =
        warnings.iter().find(|warning| warning.text.contains("“age”, is a matching variable")).unwrap();
    let set_up = settings.edited(warning.actions[0].edit.clone()).unwrap();
    let mended =
        set_up.edited(Edit::All(vec![Edit::Exposures(vec!["exposed".into()]), Edit::Accept])).unwrap();
    assert!(set_up.data.draft && summary(&mut engine, &mended).contains("is 2.00"));
}
