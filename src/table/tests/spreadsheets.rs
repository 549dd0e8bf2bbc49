//! What a workbook stores differently from how it looks.

use super::packages::{archive, ods, xlsx};
use super::support::*;

fn sheet(lines: &str) -> Vec<u8> {
    xlsx("xl/", lines, &[])
}

fn ods_cell(attributes: &str, inside: &str) -> String {
    format!("<table:table-cell {attributes}>{inside}</table:table-cell>")
}

fn ods_text(text: &str) -> String {
    ods_cell("", &format!("<text:p>{text}</text:p>"))
}

fn ods_number(value: f64) -> String {
    ods_cell(&format!("office:value='{value}'"), "")
}

/// A column x of these cells, beside a column that counts the rows.
fn ods_column(cells: &[String]) -> Vec<u8> {
    let mut rows = vec![ods_text("x") + &ods_text("n")];
    rows.extend(cells.iter().zip(1..).map(|(cell, count)| format!("{cell}{}", ods_number(f64::from(count)))));
    ods(&rows.iter().map(|row| (1, row.as_str())).collect::<Vec<_>>())
}

#[test]
fn an_error_that_is_stored_as_zero_is_missing() {
    let failed =
        |shown| ods_cell("office:value-type='float' office:value='0'", &format!("<text:p>{shown}</text:p>"));
    let table = table(ods_column(&[ods_number(2.5), failed("#DIV/0!"), failed("#WERT!"), failed("0.00")]));
    table.has("x", &[2.5, NAN, NAN, 0.0]);
    assert!(table.notes[0].text.contains("2 spreadsheet errors, such as “#DIV/0!”"));
}

#[test]
fn drawings_are_not_cells() {
    let text_box = "<draw:frame><draw:text-box><text:p>checked</text:p></draw:text-box></draw:frame>";
    let shape = "<draw:custom-shape><text:p>see <text:span>me</text:span></text:p></draw:custom-shape>";
    let name = ods_cell("", &format!("<text:p>x</text:p>{text_box}"));
    let beside = ods_number(1.5) + &ods_cell("", shape);
    let table = table(ods(&[(1, &name), (1, &beside), (1, &ods_number(2.5))]));
    assert_eq!(table.has("x", &[1.5, 2.5]).names(), ["x"]);
}

#[test]
fn a_hidden_ods_sheet_is_read_only_when_chosen() {
    let style = |name, shown| {
        format!(
            "<style:style style:name='{name}'><style:table-properties table:display='{shown}'/></style:style>"
        )
    };
    let sheet = |name, value| {
        let cells = [ods_text("x"), ods_number(value), ods_number(value + 1.0)];
        let rows = cells.map(|cell| format!("<table:table-row>{cell}</table:table-row>")).concat();
        format!("<table:table table:name='{name}' table:style-name='{name}'>{rows}</table:table>")
    };
    let (styles, sheets) =
        (style("old", false) + &style("new", true), sheet("old", 1.5) + &sheet("new", 7.5));
    let bytes = archive("content.xml", &format!("{styles}<office:spreadsheet>{sheets}</office:spreadsheet>"));
    table(&bytes).has("x", &[7.5, 8.5]);
    attempt(&bytes, &[("sheet", "old")]).unwrap().has("x", &[1.5, 2.5]);
}

#[test]
fn percentages_beside_plain_numbers_are_put_on_one_scale() {
    let percent = |share| ods_cell(&format!("office:value-type='percentage' office:value='{share}'"), "");
    for bytes in [
        sheet("fat\n0.29%\n22.5\n0.315%\n18"),
        include_bytes!("../../../tests/fixtures/table/formatted.xls").to_vec(),
    ] {
        let table = table(&bytes);
        let fix = table.has("fat", &[29.0, 22.5, 31.5, 18.0]).other_answer("percentages");
        fixed(&bytes, fix).has("fat", &[0.29, 22.5, 0.315, 18.0]).has_no_doubt();
    }
    table(ods_column(&[percent(0.29), ods_number(22.5)])).has("x", &[29.0, 22.5]).doubt("percentages");
    table(sheet("fat\n0.29%\n0.31%")).has("fat", &[0.29, 0.31]).has_no_doubt();
    table(sheet("fat\n0.29%\n0.25\n0.31%")).has("fat", &[0.29, 0.25, 0.31]).has_no_doubt();
}

#[test]
fn every_row_under_a_merged_cell_has_its_value() {
    let bytes = xlsx(
        "xl/",
        "Title,,\ng,age,x\ncase,50,1\n,,2\n,,3\ncontrol,60,4\n,,5",
        &["A1:C1", "A3:A5", "B3:B4", "A6:A9"],
    );
    let merged = table(bytes);
    merged.has("age", &[50.0, 50.0, NAN, 60.0, NAN]).has_no_doubt();
    assert_eq!(merged.column("g").levels(2).unwrap().codes, [0, 0, 0, 1, 1].map(Some));

    let old = table(include_bytes!("../../../tests/fixtures/table/formatted.xls"));
    assert_eq!(old.column("group").levels(2).unwrap().codes, [0, 0, 1, 1].map(Some));

    let spanning = ods_cell("office:value='7.5' table:number-rows-spanned='2'", "");
    let cells = [spanning, "<table:covered-table-cell/>".into(), ods_cell("", "")];
    table(ods_column(&cells)).has("x", &[7.5, 7.5, NAN]);
}

#[test]
fn names_merged_over_two_rows_are_not_doubled() {
    let lines = "id,Before,,After,\n,h,w,h,w\n1,2,3,4,5\n2,6,7,8,9";
    let table = table(xlsx("xl/", lines, &["A1:A2", "B1:C1", "D1:E1"]));
    assert_eq!(table.has_no_doubt().names(), ["id", "Before h", "Before w", "After h", "After w"]);
}

#[test]
fn true_is_one_and_false_is_zero() {
    let table = table(sheet("pure,mixed,count\nTRUE,1,5\nFALSE,FALSE,TRUE\nTRUE,TRUE,7\nFALSE,0,8"));
    table.has("pure", &[1.0, 0.0, 1.0, 0.0]).has_labels("pure", &["TRUE", "FALSE"]);
    table.has("mixed", &[1.0, 0.0, 1.0, 0.0]).has_labels("mixed", &["1", "0"]);
    table.has("count", &[5.0, NAN, 7.0, 8.0]).note("“TRUE” in 1 cell (row 3)");
}

#[test]
fn formulas_without_results_are_refused() {
    let table_of = |results: &[&str]| {
        let rows: String =
            results.iter().zip(1..).map(|(result, row)| format!("{row}.5,={result}\n")).collect();
        table(sheet(&format!("x,bmi\n{rows}")))
    };
    table_of(&["", "21.5", ""])
        .has("bmi", &[NAN, 21.5, NAN])
        .doubt("“bmi” has a formula with no saved result in 2 cells");
    table_of(&["0"; 12]).doubt("“bmi” has a formula with no saved result in 12 cells");
    table_of(&["0", "0", "1"]).has("bmi", &[0.0, 0.0, 1.0]).has_no_doubt();
    table(ods_column(&[ods_number(1.5), ods_cell("table:formula='of:=1'", "")]))
        .doubt("no saved result in 1 cell");
}

#[test]
fn a_workbook_may_be_in_any_folder() {
    for folder in ["", "book/"] {
        table(xlsx(folder, "x\n1.5\n2.5", &[])).has("x", &[1.5, 2.5]);
    }
}

#[test]
fn a_zip_may_give_a_part_two_times() {
    let mut bytes = sheet("x\n1.5\n2.5");
    // The time in the first part's own header.
    bytes[10] ^= 1;
    table(bytes).has("x", &[1.5, 2.5]);
}
