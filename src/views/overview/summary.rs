//! The findings in plain sentences. They describe association only, and never call a model true.

use crate::model::terms::term::Term;
use crate::report::{Card, Topic};
use crate::results::analysis::Analysis;
use crate::results::curves::{CurveLine, is_far};
use crate::results::goodness::{self, LEVEL};
use crate::results::{gaps, tilt};
use crate::settings::Message;
use crate::text::{at_scale, interval, listed, p_statement, percent};
use crate::views::common::jobs::offer_bootstrap;
use crate::views::common::names::{SHORT_CLAUSE, describe_point, response_name, unit};
use crate::views::fit::agreement::confidence;
use crate::views::fit::model_test::verdict;

/// With fewer rows than this share inside the band, the summary calls the fit doubtful.
const DOUBTFUL: f64 = 0.85;
const MOST_NAMED: usize = 5;

pub fn summary_card(analysis: &Analysis) -> Card {
    let mut card = Card::new(Topic::Summary, "Summary").wide();
    card.findings.extend(restriction(analysis).map(Message::new));
    card = card.finding(difference_sentence(analysis));
    if analysis.has_curves() {
        card = card.finding(gap_sentence(analysis)).approximate(gaps::at_centre(analysis).0.approximate);
    }
    if analysis.study().response.is_some() {
        card = card.finding(fit_sentence(analysis));
    }
    offer_bootstrap(analysis, card)
}

/// Which rows the results are about, when that is not all of them.
pub fn restriction(analysis: &Analysis) -> Option<String> {
    let keep = &analysis.settings.data.keep;
    (!keep.is_empty()).then(|| format!("Only rows with {keep} are used."))
}

/// A label such as "neither" or "no" needs quotation marks to read as a name.
fn spoken(analysis: &Analysis, group: usize) -> String {
    let name = analysis.group_name(group);
    if analysis.settings.data.group_column.is_some() { format!("“{name}”") } else { name }
}

fn difference_sentence(analysis: &Analysis) -> String {
    let p = tilt::equality_tests(analysis).available().first().map_or(1.0, |test| test.p_value);
    let many = analysis.groups().len() > 2;
    let groups = if many {
        format!("{} groups", analysis.groups().len())
    } else {
        listed(analysis.groups().map(|g| spoken(analysis, g)))
    };
    if p >= LEVEL {
        let the = if many { "the " } else { "" };
        return format!(
            "The data show no clear difference between {the}{groups} ({}), which does not make them the same.",
            p_statement(p)
        );
    }
    let found = tilt::coefficients(analysis);
    let is_clear = |&column: &usize| found.betas.iter().any(|betas| betas[column].p_value < LEVEL);
    let clear: Vec<usize> = (0..found.names.len()).filter(is_clear).collect();
    // A sign means "higher" or "lower" only when each variable enters once.
    let detail = if clear.is_empty() {
        ", though no single term stands out".into()
    } else if clear.len() > MOST_NAMED {
        format!(" in {} of the {} terms", clear.len(), found.names.len())
    } else if !many && analysis.model().tilt.terms().iter().all(|term| matches!(term, Term::Linear(_))) {
        let direction = |&column: &usize| {
            format!(
                "{} {}",
                if found.betas[0][column].estimate.value > 0.0 { "higher" } else { "lower" },
                found.names[column]
            )
        };
        let adjusted = if found.names.len() > 1 { "other things equal, " } else { "" };
        format!(
            ": {adjusted}being in {} goes with {}",
            spoken(analysis, 0),
            listed(clear.iter().map(direction))
        )
    } else {
        format!(" in {}", listed(clear.iter().map(|&column| &found.names[column])))
    };
    format!("{}{groups} differ ({}){detail}.", if many { "The " } else { "" }, p_statement(p))
}

fn gap_sentence(analysis: &Analysis) -> String {
    let ((centre, near), bands) = (gaps::at_centre(analysis), gaps::bands(analysis));
    let point = CurveLine::of(analysis).point_at(analysis.typical(analysis.along()));
    let place = describe_point(analysis, point.into_iter().enumerate());
    let place = if place.len() > SHORT_CLAUSE { "the held values of the covariates".into() } else { place };
    let (scale, unit) = (analysis.precision(analysis.response()), unit(analysis, analysis.response()));
    let gap = |group: usize| {
        let gap = centre.differences[group][0];
        let ends =
            bands.final_output().and_then(|banded| *banded.as_ref()?.differences[group].pointwise.last()?);
        let ends = ends.map(|ends| if gap < 0.0 { [-ends[1], -ends[0]] } else { ends });
        let ends = ends.map_or(String::new(), |ends| format!(" (95% interval {})", interval(ends, scale)));
        let amount = format!("{} {unit}", at_scale(gap.abs(), scale));
        format!(
            "{} {}{ends} in {}",
            amount.trim_end(),
            if gap < 0.0 { "lower" } else { "higher" },
            spoken(analysis, group)
        )
    };
    let sparse = Vec::from_iter(analysis.groups().filter(|&group| is_far(near[group])));
    let caution = match sparse.len() {
        0 => String::new(),
        1 | 2 => {
            format!(", an extrapolation for {}", listed(sparse.iter().map(|&group| spoken(analysis, group))))
        }
        count => format!(", an extrapolation for {count} groups"),
    };
    let mut by_gap = Vec::from_iter(analysis.study().cases());
    by_gap.sort_by(|&a, &b| centre.differences[a][0].total_cmp(&centre.differences[b][0]));
    let gaps = match by_gap[..] {
        [lowest, _, _, .., highest] => format!("between {} and {}", gap(lowest), gap(highest)),
        _ => listed(analysis.study().cases().map(gap)),
    };
    let reference = spoken(analysis, analysis.study().reference());
    format!("At {place}, mean {} is {gaps} than in {reference}{caution}.", response_name(analysis))
}

fn fit_sentence(analysis: &Analysis) -> String {
    let test = goodness::model_test(analysis);
    if let Some(verdict) = verdict(&test).filter(|_| test.is_final()) {
        return verdict;
    }
    let [least, most] = goodness::shares_inside(analysis);
    let shares = if percent(least) == percent(most) {
        percent(least)
    } else {
        format!("{} to {}", percent(least), percent(most))
    };
    let subject = if least < DOUBTFUL * (1.0 - analysis.settings.alpha) {
        "The model's fit is doubtful: it"
    } else {
        "The model"
    };
    format!(
        "{subject} stays within the data's {} band at {shares} of each group's rows; the bootstrap tests its fit.",
        confidence(analysis)
    )
}
