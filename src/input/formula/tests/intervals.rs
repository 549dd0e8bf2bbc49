//! `cut` and `quantiles`.

use super::table::{labels_of, rows_of, run, run_on};

#[test]
fn an_interval_holds_its_lower_end() {
    let computed = run("cut(age, 40, 60)").unwrap();
    assert_eq!(rows_of(&computed), "< 40 | 40 to < 60 | ≥ 60 | .");
    assert_eq!(labels_of(&computed), (vec!["< 40", "40 to < 60", "≥ 60"], true));
}

#[test]
fn cut_points_are_written_exactly_and_empty_intervals_stay() {
    let computed = run("cut(x, -0, 18.54321, 2 * 50, 1e20)").unwrap();
    let expected = ["< 0", "0 to < 18.54321", "18.54321 to < 100", "100 to < 1e20", "≥ 1e20"];
    assert_eq!(labels_of(&computed).0, expected);
}

#[test]
fn quantiles_are_of_type_7_among_the_rows_with_a_value() {
    // Ranks 0.75, 1.5 and 2.25, from zero, of 1, 2, 4, 8.
    let computed = run_on("quantiles(x, 4)", &[8.0, f64::NAN, 1.0, 4.0, 2.0]);
    assert_eq!(rows_of(&computed), "≥ 5 | . | < 1.75 | 3 to < 5 | 1.75 to < 3");
    assert!(labels_of(&computed).1);
}

#[test]
fn repeated_quantiles_count_once() {
    let computed = run_on("plain_quantiles(x, 4)", &[1.0, 2.0, 2.0, 2.0, 3.0]);
    assert_eq!(labels_of(&computed).0, ["< 2", "≥ 2"]);
    assert_eq!(rows_of(&computed), "< 2 | ≥ 2 | ≥ 2 | ≥ 2 | ≥ 2");
}

#[test]
fn a_heap_is_a_level_and_the_other_rows_share_the_rest() {
    // The tertiles of 1 to 7 are 3 and 5.
    let doses = [[0.0; 7], [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]].concat();
    let computed = run_on("quantiles(x, 4)", &doses);
    assert_eq!(labels_of(&computed).0, ["0", "> 0 to < 3", "3 to < 5", "≥ 5"]);
    assert!(
        rows_of(&computed)
            .ends_with("0 | 0 | > 0 to < 3 | > 0 to < 3 | 3 to < 5 | 3 to < 5 | ≥ 5 | ≥ 5 | ≥ 5")
    );
    assert_eq!(rows_of(&run_on("quantiles(x, 2)", &[1.0, 2.0, 2.0, 3.0])), "< 2 | 2 | 2 | > 2");
    assert_eq!(rows_of(&run_on("quantiles(x, 3)", &[9.0, 9.0, 1.0, 3.0])), "9 | 9 | < 2 | 2 to < 9");
}

#[test]
fn a_value_on_a_quantile_starts_its_interval_whatever_the_rounding() {
    // 7 / 25 × 25 is just above 7 in floating point.
    let x = Vec::from_iter((0..=25).map(f64::from));
    assert_eq!(rows_of(&run_on("quantiles(x, 25)", &x)).split(" | ").nth(7), Some("7 to < 8"));
}

#[test]
fn labels_of_quantiles_have_just_enough_digits_to_differ() {
    for (x, middle) in [
        ([0.0, 1.0], "0.333 to < 0.667"),
        ([1.0, 1.0001], "1 to < 1.0001"),
        ([1234.0, 1235.0], "1234.3 to < 1234.7"),
        ([1234.0, 1234.1], "1234 to < 1234.1"),
        ([-1e-9, 0.0], "-6.67e-10 to < -3.33e-10"),
    ] {
        assert_eq!(labels_of(&run_on("quantiles(x, 3)", &x)).0[1], middle);
    }
}

#[test]
fn quantiles_cope_with_no_values_and_with_the_widest_range() {
    assert_eq!(rows_of(&run_on("quantiles(x, 4)", &[f64::NAN; 2])), ". | .");
    assert_eq!(labels_of(&run_on("quantiles(x, 4)", &[])), (vec![], true));
    assert_eq!(rows_of(&run_on("quantiles(x, 2)", &[f64::MIN, f64::MAX])), "< 0 | ≥ 0");
}
