use super::support::*;
use crate::table::grid::Grid;
use crate::table::{MAX_BYTES, limits};

#[test]
fn other_formats_are_named() {
    let noise: Vec<u8> = (0..=255).collect();
    for (bytes, name) in [
        (&b"\x69\x02\x01\x00\x05\x00"[..], "Stata file of format 105"),
        (b"**COMPRESSED** **COMPRESSED**", "CPORT"),
        (b"\x1c\0\0\0\0\0\0\0ENCRYPTEDSAV\x15\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x8f\x03", "encrypted SPSS"),
        (b"%PDF-1.7", "PDF"),
        (b"\x1f\x8b\x08", "compressed"),
        (b"\x89PNG\r\n", "image"),
        (b"<!DOCTYPE html><table>", "web page"),
        (b"[\n {\"x\": 1}]", "JSON"),
        (&noise, "binary"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
    ] {
        assert_refused(bytes, &[], name);
    }
}

#[test]
fn files_without_data_are_refused() {
    for text in ["", "\n \n", "\u{feff}"] {
        assert_refused(text, &[], "empty");
    }
    assert!(!assert_refused("x,y\n", &[], "no rows of data").choices.is_empty());
}

#[test]
fn bad_options_are_refused_with_a_way_back() {
    for (key, value, cause) in [
        ("colour", "red", "no read option “colour”"),
        ("kind", "text", "no read option"),
        ("decimal", "dot", "one of point, comma"),
        ("skip", "-1", "whole number"),
        ("skip", "9", "leaves no rows"),
        ("encoding", "morse", "an encoding"),
        ("kind:z", "text", "no column “z”"),
    ] {
        let error = assert_refused("x,y\n1,2\n", &[(key, value)], cause);
        assert_eq!((error.fixes[0].key.as_str(), error.fixes[0].value.as_str()), (key, ""));
    }
}

#[test]
fn limits_are_stated() {
    assert_refused(vec![0; MAX_BYTES + 1], &[], "more than 500 MB");
    assert_refused("1,".repeat(2_001), &[], "more than 2000 columns");
    let sparse = "x,".repeat(1_999) + "x\n" + &"1\n".repeat(20_001);
    assert_refused(sparse, &[("delimiter", "comma")], "40 million cells");
}

#[test]
fn only_rows_of_data_count_against_the_limits() {
    let mut grid = Grid::default();
    let kept = (1..6_000_000).take_while(|&line| grid.keep_row(line).is_ok()).count();
    assert!((5_000_010..5_010_000).contains(&kept), "room for a heading, and then a prompt end: {kept}");
    assert!(limits::check_grid(5_000_001, 8 * 5_000_001).is_ok());
    assert!(limits::check_size(5_000_000, 8).is_ok());
    assert!(limits::check_size(5_000_001, 1).unwrap_err().message.contains("more than 5000000 rows"));
}

#[test]
fn a_very_wide_table_is_refused_for_its_columns() {
    for separator in [",", ";", "\t"] {
        let names: Vec<_> = (0..20_000).map(|column| format!("gene {column}")).collect();
        let values = vec!["1.5"; names.len()].join(separator);
        let text = format!("{}\n{values}\n{values}\n", names.join(separator));
        assert!(assert_refused(text, &[], "more than 2000 columns").message.len() < 200);
    }
    table(format!("x\tnote\n1\t{}\n2\tb\n", "a,".repeat(20_000))).has("x", &[1.0, 2.0]);
}
