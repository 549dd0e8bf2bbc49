//! Bytes to characters.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::table::findings::{Findings, Menu};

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

pub fn decode<'a>(bytes: &'a [u8], chosen: Option<&str>, findings: &mut Findings) -> Cow<'a, str> {
    let chosen = chosen.and_then(|label| Encoding::for_label(label.as_bytes()));
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let certain = chosen.or(marked).or_else(|| unmarked_utf16(bytes));
    let encoding = certain.unwrap_or_else(|| if is_mostly_utf8(bytes) { UTF_8 } else { code_page(bytes) });
    let name = encoding.name();
    let mut menu = ENCODINGS.to_vec();
    if !menu.iter().any(|option| option.0 == name) {
        menu.push((name, name));
    }
    findings.choice("encoding", "Encoding", name, &menu);

    let (mut text, damaged) = encoding.decode_with_bom_removal(bytes);
    if damaged {
        let first = text.find('\u{fffd}').unwrap_or(0);
        let line = super::split::line_ends(&text[..first]).count() + 1;
        if encoding == UTF_8 && chosen.is_none() {
            text = mend_utf8(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)).into();
        }
        findings.warn(format!(
            "Some characters are not valid {name}, first on line {line}. Check names and labels."
        ));
    } else if certain.is_none() && encoding != UTF_8 {
        findings.note(format!("The encoding was taken to be {name}. If letters look wrong, choose another."));
    }
    text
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

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE_BYTES).collect();
    detector.feed(&sample, false);
    detector.guess(None, Utf8Detection::Deny)
}
