//! The job that makes a large study's slow results, so that its curves and its headline need not wait for them.
//!
//! Its units run in the engine's own worker and leave their results in its cache, since those are as long as the rows.

use crate::analysis::fitted::{Deferred, Fitted, Work};
use crate::analysis::jobs::{JobKind, JobStatus, Need};
use crate::analysis::{Analysis, SlowResult};
use crate::cache::fingerprint;
use crate::model::estimate::regression::Estimator;
use crate::results::conditional::quantile_curves;
use crate::results::curves::{row_fits, unfitted_estimators};
use crate::results::exposure::work;
use crate::results::{differences, marginals, predictions, surface, tilt};
use crate::settings::Tab;

/// With fewer rows than this, nobody would notice the curves coming sooner.
pub const FEWEST_ROWS: usize = 50_000;

/// What a report of the open tab may go without, in the order in which it is made.
fn postponed(analysis: &Analysis) -> &'static [SlowResult] {
    use SlowResult::*;
    let (is_large, tab) = (analysis.study().len() >= FEWEST_ROWS, analysis.settings.view.tab);
    match tab {
        _ if tab == analysis.tab_of_exposure() && (is_large || has_many_refits(analysis)) => {
            &[OtherExposures, Strata, Alternatives]
        }
        Tab::Compare if is_large && !analysis.has_curves() => &[HeldOutRoc],
        _ if !analysis.has_curves() || !is_large => &[],
        Tab::Overview => &[OtherExposures, Distributions, Differences, BasisTest, RowFits],
        Tab::Curves => &[Distributions, Differences, BasisTest, RowFits, Surface, Predictions],
        Tab::Compare => &[Quantiles, HeldOutRoc],
        _ => &[],
    }
}

/// Whether a fit for each adjustment and each exposure would take over about a tenth of a second.
fn has_many_refits(analysis: &Analysis) -> bool {
    let (study, width) = (analysis.study(), analysis.odds_tilt().slope_count() as f64);
    let fits = study.variables().len() + analysis.inputs.data.exposures.len();
    (fits * study.len()) as f64 * (50.0 + width * width) > 3e7
}

/// For the page, which draws the curves as soon as they are known.
pub fn with_curves_first(analysis: Analysis) -> Analysis {
    let is_unknown = |&result: &SlowResult| units_of(&analysis, result).iter().any(Option::is_some);
    let awaited = postponed(&analysis).iter().copied().filter(is_unknown);
    Analysis { awaited: awaited.collect(), ..analysis }
}

/// Asks for the job, if the report goes without anything.
pub fn wanted(analysis: &Analysis) -> Option<JobStatus> {
    let key = fingerprint(analysis.settings);
    (!analysis.awaited.is_empty()).then_some(JobStatus {
        kind: JobKind::SlowResults,
        key,
        need: Need::Required,
    })
}

/// The job's units, by number. One whose result is known is None.
pub fn units<'a>(analysis: &'a Analysis) -> Vec<Option<Work<'a>>> {
    postponed(analysis).iter().flat_map(|&result| units_of(analysis, result)).collect()
}

pub fn run(analysis: &Analysis, numbers: &[usize]) {
    let chosen = units(analysis).into_iter().enumerate().filter(|(number, _)| numbers.contains(number));
    chosen.filter_map(|(_, work)| work).for_each(|work| work());
}

fn units_of<'a>(analysis: &'a Analysis, result: SlowResult) -> Vec<Option<Work<'a>>> {
    let fitted = &analysis.fitted;
    match result {
        SlowResult::Distributions => {
            vec![fitted.deferred((), (), |fitted: &Fitted, (), ()| _ = fitted.model.distributions()).work()]
        }
        SlowResult::Differences => vec![differences::deferred_pairs(fitted).work()],
        SlowResult::BasisTest => {
            vec![
                tilt::deferred_basis_test(fitted).work(),
                tilt::deferred_spline_tests(fitted).work(),
                tilt::deferred_exposure_linearity(analysis).and_then(Deferred::work),
            ]
        }
        SlowResult::OtherExposures => work::other_exposures(analysis),
        SlowResult::Strata => work::by_stratum(analysis),
        SlowResult::Alternatives => work::under_alternatives(analysis),
        SlowResult::HeldOutRoc => marginals::held_out_folds(analysis).map(Deferred::work).collect(),
        SlowResult::RowFits => row_fit_units(analysis),
        SlowResult::Surface => {
            let (drawn, Some(covariates)) = (analysis.drawn(), surface::covariates(analysis)) else {
                return Vec::new();
            };
            drawn.groups().map(|group| surface::values(&drawn, group, covariates).work()).collect()
        }
        SlowResult::Predictions => {
            let drawn = analysis.drawn();
            Vec::from_iter(predictions::page(&drawn).map(|page| predictions::tables(&drawn, &page).work()))
        }
        SlowResult::Quantiles => {
            let drawn = analysis.drawn();
            drawn.groups().map(|group| quantile_curves(&drawn, group).work()).collect()
        }
    }
}

fn row_fit_units<'a>(analysis: &'a Analysis) -> Vec<Option<Work<'a>>> {
    let shown = if analysis.settings.view.tab == Tab::Curves {
        Estimator::ALL.to_vec()
    } else {
        vec![analysis.estimator()]
    };
    // The kernel means share one Gauss sum.
    let (kernel_means, others): (Vec<_>, Vec<_>) = shown.into_iter().partition(|each| each.is_kernel_mean());
    let mut units = Vec::new();
    for group in analysis.groups() {
        for estimators in [&kernel_means[..]].into_iter().chain(others.chunks(1)) {
            let lacking = unfitted_estimators(analysis, group, estimators);
            units.push(
                (!lacking.is_empty())
                    .then(|| Box::new(move || _ = row_fits(analysis, group, &lacking)) as Work),
            );
        }
    }
    units
}
