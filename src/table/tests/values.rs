use super::support::*;
use crate::table::{Content, match_key};

fn column_of(cells: &[&str]) -> String {
    cells.iter().fold("g\tx\n".into(), |text, cell| format!("{text}a\t{cell}\n"))
}

#[test]
fn numbers_are_read_as_people_write_them() {
    for (cell, value) in [
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1\u{202f}234\u{a0}567", 1_234_567.0),
        ("1'234.5", 1234.5),
        ("1.234.567", 1_234_567.0),
        ("12,34,567", 1_234_567.0),
        ("0,125", 0.125),
        ("−3.5", -3.5),
        ("+.5", 0.5),
        ("5.", 5.0),
        ("1,234e2", 123.4),
        ("0,30000000000000004", 0.1 + 0.2),
        ("1,5E−3", 0.0015),
        ("12.5 %", 12.5),
        ("-$1,200.50", -1200.5),
        ("$-3", -3.0),
        ("3,50 €", 3.5),
        ("１２．５", 12.5),
        ("70.5 kg", 70.5),
        ("9007199254740993", 9_007_199_254_740_992.0),
    ] {
        table(column_of(&[cell, cell])).has("x", &[value, value]).has_no_warning();
    }
}

#[test]
fn marks_of_missing_values_need_no_warning() {
    for mark in ["", "NA", "N/A", "n/a", "NaN", ".", "-", "—", "NULL", "#N/A", "#DIV/0!", "#NAME?", "#WERT!"]
    {
        let table = table(column_of(&["1", mark, "2"]));
        assert_eq!(table.has("x", &[1.0, NAN, 2.0]).has_no_warning().column("x").missing(), 1);
    }
}

#[test]
fn cells_that_are_not_numbers_are_listed() {
    for cell in
        ["<5", "12 kg", "Inf", "1e999", "1.2.3", "12,34.5", "3-4", "1 2", "(7)", "2024-01-31", "1,5", "--3"]
    {
        let table = table(column_of(&["1.5", cell, "2.5"]));
        let note = table.has("x", &[1.5, NAN, 2.5]).warning(&format!("“{cell}” on line 3"));
        assert_eq!(note.column.as_deref(), Some("x"));
    }
    table(column_of(&["1 kg", "900 g", "2 kg"])).has("x", &[1.0, NAN, 2.0]).warning("900 g");
    table(column_of(&["12%", "0.5", "13%"])).warning("one scale");
}

#[test]
fn a_column_of_mostly_text_says_so_and_can_be_forced() {
    let text = column_of(&["<5", "7", "<5"]);
    let table = table(&text);
    assert!(table.column("x").numbers().is_none());
    fixed(&text, table.notes[0].fix.as_ref().unwrap()).has("x", &[NAN, 7.0, NAN]);
}

#[test]
fn the_file_settles_an_ambiguous_number() {
    table(column_of(&["1,234", "5,5"])).has("x", &[1.234, 5.5]).has_no_warning();
    table(column_of(&["1,234", "1,234,567"])).has("x", &[1234.0, 1_234_567.0]).has_no_warning();
    table("x,y\n1.234,1\n2.345,2\n").has("x", &[1.234, 2.345]).has_no_warning();
    table("x;y\n1.234;1,5\n2.345;2,5\n7;3,5\n").has("x", &[1234.0, 2345.0, 7.0]).has_no_warning();
    table("x\ty\n1,234\t1.5\n2,345\t2.5\n7\t3.5\n").has("x", &[1234.0, 2345.0, 7.0]).has_no_warning();
}

#[test]
fn a_number_that_stays_ambiguous_is_a_warning() {
    let commas = column_of(&["1,234", "2,345"]);
    fixed(&commas, table(&commas).has("x", &[1234.0, 2345.0]).fix_for("1.234"))
        .has("x", &[1.234, 2.345])
        .has_no_warning();
    let points = "g;x\na;1.234\nb;2.345\n";
    fixed(points, table(points).has("x", &[1.234, 2.345]).fix_for("1234")).has("x", &[1234.0, 2345.0]);
    table(column_of(&["1.234", "2.345", "3,5"])).warning("could mean");
    table("x\ty\n1.234\t1\n2.345\t2,5\n").warning("could mean");
}

#[test]
fn likely_codes_stay_until_they_are_declared() {
    let text = column_of(&["61", "-99", "72", "999", "-99.0", "85"]);
    let guessed = table(&text);
    let fix = guessed.has("x", &[61.0, -99.0, 72.0, 999.0, -99.0, 85.0]).fix_for("−99 in 2 rows");
    assert_eq!(fix.label, "Treat −99 as missing");
    let expected = [61.0, NAN, 72.0, NAN, NAN, 85.0];
    fixed(&text, fixed(&text, fix).fix_for("999")).has("x", &expected).has_no_warning();
    attempt(&text, &[("missing", "−99; 999")]).unwrap().has("x", &expected);
    let worded = attempt(column_of(&["1", "Refused", "refused"]), &[("missing:X", "refused")]).unwrap();
    worded.has("x", &[1.0, NAN, NAN]).has_no_warning();
}

#[test]
fn ordinary_values_are_not_called_codes() {
    for cells in
        [["53", "90", "99"], ["-1", "0", "1"], ["-120", "-99", "40"], ["97", "98", "99"], ["8", "9", "10"]]
    {
        table(column_of(&cells)).has_no_warning();
    }
}

#[test]
fn identifiers_and_dates_are_not_measurements() {
    let row = |n| {
        format!("{n},{n}7,P{n},0{n}234,{n}.01.1991,{n} Mar 2020,2020010{n},200{n},{n}0,{},{n}3,a\n", n % 2)
    };
    let names = "n,SubjectID,patient,post,seen,left,visit_date,year,lipid,case,patient age,g\n";
    let table = table(names.to_owned() + &(1..=6).map(row).collect::<String>());
    let contents: Vec<_> = table.columns.iter().map(|column| column.content).collect();
    let expected =
        [&[Content::Identifier; 4][..], &[Content::Date; 4], &[Content::Measurement; 3], &[Content::Text]];
    assert_eq!(contents, expected.concat());
    assert!(table.column("SubjectID").numbers().is_some() && table.column("seen").numbers().is_none());
}

#[test]
fn levels_merge_spellings_in_order_of_appearance() {
    let table = table("g,k,x\nControl,1,1\n case,0,2\ncontrol ,1.0,3\nNA,,4\nCASE,-0,5\n");
    let codes = [Some(0), Some(1), Some(0), None, Some(1)];
    table.has_labels("g", &["Control", "case"]).has_labels("k", &["1", "0"]);
    for name in ["g", "k"] {
        assert_eq!(table.column(name).levels(2).unwrap().codes, codes);
        assert_eq!(table.column(name).levels(1), None);
    }
}

#[test]
fn labels_that_only_look_alike_stay_apart() {
    table(column_of(&["1", "2", "3+"])).has_labels("x", &["1", "2", "3+"]);
    table("g,x\n+,1\n-,2\n").has_labels("g", &["+", "-"]);
    let genotypes = "g,x\nAA,1\nAa,2\naa,3\nNA,4\n";
    fixed(genotypes, table(genotypes).fix_for("merged")).has_labels("g", &["AA", "Aa", "aa", "NA"]);
}

#[test]
fn keys_ignore_spelling_but_not_meaning() {
    for (a, b) in
        [("Body Mass", "body_mass"), ("body.mass", "BodyMass"), ("x 1", "X1"), ("café", "CAFE\u{301}")]
    {
        assert_eq!(match_key(a), match_key(b));
    }
    for (a, b) in [("1.5", "15"), ("x1_1", "x11"), (".5", "5"), ("A+", "A-"), ("-1", "1"), ("año", "ano")] {
        assert_ne!(match_key(a), match_key(b));
    }
}
