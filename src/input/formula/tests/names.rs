//! Which columns a formula's words stand for.

use crate::input::formula::Formula;

fn used<'a>(formula: &str, columns: &[&'a str]) -> Result<Vec<&'a str>, String> {
    let names = Vec::from_iter(columns.iter().map(|&name| name.to_owned()));
    Ok(Formula::parse(formula, &names)?.columns().into_iter().map(|column| columns[column]).collect())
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
