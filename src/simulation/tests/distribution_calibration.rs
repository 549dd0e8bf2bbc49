//! Whether the intervals of quantiles and of the marker keep their levels. `docs/calibration.md` has the figures.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::Arc;

use rand::RngExt;
use rand_distr::StandardNormal;

use crate::model::estimate::difference::Both;
use crate::model::estimate::marginal::{PROBABILITIES, area_under};
use crate::model::estimate::model::Model;
use crate::model::estimate::pair::Pair;
use crate::model::estimate::quantile_gap::gap_levels;
use crate::model::fit::ladder::TiltChoices;
use crate::model::resample::difference_draws::DifferenceSampler;
use crate::model::resample::draws::DrawFits;
use crate::model::resample::marginal_draws::{MarginalSampler, StudiedMarker};
use crate::model::resample::marginal_intervals::{MarkerIntervals, quantile_intervals};
use crate::model::resample::quantile_bands::QuantileGaps;
use crate::model::study::{Groups, Measurement, Study};
use crate::numeric::probability::{normal_cdf, normal_quantile, random};
use crate::numeric::summary::{grid, mean};

const CONTROLS: usize = 400;
const DRAWS: u64 = 199;
/// For the published figures only. A change to the method is tried out on the seed 1.
const SEED: u64 = 31_001;
/// Of the cases' covariate, and of their response at one value of it.
const SHIFTS: [f64; 2] = [0.4, 0.6];
const SLOPE: f64 = 0.5;

/// The response is made from u = x/2 + 0.6 case + a normal error, with x ~ N(0.4 case, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
enum Truth {
    Shift,
    /// The cases' error is 1.7 times the controls'.
    Spread,
    /// exp(u/2), for which no basis is right.
    Skewed,
    /// u to the nearest third. Quantiles and Youden's cut-off are judged against those of u itself.
    Rounded,
}

impl Truth {
    fn deviation(self, group: usize) -> f64 {
        if self == Self::Spread && group == 0 { 1.7 } else { 1.0 }
    }

    fn unrounded(self, u: f64) -> f64 {
        if self == Self::Skewed { (u / 2.0).exp() } else { u }
    }

    fn draw(self, cases: usize, seed: u64, run: u64) -> Study {
        let (mut random, mut xs, mut ys) = (random(seed, &[run]), Vec::new(), Vec::new());
        for group in (0..cases + CONTROLS).map(|row| usize::from(row >= cases)) {
            let (case, [x_noise, error]) =
                (f64::from(group == 0), [0; 2].map(|_| random.sample::<f64, _>(StandardNormal)));
            let x = SHIFTS[0] * case + x_noise;
            let u = SLOPE * x + SHIFTS[1] * case + self.deviation(group) * error;
            xs.push(x);
            ys.push(if self == Self::Rounded { (3.0 * u).round() / 3.0 } else { self.unrounded(u) });
        }
        let measurements =
            [("x", xs), ("y", ys)].map(|(name, values)| Measurement { name: name.into(), values });
        Study::of_measurements(measurements.into(), Groups::of_sizes([cases, CONTROLS]))
    }

    /// The mean and the standard deviation of a group's u.
    fn marginal(self, group: usize) -> [f64; 2] {
        [f64::from(group == 0) * (SLOPE * SHIFTS[0] + SHIFTS[1]), SLOPE.hypot(self.deviation(group))]
    }

    /// The shares of the cases and of the controls whose u is above this.
    fn above(self, u: f64) -> [f64; 2] {
        [0, 1].map(|group| self.marginal(group)).map(|[mean, deviation]| normal_cdf((mean - u) / deviation))
    }

    /// The sensitivity and specificity of a cut-off on the response as it is recorded.
    fn accuracy(self, cutoff: f64) -> [f64; 2] {
        let [cases, controls] = self.above(match self {
            Self::Skewed => 2.0 * cutoff.ln(),
            Self::Rounded => ((3.0 * cutoff - 1e-9).ceil() - 0.5) / 3.0,
            _ => cutoff,
        });
        [cases, 1.0 - controls]
    }

    fn area(self) -> f64 {
        let edges = if self == Self::Rounded {
            grid([-10.0 - 1.0 / 6.0, 10.0 - 1.0 / 6.0], 61)
        } else {
            grid([-12.0, 12.0], 4001)
        };
        area_under(&Vec::from_iter(
            edges.into_iter().map(|u| self.above(u)).map(|[cases, controls]| [controls, cases]),
        ))
    }

    fn youden(self) -> f64 {
        let index = |u: &f64| self.above(*u)[0] - self.above(*u)[1];
        self.unrounded(
            grid([-3.0, 3.0], 6001).into_iter().max_by(|a, b| index(a).total_cmp(&index(b))).unwrap(),
        )
    }

    /// At each level, with x distributed as the overlap weights leave it.
    fn gaps(self, cases: usize) -> Vec<f64> {
        let xs = grid([-7.0, 7.0], 281);
        let overlap = |x: f64| {
            1.0 / (cases as f64 * (x * x / 2.0).exp()
                + CONTROLS as f64 * ((x - SHIFTS[0]).powi(2) / 2.0).exp())
        };
        let total: f64 = xs.iter().map(|&x| overlap(x)).sum();
        let quantile = |group: usize, level: f64| {
            let below = |u: f64, x: f64| {
                normal_cdf((u - SLOPE * x - SHIFTS[1] * f64::from(group == 0)) / self.deviation(group))
            };
            let halve = |[low, high]: [f64; 2], _| {
                let middle = low.midpoint(high);
                if xs.iter().map(|&x| overlap(x) * below(middle, x)).sum::<f64>() < level * total {
                    [middle, high]
                } else {
                    [low, middle]
                }
            };
            self.unrounded((0..40).fold([-10.0, 10.0], halve)[0])
        };
        gap_levels().into_iter().map(|level| quantile(0, level) - quantile(1, level)).collect()
    }
}

/// Every run's outcomes, by what they are of and by estimator.
#[derive(Default)]
struct Tally(BTreeMap<&'static str, Both<Vec<f64>>>);

impl Tally {
    fn add(&mut self, name: &'static str, outcomes: Both<Option<f64>>) {
        let all = self.0.entry(name).or_default();
        all.direct.extend(outcomes.direct);
        all.pooled.extend(outcomes.pooled);
    }

    fn cover(&mut self, name: &'static str, intervals: Both<Option<[f64; 2]>>, truth: f64) {
        self.add(name, intervals.map(|ends| Some(f64::from(holds(ends?, truth)))));
    }

    fn means(&self, name: &str) -> Both<f64> {
        self.0[name].as_ref().map(|outcomes| mean(outcomes))
    }
}

fn holds([low, high]: [f64; 2], value: f64) -> bool {
    (low..=high).contains(&value)
}

const COVERAGES: [&str; 7] =
    ["pointwise", "simultaneous", "quantiles", "area", "Youden", "at a set cut-off", "at Youden's"];

/// One analysis as the page makes it.
fn analyse(truth: Truth, cases: usize, true_gaps: &[f64], [seed, run]: [u64; 2], tally: &mut Tally) {
    let (choices, study) = (TiltChoices::default(), Arc::new(truth.draw(cases, seed, run)));
    let model: Rc<Model> = Model::chosen(study, &choices).unwrap().model;
    let pair = Pair::new(&model, &choices, 0).unwrap();
    let (of_gaps, of_marginals) =
        (DifferenceSampler::new(&model, &pair.differences), MarginalSampler::new(&model));
    let draw = |draw: u64| {
        let fits = &mut DrawFits::default();
        let gaps = of_gaps.overall(&model, &mut random(seed, &[run, draw]), fits).1;
        (gaps, of_marginals.draw(&model, &mut random(seed, &[run, draw]), &mut fits.tilt))
    };
    let (gap_draws, marginal_draws): (Vec<_>, Vec<_>) = (0..DRAWS).map(draw).unzip();

    let gaps = QuantileGaps::of(&pair);
    let drawn = gaps.bands(&Vec::from_iter(&gap_draws)).unwrap();
    for (level, &gap) in true_gaps.iter().enumerate() {
        let ends = drawn.bands.as_ref().map(|bands| bands.pointwise[level]);
        tally.cover("pointwise", ends, gap);
        tally.add("width", ends.map(|ends| ends.map(|[low, high]| high - low)));
        tally.add("squared error", gaps.estimates.as_ref().map(|own| Some((own[level] - gap).powi(2))));
    }
    let holds_throughout = |band: &[Option<[f64; 2]>]| {
        band.iter().zip(true_gaps).all(|(ends, &gap)| ends.is_some_and(|ends| holds(ends, gap)))
    };
    tally.add(
        "simultaneous",
        drawn.bands.as_ref().map(|bands| Some(f64::from(holds_throughout(&bands.simultaneous)))),
    );
    tally.add(
        "called uneven",
        Both { pooled: None, direct: Some(f64::from(drawn.constancy_p_value <= 0.05)) },
    );

    let draws = Vec::from_iter(&marginal_draws);
    for (group, intervals) in quantile_intervals(&model, &draws)[1].iter().enumerate() {
        let [centre, deviation] = truth.marginal(group);
        for (&ends, level) in intervals.iter().zip(PROBABILITIES) {
            tally.cover("quantiles", ends, truth.unrounded(centre + deviation * normal_quantile(level)));
        }
    }
    tally_marker(
        truth,
        &model,
        &MarkerIntervals::new(&model, &StudiedMarker::of(&model).unwrap(), &draws),
        tally,
    );
}

fn tally_marker(truth: Truth, model: &Model, found: &MarkerIntervals, tally: &mut Tally) {
    let studied = StudiedMarker::of(model).unwrap();
    let (marker, direct) = (&studied.marker, &studied.curves.direct);
    // A sample that points the wrong way is judged as the test that it chose.
    let turned = |share: f64| if marker.direction > 0.0 { share } else { 1.0 - share };
    let reach = normal_quantile(0.975) * marker.delong_error(&model.study, direct);
    tally.cover(
        "area",
        Both { direct: Some([direct.area() - reach, direct.area() + reach]), ..found.area },
        turned(truth.area()),
    );
    tally.cover("Youden", Both { pooled: found.youden, direct: found.youden }, truth.youden());
    let set = [0.0, 4.0 / 3.0].map(|u| ("at a set cut-off", truth.unrounded(u), false));
    for (name, cutoff, is_youden) in
        set.into_iter().chain([("at Youden's", marker.cutoff_at(direct.youden()), true)])
    {
        for (ends, share) in found
            .accuracy(&studied, marker.place_of(cutoff), is_youden)
            .into_iter()
            .zip(truth.accuracy(cutoff))
        {
            tally.cover(name, ends, turned(share));
        }
    }
}

fn check(truths: &[Truth], sizes: &[usize], seed: u64, runs: u64, target: RangeInclusive<f64>) {
    let mut missed = Vec::new();
    for (&truth, &cases) in truths.iter().flat_map(|truth| sizes.iter().map(move |cases| (truth, cases))) {
        let (mut tally, true_gaps) = (Tally::default(), truth.gaps(cases));
        (0..runs).for_each(|run| analyse(truth, cases, &true_gaps, [seed, run], &mut tally));
        let mut line = format!("{truth:?}, {cases} cases, direct / pooled:");
        for (name, Both { direct, pooled }) in COVERAGES.map(|name| (name, tally.means(name))) {
            line += &format!(" {name} {:.1} / {:.1};", 100.0 * direct, 100.0 * pooled);
            missed.extend(
                (!target.contains(&direct) || !target.contains(&pooled))
                    .then(|| format!("{truth:?}, {cases}: {name}")),
            );
        }
        let [error, width] =
            ["squared error", "width"].map(|name| tally.means(name)).map(|both| both.pooled / both.direct);
        let uneven = tally.means("called uneven").direct;
        println!(
            "{line} pooled over direct error {:.2}, width {width:.2}; called uneven {:.1}",
            error.sqrt(),
            100.0 * uneven
        );
        let is_even = matches!(truth, Truth::Shift | Truth::Rounded);
        missed.extend(
            (is_even && uneven > 1.0 - target.start()).then(|| format!("{truth:?}, {cases}: called uneven")),
        );
    }
    assert!(missed.is_empty(), "missed: {missed:#?}");
}

#[test]
#[ignore = "takes minutes"]
fn shift_and_spread_in_full() {
    check(&[Truth::Shift, Truth::Spread], &[40, 400], SEED, 2_000, 0.92..=0.97);
}

#[test]
#[ignore = "takes minutes"]
fn skewed_and_rounded_in_full() {
    check(&[Truth::Skewed, Truth::Rounded], &[40, 400], SEED, 2_000, 0.92..=0.97);
}

/// So few runs catch only what is plainly wrong.
#[test]
fn distributions_in_brief() {
    check(&[Truth::Skewed, Truth::Rounded], &[100], 1, 30, 0.8..=1.0);
}
