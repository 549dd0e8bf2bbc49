//! Numbers as people write them.

use super::key::narrow;

/// What parts a number's whole from its fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// A cell's value under each decimal mark: NaN where that mark cannot be meant, never infinite.
#[derive(Clone, Copy)]
pub struct Number<'a> {
    pub point: f64,
    pub comma: f64,
    /// A percent or currency sign, a word such as "kg", or nothing.
    pub unit: &'a str,
}

impl Number<'_> {
    /// Its value where no decimal mark is known: under a point, if that can be meant.
    pub fn value(self) -> f64 {
        if self.point.is_nan() { self.comma } else { self.point }
    }

    /// Its value if this is the decimal mark.
    pub fn with(self, mark: DecimalMark) -> f64 {
        match mark {
            DecimalMark::Point => self.point,
            DecimalMark::Comma => self.comma,
        }
    }
}

/// Reads a cell under both decimal marks at once. None if it is a number under neither.
pub fn parse(text: &str) -> Option<Number<'_>> {
    plain(text.as_bytes()).or_else(|| precise(text)).or_else(|| decorated(text))
}

/// `value` times a power of ten. Moving the point in its text keeps 0.29 from becoming 28.999999999999996.
pub fn shifted(value: f64, places: i32) -> f64 {
    format!("{value}e{places}").parse().ok().filter(|shifted: &f64| shifted.is_finite()).unwrap_or(f64::NAN)
}

/// Whether a unit is a percent or currency sign.
pub fn is_sign(unit: &str) -> bool {
    let sign = |c| matches!(c, '%' | '％' | '‰' | '$' | '¢'..='¥' | '₠'..='₿' | '￥');
    matches!(unit, "R$" | "US$" | "A$" | "C$") || unit.strip_prefix(sign) == Some("")
}

/// Up to 15 digits and one mark. The digits and the power of ten are exact, so the quotient is correctly rounded.
fn plain(text: &[u8]) -> Option<Number<'static>> {
    const POWERS: [f64; 15] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let (sign, body) = match text {
        [b'-', body @ ..] => (-1.0, body),
        [b'+', body @ ..] | body => (1.0, body),
    };
    if body.len() > POWERS.len() || !body.last()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut mark) = (0_i64, None);
    for (at, &byte) in body.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' | b',' if mark.is_none() => mark = Some(at),
            _ => return None,
        }
    }
    let whole = sign * digits as f64;
    let Some(at) = mark else { return Some(Number { point: whole, comma: whole, unit: "" }) };
    let places = body.len() - at - 1;
    let decimal = whole / POWERS[places];
    let grouped = if places == 3 && (1..=3).contains(&at) && body[0] != b'0' { whole } else { f64::NAN };
    let (point, comma) = if body[at] == b'.' { (decimal, grouped) } else { (grouped, decimal) };
    Some(Number { point, comma, unit: "" })
}

/// Many digits or an exponent, as programs write them. Either rules out a thousands separator.
fn precise(text: &str) -> Option<Number<'static>> {
    if !text.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let finite = |text: &str| text.parse::<f64>().ok().filter(|value| value.is_finite());
    if let Some(point) = finite(text) {
        return Some(Number { point, comma: if text.contains('.') { f64::NAN } else { point }, unit: "" });
    }
    let comma = finite(&text.contains(',').then(|| text.replace(',', "."))?)?;
    Some(Number { point: f64::NAN, comma, unit: "" })
}

fn decorated(text: &str) -> Option<Number<'_>> {
    let (prefix, rest) = text.split_at(text.find(|c| matches!(narrow(c), '0'..='9' | '.' | ','))?);
    let (negative, currency) = split_sign(prefix.trim_end())?;
    let (digits, suffix) = rest.split_at(rest.find(|c| !is_in_digits(simplify(c))).unwrap_or(rest.len()));
    let (exponent, suffix) = suffix.split_at(exponent_length(suffix));
    let suffix = suffix.trim_start();
    let is_word = suffix.starts_with(|c: char| c.is_alphabetic() || matches!(c, '°' | '℃'))
        && suffix.len() <= 14
        && !suffix.contains([' ', ',', ';', '\t', '|']);
    if !(suffix.is_empty() || currency.is_empty() && (is_word || is_sign(suffix))) {
        return None;
    }
    let value = |mark| {
        let mut spelled = ungrouped(digits.trim_end(), mark)?;
        spelled.extend(exponent.chars().map(simplify));
        let size = spelled.parse::<f64>().ok().filter(|size| size.is_finite())?;
        Some(if negative { -size } else { size })
    };
    let (point, comma) = (value('.'), value(','));
    point.or(comma)?;
    let unit = if suffix.is_empty() { currency } else { suffix };
    Some(Number { point: point.unwrap_or(f64::NAN), comma: comma.unwrap_or(f64::NAN), unit })
}

/// Reads "-", "$", "-$" or "$-" as whether the number is negative, and its currency.
fn split_sign(prefix: &str) -> Option<(bool, &str)> {
    let without = |sign: char| {
        let is_it = |c| simplify(c) == sign;
        prefix.strip_prefix(is_it).or_else(|| prefix.strip_suffix(is_it))
    };
    let negative = without('-');
    let currency = negative.or_else(|| without('+')).unwrap_or(prefix).trim();
    (currency.is_empty() || is_sign(currency)).then_some((negative.is_some(), currency))
}

fn simplify(letter: char) -> char {
    match letter {
        '−' | '–' | '‐' | '‑' | '‒' => '-',
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        '’' => '\'',
        _ => narrow(letter),
    }
}

fn is_in_digits(letter: char) -> bool {
    matches!(letter, '0'..='9' | '.' | ',' | ' ' | '\'')
}

fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let digits = signed.strip_prefix(['+', '-', '−']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() == digits.len() { 0 } else { text.len() - rest.len() }
}

/// The digits with a decimal point and no thousands separators, if those are where they belong.
fn ungrouped(digits: &str, mark: char) -> Option<String> {
    let digits: String = digits.chars().map(simplify).collect();
    let (whole, fraction) = digits.split_once(mark).unwrap_or((&digits, ""));
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return Some([whole, ".", fraction].concat());
    };
    let groups: Vec<_> = whole.split(separator).collect();
    let [first, middle @ .., last] = groups.as_slice() else { return None };
    let middle_is = |length| middle.iter().all(|group| group.len() == length);
    let in_lakhs = separator == ',' && first.len() < 3 && middle_is(2);
    let regular = (1..=3).contains(&first.len()) && !first.starts_with('0') && last.len() == 3;
    (regular && (middle_is(3) || in_lakhs)).then(|| groups.concat() + "." + fraction)
}
