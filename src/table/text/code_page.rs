//! Guesses the encoding of text that is not Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_8859_2, WINDOWS_1250, WINDOWS_1252};

const SAMPLE_BYTES: usize = 32_000;
/// In Windows-1252: € … ‰ ‘ ’ “ ” – —, the no-break space, and £ § © ® ° ± ² ³ µ · ¼ ½ ×.
const SYMBOLS: &[u8] =
    b"\x80\x85\x89\x91\x92\x93\x94\x96\x97\xa0\xa3\xa7\xa9\xae\xb0\xb1\xb2\xb3\xb5\xb7\xbc\xbd\xd7";

/// The likeliest code page, judged from the lines that are not ASCII.
pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE_BYTES).collect();
    detector.feed(&sample, false);
    let detected = detector.guess(None, Utf8Detection::Deny);
    if is_western(&sample, detected) { WINDOWS_1252 } else { detected }
}

/// The detector knows the letters of languages, and a unit such as µg/L or m² in English text misleads it.
fn is_western(sample: &[u8], detected: &'static Encoding) -> bool {
    let is_central = detected == WINDOWS_1250 || detected == ISO_8859_2;
    (0..sample.len()).filter(|&at| !sample[at].is_ascii()).all(|at| {
        let (before, after) = (&sample[..at], &sample[at + 1..]);
        let letters_before =
            before.iter().rev().take(3).take_while(|byte| byte.is_ascii_alphabetic()).count();
        let letters_after = after.iter().take(3).take_while(|byte| byte.is_ascii_alphabetic()).count();
        if after.first().is_some_and(|next| !next.is_ascii()) {
            // Other scripts have runs of such bytes.
            false
        } else if SYMBOLS.contains(&sample[at]) {
            // Some of them are Polish or Czech letters, as ³ is ł. Those stand in words, and µ starts one.
            !is_central || sample[at] == 0xb5 || letters_before + letters_after <= 2
        } else {
            // A Chinese or Japanese character does not stand inside a Latin word, but é does.
            !detected.is_single_byte() && letters_before >= 2
        }
    })
}
