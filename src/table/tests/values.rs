use super::support::*;
use crate::table::{Content, ReadOptions, match_key};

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
        table(column_of(&[cell, cell])).has("x", &[value, value]).has_no_doubt();
    }
}

#[test]
fn marks_of_missing_values_raise_no_doubt() {
    for mark in ["", "NA", "N/A", "n/a", "NaN", ".", "-", "—", "NULL", "#N/A", "#DIV/0!", "#NAME?", "#WERT!"]
    {
        let table = table(column_of(&["1", mark, "2"]));
        assert_eq!(table.has("x", &[1.0, NAN, 2.0]).has_no_doubt().column("x").missing(), 1);
    }
}

#[test]
fn cells_that_are_not_numbers_are_asked_about() {
    for (cell, answered) in [
        ("<5", 2.5),
        ("> 5", 5.0),
        ("12 kg", 12.0),
        ("about -3.5", -3.5),
        ("4 or more", 4.0),
        ("3-4", 3.0),
        ("1,5", 1.5),
        ("none", 0.0),
    ] {
        let text = column_of(&["-1.5", cell, "2.5"]);
        let table = table(&text);
        let fix = table.has("x", &[-1.5, NAN, 2.5]).other_answer(&format!("“{cell}” in 1 cell (line 3)"));
        fixed(&text, fix).has("x", &[-1.5, answered, 2.5]).has_no_doubt();
    }
    for cell in ["Inf", "1e999", "1.2.3", "12,34.5", "1 2", "2024-01-31", "--3"] {
        let text = column_of(&["-1.5", cell, "2.5"]);
        fixed(&text, &table(&text).doubt(cell).as_read).has("x", &[-1.5, NAN, 2.5]).has_no_doubt();
    }
    table(column_of(&["1 kg", "900 g", "2 kg"])).has("x", &[1.0, NAN, 2.0]).doubt("900 g");
}

#[test]
fn a_word_is_missing_where_it_cannot_be_zero() {
    table(column_of(&["170", "refused", "182"]))
        .has("x", &[170.0, NAN, 182.0])
        .has_no_doubt()
        .note("“refused”");
}

#[test]
fn a_column_keeps_its_unit_and_has_only_one() {
    for (text, unit) in
        [("x\n7 kg\n8 kg\n", "kg"), ("x\n7%\n8\n", "%"), ("x,y\n(ng/ml),cm\n7,1\n8,2\n", "ng/ml")]
    {
        assert_eq!(table(text).has("x", &[7.0, 8.0]).has_no_doubt().column("x").unit.as_deref(), Some(unit));
    }
    assert_eq!(table(column_of(&["$5", "€6"])).doubt("mixes the units").question, None);
    let percents = column_of(&["12%", "0.5", "29%"]);
    fixed(&percents, table(&percents).other_answer("mixes percentages")).has("x", &[0.12, 0.5, 0.29]);
    attempt(column_of(&["2", "5"]), &[("factor:x", "2.5")]).unwrap().has("x", &[5.0, 12.5]);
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
    table(column_of(&["1,234", "5,5"])).has("x", &[1.234, 5.5]).has_no_doubt();
    table(column_of(&["1,234", "1,234,567"])).has("x", &[1234.0, 1_234_567.0]).has_no_doubt();
    table("x,y\n1.234,1\n2.345,2\n").has("x", &[1.234, 2.345]).has_no_doubt();
    table("x;y\n1.234;1,5\n2.345;2,5\n7;3,5\n").has("x", &[1234.0, 2345.0, 7.0]).has_no_doubt();
    table("x\ty\n1,234\t1.5\n2,345\t2.5\n7\t3.5\n").has("x", &[1234.0, 2345.0, 7.0]).has_no_doubt();
}

#[test]
fn a_number_that_stays_ambiguous_is_asked_about() {
    let commas = column_of(&["1,234", "2,345"]);
    fixed(&commas, table(&commas).has("x", &[1234.0, 2345.0]).other_answer("1.234"))
        .has("x", &[1.234, 2.345])
        .has_no_doubt();
    let points = "g;x\na;1.234\nb;2.345\n";
    fixed(points, table(points).has("x", &[1.234, 2.345]).other_answer("1234")).has("x", &[1234.0, 2345.0]);
    table(column_of(&["1.234", "2.345", "3,5"])).doubt("could be");
    table("x\ty\n1.234\t1\n2.345\t2,5\n").doubt("could be");
}

#[test]
fn likely_codes_stay_until_they_are_declared() {
    let text = column_of(&["61", "-99", "72", "999", "-99.0", "85"]);
    let guessed = table(&text);
    let low = guessed.has("x", &[61.0, -99.0, 72.0, 999.0, -99.0, 85.0]).other_answer("−99 in 2 cells");
    let expected = [61.0, NAN, 72.0, NAN, NAN, 85.0];
    let mut options = ReadOptions::default();
    options.add("real:x", "999");
    for fix in [low, guessed.other_answer("999 in 1 cell")] {
        options.add(&fix.key, &fix.value);
    }
    assert_eq!(Vec::from_iter(options.iter()), [("missing:x", "-99;999")]);
    attempt(&text, &Vec::from_iter(options.iter())).unwrap().has("x", &expected).has_no_doubt();
    attempt(&text, &[("missing", "−99; 999")]).unwrap().has("x", &expected);
    let worded = attempt(column_of(&["1", "Refused", "refused"]), &[("missing:X", "refused")]).unwrap();
    worded.has("x", &[1.0, NAN, NAN]).has_no_doubt();
}

#[test]
fn ordinary_values_are_not_called_codes() {
    for cells in
        [["53", "90", "99"], ["-1", "0", "1"], ["-120", "-99", "40"], ["97", "98", "99"], ["8", "9", "10"]]
    {
        table(column_of(&cells)).has_no_doubt();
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
    let text = "g,k,x\nControl,1,1\n case,0,2\ncontrol ,1.0,3\nNA,,4\nCASE,-0,5\n";
    let table = fixed(text, &table(text).doubt("both “1” and “1.0”").as_read);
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
    fixed(genotypes, table(genotypes).other_answer("“Aa” beside")).has_labels("g", &["AA", "Aa", "aa"]);
    table("g,x\nNo,1\nNO,2\nyes,3\n0–9,4\n0-9,5\n").has_no_doubt().has_labels("g", &["No", "yes", "0–9"]);
    for codes in [["1.1", "1.10"], ["042", "250"], ["202400000000000100", "202400000000000101"]] {
        table(column_of(&codes)).has_no_doubt().has_labels("x", &codes);
    }
    table(column_of(&["1.0", "2.0"])).has_labels("x", &["1", "2"]);
}

#[test]
fn a_word_for_missing_is_asked_about_only_among_its_like() {
    for labels in [["EU", "NA", "SA"], ["present", "null", "hetero"]] {
        let text = column_of(&labels);
        fixed(&text, table(&text).other_answer(labels[1])).has_labels("x", &labels).has_no_doubt();
    }
    for text in ["g,x\nM,1\nNA,2\nF,3\n", "g,x\nyes,1\nNULL,2\nno,3\n", "g,x\nyes,null\nnull,2\nno,3\n"] {
        assert_eq!(table(text).has_no_doubt().column("g").missing(), 1);
    }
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
