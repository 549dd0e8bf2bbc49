//! Labels that are numbers or ranges, such as `0-39`, `< 500` or `1,000+ mg`, and whether they make one scale.

use crate::table::{match_key, parse_written_number};

/// What a label says of an amount.
#[derive(Clone, Default)]
pub struct Dose {
    /// Its first number.
    value: f64,
    /// −1 for everything below the value, 1 for everything above, and otherwise 0.
    side: i8,
    is_range: bool,
    unit: String,
}

/// What the order of a category's levels rests on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    /// They are amounts on one scale.
    Amounts,
    /// They were numbered or listed so, which does not say that they rise.
    Listed,
}

impl Dose {
    fn of(label: &str) -> Option<Self> {
        let label = label.trim().replace('−', "-").to_lowercase();
        // In R's (10,100] the comma parts the two ends.
        if let Some((low, _)) = label.strip_prefix(['(', '[']).and_then(|ends| ends.split_once(',')) {
            let value = low.trim().parse().ok().filter(|value: &f64| !value.is_nan())?;
            return Some(Self { value, is_range: true, ..Self::default() });
        }
        let label = label.trim_start_matches(['(', '[']);
        let strip = |signs: [&str; 5]| signs.iter().find_map(|sign| label.strip_prefix(sign));
        let (rest, side) = match (
            strip(["<=", "<", "≤", "under", "less than"]),
            strip([">=", ">", "≥", "over", "more than"]),
        ) {
            (Some(rest), _) => (rest.trim_start(), -1),
            (_, Some(rest)) => (rest.trim_start(), 1),
            _ => (label, 0),
        };
        let (value, after) = leading_number(rest)?;
        let side = if after.trim_start().starts_with('+') { 1 } else { side };
        // What is in brackets explains the label, and "or more" is no unit.
        let after = after.split('(').next().unwrap_or_default();
        let words = after.split(|letter: char| !letter.is_alphabetic()).filter(|&word| word != "to");
        let unit =
            words.take_while(|word| !["and", "or"].contains(word)).map(|word| word.trim_end_matches('s'));
        let is_range = side != 0 || after.contains(|letter: char| letter.is_ascii_digit());
        Some(Self { value, side, is_range, unit: unit.collect() })
    }

    pub fn place(&self) -> (f64, i8) {
        (self.value, self.side)
    }
}

/// The longest opening of the text that is a number, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let mut ends = text.rmatch_indices(|letter: char| letter.is_ascii_digit()).map(|(at, _)| at + 1);
    ends.find_map(|end| {
        let number = parse_written_number(&text[..end]).filter(|number| number.unit.is_empty())?;
        Some((if number.point.is_nan() { number.comma } else { number.point }, &text[end..]))
    })
}

/// Each label's, where it has one. Beside numbers and ranges, "none" is the lowest dose.
pub fn doses(labels: &[String]) -> Vec<Option<Dose>> {
    let mut doses = Vec::from_iter(labels.iter().map(|label| Dose::of(label)));
    if doses.iter().any(Option::is_some) {
        let is_nothing = |label: &str| ["no", "never", "none"].contains(&match_key(label).as_str());
        for (dose, _) in doses.iter_mut().zip(labels).filter(|(_, label)| is_nothing(label)) {
            *dose = Some(Dose { value: f64::NEG_INFINITY, ..Dose::default() });
        }
    }
    doses
}

/// What it means that the `levels` stand in this order. None unless their numbers rise, and can be compared.
pub fn order_of(levels: &[String]) -> Option<Order> {
    let mut doses: Vec<Dose> = doses(levels).into_iter().collect::<Option<_>>()?;
    doses.retain(|dose| dose.value.is_finite());
    let pairs = || doses.iter().zip(doses.iter().skip(1));
    // An open range in the middle overlaps its neighbour. Only "0" may come before "< 5".
    let rises = pairs().all(|(low, high)| {
        low.place() < high.place() && low.side < 1 && (high.side > -1 || low.value == 0.0 && !low.is_range)
    });
    let mut units = doses.iter().map(|dose| &dose.unit).filter(|unit| !unit.is_empty());
    let has_one_unit = units.next().is_none_or(|first| units.all(|unit| unit == first));
    if doses.iter().any(|dose| dose.is_range) {
        (rises && has_one_unit).then_some(Order::Amounts)
    } else {
        let are_ranks = pairs().all(|(low, high)| high.value == low.value + 1.0);
        (rises && has_one_unit || are_ranks).then_some(Order::Listed)
    }
}

#[cfg(test)]
mod tests {
    use super::{Order, doses, order_of};

    /// The labels as they are sorted, and what that order means.
    fn sorted(labels: &str) -> (String, Option<Order>) {
        let labels = Vec::from_iter(labels.rsplit('|').map(String::from));
        let mut placed =
            Vec::from_iter(doses(&labels).into_iter().map(|dose| dose.unwrap().place()).zip(labels));
        placed.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap());
        let levels = Vec::from_iter(placed.into_iter().map(|(_, label)| label));
        (levels.join("|"), order_of(&levels))
    }

    #[test]
    fn ranges_on_one_scale_are_amounts() {
        for labels in [
            "<500|500-999|1,000-1,999|2,000+",
            "under 500|500 to 999|1 000 to 1 999|2 000 or more",
            "None|1 cup|2-3 cups|4+ cups",
            "0|<5|5-9|≥ 10",
            "0,1-0,4|0,5-1,4|1,5+",
            "(-Inf,10]|(10,100]|(100,1e+03]|(1e+03,Inf]",
            "−20 to −11|−10 to −1|0 to 9",
            "<25 kg/m2 (normal)|25-29.9 kg/m2 (overweight)|30+ kg/m2",
        ] {
            assert_eq!(sorted(labels), (labels.into(), Some(Order::Amounts)));
        }
        for labels in ["1|2|3", "0|5|20", "1st|2nd|3rd", "1 White|2 Black|3 Other"] {
            assert_eq!(sorted(labels), (labels.into(), Some(Order::Listed)));
        }
    }

    #[test]
    fn numbers_on_several_scales_give_no_order() {
        for labels in [
            "<6 months|6-11 months|1-4 years|5+ years",
            "1-3/month|1-2/week|1+/day",
            "6 months|1 year|2 years",
            "<500|500-999|1.000-1.999|2.000+",
        ] {
            assert_eq!(sorted(labels).1, None, "{labels}");
        }
    }
}
