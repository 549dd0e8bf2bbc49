//! The share of the cases that an exposure could account for.

use crate::analysis::Analysis;
use crate::report::{Card, Topic};
use crate::results::population::attributable_fractions;
use crate::text::{fixed, quoted};
use crate::views::common::names::label;
use crate::views::common::ratios::level_name;

/// None unless the exposure is a category whose odds ratios are all finite.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let (exposure, found) = (analysis.exposure()?, attributable_fractions(analysis));
    let reference = level_name(analysis, exposure, analysis.study().category(exposure)?.baseline);
    let (name, reference) = (label(analysis, exposure), quoted(reference));
    let mut card = Card::new(Topic::Attributable, format!("Attributable fraction of {name}")).wide();
    for &(group, fraction) in found.iter() {
        let [estimate, low, high] = [fraction.estimate, fraction.interval[0], fraction.interval[1]]
            .map(|share| fixed(100.0 * share, 1));
        let within = if analysis.groups().len() > 2 {
            format!(" of {}", analysis.group_label(group))
        } else {
            String::new()
        };
        card = card.finding(format!(
            "The population attributable fraction{within} is {estimate}% (95% CI {low} to {high})."
        ));
    }
    found.first()?;
    Some(
        card.note(format!("It is the share of the cases that would not occur if everyone had the level {reference} of {name}, and nothing else changed."))
            .note("It assumes that the adjusted odds ratios are causal, that cases are rare enough for them to be risk ratios, and that these cases are representative of all cases.")
            .note_if(found.iter().any(|(_, fraction)| fraction.estimate < 0.0), "A negative fraction means that the exposure protects: without it there would be that many more cases."),
    )
}
