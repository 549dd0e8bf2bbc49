//! Which rows a filter keeps, and how it uses the columns.

use super::table::{file, kept, rows_of, run_in, study};
use crate::input::columns::StudyColumns;
use crate::input::filter::Filter;
use crate::input::formula::{Use, quoted_label, uses, written_name};
use crate::input::read_file::ReadFile;
use crate::settings::DataFile;
use crate::table::{self, ReadOptions};

const PEOPLE: &str = "age|sex|school|origin|type|diabetes|race|dose|2019|visit
20|Male|High school or less|Mexican|diabetes|yes|1|0-39g/day|yes|2020-01-31
30|Female|College (4 years)|Hispanic|none|no|2|< 40|no|2020-02-01
40|Male|High school|White|none|no|3|say \"x\", or 'y'|yes|2021-01-01
|Female|less|Mexican|diabetes|yes|1|0-39g/day|no|
50||High school|White|none|no|2|< 40|no|2019-12-31
";

fn people(renames: &[[&str; 3]]) -> StudyColumns {
    study(vec![file("a.csv", PEOPLE, &[("quotes", "no")])], &["race"], renames)
}

#[track_caller]
fn assert_kept(columns: &StudyColumns, cases: &[(&str, &str)]) {
    for (filter, rows) in cases {
        assert_eq!(kept(filter, columns), *rows, "{filter}");
    }
}

#[test]
fn conditions_join_in_every_released_way() {
    let cases = [
        (" ", "12345"),
        ("20 < Age <= 40", "23"),
        ("40 > age", "12"),
        ("20 < age != 40", "25"),
        ("sex = male, age ≥ 30", "3"),
        ("sex = Male;age>=30;", "3"),
        ("sex = Male & age >= 30", "3"),
        ("sex == \"Male\" && age >= 30", "3"),
        ("sex = Male AND age >= 30", "3"),
        ("sex = Male, and age >= 30", "3"),
        ("age < 50,20 < age", "23"),
        ("age > \"29,5\", age > −1e−3", "235"),
        ("sex ≠ Male", "24"),
        ("2019 = yes", "13"),
    ];
    assert_kept(&people(&[]), &cases);
}

#[test]
fn a_comma_binds_less_tightly_than_or_and_a_missing_result_drops_the_row() {
    let cases = [
        ("sex = Female or age >= 40", "2345"),
        ("sex = Female or age >= 40, race != 2", "34"),
        ("sex = Female or age >= 40 and race != 2", "234"),
        ("sex = Female or age >= 40 & race != 2", "234"),
        ("(sex = Male, age > 20) or missing(age)", "34"),
        ("not (sex = Male)", "24"),
    ];
    assert_kept(&people(&[]), &cases);
    assert!(kept("age + 1", &people(&[])).contains("expected a condition"));
    let warnings = Filter::new(&people(&[]), "log(age - 20) > 0").unwrap().warnings;
    assert!(warnings[0].text.starts_with("The filter is missing in 1 row because of the log"));
}

#[test]
fn a_bare_label_is_the_longest_that_the_column_has() {
    let cases = [
        ("school = High school or less", "1"),
        ("school = High school or age = 30", "235"),
        ("school = High school or less or school = less", "14"),
        ("(school = College (4 years))", "2"),
        ("dose = 0-39g/day", "14"),
        ("dose = < 40, age > 30", "5"),
        ("type = diabetes", "14"),
        ("type != `diabetes`", "12345"),
        ("Male = sex", "13"),
        ("sex = Man or age > 1", "In the filter: “sex” is never “Man”. Its values are “Male” and “Female”."),
    ];
    assert_kept(&people(&[]), &cases);
    assert_eq!(rows_of(&run_in("if(sex = Male, age, 0)", &people(&[])).unwrap()), "20 | 0 | 40 | 0 | .");
}

#[test]
fn any_label_and_any_name_survive_quoting() {
    assert_eq!(kept(&format!("dose = {}", quoted_label("say \"x\", or 'y'")), &people(&[])), "3");
    for name in ["a`b", "not", "7", "a < b, c"] {
        let columns = study(vec![file("a.csv", &format!("x|{name}\n1|1\n2|9\n"), &[])], &[], &[]);
        assert_eq!(kept(&format!("{} > x", written_name(name)), &columns), "2", "{name}");
    }
}

#[test]
fn levels_go_by_the_names_that_the_tables_show() {
    let columns = people(&[["origin", "Mexican", "Hispanic"], ["race", "1", "A or B"], ["race", "3", "2"]]);
    let cases = [
        ("origin = Hispanic", "124"),
        ("origin != hispanic", "35"),
        ("origin = Mexican", "14"),
        ("original(origin) = Hispanic", "2"),
        ("race = A or B", "14"),
        ("race = 2", "235"),
        ("number(race) = 2", "25"),
        ("race > 2", "3"),
    ];
    assert_kept(&columns, &cases);
    assert_eq!(
        rows_of(&run_in("origin", &columns).unwrap()),
        "Hispanic | Hispanic | White | Hispanic | White"
    );
}

#[test]
fn a_statistical_files_value_labels_and_codes_both_name_its_levels() {
    let bytes = include_bytes!("../../../../tests/fixtures/table/statistical/packed.sav");
    let table = table::read("packed.sav", bytes, &ReadOptions::default(), &mut |_| ()).unwrap().into();
    let columns = study(vec![ReadFile { index: 0, file: DataFile::default(), table }], &[], &[]);
    // As haven reads the file. Of the ages, only 70 has a label.
    let cases = [
        ("status = Case", "147"),
        ("status = 1", "236"),
        ("age = Oldest or age = 34", "18"),
        ("seen < 1970-01-01", "24"),
    ];
    assert_kept(&columns, &cases);
}

#[test]
fn a_code_is_equal_only_as_it_is_spelled() {
    let never = |code| format!("In the filter: “race” is never “{code}”. Its values are “1”, “2” and “3”.");
    let cases = [
        ("race = 1", "14"),
        ("race != 9", "12345"),
        ("race = 1 + 1", "25"),
        ("age = 20.0", "1"),
        ("race != 01", "235"),
        ("1.5 = race", &never("1.5")),
        ("race = 9", &never("9")),
    ];
    assert_kept(&people(&[]), &cases);
}

#[test]
fn files_that_share_no_label_are_refused_until_both_are_provided_for() {
    let files =
        || vec![file("a.csv", "x|sex\n1|Male\n2|Female\n", &[]), file("b.csv", "x|sex\n3|M\n4|F\n", &[])];
    let columns = study(files(), &[], &[]);
    let cause = "“sex” is “Male” only in a.csv, where its values are “Female” and “Male”. In b.csv they are “F” and “M”.";
    assert!(kept("sex != Male", &columns).contains(cause));
    assert_kept(&columns, &[("sex = Male or sex = M", "13"), ("original(sex) != Male", "234")]);
    assert_eq!(kept("sex = Male", &study(files(), &[], &[["sex", "M", "Male"]])), "13");
}

#[test]
fn each_use_of_a_column_is_reported_once() {
    use Use::{Dates, Labels, Numbers};
    for (text, expected) in [
        ("20 < AGE < 40, sex = Male", vec![("age", Numbers), ("sex", Labels)]),
        ("race = 1 or race > 2", vec![("race", Labels), ("race", Numbers)]),
        ("visit - 2020-01-01", vec![("visit", Dates)]),
        (
            "missing(visit) or present(race) or missing(age)",
            vec![("visit", Labels), ("race", Labels), ("age", Numbers)],
        ),
        ("age >", vec![]),
    ] {
        let expected = Vec::from_iter(expected.into_iter().map(|(name, how)| (name.to_owned(), how)));
        assert_eq!(uses(text, &people(&[])), expected, "{text}");
    }
}
