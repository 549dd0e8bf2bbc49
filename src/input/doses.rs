//! Labels that are numbers or ranges, such as `0-39`, `< 500` or `1,000+ mg`, and whether they make one scale.

use crate::table::{match_key, parse_written_number};

/// What a label says of an amount.
#[derive(Clone, Default)]
pub struct Dose {
    /// Its first number, and its second or else the first again.
    ends: [f64; 2],
    /// −1 for what is below the first number, 1 for what is above, and otherwise 0.
    side: i8,
    /// Whether it has only one end, as "< 5", "60+" and "60 or more" have.
    is_open: bool,
    /// The words after its last number.
    unit: Vec<String>,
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
        Self::of_interval(&label).or_else(|| Self::of_range(label.trim_start_matches(['(', '['])))
    }

    /// As R writes it: (10,100].
    fn of_interval(label: &str) -> Option<Self> {
        let (low, high) = label.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?.split_once(',')?;
        let [low, high] = [low, high].map(|end| end.trim().parse::<f64>().ok().filter(|end| !end.is_nan()));
        Some(Self { ends: [low?, high?], ..Self::default() })
    }

    fn of_range(label: &str) -> Option<Self> {
        let strip = |signs: [&str; 5]| signs.iter().find_map(|sign| label.strip_prefix(sign));
        let (rest, side) = match (
            strip(["<=", "<", "≤", "under", "less than"]),
            strip([">=", ">", "≥", "over", "more than"]),
        ) {
            (Some(rest), _) => (rest.trim_start(), -1),
            (_, Some(rest)) => (rest.trim_start(), 1),
            _ => (label, 0),
        };
        let (low, after) = leading_number(rest)?;
        // What is in brackets explains the label.
        let after = after.split('(').next().unwrap_or_default();
        let has_plus = after.trim_start().starts_with('+');
        let high = second_number(after).filter(|_| side >= 0 && !has_plus);
        let after = high.map_or(after, |(_, after)| after);
        let mut unit = Vec::from_iter(after.split(|letter: char| !letter.is_alphabetic()).map(String::from));
        unit.retain(|word| !word.is_empty());
        // Such as "or more" and "and under".
        let tail = unit.iter().position(|word| word == "and" || word == "or");
        if let Some(at) = tail {
            unit.drain(at..unit.len().min(at + 2));
        }
        let is_open = has_plus || tail.is_some() || side != 0 && high.is_none();
        Some(Self { ends: [low, high.map_or(low, |(high, _)| high)], side, is_open, unit })
    }

    pub fn place(&self) -> (f64, i8) {
        (self.ends[0], self.side)
    }

    fn is_range(&self) -> bool {
        self.is_open || self.ends[0] != self.ends[1]
    }

    /// Either may be without one. Their words need only start alike, as "child" and "children" do.
    fn has_unit_of(&self, other: &Self) -> bool {
        let start_alike = |(a, b): (&String, &String)| a.chars().zip(b.chars()).take(3).all(|(a, b)| a == b);
        self.unit.iter().zip(&other.unit).all(start_alike)
    }
}

/// The end of a range, and what follows. The 2 of kg/m2 is none, and the dash of 1-4 is no sign.
fn second_number(text: &str) -> Option<(f64, &str)> {
    let (before, from) = text.split_at(text.find(|letter: char| letter.is_ascii_digit())?);
    let (value, after) = leading_number(from).filter(|_| !before.ends_with(char::is_alphabetic))?;
    let is_negative =
        before.strip_suffix('-').is_some_and(|rest| rest.ends_with(['-', '–']) || rest.ends_with("to "));
    Some((if is_negative { -value } else { value }, after))
}

/// The longest opening of the text that is a number, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    const LONGEST: usize = 40;
    let ends = text.rmatch_indices(|letter: char| letter.is_ascii_digit()).map(|(at, _)| at + 1);
    ends.filter(|&end| end <= LONGEST).find_map(|end| {
        let number = parse_written_number(&text[..end]).filter(|number| number.unit.is_empty())?;
        Some((number.value(), &text[end..]))
    })
}

/// Each label's, where it has one. Beside numbers and ranges, "none" is the lowest dose.
pub fn doses(labels: &[String]) -> Vec<Option<Dose>> {
    let mut doses = Vec::from_iter(labels.iter().map(|label| Dose::of(label)));
    if doses.iter().any(Option::is_some) {
        let is_nothing = |label: &str| ["no", "never", "none"].contains(&match_key(label).as_str());
        for (dose, _) in doses.iter_mut().zip(labels).filter(|(_, label)| is_nothing(label)) {
            *dose = Some(Dose { ends: [f64::NEG_INFINITY; 2], ..Dose::default() });
        }
    }
    doses
}

/// What it means that the `levels` stand in this order. None unless their numbers rise, and can be compared.
pub fn order_of(levels: &[String]) -> Option<Order> {
    let mut doses: Vec<Dose> = doses(levels).into_iter().collect::<Option<_>>()?;
    // A dose of nothing may come before any other, such as "< 5".
    let has_nothing = doses
        .first()
        .is_some_and(|first| !first.is_range() && [0.0, f64::NEG_INFINITY].contains(&first.ends[0]));
    let nothing = has_nothing.then(|| doses.remove(0));
    let pairs = || doses.iter().zip(doses.iter().skip(1));
    let has_one_unit = doses.iter().all(|dose| doses.iter().all(|other| dose.has_unit_of(other)));
    let rises = pairs().all(|(low, high)| low.ends[1] <= high.ends[0] && low.place() < high.place());
    if !doses.iter().any(Dose::is_range) {
        let are_ranks = pairs().all(|(low, high)| high.ends[0] == low.ends[0] + 1.0);
        return (rises && has_one_unit || are_ranks).then_some(Order::Listed);
    }
    let is_in_place = |(place, dose): (usize, &Dose)| {
        let can_be_first = place == 0 && dose.side < 1;
        nothing.as_ref().is_none_or(|nothing| nothing.ends[0] <= dose.ends[0])
            && (!dose.is_open || can_be_first || place + 1 == doses.len() && dose.side > -1)
    };
    // A lone number far from the ranges is a code, such as −9 or 99.
    let adjoin =
        pairs().all(|(low, high)| low.is_range() && high.is_range() || high.ends[0] - low.ends[1] <= 1.0);
    (rises && has_one_unit && adjoin && doses.iter().enumerate().all(is_in_place)).then_some(Order::Amounts)
}

#[cfg(test)]
mod tests {
    use super::{Order, doses, order_of};

    /// The labels as they are sorted, and what that order means.
    fn sorted(labels: &str) -> (String, Option<Order>) {
        let labels = Vec::from_iter(labels.rsplit('|').map(String::from));
        let mut placed =
            Vec::from_iter(doses(&labels).into_iter().map(|dose| dose.unwrap().place()).zip(labels));
        placed.sort_by(|a, b| a.partial_cmp(b).unwrap());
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
            "≤40|>40-50|>50-60|>60",
            "0|>0 to ≤10|>10 to ≤20|>20",
            "0|0-5|5-10|10+",
            "0|1|2+",
            "0|1 child|2-3 children|4 children or more",
            "39 years and under|40-49 years|50+ years old",
            "<25k|25k-49k|50k or more",
            "[0-499]|[500-999]|[1,000-1,999]",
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
            "0-5 months|6-11 months|1-4|5-14|15+",
            "0-499|500-999|1k-2k",
            "Never|2 or 3 per month|1 or 2 per week|3 or more per week",
            "0-499|500-999|1.000-1.999|2.000 or more",
            "-9|0|1-4|5+",
            "1-4|5-9|99 (unknown)",
            "6 months|1 year|2 years",
            "<500|500-999|1.000-1.999|2.000+",
        ] {
            assert_eq!(sorted(labels).1, None, "{labels}");
        }
    }
}
