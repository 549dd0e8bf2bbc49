//! Negative numbers, missing values and labels that are easily mistaken.

use super::support::*;

fn column_of(cells: impl IntoIterator<Item = impl ToString>) -> String {
    cells.into_iter().fold("g\tx\n".into(), |text, cell| format!("{text}a\t{}\n", cell.to_string()))
}

#[test]
fn brackets_are_negative_where_values_lie_about_zero() {
    let text = column_of(["22.9", "(3.6)", "($1,200.50)", "1.5", "7.5-", "0"]);
    let table = table(&text);
    let fix = table
        .has("x", &[22.9, -3.6, -1200.5, 1.5, -7.5, 0.0])
        .has_no_doubt()
        .fix_for("3 cells written like “(3.6)”");
    fixed(&text, fix).has("x", &[22.9, NAN, NAN, 1.5, NAN, 0.0]);
}

#[test]
fn brackets_may_mark_an_estimate() {
    let weights = column_of(["70", "(75)", "82", "64"]);
    let guessed = table(&weights);
    guessed.has("x", &[70.0, NAN, 82.0, 64.0]);
    fixed(&weights, guessed.other_answer("“(75)” in 1 cell (line 3)")).has("x", &[70.0, -75.0, 82.0, 64.0]);
    table(column_of(["-2", "(1)", "8"])).has("x", &[-2.0, NAN, 8.0]);
    table(column_of(["(1)", "(2)"])).has_labels("x", &["(1)", "(2)"]);
}

#[test]
fn lettered_missing_values_are_missing() {
    let table = table("g,x\ncase,1.5\n.a,.b\ncontrol,2.5\n.Z,._\ncase,.a\n");
    table.has_labels("g", &["case", "control"]).has("x", &[1.5, NAN, 2.5, NAN, NAN]).has_no_doubt();
}

#[test]
fn a_dash_beside_pluses_is_a_label() {
    for labels in [["++", "-"], ["+/-", "–"], ["2+", "-"], ["++", "--"]] {
        table(format!("g,x\n{},1.5\n{},2.5\n", labels[0], labels[1])).has_labels("g", &labels);
    }
    table("g,x\n1,1.5\n3+,2.5\n-,3.5\n2,1\n").has_labels("g", &["1", "3+", "2"]);
}

#[test]
fn true_and_false_in_text_are_numbers_only_beside_numbers() {
    let table = table("pure,mixed\nTRUE,1\nFALSE,false\nTRUE,True\n");
    assert!(table.has("mixed", &[1.0, 0.0, 1.0]).column("pure").numbers().is_none());
}

#[test]
fn any_far_repeated_value_may_be_a_code() {
    let weights: Vec<_> = measurements(60, 1).iter().map(|subject| subject[2]).collect();
    for (code, repeats) in [(997.0, 2), (0.0, 4), (555.0, 3), (-5.0, 2), (4321.0, 3), (999.99, 2)] {
        let text = column_of(weights.iter().chain(&vec![code; repeats]).chain(&[70.0]));
        let fix = table(&text).other_answer(&format!("in {repeats} cells")).clone();
        assert_eq!(fixed(&text, &fix).has_no_doubt().column("x").missing(), repeats);
    }
    let both_ends = table(column_of([0.0, 0.0, 996.0, 997.0, 997.0].iter().chain(&weights)));
    for found in ["0 in 2 cells", "996, 997 in 3 cells"] {
        both_ends.doubt(found);
    }
    table(column_of((0..40).map(|row| if row % 10 == 3 { 97 } else { row % 5 + 1 }))).doubt("97 in 4 cells");
}

#[test]
fn zeros_and_long_tails_are_not_codes() {
    let amounts = (0..60).map(|row| if row % 3 == 0 { 0 } else { row * row });
    let doses = (0..60).map(|row| [0, 500, 1000][row % 3]);
    let memories = (0..60).map(|row| 64 << (row % 12));
    let ages = (0..60).map(|row| if row % 20 == 1 { 80 } else { 20 + row % 45 });
    for text in [column_of(amounts), column_of(doses), column_of(memories), column_of(ages)] {
        table(text).has_no_doubt();
    }
}
