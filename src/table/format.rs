//! Tells a file's format from its first bytes.

use super::findings::ReadError;

/// A file's kind, told from its first bytes.
pub enum Format {
    Text,
    /// The container of xlsx and ods.
    Zip,
    /// The container of xls.
    Compound,
    Statistical(StatisticalFormat),
}

#[derive(Clone, Copy)]
pub enum StatisticalFormat {
    Spss,
    Stata,
    SasDataset,
    SasTransport,
}

/// The advice for a file that its own program can convert.
pub const EXPORT: &str = "Save the data as CSV or xlsx.";
/// The advice for an archive.
pub const UNPACK: &str = "Unpack it, and open the data file inside.";
/// The advice for a document with a table in it.
pub const COPY: &str = "Copy the table into a spreadsheet, and paste the cells or save them as CSV.";
const SPSS_PORTABLE: (&str, &str) = ("an SPSS portable file", "In SPSS, save it as .sav.");
const SPSS_ENCRYPTED: (&str, &str) =
    ("an encrypted SPSS file", "In SPSS, open it with its password, and save a copy without one.");
const SAS_CATALOGUE: (&str, &str) =
    ("a SAS catalogue of formats", "Open the .sas7bdat file that holds the data.");
const SAS_CPORT: (&str, &str) =
    ("a SAS CPORT file", "In SAS, run PROC CIMPORT, and open the .sas7bdat file.");
const R: (&str, &str) = ("an R data file", "In R, load it and save the data with write.csv().");
const IMAGE: (&str, &str) = ("an image", "Open the file that holds the numbers, as CSV or xlsx.");
const PACKED: (&str, &str) =
    ("a compressed file", "Unpack it or, if R saved it, load it there and use write.csv().");

const STATISTICAL: &[(&[u8], StatisticalFormat)] = &[
    (b"$FL2", StatisticalFormat::Spss),
    (b"$FL3", StatisticalFormat::Spss),
    (b"<stata_dta>", StatisticalFormat::Stata),
    (b"\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81\x60", StatisticalFormat::SasDataset),
    (b"HEADER RECORD*******LIB", StatisticalFormat::SasTransport),
];
const SIGNATURES: &[(&[u8], (&str, &str))] = &[
    (b"\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81\x63", SAS_CATALOGUE),
    (b"\x1c\0\0\0\0\0\0\0ENCRYPTED", SPSS_ENCRYPTED),
    (b"**COMPRESSED**", SAS_CPORT),
    (b"RDX2\n", R),
    (b"RDX3\n", R),
    (b"X\n\0\0\0", R),
    (b"%PDF-", ("a PDF document", COPY)),
    (b"{\\rtf", ("a rich text document", COPY)),
    (b"\x89PNG", IMAGE),
    (b"\xff\xd8\xff", IMAGE),
    (b"GIF89a", IMAGE),
    (b"\x1f\x8b", PACKED),
    (b"BZh91AY", PACKED),
    (b"\xfd7zXZ", PACKED),
    (b"\x28\xb5\x2f\xfd", PACKED),
    (b"7z\xbc\xaf", PACKED),
    (b"Rar!\x1a", PACKED),
    (b"PAR1\x15", ("a Parquet file", EXPORT)),
    (b"ARROW1\0", ("an Arrow or Feather file", EXPORT)),
    (b"SQLite format 3", ("an SQLite database", EXPORT)),
    (b"\0\x01\0\0Standard ", ("an Access database", EXPORT)),
    (b"MATLAB 5.0 MAT", ("a MATLAB file", EXPORT)),
    (b"\x89HDF", ("an HDF5 file", EXPORT)),
    (b"\xff\xfe\0\0", ("UTF-32 text", "Save it as UTF-8.")),
    (b"\0\0\xfe\xff", ("UTF-32 text", "Save it as UTF-8.")),
];

/// Tells the format from the bytes, whatever the file is named. Refuses, with advice, those that it does not read.
pub fn recognise(bytes: &[u8]) -> Result<Format, ReadError> {
    if let Some(&(_, (what, advice))) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(unsupported(what, advice));
    }
    if let Some(&(_, format)) = STATISTICAL.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Ok(Format::Statistical(format));
    }
    match bytes {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Ok(Format::Zip),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Ok(Format::Compound),
        // Stata before version 13: release, byte order, file type.
        [102..=115, 0..=2, 1, ..] => Ok(Format::Statistical(StatisticalFormat::Stata)),
        _ => Ok(Format::Text),
    }
}

pub fn is_text(bytes: &[u8]) -> bool {
    matches!(recognise(bytes), Ok(Format::Text))
}

/// Refuses decoded text that is not a table.
pub fn check_text(text: &str) -> Result<(), ReadError> {
    let head = text[..text.floor_char_boundary(4096)].trim_start().to_ascii_lowercase();
    let nuls = head.matches('\0').count();
    // Long runs of them may pad cells, but in UTF-16 they part the letters.
    let runs_of_nuls = head.split('\0').filter(|between| !between.is_empty()).count().saturating_sub(1);
    let controls = head.matches(|c| matches!(c, '\x01'..='\x08' | '\x0e'..='\x19')).count();
    let packed: String = head.split_whitespace().take(3).collect();
    let starts = |openings: &[&str]| openings.iter().any(|opening| packed.starts_with(opening));
    if controls * 50 > head.len() || nuls * 2 > head.len() || runs_of_nuls * 8 > head.chars().count() {
        Err(binary())
    } else if head.contains("spss port file") {
        Err(unsupported(SPSS_PORTABLE.0, SPSS_PORTABLE.1))
    } else if starts(&["<!doctype", "<html", "<table", "<?xml", "<meta"]) {
        Err(unsupported("a web page or XML", "Open it in a spreadsheet, and save it as CSV or xlsx."))
    } else if starts(&["{\"", "[{", "[["]) {
        Err(unsupported("JSON", EXPORT))
    } else {
        Ok(())
    }
}

fn binary() -> ReadError {
    let cause = "it looks like a binary file, which Tiltlab does not read. If it is text in UTF-16 with no \
                 byte-order mark, choose the encoding UTF-16LE or UTF-16BE. If not, save the data as CSV or xlsx.";
    ReadError::new(cause).fix("Read it as UTF-16LE", "encoding", "UTF-16LE").fix(
        "Read it as UTF-16BE",
        "encoding",
        "UTF-16BE",
    )
}

pub fn unsupported(what: &str, advice: &str) -> ReadError {
    ReadError::new(format!("this is {what}, which Tiltlab does not read. {advice}"))
}
