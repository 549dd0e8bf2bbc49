//! Arithmetic, conditions, text, and rows with no result.

use super::table::{labels_of, rows_of, run, run_on};
use crate::input::formula::{Undefined, Values};

fn assert_rows(cases: &[(&str, &str)]) {
    for (formula, expected) in cases {
        let computed = run(formula).unwrap();
        assert_eq!(rows_of(&computed), *expected, "{formula}");
        assert_eq!(computed.undefined, [], "{formula}");
    }
}

#[test]
fn operators_and_functions_give_their_usual_values() {
    for (formula, expected) in [
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) × 3", 9.0),
        ("10 - 4 − 3", 3.0),
        ("24 / 4 ÷ 2", 3.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("−3²", -9.0),
        ("(-2) ^ 3", -8.0),
        ("2 ^ -1 * 6", 3.0),
        ("2 - -+3", 5.0),
        ("1.5e2 + .5 + 25E-2 + 1e+1", 160.75),
        ("log(10)", std::f64::consts::LN_10),
        ("LOG2 (8) + log10(1000)", 6.0),
        ("exp(1)", std::f64::consts::E),
        ("sqrt(abs(-16))", 4.0),
        ("min(3, 1, 2) + max(3, 7, 5)", 8.0),
        ("round(2.5) * round(-0.5)", -3.0),
        ("round(27.349, 1)", 27.3),
        ("round(1250, -2)", 1300.0),
        ("round(1e300, 15) / 1e300", 1.0),
        ("(1 < 2) + (2 <= 2) + (2 ≤ 1) + (2 > 2) + (2 >= 2) + (3 ≥ 2)", 4.0),
        ("(1 = 1) + (1 == 2) + (1 != 2) + (1 ≠ 1)", 2.0),
        ("+(1 = 1 or 1 = 2 and 1 = 2)", 1.0),
        ("+(not 1 = 1 AND 1 = 2)", 0.0),
    ] {
        let Values::Numbers(numbers) = run(formula).unwrap().values else { panic!("{formula} gives text") };
        assert!(numbers.len() == 4 && (numbers[3] - expected).abs() < 1e-14, "{formula} gives {numbers:?}");
    }
}

#[test]
fn a_missing_input_gives_a_missing_result_and_no_report() {
    assert_rows(&[
        ("weight (kg) / (height.cm / 100)²", "36 | 16 | . | 50"),
        ("max(age, 45)", "45 | 45 | 60 | ."),
        ("x ^ 0", "1 | 1 | 1 | ."),
        ("x * 0", "0 | 0 | 0 | ."),
        ("10 * (age >= 40) + (sex = \"male\")", "1 | 10 | . | ."),
    ]);
}

#[test]
fn and_or_and_not_follow_three_valued_logic() {
    let (yes, no, unknown) = ("1 = 1", "1 = 0", "x = 1");
    for (left, right, and, or) in [
        (yes, yes, "yes", "yes"),
        (yes, no, "no", "yes"),
        (no, no, "no", "no"),
        (yes, unknown, ".", "yes"),
        (no, unknown, "no", "."),
        (unknown, unknown, ".", "."),
    ] {
        for (left, right) in [(left, right), (right, left)] {
            assert_eq!(rows_of(&run_on(&format!("{left} and {right}"), &[f64::NAN])), and);
            assert_eq!(rows_of(&run_on(&format!("{left} or {right}"), &[f64::NAN])), or);
        }
    }
    assert_rows(&[("not x > 0", "yes | yes | no | .")]);
}

#[test]
fn a_condition_as_the_whole_result_is_no_or_yes_in_that_order() {
    assert_rows(&[
        ("present(died on)", "no | yes | no | no"),
        ("missing(age)", "no | no | no | yes"),
        ("present(log(x))", "no | no | yes | no"),
        ("if(x < 0, age > 50, age > 30)", "no | yes | yes | ."),
    ]);
    assert_eq!(labels_of(&run("height.cm > 0").unwrap()), (vec!["no", "yes"], true));
}

#[test]
fn text_is_compared_despite_case_and_spaces() {
    assert_rows(&[
        ("sex = \" MALE\"", "yes | no | . | no"),
        ("“female” ≠ sex", "yes | no | . | no"),
        ("sex == stated", "yes | no | . | yes"),
        ("cut(age, 40) = '≥ 40'", "no | yes | yes | ."),
    ]);
}

#[test]
fn if_chooses_numbers_or_text_and_needs_only_the_side_that_it_takes() {
    assert_rows(&[
        ("if(present(age), age, weight (kg))", "39 | 40 | 60 | 50"),
        ("if(age < 40, \"young\", if(age < 60, \"middle\", \"old\"))", "young | middle | old | ."),
        ("if(present(sex), sex, stated)", "Male | Female | Female | Female"),
        ("if(x > 0, log2(x), 0)", "0 | 0 | 2 | ."),
        ("x > 0 and 1 / x < 1", "no | no | yes | ."),
    ]);
    assert_eq!(labels_of(&run("if(present(sex), sex, stated)").unwrap()), (vec!["Male", "Female"], false));
    assert_eq!(labels_of(&run("if(x > 0, cut(x, 9), cut(age, 9))").unwrap()), (vec!["< 9", "≥ 9"], true));
}

#[test]
fn rows_with_every_input_and_no_result_are_counted_by_cause() {
    let division = "a division by zero";
    let log = "the log of zero or a negative number";
    let root = "a root or fractional power of a negative number";
    let overflow = "a number too large to hold";
    for (formula, rows, causes) in [
        ("4 / x", "-4 | . | 1 | .", vec![(division, 1, 1)]),
        ("x ^ -1", "-1 | . | 0.25 | .", vec![(division, 1, 1)]),
        ("x / 0", ". | . | . | .", vec![(division, 3, 0)]),
        ("1 / 0 + weight (kg)", ". | . | . | .", vec![(division, 3, 0)]),
        ("log2(x)", ". | . | 2 | .", vec![(log, 2, 0)]),
        ("x ^ 0.5", ". | 0 | 2 | .", vec![(root, 1, 0)]),
        ("1 / sqrt(x)", ". | . | 0.5 | .", vec![(root, 1, 0), (division, 1, 1)]),
        ("1 / exp(x * 1000)", ". | 1 | . | .", vec![(division, 1, 0), (overflow, 1, 2)]),
        ("log(x) > 0", ". | . | yes | .", vec![(log, 2, 0)]),
        ("cut(4 / x, 0)", "< 0 | . | ≥ 0 | .", vec![(division, 1, 1)]),
    ] {
        let computed = run(formula).unwrap();
        let expected =
            causes.into_iter().map(|(cause, count, first_row)| Undefined { cause, count, first_row });
        assert_eq!(rows_of(&computed), rows, "{formula}");
        assert_eq!(computed.undefined, Vec::from_iter(expected), "{formula}");
    }
}

#[test]
fn a_million_rows_fall_into_equal_quarters() {
    let x = Vec::from_iter((0..1_000_000_u64).map(|row| (row * 7919 % 1_000_000) as f64));
    let computed = run_on("quantiles(if(x > 0, log(x + 1) * 2, 0), 4)", &x);
    let Values::Labels { codes, .. } = computed.values else { panic!("the result is numbers") };
    assert!(x.iter().zip(codes).all(|(&x, code)| code == Some(x as u32 / 250_000)));
}
