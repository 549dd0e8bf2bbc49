//! The files are written by haven, and the expected cells are those that haven reads back. See make.R beside them.

use std::path::Path;

use super::support::*;
use crate::table::description::StatedDesign;
use crate::table::{Column, Content};

pub const FILES: [&str; 12] = [
    "packed.sav",
    "zipped.zsav",
    "legacy.sav",
    "stata15.dta",
    "stata14.dta",
    "legacy13.dta",
    "legacy12.dta",
    "legacy8.dta",
    "unicode.sas7bdat",
    "legacy.sas7bdat",
    "version8.xpt",
    "legacy.xpt",
];
const ROWS: usize = 8;

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/table/statistical").join(name))
        .unwrap()
}

/// Each row's value as the file has it, and its label if it has one.
fn cells(column: &Column) -> (Vec<String>, Vec<String>) {
    let levels = column.levels(ROWS).unwrap();
    let cell = |code: &Option<u32>| {
        let Some(level) = code.map(|code| code as usize) else { return Default::default() };
        let label = levels.labels[level].clone();
        match levels.codes_as_written.get(level).cloned().flatten() {
            Some(written) => (written, label),
            None => (label, String::new()),
        }
    };
    levels.codes.iter().map(cell).unzip()
}

#[test]
fn every_cell_and_label_is_as_haven_reads_it() {
    for file in FILES {
        let table = table(fixture(file));
        let expected = String::from_utf8(fixture(&format!("{file}.tsv"))).unwrap();
        assert_eq!((table.rows, table.columns.len()), (ROWS, expected.lines().count()), "{file}");
        for (column, line) in table.columns.iter().zip(expected.lines()) {
            let fields: Vec<_> = line.split('\t').collect();
            let (&[name, label, kind], rest) = fields.split_first_chunk().unwrap();
            let (values, labels) = rest.split_at(ROWS);
            assert_eq!(
                (column.name.as_str(), column.label.as_deref().unwrap_or("")),
                (name, label),
                "{file}"
            );
            assert_eq!(column.content == Content::Date, kind == "date", "{file} {name}");
            let (found_values, found_labels) = cells(column);
            assert_eq!(found_labels, labels, "{file} {name}");
            if kind == "number" {
                let numbers: Vec<_> = values.iter().map(|value| value.parse().unwrap_or(NAN)).collect();
                attempt(fixture(file), &[(&format!("kind:{name}"), "number")]).unwrap().has(name, &numbers);
            } else {
                assert_eq!(found_values, values, "{file} {name}");
            }
        }
    }
}

#[test]
fn labelled_codes_are_categories_in_the_order_of_their_codes() {
    for file in ["packed.sav", "stata14.dta"] {
        let table = table(fixture(file));
        let status = table.has_labels("status", &["Control", "Case", "café"]).column("status");
        let levels = status.levels(3).unwrap();
        assert_eq!((status.numbers(), status.content, levels.stored_order), (None, Content::Text, true));
        assert_eq!(levels.codes_as_written, ["1", "2", "3"].map(|code| Some(code.to_owned())));
        assert_eq!(table.column("age").content, Content::Measurement, "only some of its values have labels");
        for declared in ["3", "café"] {
            attempt(fixture(file), &[("missing:status", declared)])
                .unwrap()
                .has_labels("status", &["Control", "Case"]);
        }
    }
}

#[test]
fn the_encoding_can_be_chosen() {
    let table = attempt(fixture("legacy12.dta"), &[("encoding", "windows-1251")]).unwrap();
    table.has_labels("status", &["Control", "Case", "cafй"]);
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for file in FILES {
        let bytes = fixture(file);
        // Shorter than this, it has lost its signature.
        for length in 32..bytes.len() {
            match attempt(&bytes[..length], &[]) {
                Err(error) => assert!(
                    error.message.contains("cut short") || error.message.contains("no rows"),
                    "{error}"
                ),
                // An older Stata file may end before or between its value labels. Nothing announces them.
                Ok(table) => assert!(
                    table.rows == ROWS && matches!(file, "legacy12.dta" | "legacy8.dta"),
                    "{file} at {length}"
                ),
            }
        }
    }
}

/// The place just after the first `mark`.
fn after(bytes: &[u8], mark: &[u8]) -> usize {
    memchr::memmem::find(bytes, mark).unwrap() + mark.len()
}

fn design(weights: Option<&str>, strata: Option<&str>, clusters: Option<&str>) -> StatedDesign {
    let [weights, strata, clusters] = [weights, strata, clusters].map(|name| name.map(str::to_owned));
    StatedDesign { weights, strata, clusters, may_be_counts: false }
}

#[test]
fn the_weights_of_spss_are_named() {
    let mut bytes = fixture("measures.sav");
    assert_eq!(table(&bytes).stated_design, StatedDesign::default());
    // The header counts slots from 1, and the text of 600 bytes before this variable takes 76.
    bytes[76] = 77;
    assert_eq!(
        table(&bytes).stated_design,
        StatedDesign { may_be_counts: true, ..design(Some("sampling_weight"), None, None) }
    );
}

/// A characteristic's length, and then its owner, key and value.
fn characteristic([owner, key, value]: [&str; 3], name_length: usize) -> Vec<u8> {
    let body = format!("{owner:\0<name_length$}{key:\0<name_length$}{value}\0");
    [&(body.len() as u32).to_le_bytes(), body.as_bytes()].concat()
}

#[test]
fn the_design_of_svyset_is_named() {
    let mut tagged = fixture("stata14.dta");
    assert_eq!(table(&tagged).stated_design, StatedDesign::default());
    let start = after(&tagged, b"<characteristics>");
    for stated in [["_dta", "_svy_wvar", "crp"], ["_dta", "_svy_su1", "_n"], ["age", "strata", "id"]] {
        tagged.splice(start..start, [&b"<ch>"[..], &characteristic(stated, 129), b"</ch>"].concat());
    }
    assert_eq!(table(&tagged).stated_design, design(Some("crp"), None, None));

    let mut plain = fixture("legacy12.dta");
    // The header, the descriptions of seven variables, and the end of the list that sorts them.
    let start = 109 + 7 * (1 + 33 + 2 + 49 + 33 + 81) + 2;
    for stated in
        [["_dta", "_svy_wvar", "crp"], ["_dta", "_svy_su1", "id"], ["_dta", "_svy_strata1", "place"]]
    {
        plain.splice(start..start, [vec![1], characteristic(stated, 33)].concat());
    }
    assert_eq!(table(&plain).stated_design, design(Some("crp"), Some("place"), Some("id")));
}

#[test]
fn a_code_with_an_empty_label_is_a_category() {
    table(fixture("floats.dta")).has_labels("snoring", &["Never", "1", "Often"]);
}

#[test]
fn a_false_claim_of_utf8_loses_no_letter() {
    let mut bytes = fixture("stata14.dta");
    let end = after(&bytes, b"Control");
    bytes[end - 7..end].copy_from_slice(b"T\xe9moins");
    assert_eq!(table(bytes).column("status").levels(3).unwrap().labels[0], "Témoins");
}

fn replace_all(bytes: &mut [u8], old: &[u8], new: &[u8]) {
    for start in memchr::memmem::find_iter(bytes, old).collect::<Vec<_>>() {
        bytes[start..start + old.len()].copy_from_slice(new);
    }
}

/// The bytes are those that iconv gives.
#[test]
fn sas_files_are_read_in_the_code_page_that_they_state() {
    for (code, stored, word) in [
        (138, b"\x94\x4e\x97\xee\x82\xa0", "年齢あ"),
        (248, b"\x94\x4e\x97\xee\x82\xa0", "年齢あ"),
        (126, b"\xb6\xd4\xd5\xd5\xd7\xe9", "对照组"),
        (118, b"\xb9\xef\xb7\xd3\xb2\xd5", "對照組"),
        (123, b"\xb9\xef\xb7\xd3\xb2\xd5", "對照組"),
        (136, b"\xb4\xeb\xc1\xb6\xb1\xba", "대조군"),
        (51, b"\xa4\xc7\xba\xa4\xd8\xc1", "ควบคุม"),
        (69, b"t\x8emoin", "témoin"),
        (246, b"\xe3\xf0\xf3\xef\xef\xe0", "группа"),
    ] {
        let mut bytes = fixture("unicode.sas7bdat");
        bytes[70] = code;
        replace_all(&mut bytes, b"status", stored);
        replace_all(&mut bytes, "Größe".as_bytes(), &[stored, &b" "[..]].concat());
        let table = table(bytes);
        assert_eq!((table.names()[1], table.preview[1][4].as_str()), (word, word));
    }
}

#[test]
fn an_spss_file_may_state_its_own_system_missing_value() {
    let mut bytes = fixture("measures.sav");
    let start = after(&bytes, &[7, 4, 8, 3].map(i32::to_le_bytes).concat());
    let own = (-1e300_f64).to_le_bytes();
    bytes[start..start + 8].copy_from_slice(&own);
    replace_all(&mut bytes, &61_f64.to_le_bytes(), &own);
    table(bytes).has("age", &[34.0, NAN]);
}

#[test]
fn an_alias_variable_is_refused_by_name() {
    let mut bytes = fixture("stata14.dta");
    replace_all(&mut bytes, b"<release>118", b"<release>120");
    let second = after(&bytes, b"<variable_types>") + 2;
    bytes[second..second + 2].copy_from_slice(&65_525_u16.to_le_bytes());
    assert!(assert_refused(bytes, &[], "“status” is an alias variable").message.contains("frunalias"));
}

#[test]
fn a_float_is_the_decimal_that_was_typed() {
    let typed = [5.7, -0.1, 1234.567, NAN];
    assert_eq!(
        table(fixture("floats.dta")).has("single", &typed).has("full", &typed).chosen("floats").unwrap(),
        "typed"
    );
    // As Python's struct module unpacks them.
    let stored = [5.699999809265137, -0.10000000149011612, 1234.5670166015625, NAN];
    attempt(fixture("floats.dta"), &[("floats", "stored")])
        .unwrap()
        .has("single", &stored)
        .has("full", &typed);
    for file in FILES {
        assert!(table(fixture(file)).choices.iter().all(|choice| choice.key != "floats"), "{file}");
    }
}

#[test]
fn a_short_sas_number_is_the_decimal_that_was_typed() {
    let mut bytes = fixture("unicode.sas7bdat");
    let place_in_row = |offset: u64, width: u32| [&offset.to_le_bytes()[..], &width.to_le_bytes()].concat();
    // Leaves the fourth variable its four highest bytes, as LENGTH 4 does.
    replace_all(&mut bytes, &place_in_row(24, 8), &place_in_row(28, 4));
    let crp =
        |floats| attempt(&bytes, &[("floats", floats)]).unwrap().column("crp").numbers().unwrap().to_vec();
    let (typed, stored) = (crp("typed"), crp("stored"));
    assert_eq!([typed[0], typed[1], typed[3], typed[6]], [0.1, -2.5, 1e-12, 0.0]);
    assert_eq!(stored[0], f64::from_bits(0x3fb9_9999_0000_0000));
}

/// The `sas_xport` crate takes such rows for padding: it drops the last, and gives 3.7e-40 in the others.
#[test]
fn a_transport_row_of_zeros_is_data() {
    table(fixture("zeros.xpt"))
        .has("case", &[1.0, 0.0, 0.0, 1.0, 0.0, 0.0])
        .has("exposed", &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
}
