//! The balanced curves and their gaps along the chosen axis, with bootstrap bands.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::curves::CurveLine;
use super::frames::ample_rows;
use super::gaps::balanced;
use super::probabilities::draw_of_rows;
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::analysis::jobs::{Combiner, Job, JobKind, JobResult, UnitRunner};
use crate::cache::fingerprint;
use crate::model::estimate::gap::{Both, GapCurves, GapSmoothing, Gaps, default_bandwidths};
use crate::model::estimate::model::Model;
use crate::model::resample::bands::Bands;
use crate::model::resample::draws::DrawFits;
use crate::model::resample::gap_bands::{Support, agreement, curve_bands, gap_bands};
use crate::model::resample::gaps::{CurveDraw, GapSampler};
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

    fn smoothing<'a>(&'a self, targets: &'a Cloud) -> GapSmoothing<'a> {
        GapSmoothing::new(targets, &self.bandwidths, self.accuracy)
    }

    fn curves(&self, fitted: &Fitted) -> Option<GapCurves> {
        let gaps = balanced(fitted);
        Some(Result::as_ref(&gaps).ok()?.curves(&fitted.model, self.smoothing(&self.targets())))
    }
}

/// None when the groups cannot be balanced. The study must have a covariate.
pub fn along_line(analysis: &Analysis) -> Rc<Option<GapCurves>> {
    analysis.fitted.cached((), Comparison::of(analysis), |fitted, (), comparison| comparison.curves(fitted))
}

/// Wide enough for both gaps at default bandwidths and their likely bands, whatever the sliders say.
pub fn frame(analysis: &Analysis, group: usize) -> [f64; 2] {
    let by_default = Comparison::with_widths(analysis, default_bandwidths(analysis.model()));
    *analysis.fitted.cached(group, by_default, |fitted, group, comparison| {
        let (study, support) = (fitted.study(), comparison.line.support(fitted));
        let (reference, response) = (study.reference(), study.covariates.len());
        let compared = [group, reference].map(|own| (&support[own], ample_rows(&support[own])));
        let is_firm = |at: usize| compared.iter().all(|(rows_near, ample)| rows_near[at] >= *ample);
        let mut firm = vec![0.0];
        if let Some(GapCurves { curves, .. }) = comparison.curves(fitted) {
            for gaps in [curves.pooled.gap(group), curves.direct.gap(group)] {
                firm.extend((0..gaps.len()).filter(|&at| is_firm(at)).map(|at| gaps[at]));
            }
        }
        let [low, high] = extent(firm);
        let scale =
            deviation(study.values(reference, response)).min(2.0 * fitted.extent(response).location.spread);
        let margin = scale * (9.0 / study.subjects(group).min(study.subjects(reference)).sqrt()).max(0.15);
        [low - margin, high + margin]
    })
}

/// What the draws so far say. Each entry is None while too few of them have a fit.
#[derive(Default)]
pub struct Banded {
    /// Of each group's balanced curve.
    pub curves: Vec<Both<Option<Bands>>>,
    /// Of each case group's gap.
    pub gaps: Vec<Both<Option<Bands>>>,
    /// For each case group, the p-value for its pooled and direct gaps being one curve.
    pub agreements: Vec<Option<f64>>,
    /// The same for all the case groups at once.
    pub agreement: Option<f64>,
}

/// The bootstrap of the curves. A unit is a draw.
#[derive(Clone, Serialize, Deserialize)]
pub struct BandsJob {
    comparison: Comparison,
    draws: usize,
    seed: u64,
    fits: Vec<DrawFits>,
}

impl BandsJob {
    /// The job for the comparison, draws and seed in the settings.
    pub fn new(analysis: &Analysis) -> Self {
        let settings = analysis.settings;
        Self {
            comparison: Comparison::of(analysis),
            draws: settings.draws,
            seed: settings.seed,
            fits: Vec::new(),
        }
    }
}

impl Job for BandsJob {
    type Unit = CurveDraw;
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

    fn reuse(&mut self, fits: &dyn Fn() -> Vec<DrawFits>) {
        self.fits = fits();
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<CurveDraw>> {
        let (model, targets) = (model?, self.comparison.targets());
        let sampler = GapSampler::new(&model, &Gaps::new(&model).ok()?);
        Some(Box::new(move |draw, _| {
            let smoothing = self.comparison.smoothing(&targets);
            let mut fits = self.fits.get(draw).cloned().unwrap_or_default();
            let drawn = sampler.curves(&model, smoothing, &mut draw_of_rows(self.seed, draw), &mut fits);
            drawn.0.direct.is_some().then_some(drawn)
        }))
    }

    fn combiner(self, fitted: &Fitted) -> Combiner<Self> {
        let (gaps, Comparison { line, bandwidths, .. }) = (balanced(fitted), &self.comparison);
        let (Ok(gaps), Some(GapCurves { curves, .. })) = (&*gaps, self.comparison.curves(fitted)) else {
            return Box::new(|_| Banded::default());
        };
        let support = Support::new(&fitted.model, gaps, &slices(&line.columns()), bandwidths);
        let (groups, cases) = (fitted.study().groups(), fitted.study().cases());
        Box::new(move |units| {
            let draws: Vec<CurveDraw> = units.iter().flatten().cloned().collect();
            Banded {
                curves: groups.clone().map(|group| curve_bands(&curves, &draws, &support, group)).collect(),
                gaps: cases.clone().map(|group| gap_bands(&curves, &draws, &support, group)).collect(),
                agreements: cases
                    .clone()
                    .map(|group| agreement(&curves, &draws, &support, [group]))
                    .collect(),
                agreement: agreement(&curves, &draws, &support, cases.clone()),
            }
        })
    }
}

/// The bootstrap's bands around the gap curves, as far as its job has got.
pub fn bands(analysis: &Analysis) -> JobResult<Banded> {
    analysis.job_result(&BandsJob::new(analysis))
}
