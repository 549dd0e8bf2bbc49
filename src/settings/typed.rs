//! Numbers as people type them.

/// A finite number with a decimal point or comma. Not "3,750", which reads two ways.
pub fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim().replace('−', "-");
    let could_be_thousands = text.split_once(',').is_some_and(|(whole, rest)| {
        whole.parse::<i32>().is_ok_and(|whole| (1..1000).contains(&whole.unsigned_abs()))
            && rest.len() == 3
            && rest.bytes().all(|digit| digit.is_ascii_digit())
    });
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && !could_be_thousands)
}

/// A typed number, or an error that quotes the text.
pub(super) fn number(text: &str) -> Result<f64, String> {
    parse_number(text).ok_or_else(|| format!("“{text}” is not a number."))
}

/// A number, or a percentage with its sign.
pub(super) fn share(text: &str) -> Result<f64, String> {
    match text.strip_suffix('%').and_then(parse_number) {
        // Dividing 0.7 by 100 would add digits.
        Some(percentage) => number(&format!("{percentage}e-2")),
        None => number(text),
    }
}

/// Commas and spaces may only mark thousands, so "2,5" is refused and not read as 25.
pub(super) fn whole(text: &str) -> Result<u64, String> {
    let parts: Vec<&str> = text.trim().split([',', ' ']).collect();
    let marks_thousands = (1..=3).contains(&parts[0].len()) && parts[1..].iter().all(|part| part.len() == 3);
    let number = parts.concat().parse().ok().filter(|_| parts.len() == 1 || marks_thousands);
    number.ok_or_else(|| format!("“{text}” is not a whole number."))
}

/// A count too large to hold becomes the largest one, which every limit refuses.
pub(super) fn count(text: &str) -> Result<usize, String> {
    whole(text).map(|whole| usize::try_from(whole).unwrap_or(usize::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_in_a_count_can_only_mark_thousands() {
        for (text, value) in [("25", 25), (" 2,500 ", 2500), ("1 000 000", 1_000_000), ("12345", 12_345)] {
            assert_eq!(count(text), Ok(value));
        }
        for text in ["2,5", "2 5", "25,00", "1234,567", ",500", "2,", "2.5", ""] {
            assert!(count(text).is_err(), "{text}");
        }
    }
}
