//! The bootstrap test of the model, and what to do when it rejects.

use crate::analysis::Analysis;
use crate::analysis::jobs::{JobKind, JobResult};
use crate::model::resample::bands::FEWEST_DRAWS;
use crate::numeric::summary::extent;
use crate::report::{Axis, Card, Chart, Dash, Ink, Key, Layer, Mark, Topic};
use crate::results::bases::better_basis;
use crate::results::goodness::{self, ModelTestResult};
use crate::settings::{Edit, Message};
use crate::text::{fixed, p_statement};
use crate::views::common::jobs::{REPLICATE, account, offer_bootstrap, resampling_controls};
use crate::views::common::names::label;

/// None until a draw has been fitted.
pub fn verdict(result: &JobResult<ModelTestResult>) -> Option<String> {
    let (test, draws) = (result.output()?, result.count()?);
    let p = p_statement(test.p_value?);
    Some(if result.stale {
        format!(
            "The settings have changed since this test, which gave {p}. It says nothing of the present model."
        )
    } else if draws.done < draws.total {
        format!("The bootstrap is not complete, so there is no verdict yet. So far {p}.")
    } else if test.rejects() {
        format!(
            "The goodness-of-fit test rejects the model ({p}), so read its curves and odds ratios with care."
        )
    } else if !test.is_decisive {
        format!("The test needs at least {FEWEST_DRAWS} bootstrap samples that could be fitted.")
    } else {
        format!(
            "The goodness-of-fit test does not reject the model ({p}), though that cannot prove it right."
        )
    })
}

/// The bootstrap test of the model, or the offer to run it.
pub fn card(analysis: &Analysis) -> Card {
    let result = goodness::model_test(analysis);
    let card = offer_bootstrap(
        analysis,
        Card::new(Topic::ModelTest, "Does the model hold?").controls(resampling_controls(analysis)),
        &[JobKind::ModelTest],
    );
    let (Some(test), Some(verdict)) = (result.output(), verdict(&result)) else {
        let about = "The bootstrap draws new samples from the fitted model, and asks how often they stray from it as far as yours do.";
        return card.finding(account(&result, REPLICATE).unwrap_or(about.into()));
    };
    let bars = &test.histogram;
    let (widest, tallest) = (bars[bars.len() - 1][1], extent(bars.iter().map(|bar| bar[2]))[1]);
    let chart = Chart::new(
        Axis::tight("Distance from the model (Qin-Zhang statistic)", [0.0, widest]),
        Axis::tight("Bootstrap samples", [0.0, 1.08 * tallest]),
    )
    .with([Layer::new("Samples from the model", Ink::Muted, Mark::Bars(bars.clone()))])
    .upright("Observed", Ink::Text, Dash::Solid, test.observed);
    let observed = Key::line(format!("Observed, {}", fixed(test.observed, 3)), Dash::Solid);
    let mut card = card
        .stale(result.stale)
        .finding(verdict)
        .legend([Key::patch("Samples from the model", Ink::Muted), observed])
        .charts([chart]);
    card.notes.extend(account(&result, REPLICATE));
    card.findings.extend((test.rejects() && result.is_final()).then(|| remedy(analysis)));
    card
}

/// Where the model fails most, and a basis that does better.
fn remedy(analysis: &Analysis) -> Message {
    let (worst, departure) = goodness::worst_variable(analysis);
    let text = format!(
        "Taken alone, {} departs most from the model (statistic {}).",
        label(analysis, worst),
        fixed(departure, 3)
    );
    match better_basis(analysis) {
        Some((basis, gain)) => {
            Message::new(format!("{text} The basis “{}” lowers AIC by {}.", basis.label(), fixed(gain, 1)))
                .offer("Use that basis", Edit::Basis(basis))
        }
        None if analysis.model().tilt.aic().is_none() => {
            Message::new(format!("{text} The estimates from each group alone do not rely on the model."))
        }
        None => Message::new(format!(
            "{text} No named basis has a clearly lower AIC; the estimates from each group alone do not rely on the model."
        )),
    }
}
