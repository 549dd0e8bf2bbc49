//! Numbers as text, with the digits that matter.

fn magnitude(value: f64) -> i32 {
    if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 }
}

/// A number to so many decimals, with a true minus sign and never "−0". A dash if it is not finite.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return "—".into();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let negative = value < 0.0 && digits.bytes().any(|digit| (b'1'..=b'9').contains(&digit));
    if negative { format!("−{digits}") } else { digits }
}

/// Down to the digit worth 10^`place`, with an exponent where zeros would outnumber the digits.
pub fn to_place(value: f64, place: i32) -> String {
    let leading = magnitude(value);
    if value.is_finite() && (leading < -4 && place < -5 || leading > 6 && place > 3 || leading > 15) {
        if value.abs() < 0.5 * 10_f64.powi(place) {
            return "0".into();
        }
        format!("{value:.*e}", (leading - place).clamp(0, 15) as usize).replace('-', "−")
    } else if value == 0.0 && place < -5 {
        "0".into()
    } else {
        fixed(value, (-place).clamp(0, (15 - leading).max(0)) as usize)
    }
}

pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        fixed(value, 0)
    } else {
        to_place(value, magnitude(value) + 1 - digits as i32)
    }
}

/// With the precision at which `scale` has three digits, so that 1e12 ± 1 keeps its last ones.
pub fn at_scale(value: f64, scale: f64) -> String {
    if scale > 0.0 && scale.is_finite() && value.is_finite() {
        to_place(value, magnitude(scale) - 2)
    } else {
        significant(value, 4)
    }
}

/// The shortest text that reads back as `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// The value that `at_scale` shows.
pub fn rounded(value: f64, scale: f64) -> f64 {
    at_scale(value, scale).replace('−', "-").parse().unwrap_or(value)
}

/// "low to high", with the decimals that suit `scale`.
pub fn interval([low, high]: [f64; 2], scale: f64) -> String {
    format!("{} to {}", at_scale(low, scale), at_scale(high, scale))
}

/// A whole number, with commas between thousands.
pub fn count(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", self::count(count / 1000), count % 1000)
    }
}

/// "1 row", "2,000 rows".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// A whole percentage, which is 0 or 100 only when it really is.
pub fn percent(share: f64) -> String {
    let shown = if 0.0 < share && share < 1.0 { (100.0 * share).clamp(1.0, 99.0) } else { 100.0 * share };
    format!("{shown:.0}%")
}

/// Three decimals, or "< 0.001".
pub fn p_value(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { fixed(p, 3) }
}

/// "p = 0.031" or "p < 0.001".
pub fn p_statement(p: f64) -> String {
    format!("p {}{}", if p < 0.001 { "" } else { "= " }, p_value(p))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_the_digits_that_matter() {
        assert_eq!(significant(0.076_436, 3), "0.0764");
        assert_eq!(significant(-1234.56, 3), "−1235");
        assert_eq!(significant(1.234e-9, 3), "1.23e−9");
        assert_eq!(significant(1.234e12, 3), "1.23e12");
        assert_eq!(at_scale(1e12 + 0.25, 1.0), "1000000000000.25");
        assert_eq!(at_scale(-0.001, 20.0), "0.0");
        assert_eq!(at_scale(0.0, 1e-9), "0");
        assert_eq!(at_scale(f64::INFINITY, 1.0), "—");
        assert_eq!(count(1_002_030), "1,002,030");
        assert_eq!(percent(0.999), "99%");
        assert_eq!(p_statement(1e-9), "p < 0.001");
    }
}
