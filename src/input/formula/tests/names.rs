//! Which columns a formula's words stand for.

use crate::input::formula::{Formula, NumberColumns, reworded};

fn used<'a>(formula: &str, columns: &[&'a str]) -> Result<Vec<&'a str>, String> {
    let source = NumberColumns::named(columns.iter().map(|&name| name.into()).collect());
    let mut used =
        Vec::from_iter(Formula::parse(formula, &source)?.mentions().iter().map(|mention| mention.column));
    used.sort_unstable();
    used.dedup();
    Ok(used.into_iter().map(|column| columns[column]).collect())
}

#[test]
fn rewording_changes_the_columns_and_nothing_else() {
    let source = NumberColumns::named(["größe", "age"].map(String::from).into());
    let reworded = |text| reworded(text, &source, |column| ["Height", "age"][column].into());
    assert_eq!(reworded(" 1 < Größe ≤ 2, AGE > 3 or größe = 0"), " 1 < Height ≤ 2, AGE > 3 or Height = 0");
    assert_eq!(reworded("größe = 1, shoe"), "größe = 1, shoe");
}

#[test]
fn the_longest_name_wins_despite_case() {
    let columns = [
        "age",
        "Age at entry",
        "entry",
        "age-entry",
        "Größe (m²)",
        "not treated",
        "-log p",
        "2h glucose",
        "",
    ];
    for (formula, expected) in [
        ("AGE AT ENTRY - age", vec!["age", "Age at entry"]),
        ("age-entry", vec!["age-entry"]),
        ("age - entry", vec!["age", "entry"]),
        ("age²/GRÖßE (M²)", vec!["age", "Größe (m²)"]),
        ("not not treated = 1", vec!["not treated"]),
        ("-log p * 2h glucose", vec!["-log p", "2h glucose"]),
        ("age_at_entry", vec!["Age at entry"]),
    ] {
        assert_eq!(used(formula, &columns), Ok(expected), "{formula}");
    }
    assert!(used("agent", &columns).unwrap_err().ends_with("found “agent”."));
}

#[test]
fn numbers_functions_and_operators_keep_their_meaning_beside_columns_named_like_them() {
    let columns = ["2019", "-1", "max", "OR", "not", "-", "x"];
    for (formula, expected) in [
        ("2019 * -1", vec![]),
        ("`2019` + `not`", vec!["2019", "not"]),
        ("2019 > 5", vec!["2019"]),
        ("1 < 2019 < 5", vec!["2019"]),
        ("2019 > 2 * x", vec!["x"]),
        ("not = 1", vec!["not"]),
        ("max(x, 1)", vec!["x"]),
        ("max(max, -x)", vec!["max", "x"]),
        ("or > 1 or not x > 1", vec!["OR", "x"]),
    ] {
        assert_eq!(used(formula, &columns), Ok(expected), "{formula}");
    }
}

#[test]
fn names_that_differ_only_by_case_must_be_spelt_exactly() {
    let columns = ["bmi", "BMI", "b m i"];
    assert_eq!(used("BMI", &columns), Ok(vec!["BMI"]));
    assert_eq!(used("B M I", &columns), Ok(vec!["b m i"]));
    let expected = "At character 1, expected the exact name of just one of “bmi”, “BMI” but found “Bmi”.";
    assert_eq!(used("Bmi", &columns), Err(expected.into()));
}
