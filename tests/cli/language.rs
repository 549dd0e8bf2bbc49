//! Filters, boxes and new columns, which share one language.

use serde_json::Value;

use super::{Folder, HEALTH, SURVEY, project_file};

/// The cells of the health survey's rows.
fn survey_rows() -> Vec<Vec<String>> {
    let text = project_file("data/health_survey.csv");
    text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

const SEX: usize = 1;
const ETHNICITY: usize = 2;
const AGE: usize = 5;

fn count(wanted: impl Fn(&[String], f64) -> bool) -> u64 {
    survey_rows().iter().filter(|row| wanted(row, row[AGE].parse().unwrap())).count() as u64
}

fn rows_used(fit: &Value) -> u64 {
    fit["groups"].as_array().unwrap().iter().map(|group| group["n"].as_u64().unwrap()).sum()
}

#[test]
fn one_condition_serves_as_a_filter_and_as_a_new_column() {
    let folder = Folder::new();
    let condition = "sex = male or 30 <= age < 40, ethnicity != White";
    let expected =
        count(|row, age| (row[SEX] == "male" || (30.0..40.0).contains(&age)) && row[ETHNICITY] != "White");
    for flags in
        [format!("--keep '{condition}'"), format!("--column wanted '{condition}' --keep 'wanted = yes'")]
    {
        assert_eq!(rows_used(&folder.json(&format!("fit {HEALTH} --vars age {flags}"))), expected);
    }
    folder
        .assert_refused(&format!("fit {HEALTH} --vars age --keep 'age < 40,5'"), "a point for its decimals");
    folder.assert_refused(
        &format!("fit {HEALTH} --vars age --keep 'sex = man'"),
        "is never “man”. Its values are “male”",
    );
}

#[test]
fn levels_can_be_renamed_in_a_column_that_only_a_filter_or_a_formula_uses() {
    let folder = Folder::new();
    let fit =
        format!("fit {HEALTH} --vars age --level ethnicity Mexican Latino --level ethnicity Hispanic Latino");
    let expected = count(|row, _| ["Mexican", "Hispanic"].contains(&&*row[ETHNICITY]));
    for flags in [
        "--keep 'ethnicity = Latino'",
        "--column latino 'ethnicity = Latino' --level latino yes chosen --keep 'latino = chosen'",
    ] {
        assert_eq!(rows_used(&folder.json(&format!("{fit} {flags}"))), expected);
    }
    folder.assert_refused(&format!("{fit} --keep 'age > 30'"), "“ethnicity” is not one of the variables");
    folder.assert_refused(&format!("{fit} --keep 'ethnicity = Latino, age >'"), "expected a number");
    let slip = "--level ethnicity Mexico Latino --column latino 'ethnicity = Latino'";
    folder.assert_refused(&format!("fit {HEALTH} --vars age {slip}"), "Mexican");
}

#[test]
fn a_box_takes_or_and_arithmetic() {
    let fit = Folder::new().json(&format!("fit {HEALTH} --vars age --box 'age < 30 or age / 2 >= 30'"));
    let inside = count(|row, age| row[0] == "yes" && !(30.0..60.0).contains(&age));
    let share = inside as f64 / count(|row, _| row[0] == "yes") as f64;
    assert!((fit["probabilities"][0]["empirical"][0].as_f64().unwrap() - share).abs() < 1e-12);
}

#[test]
fn dates_are_read_in_the_order_that_the_option_gives() {
    let folder = Folder::new();
    let row = |n: usize| format!("{},{},{}/1/2020\n", ["case", "control"][n % 2], n * 7 % 11, n / 2 + 1);
    folder.write("visits.csv", &format!("status,dose,visit\n{}", String::from_iter((0..24).map(row))));
    let fit = "fit visits.csv --group status --vars dose --keep 'visit < 2020-06-01' --read dates:visit";
    assert_eq!(rows_used(&folder.json(&format!("{fit}=day-first"))), 24);
    assert_eq!(rows_used(&folder.json(&format!("{fit}=month-first"))), 10);
}

#[test]
fn a_condition_added_after_a_comma_applies_to_both_sides_of_an_or() {
    let fit = format!("fit {HEALTH} --vars age {SURVEY} --keep 'sex = male or age > 50, stratum != 94'");
    let expected = count(|row, age| (row[SEX] == "male" || age > 50.0) && row[8] != "94");
    assert_eq!(rows_used(&Folder::new().json(&fit)), expected);
}
