//! The population at a prevalence: its risk along the response, its distribution and its curve.

use super::marker::positive_test;
use crate::analysis::Analysis;
use crate::model::estimate::population::mixed;
use crate::numeric::summary::extent;
use crate::report::{Axis, Card, Chart, Control, Dash, Ink, Input, Key, Layer, Slider, Topic};
use crate::results::curves::CurveLine;
use crate::results::frames::curve_frame;
use crate::results::labels::amount;
use crate::results::marker::response_densities;
use crate::results::population::{NoPopulation, Population, share_of_cases};
use crate::settings::{Edit, Field, Scalar};
use crate::text::{at_scale, listed, significant};
use crate::views::common::names::{axis, curves_axis, describe_point, response_name, title};
use crate::views::common::plots::opacity;

const PREVALENCE: Field = Field::Scalar(Scalar::Prevalence);
const DIRECT: &str = "The population, without the model";
const ALL_ROWS: &str = "All subjects together";

/// None unless there are two groups and a response.
pub fn card(analysis: &Analysis) -> Option<Card> {
    let card = Card::new(Topic::Population, "The population").wide();
    let population = match Population::of(analysis) {
        Ok(population) => population,
        Err(NoPopulation::NoMarker) => return None,
        Err(NoPopulation::Matched) => {
            return Some(card.finding("Matched controls were chosen to resemble their cases. They do not represent the population, so no absolute risks can be estimated."));
        }
        Err(NoPopulation::NoPrevalence) => {
            return Some(card.controls([Control::text("Prevalence", PREVALENCE, "", "such as 5%")]).finding(
                "A case-control sample cannot tell how common cases are. Enter the prevalence to get absolute risks, predictive values, and the population's distribution and curve.",
            ));
        }
    };
    let is_given = analysis.settings.prevalence.is_some();
    let slider = Slider {
        reset: Some((Edit::Enter(PREVALENCE, String::new()), is_given)),
        ..Slider::new("Prevalence", PREVALENCE, population.prevalence, [0.001, 0.9], None)
    };
    let others = analysis.study().variables().filter(|&variable| variable != analysis.response());
    let held = describe_point(analysis, others.map(|variable| (variable, population.held(variable))));
    let curve = population.curve();
    Some(
        card.controls([Control::new("Prevalence", Input::Slider(slider))])
            .finding(sentences(analysis, &population))
            .approximate(response_densities(analysis).approximate || curve.is_some_and(|curve| curve.is_approximate()))
            .legend([Key::line("The population", Dash::Solid), Key::line(ALL_ROWS, Dash::Dashed)])
            .legend(analysis.has_curves().then(|| Key::line(DIRECT, Dash::Dotted)))
            .charts([risk_chart(analysis, &population), density_chart(analysis, &population)].into_iter().chain(curve_chart(analysis, &population)))
            .note_if(!held.is_empty(), format!("The risks are those at {held}."))
            .note_if(analysis.has_curves() && !analysis.study().adjustment_numbers().is_empty(), "The curve averages over the variables that are not smoothed.")
            .note_if(!is_given, "The prevalence is estimated from the survey.")
            .note("These take the prevalence as known, and the cases and controls as random samples. They rely on the model, and have no CIs."),
    )
}

fn percentage(share: f64) -> String {
    // Near 100%, three figures would hide the rest.
    format!("{}%", significant(100.0 * share, if share > 0.999 { 5 } else { 3 }))
}

fn sentences(analysis: &Analysis, population: &Population) -> String {
    let response = analysis.response();
    let mean = amount(analysis, &at_scale(population.mean(), analysis.precision(response)), response);
    let values = ["positive", "negative"].into_iter().zip(population.predictive_values());
    let values =
        listed(values.filter_map(|(side, value)| {
            Some(format!("a {side} predictive value of {}", percentage(value?)))
        }));
    format!(
        "Where {} are cases, mean {} is {mean}, and the test {} has {values}.",
        percentage(population.prevalence),
        response_name(analysis),
        positive_test(analysis, &population.marker),
    )
}

fn risk_chart(analysis: &Analysis, population: &Population) -> Chart {
    let risks = Vec::from_iter(population.risks().into_iter().map(|[y, risk]| [y, 100.0 * risk]));
    let up =
        Axis::tight("Cases, %", [0.0, (1.05 * extent(risks.iter().map(|point| point[1]))[1]).min(100.0)]);
    Chart::new(axis(analysis, analysis.response()), up).titled("Absolute risk").with([Layer::line(
        "Risk",
        Ink::Text,
        Dash::Solid,
        risks,
    )])
}

/// The population's line, over that of the sample as it was drawn.
fn lines(
    analysis: &Analysis,
    population: &Population,
    xs: &[f64],
    at: impl Fn(f64) -> Vec<f64>,
) -> [Layer; 2] {
    [
        Layer::curve(ALL_ROWS, Ink::Muted, Dash::Dashed, xs, &at(share_of_cases(analysis))),
        Layer::curve("The population", Ink::Text, Dash::Solid, xs, &at(population.prevalence)),
    ]
}

fn density_chart(analysis: &Analysis, population: &Population) -> Chart {
    let found = response_densities(analysis);
    let at = |prevalence| {
        found.heights[0]
            .iter()
            .zip(&found.heights[1])
            .map(|(&cases, &controls)| mixed(prevalence, [cases, controls]))
            .collect()
    };
    Chart::new(
        axis(analysis, analysis.response()),
        Axis::tight("Density", [0.0, 1.1 * extent(found.heights.concat())[1]]),
    )
    .titled("Distribution")
    .with(lines(analysis, population, &found.ys, at))
}

fn curve_chart(analysis: &Analysis, population: &Population) -> Option<Chart> {
    let (curve, line, response) = (population.curve()?, CurveLine::of(analysis), analysis.response());
    let firmness = opacity(&line.support(&analysis.fitted)[analysis.study().reference()]);
    let up =
        Axis::around(format!("Mean {}", title(analysis, response)), curve_frame(analysis)[1]).of(response);
    let lines = lines(analysis, population, &line.xs(), |prevalence| curve.at(prevalence).pooled);
    let direct =
        Layer::curve(DIRECT, Ink::Text, Dash::Dotted, &line.xs(), &curve.at(population.prevalence).direct);
    let lines = lines.into_iter().chain([direct]);
    Some(Chart::new(curves_axis(analysis), up).titled("Curve").with(lines.map(|line| line.faded(&firmness))))
}
