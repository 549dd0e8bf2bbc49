//! The bandwidth criteria: at the bandwidths in force, and as curves against each bandwidth.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use crate::cache::fingerprint;
use crate::model::estimate::bandwidth::Criterion;
use crate::model::estimate::model::Model;
use crate::model::resample::folds::HeldOutError;
use crate::numeric::gauss::Accuracy;
use crate::numeric::summary::{extent, grid, quantile, sorted};
use crate::settings::{Rule, Selector};

/// Points on each curve, besides the current bandwidth.
const POINTS: usize = 25;
/// A curve reaches this factor either side of the automatic bandwidths.
const REACH: f64 = 5.0;

/// The density's three criteria at one group's bandwidths.
#[derive(Serialize)]
pub struct Criteria {
    amise: f64,
    cv_leave_one_out: f64,
    cv_simplified: f64,
    /// Whether the two cross-validation criteria are estimates from subsamples of the rows.
    #[serde(skip)]
    pub subsampled: bool,
}

/// What each criterion gives at the group's bandwidths in force.
pub fn criteria(analysis: &Analysis, group: usize) -> Criteria {
    let problem = analysis.model().bandwidth_problem(group, analysis.settings.accuracy());
    let value = |criterion| problem.value(criterion, analysis.bandwidths(group));
    Criteria {
        amise: value(Criterion::Amise),
        cv_leave_one_out: value(Criterion::LeaveOneOut),
        cv_simplified: value(Criterion::Simplified),
        subsampled: problem.is_approximate(),
    }
}

/// The group whose criterion is plotted.
pub fn plotted_group(analysis: &Analysis) -> usize {
    analysis.group_with_key(analysis.settings.view.criterion_group.as_ref()).unwrap_or(0)
}

/// The criterion against one bandwidth, or against one that several variables share.
#[derive(Clone, Serialize, Deserialize)]
pub struct CriterionCurve {
    pub varied: Range<usize>,
    pub range: [f64; 2],
    /// Bandwidth and criterion, in order of the bandwidth.
    pub points: Vec<[f64; 2]>,
    /// The one among them that was in force.
    pub current: Option<[f64; 2]>,
}

impl CriterionCurve {
    /// From its least value to its upper quartile: a criterion soars at one end, which would hide its minimum.
    pub fn lower_values(&self) -> Option<[f64; 2]> {
        let values = sorted(self.points.iter().map(|[_, value]| *value).collect());
        (values.len() > 1).then(|| [values[0], quantile(&values, 0.75)])
    }
}

/// A unit is one point of one curve.
#[derive(Clone, Serialize, Deserialize)]
pub struct CriterionJob {
    group: usize,
    rule: Rule,
    current: Vec<f64>,
    /// Without their points.
    curves: Vec<CriterionCurve>,
    accuracy: Accuracy,
    seed: u64,
}

#[derive(Serialize, Deserialize)]
pub struct CriterionPoint {
    curve: usize,
    is_current: bool,
    point: [f64; 2],
}

impl CriterionJob {
    /// The job that traces the plotted group's criterion around its bandwidths.
    pub fn new(analysis: &Analysis) -> Self {
        let (study, group) = (analysis.study(), plotted_group(analysis));
        let chosen = &analysis.chosen_bandwidths[group];
        let reached = if chosen.rule.selector == Selector::HeldOut {
            study.covariate_numbers()
        } else {
            study.smoothed()
        };
        let common = (chosen.rule.common && reached.len() > 1).then(|| reached.clone());
        let curve = |varied: Range<usize>| {
            let [low, high] = extent([
                analysis.model().amise(group)[varied.start],
                chosen.automatic.bandwidths[varied.start],
            ]);
            CriterionCurve { varied, range: [low / REACH, high * REACH], points: Vec::new(), current: None }
        };
        Self {
            group,
            rule: chosen.rule,
            current: chosen.widths.clone(),
            curves: common
                .into_iter()
                .chain(reached.map(|variable| variable..variable + 1))
                .map(curve)
                .collect(),
            accuracy: analysis.settings.accuracy(),
            seed: analysis.settings.seed,
        }
    }
}

impl Job for CriterionJob {
    type Unit = CriterionPoint;
    type Output = Vec<CriterionCurve>;

    fn kind(&self) -> JobKind {
        JobKind::Criterion
    }

    fn units(&self) -> usize {
        self.curves.len() * (POINTS + 1)
    }

    fn subject(&self, fitted: &Fitted) -> u64 {
        fingerprint((fitted.id, self.accuracy, self.group, self.rule))
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<CriterionPoint>> {
        let (model, criterion) = (model?, self.rule.selector.criterion());
        let held_out = if criterion.is_none() { HeldOutError::new(&model, self.seed) } else { None };
        Some(Box::new(move |unit, _| {
            let (curve, step) = (unit / (POINTS + 1), unit % (POINTS + 1));
            let CriterionCurve { varied, range, .. } = &self.curves[curve];
            let width = grid(range.map(f64::ln), POINTS)
                .get(step)
                .map_or(self.current[varied.start], |log| log.exp());
            let mut bandwidths = self.current.clone();
            bandwidths[varied.clone()].fill(width);
            let value = match criterion {
                Some(criterion) => {
                    model.bandwidth_problem(self.group, self.accuracy).value(criterion, &bandwidths)
                }
                None => held_out.as_ref()?.value(self.group, &bandwidths, self.accuracy),
            };
            Some(CriterionPoint { curve, is_current: step == POINTS, point: [width, value] })
        }))
    }

    fn combiner(self, _: &Fitted) -> Combiner<Self> {
        Box::new(move |units| {
            let mut curves = self.curves.clone();
            for unit in units.iter().flatten().filter(|unit| unit.point[1].is_finite()) {
                curves[unit.curve].points.push(unit.point);
                if unit.is_current {
                    curves[unit.curve].current = Some(unit.point);
                }
            }
            curves.iter_mut().for_each(|curve| curve.points.sort_by(|a, b| a[0].total_cmp(&b[0])));
            curves
        })
    }
}

/// The criterion against each bandwidth, as far as its job has got.
pub fn curves(analysis: &Analysis) -> JobResult<Vec<CriterionCurve>> {
    analysis.job_result(&CriterionJob::new(analysis))
}
