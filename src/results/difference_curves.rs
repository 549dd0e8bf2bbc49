//! The balanced curves and their differences along the chosen axis, with bootstrap bands.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::curves::CurveLine;
use super::differences::{DrawnPairs, quoted};
use super::frames::ample_rows;
use super::probabilities::draw_of_rows;
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, KnownFits, UnitRunner};
use crate::cache::fingerprint;
use crate::model::estimate::difference::{BalancedCurves, BalancedSmoothing, Both, default_bandwidths};
use crate::model::estimate::model::Model;
use crate::model::resample::bands::Bands;
use crate::model::resample::difference_bands::{Support, agreement, difference_bands};
use crate::model::resample::difference_draws::CurveDraw;
use crate::numeric::gauss::{Accuracy, Cloud};
use crate::numeric::summary::{deviation, extent, slices};

/// Where the groups are compared, and with what bandwidth for each covariate.
#[derive(Clone, Serialize, Deserialize)]
struct Comparison {
    line: CurveLine,
    bandwidths: Vec<f64>,
    accuracy: Accuracy,
}

impl Comparison {
    fn with_widths(analysis: &Analysis, mut bandwidths: Vec<f64>) -> Self {
        bandwidths.truncate(analysis.response());
        Self { line: CurveLine::of(analysis), bandwidths, accuracy: analysis.settings.accuracy() }
    }

    fn of(analysis: &Analysis) -> Self {
        Self::with_widths(analysis, analysis.shared_bandwidths())
    }

    fn targets(&self) -> Cloud {
        Cloud::new(&slices(&self.line.columns()))
    }

    fn smoothing<'a>(&'a self, targets: &'a Cloud) -> BalancedSmoothing<'a> {
        BalancedSmoothing::new(targets, &self.bandwidths, self.accuracy)
    }

    fn curves(&self, fitted: &Fitted, group: usize) -> Option<BalancedCurves> {
        let pair = quoted(fitted, group)?;
        Some(pair.differences.curves(&pair.model, self.smoothing(&self.targets())))
    }
}

/// Those of a case group's pair. None when it has no difference to quote. The study must have a covariate.
pub fn along_line(analysis: &Analysis, group: usize) -> Rc<Option<BalancedCurves>> {
    analysis
        .fitted
        .cached(group, Comparison::of(analysis), |fitted, group, comparison| comparison.curves(fitted, group))
}

/// The same at the bandwidths of one of the two, which is `own`.
pub fn at_own_bandwidths(analysis: &Analysis, group: usize, own: usize) -> Rc<Option<BalancedCurves>> {
    let comparison = Comparison::with_widths(analysis, analysis.bandwidths(own).to_vec());
    analysis
        .fitted
        .cached((group, own), comparison, |fitted, (group, _), comparison| comparison.curves(fitted, group))
}

/// Wide enough for both differences at default bandwidths and their likely bands, whatever the sliders say.
pub fn frame(analysis: &Analysis, group: usize) -> [f64; 2] {
    let by_default = Comparison::with_widths(analysis, default_bandwidths(analysis.model()));
    *analysis.fitted.cached(group, by_default, |fitted, group, comparison| {
        let (study, support) = (fitted.study(), comparison.line.support(fitted));
        let (reference, response) = (study.reference(), study.covariates.len());
        let compared = [group, reference].map(|own| (&support[own], ample_rows(&support[own])));
        let is_firm = |at: usize| compared.iter().all(|(rows_near, ample)| rows_near[at] >= *ample);
        let mut firm = vec![0.0];
        if let Some(BalancedCurves { curves, .. }) = comparison.curves(fitted, group) {
            for differences in [curves.pooled.difference(), curves.direct.difference()] {
                firm.extend((0..differences.len()).filter(|&at| is_firm(at)).map(|at| differences[at]));
            }
        }
        let [low, high] = extent(firm);
        let scale =
            deviation(study.values(reference, response)).min(2.0 * fitted.extent(response).location.spread);
        let margin = scale * (9.0 / study.subjects(group).min(study.subjects(reference)).sqrt()).max(0.15);
        [low - margin, high + margin]
    })
}

/// What the draws so far say of one pair. Each entry is None while too few of them have a fit.
#[derive(Default)]
pub struct PairBands {
    pub difference: Both<Option<Bands>>,
    /// The p-value for the pooled and direct differences being one curve.
    pub agreement: Option<f64>,
}

/// For each case group.
pub type Banded = Vec<PairBands>;

/// The p-value for every pair's two differences agreeing, by Bonferroni's rule.
pub fn joint_agreement(banded: &Banded) -> Option<f64> {
    let p_values = Vec::from_iter(banded.iter().filter_map(|pair| pair.agreement));
    Some((p_values.iter().copied().reduce(f64::min)? * p_values.len() as f64).min(1.0))
}

/// The bootstrap of the curves. A unit is a draw of every pair.
#[derive(Clone, Serialize, Deserialize)]
pub struct BandsJob {
    pairs: DrawnPairs,
    comparison: Comparison,
    draws: usize,
    seed: u64,
    fits: KnownFits,
}

impl BandsJob {
    /// The job for the comparison, draws and seed in the settings.
    pub fn new(analysis: &Analysis) -> Self {
        let settings = analysis.settings;
        Self {
            pairs: DrawnPairs::of(&analysis.fitted),
            comparison: Comparison::of(analysis),
            draws: settings.draws,
            seed: settings.seed,
            fits: Vec::new(),
        }
    }
}

impl Job for BandsJob {
    type Unit = Vec<CurveDraw>;
    type Output = Banded;

    fn kind(&self) -> JobKind {
        JobKind::Bands
    }

    fn units(&self) -> usize {
        self.draws
    }

    fn subject(&self, _: &Fitted) -> u64 {
        fingerprint(self.comparison.line.along)
    }

    fn reuse(&mut self, fits: &dyn Fn() -> KnownFits) {
        self.fits = fits();
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Self::Unit>> {
        let (samplers, targets) = (self.pairs.samplers(model?), self.comparison.targets());
        Some(Box::new(move |draw, _| {
            let smoothing = self.comparison.smoothing(&targets);
            let drawn = Vec::from_iter(samplers.iter().enumerate().map(|(group, pair)| {
                let Some((model, sampler)) = pair else { return CurveDraw(Both::default()) };
                let mut fits =
                    self.fits.get(draw).and_then(|fits| fits.get(group)).cloned().unwrap_or_default();
                sampler.curves(model, smoothing, &mut draw_of_rows(self.seed, draw), &mut fits)
            }));
            drawn.iter().any(|pair| pair.0.direct.is_some()).then_some(drawn)
        }))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let Comparison { line, bandwidths, .. } = &self.comparison;
        let pairs = Vec::from_iter(fitted.study().cases().map(|group| {
            let (pair, found) = (quoted(fitted, group)?, self.comparison.curves(fitted, group)?);
            Some((
                found.curves,
                Support::new(&pair.model, &pair.differences, &slices(&line.columns()), bandwidths),
            ))
        }));
        Box::new(move |units| {
            let of_pair = |group: usize| {
                let Some((curves, support)) = &pairs[group] else { return PairBands::default() };
                let draws = Vec::from_iter(units.iter().flatten().map(|drawn| drawn[group].clone()));
                PairBands {
                    difference: difference_bands(curves, &draws, support),
                    agreement: agreement(curves, &draws, support),
                }
            };
            (0..pairs.len()).map(of_pair).collect()
        })
    }
}

/// The bootstrap's bands around the difference curves, as far as its job has got.
pub fn bands(analysis: &Analysis) -> JobResult<Banded> {
    analysis.job_result(&BandsJob::new(analysis))
}
