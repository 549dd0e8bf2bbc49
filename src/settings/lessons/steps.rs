//! Each step's dials, and the analysis that it runs.

use super::place::{Dial, Lesson, LessonPlace, NO_GUESS};
use crate::model::estimate::regression::Estimator;
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::settings::choices::Settings;
use crate::settings::data::{NewColumn, VariableKind};
use crate::settings::design::DesignPart;
use crate::settings::examples::{EXAMPLES, simulation};
use crate::settings::view::Tab;
use crate::simulation::scenario::{Confounded, Population, Scenario, Truth};

/// Every draw is refitted for each picture, which must stay quick.
pub const MOST_DRAWS: f64 = 200.0;

/// The values that a dial can take in one step.
#[derive(Clone, Copy, PartialEq)]
pub struct DialScale {
    pub dial: Dial,
    pub start: f64,
    pub range: [f64; 2],
    /// Without it the scale is logarithmic.
    pub step: Option<f64>,
    /// For a step whose point shows only once this dial has left its start.
    pub goal: Option<DialGoal>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DialGoal {
    FittedBeta,
    Top,
}

const fn linear(dial: Dial, start: f64, range: [f64; 2], step: f64) -> DialScale {
    DialScale { dial, start, range, step: Some(step), goal: None }
}

const fn logarithmic(dial: Dial, start: f64, range: [f64; 2]) -> DialScale {
    DialScale { dial, start, range, step: None, goal: None }
}

const fn beta(range: [f64; 2], step: f64) -> DialScale {
    DialScale { goal: Some(DialGoal::FittedBeta), ..linear(Dial::Beta, 0.0, range, step) }
}

const fn to_top(dial: Dial, top: f64, step: f64) -> DialScale {
    DialScale { goal: Some(DialGoal::Top), ..linear(dial, 0.0, [0.0, top], step) }
}

const fn counting_up(dial: Dial, range: [f64; 2]) -> DialScale {
    DialScale { goal: Some(DialGoal::Top), ..linear(dial, range[0], range, 1.0) }
}

const GUESS: DialScale = linear(Dial::Guess, 0.0, [0.0, NO_GUESS], 1.0);
const BETA: DialScale = beta([-1.0, 2.0], 0.05);
const DRAWS: DialScale = linear(Dial::Draws, 1.0, [1.0, MOST_DRAWS], 1.0);
const MANY_DRAWS: DialScale = DialScale { start: 100.0, ..DRAWS };
const WINDOW: DialScale = linear(Dial::At, 1.5, [-2.0, 3.5], 0.1);
const CASE: DialScale = linear(Dial::Case, 140.0, [1.0, 150.0], 1.0);
const SQUARES: DialScale = to_top(Dial::Squares, 1.0, 1.0);
const BALANCE: DialScale = to_top(Dial::Balance, 100.0, 5.0);

const fn bandwidth(start: f64) -> DialScale {
    logarithmic(Dial::Bandwidth, start, [0.02, 3.0])
}

/// One step of a lesson, without its words.
pub(super) struct Plan {
    pub dials: &'static [DialScale],
    /// Where the full page shows the same thing.
    pub tab: Tab,
    pub analysis: fn(&LessonPlace) -> Settings,
}

const fn plan(dials: &'static [DialScale], tab: Tab, analysis: fn(&LessonPlace) -> Settings) -> Plan {
    Plan { dials, tab, analysis }
}

const TABLE: &[Plan] = &[
    plan(&[], Tab::Overview, |_| heavy_drinking(1.0)),
    plan(&[GUESS], Tab::Overview, |place| heavy_drinking(if place.awaits_guess() { 1.0 } else { 4.0 })),
    plan(&[counting_up(Dial::Controls, [1.0, 5.0])], Tab::Overview, |place| {
        heavy_drinking(place.value(Dial::Controls))
    }),
    plan(&[to_top(Dial::Strata, 1.0, 1.0)], Tab::Overview, |place| {
        let mut settings = heavy_drinking(1.0);
        settings.data.by = (place.value(Dial::Strata) > 0.0).then(|| "age".into());
        settings
    }),
    plan(&[counting_up(Dial::Bands, [2.0, 4.0])], Tab::Groups, |_| grams_of_alcohol()),
    plan(&[beta([-0.01, 0.04], 0.001)], Tab::Model, |_| grams_of_alcohol()),
    plan(&[counting_up(Dial::Bands, [2.0, 16.0])], Tab::Model, |_| diabetes(&["weight"], 6.0)),
    plan(&[], Tab::Model, |_| grams_of_alcohol()),
];

const TILT: &[Plan] = &[
    plan(&[GUESS], Tab::Groups, |_| shifted(1.0)),
    plan(&[BETA], Tab::Model, |_| shifted(1.0)),
    plan(&[BETA], Tab::Model, |_| shifted(1.0)),
    plan(&[linear(Dial::Mean, 1.0, [-1.5, 1.5], 0.1)], Tab::Model, |place| shifted(place.value(Dial::Mean))),
    plan(&[beta([-0.02, 0.03], 0.001)], Tab::Model, |_| diabetes(&["weight"], 6.0)),
    plan(&[], Tab::Model, |_| shifted(1.0)),
];

const BORROWING: &[Plan] = &[
    plan(&[DRAWS], Tab::Overview, few_cases),
    plan(&[linear(Dial::Mean, 2.0, [-2.5, 2.5], 0.1)], Tab::Model, |place| {
        let mut settings = few_cases(place);
        scenario(&mut settings).groups[0].mean[0] = place.value(Dial::Mean);
        settings
    }),
    plan(&[GUESS], Tab::Overview, few_cases),
    plan(&[DRAWS], Tab::Overview, few_cases),
    plan(&[DRAWS], Tab::Overview, |_| with_curves(diabetes(&["height", "weight"], 3.0), &ALONE_AND_POOLED)),
    plan(&[MANY_DRAWS], Tab::Overview, few_cases),
];

const SMOOTHING: &[Plan] = &[
    plan(&[WINDOW], Tab::Overview, |_| smoothed(0.3)),
    plan(&[bandwidth(0.04), WINDOW], Tab::Overview, |place| smoothed(place.value(Dial::Bandwidth))),
    plan(&[GUESS], Tab::Curves, |_| smoothed(0.3)),
    plan(&[bandwidth(0.04)], Tab::Curves, |place| smoothed(place.value(Dial::Bandwidth))),
    plan(&[logarithmic(Dial::Bandwidth, 0.3, [0.1, 30.0])], Tab::Curves, |place| {
        with_curves(diabetes(&["height", "weight"], place.value(Dial::Bandwidth)), &[Estimator::Integral])
    }),
    plan(&[], Tab::Curves, |_| smoothed(0.3)),
];

const WRONG: &[Plan] = &[
    plan(&[GUESS], Tab::Fit, |_| narrower(0.2)),
    plan(&[CASE], Tab::Fit, |_| narrower(1.0)),
    plan(&[CASE], Tab::Fit, |_| narrower(0.2)),
    plan(&[], Tab::Fit, |_| narrower(0.2)),
    plan(&[SQUARES], Tab::Fit, |place| with_squares(narrower(0.2), place)),
    plan(&[SQUARES], Tab::Fit, |place| with_squares(diabetes(&["age"], 3.0), place)),
    plan(&[], Tab::Fit, |_| narrower(0.2)),
];

const CONFOUNDING: &[Plan] = &[
    plan(&[DRAWS], Tab::Compare, |place| Settings { seed: latest_seed(place), ..confounded(0.0) }),
    plan(&[GUESS], Tab::Compare, |_| confounded(0.0)),
    plan(&[BALANCE], Tab::Compare, |_| confounded(0.0)),
    plan(&[linear(Dial::Gap, 1.0, [-2.0, 2.0], 0.1)], Tab::Compare, |place| {
        confounded(place.value(Dial::Gap))
    }),
    plan(&[BALANCE], Tab::Compare, |_| diabetes(&["age", "height"], 3.0)),
    plan(&[DialScale { start: 100.0, goal: None, ..BALANCE }], Tab::Compare, |_| confounded(0.0)),
];

const FLAT: &[Plan] = &[
    plan(&[GUESS], Tab::Overview, |place| both_formulas(if place.awaits_guess() { 200.0 } else { 2000.0 })),
    plan(&[logarithmic(Dial::Rows, 2000.0, [100.0, 3000.0])], Tab::Overview, |place| {
        both_formulas(place.value(Dial::Rows))
    }),
    plan(&[DRAWS], Tab::Repeat, |place| Settings { seed: latest_seed(place), ..both_formulas(200.0) }),
    plan(&[linear(Dial::At, -2.5, [-3.0, 3.0], 0.1)], Tab::Overview, |_| both_formulas(2000.0)),
    plan(&[], Tab::Overview, |_| with_curves(diabetes(&["height", "weight"], 3.0), &BOTH_FORMULAS)),
    plan(&[MANY_DRAWS], Tab::Repeat, |place| Settings { seed: latest_seed(place), ..both_formulas(200.0) }),
];

const ALONE_AND_POOLED: [Estimator; 2] = [Estimator::NadarayaWatson, Estimator::Integral];
const BOTH_FORMULAS: [Estimator; 2] = [Estimator::Published, Estimator::Integral];

impl Lesson {
    /// Each step's dials and analysis, in order.
    pub(super) fn plans(self) -> &'static [Plan] {
        match self {
            Self::Table => TABLE,
            Self::Tilt => TILT,
            Self::Borrowing => BORROWING,
            Self::Smoothing => SMOOTHING,
            Self::Wrong => WRONG,
            Self::Confounding => CONFOUNDING,
            Self::Flat => FLAT,
        }
    }
}

fn scenario(settings: &mut Settings) -> &mut Scenario {
    settings.data.simulation.as_mut().expect("the step is a simulation")
}

fn sized(number: usize, sizes: [usize; 2]) -> Settings {
    let mut settings = simulation(number).unwrap_or_default();
    for (population, size) in scenario(&mut settings).groups.iter_mut().zip(sizes) {
        population.size = size;
    }
    settings
}

fn latest_seed(place: &LessonPlace) -> u64 {
    place.value(Dial::Draws).max(1.0) as u64
}

fn with_bandwidth(mut settings: Settings, variable: &str, width: f64) -> Settings {
    settings.bandwidths.linked = true;
    settings.bandwidths.fix(None, variable, Some(width));
    settings
}

fn with_curves(mut settings: Settings, estimators: &[Estimator]) -> Settings {
    settings.view.only_group = Some("Cases".into());
    settings.view.curves = Some(estimators.to_vec().into());
    settings
}

fn with_squares(settings: Settings, place: &LessonPlace) -> Settings {
    let basis = if place.value(Dial::Squares) > 0.0 { Basis::Quadratic } else { Basis::Linear };
    Settings { basis, ..settings }
}

/// Standard normal groups, but for the mean and the variance of the cases' x.
fn normals(sizes: [usize; 2], mean: f64, variance: f64) -> Settings {
    let mut settings = sized(2, sizes);
    let [cases, controls] = &mut scenario(&mut settings).groups;
    *controls = Population { mean: [0.0; 2], variance: [1.0; 2], correlation: 0.0, ..*controls };
    *cases = Population { size: cases.size, mean: [mean, 0.0], variance: [variance, 1.0], ..*controls };
    settings
}

/// The true β is `mean`. The tilt leaves y out, so that it has just that one number.
fn shifted(mean: f64) -> Settings {
    let settings = with_bandwidth(normals([400, 800], mean, 1.0), "x", 0.35);
    // The first seed draws a control so far out that it would swell into a second hump.
    Settings { basis: Basis::Terms(vec![Term::Linear("x".into())]), seed: 7, ..settings }
}

/// The linear tilt holds only when `variance` is one.
fn narrower(variance: f64) -> Settings {
    Settings { draws: 500, ..with_bandwidth(normals([150, 300], 0.5, variance), "x", 0.25) }
}

fn few_cases(place: &LessonPlace) -> Settings {
    let settings = with_curves(with_bandwidth(sized(5, [50, 1000]), "x", 0.3), &ALONE_AND_POOLED);
    Settings { seed: latest_seed(place), ..settings }
}

fn smoothed(width: f64) -> Settings {
    with_curves(with_bandwidth(sized(5, [100, 200]), "x", width), &[Estimator::Integral])
}

fn confounded(gap: f64) -> Settings {
    let mut settings = sized(7, [300, 400]);
    scenario(&mut settings).truth =
        Truth::Confounded(Confounded { gap, confounding: 0.5, unadjusted: false });
    settings.view.labels.insert("z".into(), "smoker".into());
    settings
}

fn both_formulas(rows: f64) -> Settings {
    with_curves(sized(2, [rows as usize; 2]), &BOTH_FORMULAS)
}

/// The oesophageal cancer study, with nothing adjusted for.
fn alcohol() -> Settings {
    let mut settings = EXAMPLES[1].settings();
    settings.data.adjust.clear();
    settings
}

/// Its 2×2 table, with each control taken so many `times`.
fn heavy_drinking(times: f64) -> Settings {
    let mut settings = alcohol();
    let halves = [("under 80", ["0-39", "40-79"]), ("80 or more", ["80-119", "120+"])];
    let names = halves.iter().flat_map(|&(half, doses)| doses.map(|dose| (dose.into(), half.into())));
    settings.data.levels.entry("alcohol".into()).or_default().names = names.collect();
    if times > 1.0 {
        settings
            .data
            .new_columns
            .push(NewColumn { name: "more".into(), formula: format!("controls * {times}") });
        settings.data.design.columns.insert(DesignPart::Controls, "more".into());
    }
    settings
}

/// Each dose as its midpoint. The top one, which has no end, is taken to be as wide as the others.
fn grams_of_alcohol() -> Settings {
    let formula = r#"if(alcohol = "0-39", 20, if(alcohol = "40-79", 60, if(alcohol = "80-119", 100, 140)))"#;
    let mut settings = alcohol();
    settings.data.new_columns.push(NewColumn { name: "grams".into(), formula: formula.into() });
    settings.data.kinds.insert("grams".into(), VariableKind::Measurement);
    settings.data.exposures = vec!["grams".into()];
    with_bandwidth(settings, "grams", 20.0)
}

/// The diabetes example with only these variables, and this bandwidth for the first.
fn diabetes(variables: &[&str], width: f64) -> Settings {
    let mut settings = EXAMPLES[0].settings();
    settings.data.variables = variables.iter().map(|&name| name.into()).collect();
    with_bandwidth(settings, variables[0], width)
}
