//! What columns are taken to hold, today and for saved files of format 1.

use super::support::*;
use crate::table::Content::{self, Code, Date, Identifier, Measurement};
use crate::table::Table;

/// The content of a second column with this name and these values, and whether format 1 took it for a measurement.
fn judged(name: &str, value: impl Fn(u32) -> u32) -> (Content, bool) {
    let rows = measurements(60, 2).into_iter().zip(0..);
    let rows: String = rows.map(|(subject, row)| format!("{},{}\n", subject[1], value(row))).collect();
    let text = format!("height,{name}\n{rows}");
    (table(&text).columns[1].content, table_of_format_1(&text).columns[1].content == Measurement)
}

#[test]
fn codes_and_record_numbers_are_not_measurements_but_were() {
    assert_eq!(judged("sex", |row| row % 2), (Code, true));
    assert_eq!(judged("race", |row| [1, 2, 3, 9][row as usize % 4]), (Code, true));
    assert_eq!(judged("centre", |row| 101 + row % 4), (Code, true));
    assert_eq!(judged("instance", |row| 1 + row % 20), (Code, true));
    assert_eq!(judged("Lfd", |row| 500 + row * 7 % 60), (Identifier, true));
    assert_eq!(judged("MRN", |row| 1_000_003 + row * 104_729), (Identifier, true));
    assert_eq!(judged("Hospital no", |row| 1_003 + row * 97), (Identifier, true));
}

#[test]
fn whole_measurements_stay_measurements() {
    assert_eq!(judged("age", |row| 18 + row % 5), (Measurement, true));
    assert_eq!(judged("pulse", |row| 60 + row * 7 % 31), (Measurement, true));
    assert_eq!(judged("income", |row| 20_003 + row * 1_201), (Measurement, true));
    let scores: String = (0..30).map(|row| format!("{},{}\n", row % 2, row % 5)).collect();
    assert_eq!(table(format!("g,score\n{scores}")).column("score").content, Measurement);
}

#[test]
fn amounts_named_like_dates_are_measurements_but_were_not() {
    for name in ["Cost per year", "cost/yr", "Year 1 cost"] {
        assert_eq!(judged(name, |row| 1_900 + row * 7 % 41), (Measurement, false), "{name}");
    }
    assert_eq!(judged("Earnings to date", |row| 24_000 + row * 45), (Measurement, false));
    assert_eq!(judged("Year of birth", |row| 1_940 + row % 41), (Date, false));
    assert_eq!(judged("visit_date", |row| 45_000 + row % 41), (Date, false));
    assert_eq!(judged("subject_id", |row| row / 3), (Identifier, false));
}

#[test]
fn format_1_judges_the_rows_and_names_that_it_saw() {
    // With the row of means, the first column did not count the rows.
    let summarised = "n,x\n1,10.5\n2,30.5\n3,20.5\n4,70.5\n5,40.5\n6,50.5\n\n3.5,37.16667\n";
    let first_column = |table: Table| (table.rows, table.columns[0].content);
    assert_eq!(
        [table(summarised), table_of_format_1(summarised)].map(first_column),
        [(6, Identifier), (7, Measurement)]
    );
    // Only the lower row was read, so the first column had no name, and held row names.
    let headed = "Age,Body,\n,height,weight\n56,170.5,80\n41,160.5,70\n";
    assert_eq!(
        [table(headed), table_of_format_1(headed)].map(first_column),
        [(2, Measurement), (2, Identifier)]
    );
}

#[test]
fn one_row_can_be_kept_for_each_subject() {
    let text = "id,x\nA,1.5\nA,1.6\nB,2.5\n,3.5\n,4.5\nA,1.7\n";
    attempt(text, &[("subject", "ID")]).unwrap().has("x", &[1.5, 2.5, 3.5, 4.5]);
    assert_refused(text, &[("subject", "who")], "no column “who”");
}
