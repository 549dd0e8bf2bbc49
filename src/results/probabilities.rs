//! Joint probabilities of boxes that the user types, and their bootstrap intervals.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, KnownFits, UnitRunner};
use crate::input::formula::{Formula, StudyVariables};
use crate::model::estimate::marginal::Probability;
use crate::model::estimate::model::Model;
use crate::model::resample::bands::{FEWEST_DRAWS, percentile_interval, widened_interval};
use crate::model::resample::draws::{Refitter, redraw};
use crate::model::resample::few_rows::FewRows;
use crate::model::study::Study;
use crate::numeric::probability::{Random, random};
use crate::numeric::summary::{quantile, sample, sorted};
use crate::text::{exact, rounded};

const LADDER: [f64; 5] = [0.25, 0.5, 0.75, 0.9, 0.99];
/// The most boxes whose probabilities can be asked for.
pub const MAX_BOXES: usize = 100;

/// The generator of one draw of the rows. Every job that redraws them uses it, so all see the same draws.
pub fn draw_of_rows(seed: u64, draw: usize) -> Random {
    const ROWS_STREAM: u64 = 1;
    random(seed, &[ROWS_STREAM, draw as u64])
}

/// The whole model's θ in a draw, if it is known. The one pair of two groups has it.
pub fn known_tilt(fits: &KnownFits, draw: usize) -> Option<Vec<f64>> {
    let [only] = &fits.get(draw)?[..] else { return None };
    only.tilt.clone()
}

/// 95% percentile intervals for one box.
#[derive(Clone, Serialize)]
pub struct BoxIntervals {
    /// Of the model's probability, for each group.
    pub intervals: Vec<[f64; 2]>,
    /// Of the same less the reference's, for each case group.
    pub difference_intervals: Vec<[f64; 2]>,
}

#[derive(Clone, Default, Serialize)]
pub struct BoxProbability {
    pub bounds: String,
    pub model: Vec<f64>,
    pub empirical: Vec<f64>,
    #[serde(flatten)]
    pub intervals: Option<BoxIntervals>,
    /// Why `bounds` could not be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

impl BoxProbability {
    /// The model's probability less the reference's. None for the reference itself.
    pub fn difference(&self, group: usize) -> Option<f64> {
        let (reference, cases) = self.model.split_last()?;
        Some(cases.get(group)? - reference)
    }
}

/// The bounds of each box: as typed, or else a ladder.
pub fn boxes(analysis: &Analysis) -> Vec<String> {
    match &analysis.settings.boxes {
        Some(typed) => typed.iter().take(MAX_BOXES).cloned().collect(),
        None => analysis.fitted.once((), |fitted, ()| ladder(fitted)).to_vec(),
    }
}

/// Every variable at or below the same rising quantile, as in the paper, and then the middle half of each.
fn ladder(fitted: &Fitted) -> Vec<String> {
    let study = fitted.study();
    let ranked: Vec<Vec<f64>> =
        study.smoothed_columns().into_iter().map(|column| sorted(sample(column))).collect();
    let bound = |v: usize, level: f64| {
        exact(rounded(quantile(&ranked[v], level), 20.0 * fitted.extent(v).location.spread))
    };
    let joined = |part: &dyn Fn(usize) -> String| study.smoothed().map(part).collect::<Vec<_>>().join(", ");
    let mut boxes =
        LADDER.map(|level| joined(&|v| format!("{} ≤ {}", study.name(v), bound(v, level)))).to_vec();
    boxes.push(joined(&|v| format!("{} ≤ {} ≤ {}", bound(v, 0.25), study.name(v), bound(v, 0.75))));
    boxes.dedup();
    boxes
}

fn rows_inside(study: &Study, bounds: &str) -> Result<Vec<bool>, String> {
    if bounds.trim().is_empty() {
        return Ok(vec![true; study.len()]);
    }
    let source = StudyVariables::new(study);
    let found = Formula::parse(bounds, &source).and_then(|formula| formula.holds());
    found.map(|(inside, _)| inside).map_err(|cause| format!("“{bounds}” is not a condition. {cause}"))
}

fn estimate(model: &Model, bounds: &str) -> BoxProbability {
    let mut found = BoxProbability { bounds: bounds.into(), ..BoxProbability::default() };
    match rows_inside(&model.study, bounds) {
        Err(error) => found.error = Some(error),
        Ok(inside) => {
            for group in model.study.groups() {
                found.model.push(Probability::of(&model.masses[group], &inside).inside);
                found.empirical.push(Probability::of(model.own_weights(group), &inside).inside);
            }
        }
    }
    found
}

/// Each box, with whatever intervals the bootstrap has for it; and the state of that job.
pub fn probabilities(analysis: &Analysis) -> (Vec<BoxProbability>, JobResult<Vec<(String, BoxIntervals)>>) {
    let estimates: Rc<Vec<BoxProbability>> =
        analysis.fitted.cached((), boxes(analysis), |fitted, (), boxes| {
            boxes.iter().map(|bounds| estimate(&fitted.model, bounds)).collect()
        });
    let (mut estimates, job) = (estimates.to_vec(), analysis.job_result(&IntervalsJob::new(analysis)));
    for (bounds, intervals) in job.output().into_iter().flatten() {
        let same_box = estimates.iter_mut().filter(|estimate| estimate.bounds == *bounds);
        same_box.for_each(|estimate| estimate.intervals = Some(intervals.clone()));
    }
    (estimates, job)
}

/// A unit is a draw.
#[derive(Clone, Serialize, Deserialize)]
pub struct IntervalsJob {
    boxes: Vec<String>,
    draws: usize,
    seed: u64,
    fits: KnownFits,
}

impl IntervalsJob {
    /// The job for the boxes, draws and seed in the settings.
    pub fn new(analysis: &Analysis) -> Self {
        Self {
            boxes: boxes(analysis),
            draws: analysis.settings.draws,
            seed: analysis.settings.seed,
            fits: Vec::new(),
        }
    }
}

impl Job for IntervalsJob {
    /// For each box that can be read, its probability in each group.
    type Unit = Vec<Option<Vec<Probability>>>;
    type Output = Vec<(String, BoxIntervals)>;

    fn kind(&self) -> JobKind {
        JobKind::Intervals
    }

    fn units(&self) -> usize {
        self.draws
    }

    fn reuse(&mut self, fits: &dyn Fn() -> KnownFits) {
        self.fits = fits();
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        let model = model?;
        let refitter = Refitter::new(&model);
        let boxes: Vec<_> = self.boxes.iter().map(|bounds| rows_inside(&model.study, bounds).ok()).collect();
        Some(Box::new(move |draw, _| {
            let weights = redraw(&model.study, &mut draw_of_rows(self.seed, draw));
            let masses = refitter.masses(&model.study, &weights, &mut known_tilt(&self.fits, draw))?;
            let in_each_group =
                |inside: &Vec<bool>| masses.iter().map(|mass| Probability::of(mass, inside)).collect();
            Some(boxes.iter().map(|inside| inside.as_ref().map(in_each_group)).collect())
        }))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let (reference, degrees) = (fitted.study().reference(), fitted.study().design_degrees());
        let in_each_group = |bounds: &String| {
            let inside = rows_inside(fitted.study(), bounds).unwrap_or_default();
            Vec::from_iter(fitted.model.masses.iter().map(|mass| Probability::of(mass, &inside)))
        };
        let estimates: Vec<_> = self.boxes.iter().map(in_each_group).collect();
        Box::new(move |units| {
            let mut found = Vec::new();
            for (index, bounds) in self.boxes.iter().enumerate() {
                let draws: Vec<&Vec<Probability>> =
                    units.iter().flatten().filter_map(|boxes| boxes[index].as_ref()).collect();
                if draws.len() < FEWEST_DRAWS {
                    continue;
                }
                let interval_of = |least: f64, pick: &dyn Fn(&[Probability]) -> f64| {
                    let drawn = draws.iter().map(|draw| pick(draw)).collect();
                    if degrees.is_none() {
                        return percentile_interval(drawn);
                    }
                    // A design's draws learn a variance from its few clusters or sets.
                    widened_interval(pick(&estimates[index]), drawn, FewRows::AMPLE.within(degrees))
                        .map(|end| end.clamp(least, 1.0))
                };
                let interval = |group: usize| interval_of(0.0, &|shares| shares[group].inside);
                let difference =
                    |group: usize| interval_of(-1.0, &|shares| shares[group].less(shares[reference]));
                let intervals = BoxIntervals {
                    intervals: (0..=reference).map(interval).collect(),
                    difference_intervals: (0..reference).map(difference).collect(),
                };
                found.push((bounds.clone(), intervals));
            }
            found
        })
    }
}
