//! Finds the encoding of text that has no byte-order mark.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

/// The detector is too slow for the whole of a large file.
const SAMPLE_BYTES: usize = 32_000;
/// Without a Western domain as its hint, the detector takes µg/L or m² in English text for another script.
const DOMAIN: &[u8] = b"uk";

/// The likeliest encoding of these lines or fields, judged from the first that are not ASCII.
pub fn guess<'a>(texts: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    let telling = texts.filter(|text| !text.is_ascii()).flat_map(|text| text.iter().chain(b"\n"));
    let sample: Vec<u8> = telling.copied().take(SAMPLE_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    detector.guess(Some(DOMAIN), Utf8Detection::Allow)
}
