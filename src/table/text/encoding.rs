//! Bytes to characters.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
const SAMPLE_BYTES: usize = 32_000;

/// The text of a file, in the encoding that is chosen, marked or guessed.
pub fn decode<'a>(
    bytes: &'a [u8],
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Cow<'a, str>, ReadError> {
    let chosen = chosen(options)?;
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let certain = chosen.or(marked).or_else(|| unmarked_utf16(bytes));
    let encoding =
        certain.unwrap_or_else(|| if is_mostly_utf8(bytes) { UTF_8 } else { code_page::guess(bytes) });
    let name = encoding.name();
    offer(name, findings);

    let (mut text, damaged) = encoding.decode_with_bom_removal(bytes);
    if damaged {
        let first = text.find('\u{fffd}').unwrap_or(0);
        let line = split::line_ends(&text[..first]).count() + 1;
        if encoding == UTF_8 && chosen.is_none() {
            text = mend_utf8(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)).into();
        }
        findings.warn(format!(
            "Some characters are not valid {name}, first on line {line}. Check names and labels."
        ));
    } else if certain.is_none() && encoding != UTF_8 {
        note_guess(name, findings);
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
    let mut sample = Vec::new();
    for field in fields.filter(|field| !field.is_ascii()) {
        if sample.len() > SAMPLE_BYTES {
            break;
        }
        sample.extend(field);
        sample.push(b'\n');
    }
    let is_utf8 = is_mostly_utf8(&sample);
    // A program that converts nothing may still call its output UTF-8.
    let certain = chosen(options)?.or(stated.filter(|&stated| stated != UTF_8 || is_utf8));
    let encoding = certain.unwrap_or_else(|| if is_utf8 { UTF_8 } else { code_page::guess(&sample) });
    offer(encoding.name(), findings);
    if certain.is_none() && !is_utf8 {
        note_guess(encoding.name(), findings);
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

fn note_guess(name: &str, findings: &mut Findings) {
    findings.note(format!("The encoding was taken to be {name}. If letters look wrong, choose another."));
}

/// Without a byte-order mark, UTF-16 may also be valid UTF-8.
pub fn may_be_utf16(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(SAMPLE_BYTES)].contains(&0)
}

/// Digits and separators have a zero high byte, so the zeros of UTF-16 fall on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>().0;
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let is_high = |side: usize| zeros(side) * 4 > pairs.len() && zeros(side) > zeros(1 - side) * 8;
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(side, _)| is_high(side)).map(|(_, found)| found)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        invalid += chunk.invalid().len();
    }
    valid / 4 >= invalid
}

/// Stray bytes in UTF-8 are most often letters pasted from a Windows file.
fn mend_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
