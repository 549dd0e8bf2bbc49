//! Repeated values that lie far from the rest of their column, whatever they are.

/// How many different codes may lie together at one end, as 997, 998 and 999 do.
const MOST_CODES: usize = 4;
/// With fewer different values than this, the rest is a scale or a set of doses, and gaps are usual.
const CONTINUOUS: usize = 10;
const KEPT: usize = MOST_CODES + CONTINUOUS;
/// The quartile's distance from the median, in standard deviations of a normal distribution.
const QUARTILE: f64 = 0.6745;

/// The values that look like codes, each with its count.
pub fn far_and_repeated(numbers: &[f64]) -> Vec<(f64, usize)> {
    let (top, bottom) = (highest(numbers, 1.0), highest(numbers, -1.0));
    let mut found = at_one_end(numbers, 1.0, &top, &bottom);
    found.extend(at_one_end(numbers, -1.0, &bottom, &top));
    found
}

/// The highest different values of `sign` times the numbers, from the highest down, with their counts.
fn highest(numbers: &[f64], sign: f64) -> Vec<(f64, usize)> {
    let mut kept: Vec<(f64, usize)> = Vec::new();
    for value in numbers.iter().map(|number| sign * number).filter(|value| !value.is_nan()) {
        if kept.len() == KEPT && value < kept[KEPT - 1].0 {
            continue;
        }
        let at = kept.partition_point(|&(higher, _)| higher > value);
        match kept.get_mut(at) {
            Some((known, count)) if *known == value => *count += 1,
            _ => kept.insert(at, (value, 1)),
        }
        kept.truncate(KEPT);
    }
    kept
}

/// Works on `sign` times the numbers, so that the end in question is always the top.
fn at_one_end(
    numbers: &[f64],
    sign: f64,
    top: &[(f64, usize)],
    bottom: &[(f64, usize)],
) -> Vec<(f64, usize)> {
    for size in (1..=MOST_CODES).rev().filter(|size| size + 2 <= top.len()) {
        let (codes, rest) = top.split_at(size);
        let repeats = codes.iter().map(|&(_, count)| count).max().unwrap_or(0);
        let total: usize = codes.iter().map(|&(_, count)| count).sum();
        let are_made_up = codes.iter().all(|&(value, _)| looks_made_up(sign * value));
        if repeats < if are_made_up { 2 } else { 3 } || total * 2 > numbers.len() {
            continue;
        }
        let (nearest, edge) = (codes[size - 1].0, rest[0].0);
        let gap = nearest - edge;
        let is_far = if rest.len() < CONTINUOUS {
            are_made_up && gap > 10.0 * (edge + bottom[0].0) && total * 5 <= numbers.len()
        } else if size == 1 && nearest == 0.0 {
            // Zero is a true value of many amounts, but then small amounts occur too.
            let (median, spread) = centre_and_spread(numbers, sign, edge);
            gap > spread && gap > 0.3 * -median && -median > 3.5 * spread
        } else {
            // Codes at the other end must not hide these.
            let range = edge + bottom[MOST_CODES].0;
            let is_in_tail = || {
                let (median, spread) = centre_and_spread(numbers, sign, edge);
                nearest - median < 6.0 * spread
            };
            gap > range * if are_made_up { 0.5 } else { 3.0 } && !is_in_tail()
        };
        if is_far {
            // Codes that lie beside a repeated one are codes too. Adding zero turns −0 into 0.
            let beside = codes.iter().filter(|&&(value, count)| count > 1 || value - nearest < 10.0);
            return beside.map(|&(value, count)| (sign * value + 0.0, count)).collect();
        }
    }
    Vec::new()
}

/// Whether a number is of the kind that people pick: −5, 0, 1, 555, 997, 99.97 or 1000.
fn looks_made_up(value: f64) -> bool {
    let digits = value.abs().to_string().replace('.', "");
    let is_one_digit = digits.len() > 1 && digits.bytes().all(|digit| digit == digits.as_bytes()[0]);
    let is_whole = value.fract() == 0.0;
    let is_near_power = digits.starts_with("99")
        || is_whole && digits.starts_with('9')
        || digits.trim_end_matches('0') == "1";
    is_near_power || is_whole && (value <= 0.0 || is_one_digit)
}

/// The median of the values up to `edge`, and their spread above it.
fn centre_and_spread(numbers: &[f64], sign: f64, edge: f64) -> (f64, f64) {
    let mut rest: Vec<_> =
        numbers.iter().map(|number| sign * number).filter(|&value| value <= edge).collect();
    let count = rest.len();
    let median = *rest.select_nth_unstable_by(count / 2, f64::total_cmp).1;
    let quartile = *rest.select_nth_unstable_by(count * 3 / 4, f64::total_cmp).1;
    (median, (quartile - median) / QUARTILE)
}
