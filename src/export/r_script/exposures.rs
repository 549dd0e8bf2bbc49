//! The calls that repeat each exposure's fits and tables. Each goes to a function of `repeat_exposures.R`.

use super::code::{basis, call, firth, logical, named, places, point, string, strings, tall_call, vector};
use super::ratios::Ratio;
use crate::analysis::Analysis;
use crate::export::rows::Lines;
use crate::export::spreadsheet::inert;
use crate::input::variables::ChosenVariable;
use crate::model::estimate::describe::ByGroup;
use crate::model::fit::tilt::Tilt;
use crate::model::study::Study;
use crate::results::contrasts::{Change, Contrast, Effect, effect, effects};
use crate::results::counts;
use crate::results::exposure::alternatives::{Alternative, alternatives, exposure_alone};
use crate::results::exposure::lost_rows::{LostAndUsed, lost_and_used};
use crate::results::exposure::several;
use crate::results::exposure::strata::strata;
use crate::results::exposure::trend::trend;
use crate::results::exposure::work::shown_comparison;
use crate::text::exact;
use crate::views::alternative_name;

/// A call's named arguments.
type Arguments = Vec<(&'static str, String)>;

/// The file of rows, as the calls refer to it.
struct RowsFile<'a> {
    variables: Vec<ChosenVariable>,
    lines: &'a Lines,
}

/// Empty unless an exposure or its strata are named.
pub fn checks(analysis: &Analysis, lines: &Lines) -> Vec<String> {
    let file = RowsFile { variables: analysis.inputs.all_variables(), lines };
    let mut checks = Vec::new();
    for (name, own) in several::each(analysis) {
        let Some((own, exposure)) = own.ok().and_then(|own| own.exposure().map(|exposure| (own, exposure)))
        else {
            continue;
        };
        let effect = effect(&own, exposure);
        let all = Vec::from_iter(effects(&own).iter().flat_map(|effect| Ratio::all(&own, effect)));
        let mut calls = vec![("the model".to_owned(), file.model(&own, &all))];
        calls.extend(file.trend(&own, exposure).map(|trend| ("trend".into(), trend)));
        calls.extend(file.alternatives(&own, &effect));
        calls.extend(file.counted(&own, &effect));
        calls.extend(file.by_stratum(&own));
        calls.extend(file.left_out(&own).map(|left_out| ("those left out".into(), left_out)));
        checks.extend(calls.into_iter().map(|(what, arguments)| {
            let title = ("title", string(&format!("{name}: {what}")));
            tall_call("list", named([title].into_iter().chain(arguments)), 2)
        }));
    }
    checks
}

impl RowsFile<'_> {
    fn place_of(&self, own: &ChosenVariable) -> Option<usize> {
        let is_same =
            |known: &ChosenVariable| known.name == own.name && known.levels.is_some() == own.levels.is_some();
        self.variables.iter().position(is_same)
    }

    /// Those of the file that hold an analysis's variables.
    fn columns(&self, analysis: &Analysis) -> (&'static str, String) {
        ("columns", places(analysis.inputs.variables.iter().filter_map(|own| self.place_of(own))))
    }

    /// The check of those `ratios` that the `tilt` determines.
    fn fit(&self, analysis: &Analysis, study: &Study, tilt: &Tilt, ratios: &[Ratio]) -> Arguments {
        let mut entries = Vec::new();
        for group in study.cases() {
            for Ratio { name, points: [at, against] } in ratios {
                let estimate = tilt.log_odds_ratio(group, at, against);
                let arguments = named([
                    ("name", string(&format!("{}: {name}", analysis.group_label(group)))),
                    ("group", places([group])),
                    ("at", point(study, at)),
                    ("against", point(study, against)),
                    ("tiltlab", exact(estimate.value)),
                ]);
                entries.extend(estimate.is_determined().then(|| call("list", arguments)));
            }
        }
        vec![
            ("check", "check_fit".into()),
            self.columns(analysis),
            ("basis", basis(study, &tilt.layout, 3)),
            ("firth", firth(tilt)),
            ("is_limit", logical(tilt.limit.is_some())),
            ("ratios", tall_call("list", entries, 3)),
        ]
    }

    /// That of an analysis's own model.
    fn model(&self, analysis: &Analysis, ratios: &[Ratio]) -> Arguments {
        self.fit(analysis, analysis.study(), analysis.odds_tilt(), ratios)
    }

    fn trend(&self, analysis: &Analysis, exposure: usize) -> Option<Arguments> {
        let (trend, levels) = (trend(analysis)?, &analysis.study().category(exposure)?.levels);
        let study = analysis.study().scored(exposure, &trend.scores.values);
        let tilt = Tilt::limit(&study, &analysis.odds_tilt().specification).ok()?;
        let mut arguments = self.fit(analysis, &study, &tilt, &[Ratio::of_trend(analysis, exposure)]);
        let scores = call(
            "setNames",
            [vector(trend.scores.values.clone()), strings(levels.iter().map(|level| inert(level)))],
        );
        arguments.extend([("scored", places([exposure])), ("scores", scores)]);
        Some(arguments)
    }

    /// The most influential unit is that of the odds ratio whose alternatives are on show.
    fn alternatives(&self, analysis: &Analysis, effect: &Effect) -> Vec<(String, Arguments)> {
        let study = analysis.study();
        let fit = |study: &Study, alternative: Alternative| {
            let tilt = Tilt::limit(study, &alternative.specification(analysis, effect)).ok()?;
            Some(self.fit(analysis, study, &tilt, &Ratio::all(analysis, effect)))
        };
        let arguments = |alternative: Alternative| match alternative {
            Alternative::CrudeOnAllRows => exposure_alone(analysis, effect)
                .map(|alone| self.model(&alone, &Ratio::all(&alone, &effects(&alone)[0]))),
            Alternative::WithoutMostInfluential => {
                let (contrast, group) = shown_comparison(analysis, effect)?;
                let omitted = alternative.ratio(analysis, effect, contrast, group).omitted;
                let mut arguments = fit(&study.without(&omitted), alternative)?;
                arguments
                    .push(("omit", places(omitted.iter().filter_map(|&row| self.line_of(analysis, row)))));
                Some(arguments)
            }
            _ => fit(study, alternative),
        };
        let call = |alternative| Some((alternative_name(analysis, alternative), arguments(alternative)?));
        alternatives(analysis, effect).into_iter().filter_map(call).collect()
    }

    fn line_of(&self, analysis: &Analysis, row: usize) -> Option<usize> {
        let wanted = (&analysis.study().group_of(row), &analysis.sample().stacked_rows[row]);
        self.lines.groups.iter().zip(&self.lines.stacked_rows).position(|line| line == wanted)
    }

    fn left_out(&self, analysis: &Analysis) -> Option<Arguments> {
        let compared = lost_and_used(analysis);
        let (status, variables) = compared.split_first()?;
        let figure = |own: &LostAndUsed| match &own.summary.groups {
            ByGroup::Measurement(sides) => sides[0].mean,
            ByGroup::Category(_) => own.lost as f64,
        };
        let column = |own: &LostAndUsed| self.place_of(&analysis.inputs.variables[own.variable?]);
        Some(vec![
            ("check", "check_left_out".into()),
            self.columns(analysis),
            ("described", places(variables.iter().filter_map(column))),
            ("tiltlab", vector([status].into_iter().chain(variables).map(figure))),
        ])
    }

    /// The arguments for a table of one `level` against the reference level, in one case `group` and the controls.
    fn table(&self, analysis: &Analysis, exposure: usize, level: u16, group: usize) -> Arguments {
        let category = analysis.study().category(exposure).expect("a table has levels");
        let levels = [level, category.baseline].map(|level| inert(&category.levels[usize::from(level)]));
        vec![
            self.columns(analysis),
            ("exposure", places([exposure])),
            ("levels", strings(levels)),
            ("group", places([group])),
        ]
    }

    /// A 2×2 table's exact test, and the one-sided intervals of empty cells.
    fn counted(&self, analysis: &Analysis, effect: &Effect) -> Vec<(String, Arguments)> {
        let call = |(contrast, group): (Contrast, usize)| {
            let (Change::Level(level), None) = (contrast.change, contrast.among) else { return None };
            let found = counts::from_counts(analysis, effect, contrast, group)
                .filter(|found| effect.contrasts.len() == 1 || found.estimate.value.is_infinite())?;
            let (title, check, figure) = if analysis.study().is_matched() {
                (
                    "one-sided interval",
                    "check_one_sided",
                    found.interval.into_iter().find(|end| end.is_finite())?,
                )
            } else {
                ("Fisher's test", "check_exact", found.p_value)
            };
            let mut arguments = self.table(analysis, effect.variable, level, group);
            arguments.extend([("check", check.into()), ("tiltlab", exact(figure))]);
            Some((title.to_owned(), arguments))
        };
        effect.comparisons(analysis).into_iter().filter_map(call).collect()
    }

    /// The fit by stratum, and Mantel-Haenszel.
    fn by_stratum(&self, analysis: &Analysis) -> Vec<(String, Arguments)> {
        let mut calls = Vec::new();
        let Some(Ok(strata)) = strata(analysis) else { return calls };
        let own = &strata.analysis;
        let mut ratios = Ratio::all(own, &strata.effect);
        ratios.extend(Ratio::joint(&strata));
        calls.push((format!("by {}", strata.levels().name), self.model(own, &ratios)));
        for group in own.study().cases() {
            let Some(found) = strata.mantel_haenszel(group).filter(|found| found.estimate.is_determined())
            else {
                continue;
            };
            let numbers = vector([found.estimate.value, found.interval[0], found.interval[1]].map(f64::exp));
            let exposed = 1 - strata.exposure().expect("the table has two levels").baseline;
            let mut arguments = self.table(own, strata.effect.variable, exposed, group);
            let check = "check_mantel_haenszel".into();
            arguments.extend([("check", check), ("by", places([strata.by])), ("tiltlab", numbers)]);
            calls.push(("Mantel-Haenszel".into(), arguments));
        }
        calls
    }
}
