//! Short lessons. Each step sets the controls and points at a live card.

use crate::model::estimate::regression::Estimator;
use crate::model::terms::basis::Basis;
use crate::report::Topic;
use crate::results::jobs::JobKind;
use crate::settings::examples::simulation;
use crate::settings::{Settings, Tab};
use crate::simulation::scenario::Population;

/// A lesson and one of its steps, both from zero.
pub type LessonStep = (usize, usize);

/// A few steps that make one point.
pub struct Lesson {
    /// As in its link.
    pub name: &'static str,
    pub title: &'static str,
    pub about: &'static str,
    pub steps: &'static [Step],
}

/// A simulation to open, a card to point at, and what to say of it.
pub struct Step {
    simulation: usize,
    tab: Tab,
    pub topic: Topic,
    adjust: fn(&mut Settings),
    /// The jobs to start on arriving.
    pub run: &'static [JobKind],
    pub text: &'static str,
}

const fn step(
    simulation: usize,
    tab: Tab,
    topic: Topic,
    adjust: fn(&mut Settings),
    text: &'static str,
) -> Step {
    Step { simulation, tab, topic, adjust, run: &[], text }
}

impl Step {
    const fn running(self, run: &'static [JobKind]) -> Self {
        Self { run, ..self }
    }

    pub fn settings(&self) -> Settings {
        let mut settings = simulation(self.simulation).unwrap_or_default();
        settings.view.tab = self.tab;
        (self.adjust)(&mut settings);
        settings
    }
}

fn groups(settings: &mut Settings) -> &mut [Population; 2] {
    &mut settings.data.simulation.as_mut().expect("every step is a simulation").groups
}

fn as_it_is(_: &mut Settings) {}

fn sized(settings: &mut Settings, cases: usize, controls: usize) {
    let [first, second] = groups(settings);
    (first.size, second.size) = (cases, controls);
}

/// Two normal groups with unrelated variables, whose x differs by `shift`.
fn shifted(settings: &mut Settings, shift: f64) {
    for (population, x) in groups(settings).iter_mut().zip([shift, 0.0]) {
        *population =
            Population { size: 500, mean: [x, 0.0], variance: [1.0; 2], correlation: 0.0, ..*population };
    }
}

fn cases_by(settings: &mut Settings, estimators: &[Estimator]) {
    settings.view.only_group = Some("Cases".into());
    settings.view.curves = estimators.iter().copied().collect();
}

fn both_formulas(settings: &mut Settings, rows: usize) {
    sized(settings, rows, rows);
    cases_by(settings, &[Estimator::Published, Estimator::Integral]);
    settings.view.points = false;
}

fn smoothed(settings: &mut Settings, bandwidth: f64) {
    sized(settings, 100, 200);
    cases_by(settings, &[Estimator::Integral]);
    settings.bandwidths.linked = true;
    settings.bandwidths.fix(None, "x", Some(bandwidth));
}

fn unequal_spreads(settings: &mut Settings) {
    shifted(settings, 0.5);
    groups(settings)[0].variance[0] = 4.0;
}

/// In the order in which they are taken.
pub const LESSONS: [Lesson; 5] = [
    Lesson {
        name: "tilt",
        title: "Tilting a distribution",
        about: "What the model says, starting from nothing.",
        steps: &[
            step(2, Tab::Groups, Topic::Density, |s| shifted(s, 0.0), "A density shows how common each value is: the higher the curve, the more people there. Here cases and controls come from one population, so their densities of x match."),
            step(2, Tab::Groups, Topic::Density, |s| shifted(s, 1.5), "Now the cases tend to have a larger x. You could get their curve from the controls' by giving large values more weight and small values less. That reweighting is a tilt."),
            step(2, Tab::Model, Topic::Ratio, |s| shifted(s, 1.5), "The weight is the density ratio: cases' density over controls'. It climbs steadily with x, and stays nearly level in y, where the groups do not differ. The model assumes only that these lines are straight, on this log scale."),
            step(2, Tab::Model, Topic::Tilt, |s| shifted(s, 1.5), "β is the slope of each line, estimated from the data and set beside the truth. Move the cases' “mean x” slider and watch β x follow it. At zero there is no tilt."),
        ],
    },
    Lesson {
        name: "borrowing",
        title: "Borrowing from the controls",
        about: "Why pooling helps a small group.",
        steps: &[
            step(5, Tab::Overview, Topic::Curves, |s| cases_by(s, &[Estimator::NadarayaWatson]), "There are only 50 cases. Their dotted curve uses those 50 alone, and strays from the thin true line, most where cases are sparse."),
            step(5, Tab::Overview, Topic::Curves, |s| cases_by(s, &[Estimator::NadarayaWatson, Estimator::Integral]), "The solid curve reweights the 1,000 controls to look like cases, and uses them too. Press “Draw again” a few times: it moves far less than the dotted one."),
            step(5, Tab::Model, Topic::Sizes, as_it_is, "The effective size says how many rows the 50 cases would be worth if β were known. It is estimated, so the real gain is smaller. Both shrink as the groups move apart; try the cases' “mean x”."),
            step(5, Tab::Repeat, Topic::Pooling, |s| s.runs = 40, "Over many runs, the error of the cases' density falls as controls are added, though no case is. This is the paper's main claim, and it needs the model to hold.").running(&[JobKind::Pooling]),
        ],
    },
    Lesson {
        name: "smoothing",
        title: "Too little and too much smoothing",
        about: "What a bandwidth does.",
        steps: &[
            step(5, Tab::Overview, Topic::Curves, |s| smoothed(s, 0.03), "Each point of a curve averages the rows within about one bandwidth. At 0.03 that is a handful of rows, so the curve chases noise. "),
            step(5, Tab::Overview, Topic::Curves, |s| smoothed(s, 2.0), "At 2, rows from far away count almost as much as near ones. The curve is steady, but has smoothed away the real bend."),
            step(5, Tab::Overview, Topic::Curves, |s| smoothed(s, 0.3), "Between the two, it follows the thin true line. Drag the bandwidth of x to find where it breaks on either side."),
            step(5, Tab::Regression, Topic::Errors, |s| smoothed(s, 0.03), "Real data has no true line to look at, so predict rows that were held out. At 0.03 the integral's mean squared error (MSE) is small on its own rows, and larger on held-out ones. Drag the bandwidth until the held-out one is least."),
        ],
    },
    Lesson {
        name: "wrong",
        title: "When the model is wrong",
        about: "What a bad fit looks like, and a cure.",
        steps: &[
            step(2, Tab::Fit, Topic::Agreement, as_it_is, "Each point compares a probability from the model (Ĝ) with the same one counted in the group alone (G̃). The model is right for these data, and the points hug the diagonal."),
            step(4, Tab::Fit, Topic::Agreement, as_it_is, "No tilt turns a triangle into a Cauchy distribution. The points leave the grey band, and the measures of fit drop."),
            step(2, Tab::Fit, Topic::Agreement, unequal_spreads, "A subtler fault: both groups are normal, but the cases' x is twice as spread out. The points drift off the diagonal. Could that be chance?"),
            step(2, Tab::Fit, Topic::ModelTest, unequal_spreads, "The bootstrap answers that. The observed gap lies far beyond those that the model itself produces, so the test rejects it.").running(&[JobKind::ModelTest]),
            step(2, Tab::Fit, Topic::Agreement, |s| {
                unequal_spreads(s);
                s.basis = Basis::Quadratic;
            }, "Squares in the tilt let spreads differ. With the quadratic basis, from the Model tab, the same data returns to the diagonal."),
        ],
    },
    Lesson {
        name: "flat",
        title: "Why the published curve is too flat",
        about: "A bias that more data does not cure.",
        steps: &[
            step(2, Tab::Overview, Topic::Curves, |s| both_formulas(s, 200), "The dashed curve uses the paper's formula, and the solid one integrates the same fitted density. Where the rows are, in the middle, the dashed one is flatter than the thin true line."),
            step(2, Tab::Overview, Topic::Curves, |s| both_formulas(s, 2000), "With ten times the rows, the solid curve settles on the truth and the dashed one does not. The paper's sum runs over observed responses, which already crowd near their mean, so the middle is counted twice."),
            step(2, Tab::Repeat, Topic::Bias, |s| s.runs = 60, "Over many runs the published curve scatters little, but around the wrong line: about half the true slope. That is why Tiltlab shows both, and uses the integral for anything derived.").running(&[JobKind::Bias]),
        ],
    },
];
