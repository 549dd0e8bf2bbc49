//! From the 2×2 table to the tilt.

use super::controls::{Guess, StepView, slider};
use super::pictures::{GROUPS, MEN, SIMULATED, USUAL_OPACITY};
use crate::analysis::Analysis;
use crate::model::estimate::two_by_two::TwoByTwo;
use crate::numeric::summary::grid;
use crate::report::Control;
use crate::report::scene::{Paint, Plot, Ruler, Shape, Side, Stroke};
use crate::report::slide::Slide;
use crate::results::exposure::strata::strata;
use crate::results::lessons::CASES;
use crate::results::lessons::bands::{Band, bands, overlap, slope, tilted};
use crate::results::lessons::heap::scatter;
use crate::results::lessons::tilting::{fitted_beta, fitted_ratio};
use crate::settings::Edit;
use crate::settings::lessons::{Dial, LessonPlace, Move};
use crate::text::{count, fixed, listed, percent};
use crate::views::common::ratios::odds_text;

/// The lesson's slides, in the order of its plans.
pub const STEPS: [StepView; 8] =
    [the_table, what_would_change, more_controls, by_age, more_doses, one_number, finer_still, recap];

/// The edges of two, three and four doses, in grams a day. The study's top dose has no end.
const DOSES: [&[f64]; 3] = [&[0.0, 80.0, 160.0], &[0.0, 40.0, 80.0, 160.0], &[0.0, 40.0, 80.0, 120.0, 160.0]];
const RATIO: &str = "cases ÷ controls";

/// Heavy drinkers among the `rows`, against the rest.
fn counted(analysis: &Analysis, rows: impl Iterator<Item = usize>) -> [f64; 4] {
    let study = analysis.study();
    let alcohol = study.category(0).expect("the step's exposure is a category");
    TwoByTwo::count(study, alcohol, 1, CASES, rows).0.map(|count| count as f64)
}

fn all_counted(analysis: &Analysis) -> [f64; 4] {
    counted(analysis, 0..analysis.study().len())
}

fn log_odds_ratio([a, b, c, d]: [f64; 4]) -> f64 {
    (a * d / (b * c)).ln()
}

fn table_plot(counts: [f64; 4]) -> Plot {
    let description = "A table of cases and controls by heavy and lighter drinking, with a dot for each man";
    let mut plot = Plot::new(Ruler::bare("", [0.0, 2.0]), Ruler::bare("", [0.0, 2.3]), description);
    for (column, heading) in ["80 g a day or more", "Less alcohol"].into_iter().enumerate() {
        let left = column as f64;
        plot.label(Paint::Text, [left, 2.16], Side::Right, heading);
        for (group, paint) in GROUPS {
            let (men, bottom) = (counts[2 * group + column] as usize, f64::from(group == CASES));
            let at = |man: usize| {
                [left + 0.03 + 0.94 * (man as f64 + 0.5) / men as f64, bottom + 0.07 + 0.66 * scatter(man)]
            };
            let dots = (0..men).map(|man| plot.dot(at(man), 0.4, USUAL_OPACITY)).collect();
            let name = format!("{} {}", count(men), SIMULATED[group].to_lowercase());
            plot.add(paint, Shape::Dots(dots)).label(paint, [left, bottom + 0.87], Side::Right, &name);
        }
    }
    for height in [1.0, 2.0] {
        plot.line(Paint::Muted, Stroke::Thin, &[[0.0, height], [2.0, height]]);
    }
    plot.upright(Paint::Muted, Stroke::Thin, 1.0);
    plot
}

fn the_table(analysis: &Analysis, _: &LessonPlace) -> Slide {
    let counts @ [a, b, c, d] = all_counted(analysis);
    Slide::new(
        "A study in four numbers",
        "A study in Brittany asked men with cancer of the oesophagus, and men without it, how much alcohol they drank. Each dot is a man.",
    )
    .plot(table_plot(counts))
    .reading(format!(
        "The odds of heavy drinking are {a} to {b} in cases, and {c} to {d} in controls. The odds ratio is {}.",
        odds_text(log_odds_ratio(counts))
    ))
}

fn risks_and_odds(opening: &str, counts @ [a, b, c, d]: [f64; 4]) -> String {
    format!(
        "{opening} are {} of heavy drinkers and {} of the rest. The odds ratio is {}.",
        percent(a / (a + c)),
        percent(b / (b + d)),
        odds_text(log_odds_ratio(counts))
    )
}

fn what_would_change(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let counts = all_counted(analysis);
    let slide = Slide::new(
        "Is the share of cases a risk?",
        "In the real study, nearly half of the heavy drinkers are cases. But its authors chose how many controls to ask.",
    );
    let guess = Guess {
        question: "Guess: what would change with four times as many controls?",
        options: ["The share of cases", "The odds ratio", "Both"],
        answer: 0,
        explanation: risks_and_odds("With four times the controls, cases", counts),
    };
    guess.on(slide.plot(table_plot(counts)), place)
}

fn more_controls(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let counts = all_counted(analysis);
    Slide::new(
        "The odds ratio survives the sampling",
        "Take more controls like these. The shares that look like risks fall, so the study cannot tell a risk. Watch the odds ratio.",
    )
    .plot(table_plot(counts))
    .reading(risks_and_odds("Cases", counts))
    .controls([slider(place, Dial::Controls, "Controls", "times")])
}

fn by_age(analysis: &Analysis, place: &LessonPlace) -> Slide {
    const RANGE: [f64; 2] = [0.7, 40.0];
    let crude = log_odds_ratio(all_counted(analysis));
    let mut lines = vec![(Paint::Text, "All ages".to_owned(), crude)];
    let mut reading = format!("With all ages together, the odds ratio is {}.", odds_text(crude));
    if let Some(Ok(strata)) = strata(analysis) {
        let ages = strata.levels();
        for (code, age) in (0..).zip(&ages.levels) {
            let rows = (0..ages.codes.len()).filter(|&row| ages.codes[row] == code);
            lines.push((Paint::Muted, age.clone(), log_odds_ratio(counted(&strata.analysis, rows))));
        }
        let within = strata.mantel_haenszel(CASES).expect("the men are independent").estimate.value;
        lines.push((Paint::Third, "Within ages".into(), within));
        reading +=
            &format!(" Within age groups, by Mantel and Haenszel's average, it is {}.", odds_text(within));
    }
    let odds = Ruler::logarithmic("odds ratio", RANGE, &[1.0, 2.0, 5.0, 10.0, 20.0]);
    let mut plot = Plot::new(
        odds,
        Ruler::bare("", [-7.6, 0.6]),
        "The odds ratio with all ages together, and in each age group",
    );
    plot.upright(Paint::Muted, Stroke::Dashed, crude.exp());
    for (line, (paint, name, log_ratio)) in lines.into_iter().enumerate() {
        let (height, is_finite) = (-(line as f64), log_ratio.is_finite());
        plot.label(paint, [RANGE[0], height], Side::Right, &name);
        if is_finite {
            plot.marker(paint, [log_ratio.exp(), height]);
            plot.label(paint, [1.12 * log_ratio.exp(), height], Side::Right, &odds_text(log_ratio));
        } else {
            plot.label(paint, [RANGE[1], height], Side::Left, "infinite: an empty cell");
        }
    }
    let switch = |on: bool| Edit::Dial(Dial::Strata, Move::To(f64::from(on)));
    Slide::new(
        "Strata do change it",
        "The cases are older, and drinking differs with age. So make a table for each age group, where like meets like.",
    )
    .plot(plot)
    .reading(reading)
    .controls([Control::toggle("Split by age", place.value(Dial::Strata) > 0.0, switch)])
}

fn steps(bands: &[Band], height: impl Fn(&Band) -> f64) -> Vec<[f64; 2]> {
    bands.iter().flat_map(|band| band.edges.map(|edge| [edge, height(band)])).collect()
}

/// A bar's area is its band's share of the group.
fn bars_plot(bands: &[Band], x: Ruler, top: f64, names: [&str; 2]) -> Plot {
    let mut plot = Plot::new(
        x,
        Ruler::bare("how common", [0.0, top]),
        "The share of cases and of controls in each band",
    );
    for (group, paint) in GROUPS {
        let outline = steps(bands, |band| band.shares[group] / (band.edges[1] - band.edges[0]));
        plot.under(paint, &outline).line(paint, Stroke::Bold, &outline).named(names[group]);
    }
    plot
}

fn ratio_plot(bands: &[Band], x: Ruler, ratios: Ruler) -> Plot {
    let mut plot = Plot::new(x, ratios, "The cases' share over the controls' in each band, on a log scale");
    plot.line(Paint::Third, Stroke::Bold, &steps(bands, Band::ratio)).named("Observed");
    plot
}

fn add_tilt(plot: &mut Plot, ratio: impl Fn(f64) -> f64) {
    plot.line(Paint::Text, Stroke::Dashed, &plot.x.range().map(|x| [x, ratio(x)])).named("The tilt");
}

/// The bars of `shown`, beside the ratios of the doses as they were counted.
fn dose_plots(shown: &[Band], doses: &[Band], names: [&str; 2]) -> [Plot; 2] {
    let alcohol = || Ruler::linear("alcohol (g a day)", [0.0, 160.0], 40.0);
    let ratios = Ruler::logarithmic(RATIO, [0.1, 20.0], &[0.1, 1.0, 10.0]);
    [bars_plot(shown, alcohol(), 0.018, names), ratio_plot(doses, alcohol(), ratios)]
}

fn more_doses(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let doses = bands(analysis, DOSES[place.value(Dial::Bands) as usize - 2]);
    let odds = doses[1..].iter().map(|dose| odds_text((dose.ratio() / doses[0].ratio()).ln()));
    let slide = Slide::new(
        "More doses make a staircase",
        "Each step is the share of cases at a dose, over the share of controls. The ratio of two steps is an odds ratio. Add more doses.",
    );
    Slide { plots: dose_plots(&doses, &doses, SIMULATED).into(), ..slide }
        .reading(format!("Odds ratios against the lowest dose: {}.", listed(odds)))
        .controls([slider(place, Dial::Bands, "Doses", "")])
}

fn with_tilted_doses(slide: Slide, analysis: &Analysis, beta: f64) -> (Slide, f64) {
    let doses = bands(analysis, DOSES[2]);
    let shown = tilted(&doses, beta);
    let [bars, mut ratios] = dose_plots(&shown, &doses, [SIMULATED[CASES], "Controls, tilted"]);
    let lowest = (1.0 / shown[0].ratio()) * doses[0].ratio();
    add_tilt(&mut ratios, |grams| lowest * (beta * (grams - doses[0].mean)).exp());
    (slide.plot(bars).plot(ratios), overlap(&shown))
}

fn one_number(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (beta, slide) = (
        place.value(Dial::Beta),
        Slide::new(
            "The staircase is nearly a line",
            "So one slope, β, can stand for every step. A tilt gives a control with dose x the weight exp(βx). Slide until the bars nearly match.",
        ),
    );
    let (slide, shared) = with_tilted_doses(slide, analysis, beta);
    slide
        .reading(format!(
            "The bars share {} of their area. Each 40 g multiplies the odds by {}.",
            percent(shared),
            fixed((40.0 * beta).exp(), 2)
        ))
        .controls([slider(place, Dial::Beta, "Tilt β", "per g")])
}

fn finer_still(analysis: &Analysis, place: &LessonPlace) -> Slide {
    const WEIGHTS: [f64; 2] = [55.0, 135.0];
    let cut = bands(analysis, &grid(WEIGHTS, place.value(Dial::Bands) as usize + 1));
    let weight = || Ruler::linear("weight (kg)", WEIGHTS, 20.0);
    let mut ratios = ratio_plot(&cut, weight(), Ruler::logarithmic(RATIO, [0.25, 4.0], &[0.5, 1.0, 2.0]));
    add_tilt(&mut ratios, |kilograms| fitted_ratio(analysis, kilograms));
    let [counted, fitted] = [slope(&cut), fitted_beta(analysis).0].map(|beta| fixed((10.0 * beta).exp(), 2));
    Slide::new(
        "The tilt needs no bands at all",
        "Here is body weight, from a health survey. Cut it into more and more bands. The steps grow noisy, but follow one line.",
    )
    .plot(bars_plot(&cut, weight(), 0.028, MEN))
    .plot(ratios)
    .reading(format!("A line through the steps gives an odds ratio of {counted} per 10 kg. The tilt gives {fitted}."))
    .controls([slider(place, Dial::Bands, "Bands", "")])
}

fn recap(analysis: &Analysis, _: &LessonPlace) -> Slide {
    let slide = Slide::recap([
        "A case-control study gives odds ratios, and no risks.",
        "Strata compare like with like, and can change an odds ratio.",
        "The tilt is the odds ratio for every dose at once.",
    ]);
    with_tilted_doses(slide, analysis, fitted_beta(analysis).0).0
}
