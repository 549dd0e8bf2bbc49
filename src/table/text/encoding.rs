//! Bytes to characters.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};

use super::{code_page, split};
use crate::table::findings::{Findings, Menu, ReadError};
use crate::table::options::{ReadOptions, wrong_value};

const ENCODINGS: Menu = &[
    ("UTF-8", "Unicode (UTF-8)"),
    ("UTF-16LE", "Unicode (UTF-16LE)"),
    ("UTF-16BE", "Unicode (UTF-16BE)"),
    ("windows-1252", "Western European (Windows)"),
    ("macintosh", "Western European (Mac)"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-1257", "Baltic"),
    ("GBK", "Chinese, simplified"),
    ("Big5", "Chinese, traditional"),
    ("Shift_JIS", "Japanese"),
    ("EUC-KR", "Korean"),
];

/// The text of a file, in the encoding that is marked, or else chosen, or else guessed.
pub fn decode<'a>(
    bytes: &'a [u8],
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Cow<'a, str>, ReadError> {
    let chosen = chosen(options)?;
    let unless_marked =
        chosen.unwrap_or_else(|| code_page::guess(bytes.split(|byte| b"\r\n".contains(byte))));
    let (text, encoding, damaged) = unless_marked.decode(bytes);
    let name = encoding.name();
    offer(name, findings);
    if damaged {
        let first = text.find('\u{fffd}').unwrap_or(0);
        let line = split::line_ends(&text[..first]).count() + 1;
        findings.note(format!(
            "Some characters are not valid {name}, first on line {line}, and are shown as \u{fffd}."
        ));
    } else if chosen.is_none() && encoding == unless_marked {
        note_guess(encoding, findings);
    }
    Ok(text)
}

/// The encoding of the names, labels and cells of a statistical file, which may have `stated` it.
pub fn of_fields<'a>(
    fields: impl Iterator<Item = &'a [u8]>,
    stated: Option<&'static Encoding>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<&'static Encoding, ReadError> {
    // A program that converts nothing may still call its output UTF-8, and the detector knows UTF-8 anyway.
    let stated = stated.filter(|&stated| stated != UTF_8);
    let certain = chosen(options)?.or(stated);
    let encoding = certain.unwrap_or_else(|| code_page::guess(fields));
    offer(encoding.name(), findings);
    if certain.is_none() {
        note_guess(encoding, findings);
    }
    Ok(encoding)
}

fn chosen(options: &ReadOptions) -> Result<Option<&'static Encoding>, ReadError> {
    let Some(label) = options.get("encoding") else { return Ok(None) };
    let unknown = || wrong_value("encoding", "an encoding such as UTF-8 or windows-1252", label);
    Encoding::for_label_no_replacement(label.as_bytes()).map(Some).ok_or_else(unknown)
}

/// Shows the encoding in force, among those that can be chosen.
pub fn offer(name: &str, findings: &mut Findings) {
    let mut menu = ENCODINGS.to_vec();
    if !menu.iter().any(|option| option.0 == name) {
        menu.push((name, name));
    }
    findings.choice("encoding", "Encoding", name, &menu);
}

fn note_guess(encoding: &'static Encoding, findings: &mut Findings) {
    if encoding != UTF_8 {
        let name = encoding.name();
        findings.note(format!("The encoding was taken to be {name}. If letters look wrong, choose another."));
    }
}
