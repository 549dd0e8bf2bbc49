use super::packages::{archive, ods};
use super::support::*;
use crate::table::Content;
use crate::table::workbook::{open_xls, open_zip};

pub const WORKBOOKS: [&[u8]; 3] = [
    include_bytes!("../../../tests/fixtures/table/survey.xlsx"),
    include_bytes!("../../../tests/fixtures/table/survey.xls"),
    include_bytes!("../../../tests/fixtures/table/survey.ods"),
];

#[test]
fn the_first_sheet_of_numbers_is_read() {
    for bytes in WORKBOOKS {
        let table = table(bytes);
        assert_eq!(
            (table.chosen("sheet").unwrap(), table.names()),
            ("Data", vec!["group", "ratio", "typed", "seen"])
        );
        // Stored numbers keep their value beside text with decimal commas.
        table.has("ratio", &[1.234, 2.345, NAN, 0.1 + 0.7]).has("typed", &[1.5, 2.125, 3.25, NAN]);
        assert_eq!(
            table.has_labels("group", &["R&D", "café"]).has_no_doubt().column("seen").content,
            Content::Date
        );
        assert_eq!(table.preview[1], ["café", "2.345", "2.125", "2024-02-29"]);
        assert_eq!(attempt(bytes, &[("kind:ratio", "text")]).unwrap().chosen("sheet").unwrap(), "Data");
    }
}

/// In the xlsx file, this sheet also has a cell at XFD1048576.
#[test]
fn another_sheet_can_be_chosen() {
    for bytes in WORKBOOKS {
        attempt(bytes, &[("sheet", "second")]).unwrap().has("x", &[7.0, 8.0]);
        for (sheet, cause) in [("Empty", "sheet “Empty”: it is empty"), ("Third", "no sheet “Third”")]
        {
            assert_eq!(assert_refused(bytes, &[("sheet", sheet)], cause).choices[0].options.len(), 4);
        }
    }
}

#[test]
fn ods_repeats_comments_and_errors_are_understood() {
    let names = "<table:table-cell><office:annotation><text:p>hm</text:p></office:annotation><text:p>x</text:p>\
                 </table:table-cell><table:table-cell><text:p>y<text:s/>z</text:p></table:table-cell>";
    let fives = "<table:table-cell office:value='5' table:number-columns-repeated='2'/>";
    let failed = "<table:table-cell office:value='0' calcext:value-type='error'><text:p>#N/A</text:p>\
                  </table:table-cell><table:table-cell office:value='6'><text:p>6.00</text:p></table:table-cell>";
    let gap = "<table:table-cell table:number-columns-repeated='16383'/>";
    let far = format!("{gap}<table:table-cell><text:p>far</text:p></table:table-cell>");
    let table = table(ods(&[(1, names), (2, fives), (1, failed), (1_048_571, gap), (1, &far)]));
    table.has("x", &[5.0, 5.0, NAN]).has("y z", &[5.0, 5.0, 6.0]);
}

#[test]
fn a_small_workbook_cannot_expand_without_limit() {
    assert_refused(
        ods(&[(usize::MAX, "<table:table-cell office:value='1'/>")]),
        &[],
        "more than 5000000 rows",
    );
    let claiming = |name: &str, size: u32| {
        let mut bytes = archive(name, &" ".repeat(10_000));
        let directory = bytes.windows(4).rposition(|start| start == b"PK\x01\x02").unwrap();
        bytes[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    assert_refused(claiming("content.xml", 2_000_000_000), &[], "1500 MB when unpacked");
    assert_refused(claiming("xl/workbook.xml", 300_000_000), &[], "200 MB of text and styles");
    assert_refused(claiming("content.xml", 100), &[], "damaged");
}

#[test]
fn an_xls_string_that_overruns_its_record_is_refused() {
    let mut bytes = WORKBOOKS[1].to_vec();
    let last = bytes.windows(4).rposition(|string| string == b"\x01\0\0x").unwrap();
    // Announces four bytes of phonetic data where one byte is left.
    bytes[last + 2] = 4;
    assert_refused(bytes, &[], "cut short");
}

#[test]
fn other_archives_are_named() {
    for (part, name) in
        [("word/document.xml", "Word"), ("xl/workbook.bin", "xlsb"), ("data.csv", "zip archive")]
    {
        assert_refused(archive(part, "x"), &[], name);
    }
}

#[test]
fn hidden_rows_are_known_in_each_sheet() {
    for mut workbook in [
        open_zip(include_bytes!("../../../tests/fixtures/table/hidden.xlsx")).unwrap(),
        open_zip(include_bytes!("../../../tests/fixtures/table/hidden.ods")).unwrap(),
        Box::new(open_xls(include_bytes!("../../../tests/fixtures/table/hidden.xls")).unwrap()),
    ] {
        let mut hidden_ids = |sheet| {
            let grid = workbook.grid(sheet, &mut |_| ()).unwrap();
            let hidden = (0..grid.len()).filter(|&row| grid.is_hidden(row));
            hidden.map(|row| grid.row(row).cell(0).to_owned()).collect::<Vec<_>>()
        };
        assert_eq!(hidden_ids("Shown"), [""; 0]);
        assert_eq!(hidden_ids("Filtered"), ["b", "d", "e"]);
    }
}
