//! The sentences about the bootstrap. In the page its parts run separately, so each is named only once it has a result.

use super::sources::{QIN_AND_ZHANG, RAO_AND_WU};
use crate::analysis::Analysis;
use crate::analysis::jobs::{JobKind, JobResult};
use crate::engine::schedule::bootstrap;
use crate::results::{difference_curves, differences, goodness, marginal_intervals, probabilities};
use crate::text::{count, counted, listed};

/// A part of the bootstrap that gave something.
struct Part {
    subject: &'static str,
    /// Draws that had no fit.
    failed: usize,
}

fn part<T>(subject: &'static str, result: &JobResult<T>, is_usable: fn(&T) -> bool) -> Option<Part> {
    result.final_output().filter(|output| is_usable(output))?;
    Some(Part { subject, failed: result.count()?.failed })
}

fn finished(analysis: &Analysis, kind: JobKind) -> Option<Part> {
    if !bootstrap(analysis).contains(&kind) {
        return None;
    }
    match kind {
        JobKind::OverallDifferences => {
            part("the overall differences", &differences::intervals(analysis), |pairs| {
                pairs.iter().any(|pair| pair.mean.direct.is_some())
            })
        }
        JobKind::Bands => {
            part("the differences along curves", &difference_curves::bands(analysis), |banded| {
                banded.iter().any(|pair| pair.difference.direct.is_some())
            })
        }
        JobKind::Intervals => {
            part("joint probabilities", &probabilities::probabilities(analysis).1, |boxes| !boxes.is_empty())
        }
        JobKind::Marginals => {
            part("each group's quantiles", &marginal_intervals::intervals(analysis), |found| {
                found.quantiles.iter().flatten().flatten().any(|both| both.direct.is_some())
            })
        }
        JobKind::ModelTest => {
            part("the model's test", &goodness::model_test(analysis), |test| test.p_value.is_some())
        }
        _ => None,
    }
}

/// What the methods say of the bootstraps that have finished.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let kinds = [
        JobKind::OverallDifferences,
        JobKind::Bands,
        JobKind::Intervals,
        JobKind::Marginals,
        JobKind::ModelTest,
    ];
    let [overall, bands, boxes, marginals, test] = kinds.map(|kind| finished(analysis, kind));
    let with_intervals =
        listed([&overall, &bands, &boxes, &marginals].into_iter().flatten().map(|part| part.subject));
    let draws =
        format!("{} (seed {})", counted(analysis.settings.draws, "bootstrap sample"), analysis.settings.seed);

    let mut sentences = Vec::new();
    if !with_intervals.is_empty() {
        sentences.push(format!(
            "For {with_intervals}, 95% CIs are percentiles of {draws}, which resampled {} and repeated every fit.",
            units(analysis)
        ));
        sentences.extend(widening(analysis, overall.is_some() || bands.is_some(), boxes.is_some()));
    }
    if bands.is_some() {
        sentences.push("A simultaneous band is the curve plus and minus the multiple of its bootstrap standard error that holds 95% of normal curves with the bootstrap covariance, widened likewise. The bands of a difference also allow for the smoothing bias of its linear trend.".into());
    }
    if test.is_some() {
        let source = match (analysis.study().has_design(), with_intervals.is_empty()) {
            (false, _) => "from the fitted model".into(),
            (true, false) => "of the same kind, centred on the observed fit".into(),
            (true, true) => format!("of {}, centred on the observed fit", units(analysis)),
        };
        sentences.push(format!(
            "The model was tested by the largest distances between its distribution functions and the empirical ones ({QIN_AND_ZHANG}), against {draws} {source}."
        ));
    }
    let with_failures =
        [overall, bands, boxes, marginals, test].into_iter().flatten().filter(|part| part.failed > 0);
    let failures = listed(with_failures.map(|part| format!("{} for {}", count(part.failed), part.subject)));
    if !failures.is_empty() {
        sentences.push(format!("Bootstrap samples without a finite fit were left out: {failures}."));
    }
    sentences
}

/// What a draw takes.
fn units(analysis: &Analysis) -> String {
    if analysis.study().is_matched() {
        "whole matched sets".into()
    } else if analysis.study().survey().is_some() {
        format!("primary sampling units within strata (the Rao-Wu bootstrap; {RAO_AND_WU})")
    } else {
        "subjects within groups".into()
    }
}

fn widening(analysis: &Analysis, has_differences: bool, has_boxes: bool) -> Option<String> {
    let of_differences = "Those for differences were widened by Student's t for the groups' effective sizes";
    Some(match (analysis.study().design_degrees(), has_differences, has_boxes) {
        (None, false, _) => return None,
        (None, true, _) => format!("{of_differences}."),
        (Some(degrees), true, false) => {
            format!("{of_differences}, on at most {} of freedom.", counted(degrees, "degree"))
        }
        (Some(degrees), ..) => {
            format!(
                "They were widened by Student's t, on at most the design's {} of freedom.",
                counted(degrees, "degree")
            )
        }
    })
}
