//! Writes small workbooks for tests.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn archive(name: &str, content: &str) -> Vec<u8> {
    zipped(&[(name, content)])
}

/// An ods file of rows, each with how often it repeats.
pub fn ods(rows: &[(usize, &str)]) -> Vec<u8> {
    let row = |(count, cells): &(usize, &str)| {
        format!("<table:table-row table:number-rows-repeated='{count}'>{cells}</table:table-row>")
    };
    let rows: String = rows.iter().map(row).collect();
    let sheet = format!("<table:table table:name='S'>{rows}</table:table>");
    archive("content.xml", &format!("<office:spreadsheet>{sheet}</office:spreadsheet>"))
}

/// An xlsx file with its parts in `folder`, from lines of cells that are separated by commas. A cell may be
/// TRUE, 0.25% for 0.25 formatted as a percentage, or = and the saved result of a formula.
pub fn xlsx(folder: &str, lines: &str, merged: &[&str]) -> Vec<u8> {
    let cell = |text: &str| match (text, text.strip_prefix('='), text.strip_suffix('%')) {
        ("", ..) => "<c/>".into(),
        ("TRUE" | "FALSE", ..) => format!("<c t='b'><v>{}</v></c>", u8::from(text == "TRUE")),
        (_, Some(result), _) => format!("<c><f>A1</f><v>{result}</v></c>"),
        (_, _, Some(share)) => format!("<c s='1'><v>{share}</v></c>"),
        _ if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        _ => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let row = |line: &str| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>());
    let rows: String = lines.lines().map(row).collect();
    let merged: String = merged.iter().map(|range| format!("<mergeCell ref='{range}'/>")).collect();
    let sheet =
        format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>");
    let relation = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r' Type='{RELATIONS}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let workbook =
        format!("<workbook xmlns:r='{RELATIONS}'><sheets><sheet name='S' r:id='r'/></sheets></workbook>");
    let styles = "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='10'/></cellXfs></styleSheet>";
    zipped(&[
        ("_rels/.rels", &relation("officeDocument", &format!("{folder}workbook.xml"))),
        (&format!("{folder}workbook.xml"), &workbook),
        (&format!("{folder}_rels/workbook.xml.rels"), &relation("worksheet", "sheet.xml")),
        (&format!("{folder}styles.xml"), styles),
        (&format!("{folder}sheet.xml"), &sheet),
    ])
}
