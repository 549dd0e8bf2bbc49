//! Which job each kind names, and which of them an analysis needs.

use super::slow_results;
use crate::analysis::Analysis;
use crate::analysis::bandwidths::selectors;
use crate::analysis::jobs::{AnyJob, JobKind, JobPacket, JobStatus, Need, Runner};
use crate::analysis::search::SearchJob;
use crate::results::criterion::CriterionJob;
use crate::results::difference_curves::BandsJob;
use crate::results::differences::{self, OverallDifferencesJob};
use crate::results::goodness::ModelTestJob;
use crate::results::held_out::HeldOutJob;
use crate::results::lab::{BiasJob, PoolingJob, Repetition, RunChoices};
use crate::results::marginal_intervals::MarginalsJob;
use crate::results::paper::PaperTablesJob;
use crate::results::probabilities::IntervalsJob;

/// Up to this many rows, searches and cross-validation start without being asked for.
const AUTOMATIC_ROWS: usize = 6_000;
/// Up to this many, so does the bootstrap, in the background.
const BACKGROUND_ROWS: usize = 10_000;

/// The job of this kind under the analysis's settings. None where it has no meaning.
pub(super) fn job(analysis: &Analysis, kind: JobKind) -> Option<Box<dyn AnyJob>> {
    let is_smoothed = analysis.study().response.is_some();
    let has_difference = || differences::is_any_quoted(analysis);
    let repetition = || Some(Repetition::of(analysis, analysis.settings.data.simulation?));
    Some(match kind {
        JobKind::Search(rule) if is_smoothed && selectors(&analysis.fitted).contains(&rule.selector) => {
            Box::new(SearchJob::new(&analysis.fitted, analysis.settings, rule))
        }
        JobKind::Criterion if is_smoothed => Box::new(CriterionJob::new(analysis)),
        JobKind::OverallDifferences if has_difference() => Box::new(OverallDifferencesJob::new(analysis)),
        JobKind::Bands if analysis.has_curves() && has_difference() => Box::new(BandsJob::new(analysis)),
        JobKind::ModelTest if is_smoothed => Box::new(ModelTestJob::new(analysis)),
        JobKind::Intervals if is_smoothed => Box::new(IntervalsJob::new(analysis)),
        JobKind::Marginals if is_smoothed => Box::new(MarginalsJob::new(analysis)),
        JobKind::HeldOut if analysis.has_curves() => Box::new(HeldOutJob::new(analysis)),
        JobKind::PaperTables(number) => Box::new(PaperTablesJob::new(analysis, number)),
        JobKind::Pooling => Box::new(PoolingJob(repetition()?, RunChoices::of(analysis))),
        JobKind::Bias => Box::new(BiasJob(repetition()?, RunChoices::of(analysis))),
        _ => return None,
    })
}

/// Prepares to run the units of the job in `packet`.
pub fn runner(packet: JobPacket) -> Runner {
    match packet.kind {
        JobKind::SlowResults => unreachable!("the engine runs these units itself"),
        JobKind::Search(_) => Runner::of::<SearchJob>(packet),
        JobKind::Criterion => Runner::of::<CriterionJob>(packet),
        JobKind::OverallDifferences => Runner::of::<OverallDifferencesJob>(packet),
        JobKind::Bands => Runner::of::<BandsJob>(packet),
        JobKind::ModelTest => Runner::of::<ModelTestJob>(packet),
        JobKind::Intervals => Runner::of::<IntervalsJob>(packet),
        JobKind::Marginals => Runner::of::<MarginalsJob>(packet),
        JobKind::HeldOut => Runner::of::<HeldOutJob>(packet),
        JobKind::PaperTables(_) => Runner::of::<PaperTablesJob>(packet),
        JobKind::Pooling => Runner::of::<PoolingJob>(packet),
        JobKind::Bias => Runner::of::<BiasJob>(packet),
    }
}

/// The jobs without which the results are provisional or incomplete.
pub fn required(analysis: &Analysis) -> Vec<JobStatus> {
    let searches = analysis.chosen_bandwidths.iter().filter_map(|group| group.awaited);
    searches.chain(slow_results::wanted(analysis)).collect()
}

pub fn bootstrap(analysis: &Analysis) -> Vec<JobKind> {
    JobKind::BOOTSTRAP.into_iter().filter(|&kind| job(analysis, kind).is_some()).collect()
}

/// Those of them that have no complete, current result. In a small study, the ones that are `shown` start by themselves.
pub fn unfinished_bootstrap(analysis: &Analysis, shown: &[JobKind]) -> Vec<JobStatus> {
    let wanted = |kind| {
        let is_unasked = shown.contains(&kind) && analysis.study().len() <= BACKGROUND_ROWS;
        let need = if is_unasked { Need::Background } else { Need::OnRequest };
        analysis.job_wanted(kind, &*job(analysis, kind)?, need)
    };
    JobKind::BOOTSTRAP.into_iter().filter_map(wanted).collect()
}

/// Whether the bootstrap is part of this analysis: asked for, or with a result that came unasked.
pub fn has_bootstrap(analysis: &Analysis) -> bool {
    analysis.settings.bootstrap || unfinished_bootstrap(analysis, &[]).len() < bootstrap(analysis).len()
}

/// For a job that starts by itself unless the study is large.
pub fn when_quick(analysis: &Analysis) -> Need {
    if analysis.study().len() <= AUTOMATIC_ROWS { Need::Automatic } else { Need::OnRequest }
}

/// For one that does so in the background, where it delays no slider.
pub fn quietly_when_quick(analysis: &Analysis) -> Need {
    if analysis.study().len() <= AUTOMATIC_ROWS { Need::Background } else { Need::OnRequest }
}
