//! The targets of `scripts/fuzz`. Each takes any bytes, and panics only on a fault of the parser that it feeds.

use std::collections::HashSet;
use std::io::{Cursor, Write};

use base64::Engine as _;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::engine::Engine;
use crate::export::saved;
use crate::input::columns::{LabelChoices, StudyColumns};
use crate::input::formula::{Formula, Operator, StudySource, Values, quoted_label, reworded, uses};
use crate::input::migration::conditions::{upgraded_filter, upgraded_formula};
use crate::input::read_file::ReadFile;
use crate::session::link;
use crate::settings::DataFile;
use crate::table::{self, ReadOptions};

type FuzzTarget = fn(&[u8]);

// The rest of `ui` builds only for wasm.
#[path = "ui/teaching/formula.rs"]
mod formula;

const TARGETS: [(&str, FuzzTarget); 10] = [
    ("text", text),
    ("layout", layout),
    ("ods", ods),
    ("xls", xls),
    ("statistical", any_file),
    ("conditions", conditions),
    ("formulas", formulas),
    ("notation", notation),
    ("saved", saved_file),
    ("links", links),
];

/// The target of this name.
pub fn fuzz_target(name: &str) -> Option<FuzzTarget> {
    TARGETS.iter().find(|(known, _)| *known == name).map(|&(_, target)| target)
}

/// Reads a file, and checks what every table promises.
fn read_soundly(bytes: &[u8], options: &ReadOptions) {
    let table = match table::read("file", bytes, options, &mut |_| ()) {
        Ok(table) => table,
        Err(error) => return assert!(error.message.chars().count() < 1_000, "{error}"),
    };
    assert!(table.rows > 0 && !table.columns.is_empty());
    assert!(table.notes.iter().all(|note| note.text.chars().count() < 1_500 && !note.text.ends_with(": .")));
    let mut names = HashSet::new();
    for column in &table.columns {
        assert!(!column.name.is_empty() && names.insert(&column.name), "{:?}", column.name);
        assert!(column.levels(100).is_none_or(|levels| levels.codes.len() == table.rows));
        if let Some(numbers) = column.numbers() {
            let finite = numbers.iter().filter(|value| value.is_finite()).count();
            assert_eq!((numbers.len(), finite + column.missing()), (table.rows, table.rows));
        }
    }
}

fn any_file(bytes: &[u8]) {
    read_soundly(bytes, &ReadOptions::default());
}

/// The first byte may choose an option.
fn text(bytes: &[u8]) {
    const OPTIONS: [(&str, &str); 16] = [
        ("header", "yes"),
        ("header", "no"),
        ("skip", "1"),
        ("footer", "2"),
        ("long", "keep"),
        ("long", "drop"),
        ("decimal", "comma"),
        ("delimiter", "space"),
        ("quotes", "no"),
        ("name-rows", "3"),
        ("label-rows", "2"),
        ("missing", "1;x"),
        ("kind:x", "number"),
        ("brackets:x", "negative"),
        ("subject", "x"),
        ("encoding", "UTF-16LE"),
    ];
    let mut options = ReadOptions::default();
    match bytes.first().and_then(|&first| OPTIONS.get(usize::from(first))) {
        Some((key, value)) => {
            options.set(key, value);
            read_soundly(&bytes[1..], &options);
        }
        None => read_soundly(bytes, &options),
    }
}

/// Each byte is a whole cell or a line's end, so that few changes make headings, notes and summaries.
fn layout(bytes: &[u8]) {
    const CELLS: [&str; 24] = [
        "\n",
        "\n",
        "\n",
        "\n",
        "\t",
        "\t",
        "x\t",
        "y\t",
        "case\t",
        "P1\t",
        "P2\t",
        "NA\t",
        "-\t",
        "kg\t",
        "Mean\t",
        "Total\t",
        "Note:\t",
        "How old are you?\t",
        "2hGlucose\t",
        "(3)\t",
        "TRUE\t",
        "997\t",
        "1e308\t",
        "2.5\t",
    ];
    let cell = |&byte: &u8| match CELLS.get(usize::from(byte % 48)) {
        Some(&cell) => cell.to_owned(),
        None => format!("{}\t", byte % 24),
    };
    let mut options = ReadOptions::default();
    options.set("long", "keep");
    read_soundly(bytes.iter().map(cell).collect::<String>().as_bytes(), &options);
}

/// The bytes are the XML, since changes to a zip archive only break its checksums.
fn ods(bytes: &[u8]) {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    writer.start_file("content.xml", stored).unwrap();
    writer.write_all(bytes).unwrap();
    any_file(&writer.finish().unwrap().into_inner());
}

/// The bytes are the stream of records.
fn xls(bytes: &[u8]) {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(bytes).unwrap();
    file.flush().unwrap();
    any_file(&file.into_inner().into_inner());
}

/// Numbers, labels, ids and dates, under awkward names.
fn awkward_columns() -> StudyColumns {
    const FILE: &str = "age,age 2,Größe (cm),İl,a<b,and,log,sex,id,visit\n\
        0,1,170,1,2,3,4,male,1,2020-01-31\n\
        -1.5,2,180,1,2,3,4,a or b,2,03/04/2020\n\
        1e300,3,,1,2,3,4,,3,\n\
        ,4,160,1,2,3,4,male,4,2020-01-31\n";
    let mut options = ReadOptions::default();
    options.set("header", "yes");
    let table = table::read("file", FILE.as_bytes(), &options, &mut |_| ()).unwrap().into();
    StudyColumns::new(vec![ReadFile { index: 0, file: DataFile::default(), table }], LabelChoices::default())
        .unwrap()
}

/// Any text is a condition or is refused, and as a label it is read back as it was written.
fn conditions(bytes: &[u8]) {
    let (text, columns) = (String::from_utf8_lossy(bytes), awkward_columns());
    let source = StudySource::new(&columns);
    match Formula::parse(&text, &source).and_then(|formula| formula.holds()) {
        Ok((kept, _)) => assert_eq!(kept.len(), columns.rows()),
        Err(message) => assert!(!message.is_empty()),
    }
    assert!(uses(&text, &columns).iter().all(|(name, _)| columns.require(name).is_ok()));
    _ = (reworded(&text, &source, |_| "é".into()), upgraded_filter(&text, &columns));
    match Formula::parse(&format!("sex = {}", quoted_label(&text)), &source) {
        Ok(formula) => assert!(
            matches!(&formula.operations()[0].operator, Operator::HasLabel(_, label) if *label == text)
        ),
        Err(message) => assert!(message.contains("to end within"), "{message}"),
    }
}

/// A new column's formula is refused, or gives a finite value or none for every row.
fn formulas(bytes: &[u8]) {
    let (text, columns) = (String::from_utf8_lossy(bytes), awkward_columns());
    _ = upgraded_formula(&text, &columns);
    let computed = Formula::parse(&text, &StudySource::new(&columns)).and_then(|formula| formula.evaluate());
    match computed.map(|computed| computed.values) {
        Ok(Values::Numbers(numbers)) => {
            assert!(numbers.len() == columns.rows() && !numbers.iter().any(|number| number.is_infinite()))
        }
        Ok(Values::Labels { labels, codes, .. }) => {
            assert!(
                codes.len() == columns.rows()
                    && codes.iter().flatten().all(|&code| (code as usize) < labels.len())
            )
        }
        Err(message) => assert!(!message.is_empty()),
    }
}

/// In the help's formulas, every tag that is opened is closed.
fn notation(bytes: &[u8]) {
    let markup = formula::mathml(&String::from_utf8_lossy(bytes));
    assert_eq!(markup.matches('<').count(), 2 * markup.matches("</").count(), "{markup}");
}

/// What opens can be saved and opened again.
fn saved_file(bytes: &[u8]) {
    let mut engine = Engine::default();
    if let Ok(settings) = saved::open(&mut engine, "file", bytes) {
        let again = saved::save(&mut engine, &settings, true);
        saved::open(&mut engine, "file", &again).unwrap();
    }
}

/// The bytes are a link, and also the JSON inside one. What opens has a link that opens too.
fn links(bytes: &[u8]) {
    let encoded = URL_SAFE_NO_PAD.encode(bytes);
    for address in [
        String::from_utf8_lossy(bytes).into(),
        format!("settings1/{encoded}"),
        format!("settings2/{encoded}"),
    ] {
        if let Ok(settings) = link::decode(&address) {
            link::decode(&link::encode(&settings)).unwrap();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::{TARGETS, fuzz_target};

    /// The folders hold each target's seeds, and every input that once showed a fault.
    #[test]
    fn kept_inputs_show_no_fault() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/fuzz");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), TARGETS.len());
        for (name, _) in TARGETS {
            for input in fs::read_dir(folder.join(name)).unwrap() {
                let path = input.unwrap().path();
                println!("{}", path.display());
                fuzz_target(name).unwrap()(&fs::read(path).unwrap());
            }
        }
    }
}
