//! The names that SAS gives to encodings.

use encoding_rs::Encoding;

/// Names that hold no code page's number, or that of a variant, with the page that decodes them.
const CODE_PAGES: [(&str, u16); 8] = [
    ("BIG-5", 950),
    ("CP1381", 936),
    ("CP921", 28_603),
    ("CP942", 932),
    ("MACCYRILLIC", 10_007),
    ("MACROMAN", 10_000),
    ("MACUKRAINE", 10_017),
    ("SHIFT_JISX0213", 932),
];

/// The encoding with this web label, or with a code page's name such as CP932. None if it cannot be decoded.
pub fn encoding_named(name: &str) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes()).or_else(|| {
        let name = name.to_ascii_uppercase();
        let listed = CODE_PAGES.iter().find(|(listed, _)| *listed == name).map(|&(_, page)| page);
        let numbered = || name.strip_prefix("CP").or(name.strip_prefix("WINDOWS-"))?.parse().ok();
        codepage::to_encoding_no_replacement(listed.or_else(numbered)?)
    })
}
