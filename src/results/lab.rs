//! The open simulation, repeated: what pooling gains, and each estimator's bias and spread. A unit is a run.

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use crate::analysis::search::SearchJob;
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::Estimator;
use crate::model::fit::ladder::TiltChoices;
use crate::model::resample::bands::percentile_interval;
use crate::numeric::summary::{deviation, geometric_mean, mean};
use crate::simulation::experiment::{self, CONTROL_RATIOS, DensityErrors, Method, controls_at, curve_grid};
use crate::simulation::scenario::Scenario;

/// A scenario, and how often to draw from it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Repetition {
    pub scenario: Scenario,
    pub runs: usize,
    pub seed: u64,
}

impl Repetition {
    /// This scenario, with the runs and seed in the settings.
    pub fn of(analysis: &Analysis, scenario: Scenario) -> Self {
        Self { scenario, runs: analysis.settings.runs, seed: analysis.settings.seed_of_simulation() }
    }
}

/// What the settings say of how to analyse a run.
#[derive(Clone, Serialize, Deserialize)]
pub struct RunChoices {
    tilt: TiltChoices,
    /// The cases' rule, and the controls' too where the groups share their bandwidths.
    searches: Vec<SearchJob>,
    by_hand: [Option<f64>; 2],
}

impl RunChoices {
    pub fn of(analysis: &Analysis) -> Self {
        let (settings, chosen) = (analysis.settings, &analysis.chosen_bandwidths);
        let groups = if settings.bandwidths.linked { 0..2 } else { 0..1 };
        let by_hand = |variable: usize| {
            let name = analysis.study().name(variable);
            let is_fixed = |group| settings.bandwidths.fixed_at(analysis.group_key(group), name).is_some();
            groups.clone().any(is_fixed).then(|| analysis.bandwidths(0)[variable])
        };
        Self {
            tilt: settings.tilt_choices(),
            by_hand: [0, 1].map(by_hand),
            searches: groups
                .clone()
                .map(|group| SearchJob::new(&analysis.fitted, settings, chosen[group].rule))
                .collect(),
        }
    }

    fn with_method<T>(&self, experiment: impl FnOnce(&Method) -> T) -> T {
        let bandwidths = |model: &Model| {
            let of_group = |(group, search): (usize, &SearchJob)| {
                let selection = search.select(model, group, &mut |_| {});
                selection.map_or_else(|| model.amise(group).to_vec(), |selection| selection.bandwidths)
            };
            let groups = Vec::from_iter(self.searches.iter().enumerate().map(of_group));
            [0, 1].map(|variable| geometric_mean(groups.iter().map(|widths| widths[variable]))).into()
        };
        experiment(&Method { choices: &self.tilt, bandwidths: &bandwidths, by_hand: self.by_hand })
    }
}

/// The pooled density's mean integrated squared error with one number of controls.
pub struct PooledError {
    pub controls: usize,
    pub mean: f64,
    pub standard_error: f64,
    /// `mean` over the single sample's.
    pub ratio: f64,
}

/// How the error of the cases' density falls as controls are added.
pub struct PoolingGain {
    pub cases: usize,
    pub single: f64,
    pub pooled: Vec<PooledError>,
}

/// Repeats a simulation, to compare the pooled density with that of one sample.
#[derive(Clone, Serialize, Deserialize)]
pub struct PoolingJob(pub Repetition, pub RunChoices);

impl Job for PoolingJob {
    type Unit = DensityErrors;
    /// None until a run has been fitted.
    type Output = Option<PoolingGain>;
    const USES_MODEL: bool = false;

    fn kind(&self) -> JobKind {
        JobKind::Pooling
    }

    fn units(&self) -> usize {
        self.0.runs
    }

    fn runner(self, _: Option<Model>) -> Option<UnitRunner<DensityErrors>> {
        Some(Box::new(move |run, _| {
            self.1
                .with_method(|method| experiment::density_errors(&self.0.scenario, method, self.0.seed, run))
        }))
    }

    fn combiner(self, _: &Fitted) -> Combiner<Self> {
        let cases = self.0.scenario.groups[0].size;
        Box::new(move |units| {
            let runs: Vec<&DensityErrors> = units.iter().flatten().collect();
            let single = mean(&Vec::from_iter(runs.iter().map(|run| run.single)));
            let pooled = |(index, ratio): (usize, f64)| {
                let errors: Vec<f64> = runs.iter().map(|run| run.pooled[index]).collect();
                let standard_error = deviation(&errors) / (errors.len() as f64).sqrt();
                PooledError {
                    controls: controls_at(cases, ratio),
                    mean: mean(&errors),
                    standard_error,
                    ratio: mean(&errors) / single,
                }
            };
            let pooled = CONTROL_RATIOS.into_iter().enumerate().map(pooled).collect();
            (!runs.is_empty()).then_some(PoolingGain { cases, single, pooled })
        })
    }
}

/// What pooling gains over repeated samples, as far as its job has got.
pub fn pooling(analysis: &Analysis, scenario: Scenario) -> JobResult<Option<PoolingGain>> {
    analysis.job_result(&PoolingJob(Repetition::of(analysis, scenario), RunChoices::of(analysis)))
}

/// Where one estimator's curve falls over the runs.
pub struct EstimatorSpread {
    pub estimator: Estimator,
    pub means: Vec<f64>,
    /// x, and the ends of the central 95% of runs.
    pub band: Vec<[f64; 3]>,
    /// Both are averages over the x at which there is a true curve.
    pub squared_bias: f64,
    pub variance: f64,
}

/// Every estimator of the cases' curve, against the truth.
pub struct BiasAndSpread {
    pub scenario: Scenario,
    pub xs: Vec<f64>,
    pub truth: Vec<[f64; 2]>,
    pub estimators: Vec<EstimatorSpread>,
}

/// Repeats a simulation, to find each estimator's bias and spread.
#[derive(Clone, Serialize, Deserialize)]
pub struct BiasJob(pub Repetition, pub RunChoices);

impl Job for BiasJob {
    /// A curve for each of [`Estimator::ALL`].
    type Unit = Vec<Vec<f64>>;
    /// None until a run has been fitted.
    type Output = Option<BiasAndSpread>;
    const USES_MODEL: bool = false;

    fn kind(&self) -> JobKind {
        JobKind::Bias
    }

    fn units(&self) -> usize {
        self.0.runs
    }

    fn runner(self, _: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        Some(Box::new(move |run, _| {
            self.1.with_method(|method| experiment::curves(&self.0.scenario, method, self.0.seed, run))
        }))
    }

    fn combiner(self, _: &Fitted) -> Combiner<Self> {
        let scenario = self.0.scenario;
        Box::new(move |units| {
            let (runs, xs): (Vec<_>, _) = (units.iter().flatten().collect(), curve_grid(&scenario));
            runs.first()?;
            let spread = |(index, estimator): (usize, Estimator)| {
                let curves: Vec<&[f64]> = runs.iter().map(|run| &run[index][..]).collect();
                spread_of(estimator, &curves, &xs, &scenario)
            };
            let estimators = Estimator::ALL.into_iter().enumerate().map(spread).collect();
            let truth = xs.iter().filter_map(|&x| Some([x, scenario.curve(0, x)?])).collect();
            Some(BiasAndSpread { scenario, xs, truth, estimators })
        })
    }
}

fn spread_of(estimator: Estimator, curves: &[&[f64]], xs: &[f64], scenario: &Scenario) -> EstimatorSpread {
    let (mut means, mut band, mut squared_biases, mut variances) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (point, &x) in xs.iter().enumerate() {
        let values: Vec<f64> = curves.iter().map(|curve| curve[point]).collect();
        means.push(mean(&values));
        if let Some(truth) = scenario.curve(0, x) {
            squared_biases.push((mean(&values) - truth).powi(2));
            variances.push(deviation(&values).powi(2));
        }
        let [low, high] = percentile_interval(values);
        band.push([x, low, high]);
    }
    EstimatorSpread {
        estimator,
        means,
        band,
        squared_bias: mean(&squared_biases),
        variance: mean(&variances),
    }
}

/// The estimators' bias and spread over repeated samples, as far as their job has got.
pub fn bias(analysis: &Analysis, scenario: Scenario) -> JobResult<Option<BiasAndSpread>> {
    analysis.job_result(&BiasJob(Repetition::of(analysis, scenario), RunChoices::of(analysis)))
}
