//! The calls that repeat each exposure's fits and tables. Each goes to a function of `repeat_exposures.R`.

use super::code::{basis, betas, call, firth, named, places, string, strings, tall_call, term_names, vector};
use crate::analysis::Analysis;
use crate::export::rows::Lines;
use crate::export::spreadsheet::inert;
use crate::input::variables::ChosenVariable;
use crate::model::fit::tilt::Tilt;
use crate::model::study::Study;
use crate::model::terms::term::Term;
use crate::results::contrasts::{Effect, effect};
use crate::results::counts;
use crate::results::exposure::alternatives::{Alternative, alternatives, exposure_alone};
use crate::results::exposure::several;
use crate::results::exposure::strata::strata;
use crate::results::exposure::trend::trend;
use crate::results::exposure::work::{comparisons, shown_comparison};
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
        let mut calls = vec![("the model".to_owned(), file.fit(&own, own.study(), own.odds_tilt()))];
        calls.extend(file.trend(&own, exposure).map(|trend| ("trend".into(), trend)));
        calls.extend(file.alternatives(&own, &effect));
        calls.extend(file.tables(&own, &effect));
        checks.extend(calls.into_iter().map(|(what, arguments)| {
            let title = ("title", string(&format!("{name}: {what}")));
            tall_call("list", named([title].into_iter().chain(arguments)), 2)
        }));
    }
    checks
}

impl RowsFile<'_> {
    /// Those of the file that hold an analysis's variables.
    fn columns(&self, analysis: &Analysis) -> (&'static str, String) {
        let place = |own: &ChosenVariable| {
            let is_same = |known: &ChosenVariable| {
                known.name == own.name && known.levels.is_some() == own.levels.is_some()
            };
            self.variables.iter().position(is_same)
        };
        ("columns", places(analysis.inputs.variables.iter().filter_map(place)))
    }

    fn fit(&self, analysis: &Analysis, study: &Study, tilt: &Tilt) -> Arguments {
        let cell = |term: &Term| {
            let variables = term.variables().map(|&variable| variable);
            variables.iter().all(|&variable| study.as_levels(variable).is_some()).then(|| places(variables))
        };
        let mut arguments = vec![
            ("check", "check_fit".into()),
            self.columns(analysis),
            ("basis", basis(study, &tilt.layout, 3)),
            ("term_names", term_names(study, tilt)),
            ("firth", firth(tilt)),
            ("tiltlab", betas(tilt)),
        ];
        let cells = call("list", tilt.specification.terms.iter().filter_map(cell));
        arguments.extend((tilt.infinite > 0).then_some(("cells", cells)));
        arguments
    }

    fn trend(&self, analysis: &Analysis, exposure: usize) -> Option<Arguments> {
        let (trend, levels) = (trend(analysis)?, &analysis.study().category(exposure)?.levels);
        let study = analysis.study().scored(exposure, &trend.scores.values);
        let mut arguments =
            self.fit(analysis, &study, &Tilt::limit(&study, &analysis.odds_tilt().specification).ok()?);
        let scores = call(
            "setNames",
            [vector(trend.scores.values.clone()), strings(levels.iter().map(|level| inert(level)))],
        );
        arguments.extend([("scored", places([exposure])), ("scores", scores)]);
        Some(arguments)
    }

    /// The most influential unit is that of the odds ratio whose alternatives are on show.
    fn alternatives(&self, analysis: &Analysis, effect: &Effect) -> Vec<(String, Arguments)> {
        let (study, comparisons) = (analysis.study(), comparisons(analysis, effect));
        let fit = |study: &Study, alternative: Alternative| {
            Some(self.fit(
                analysis,
                study,
                &Tilt::limit(study, &alternative.specification(analysis, effect)).ok()?,
            ))
        };
        let arguments = |alternative: Alternative| match alternative {
            Alternative::CrudeOnAllRows => exposure_alone(analysis, effect)
                .map(|alone| self.fit(&alone, alone.study(), alone.odds_tilt())),
            Alternative::WithoutMostInfluential => {
                let (contrast, group) = comparisons[shown_comparison(analysis, comparisons.len())?];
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

    /// The exact test, the fit by stratum, and Mantel-Haenszel.
    fn tables(&self, analysis: &Analysis, effect: &Effect) -> Vec<(String, Arguments)> {
        let table = |analysis: &Analysis, exposure: usize, group: usize, check: &str, found: String| {
            let category = analysis.study().category(exposure).expect("a table has levels");
            vec![
                ("check", check.into()),
                self.columns(analysis),
                ("exposure", places([exposure])),
                ("unexposed", string(&inert(&category.levels[usize::from(category.baseline)]))),
                ("group", places([group])),
                ("tiltlab", found),
            ]
        };
        let mut calls = Vec::new();
        for group in analysis.study().cases().filter(|_| effect.modifier.is_none()) {
            let found = counts::exact(analysis, effect, group).map(|found| exact(found.p_value));
            calls.extend(found.map(|found| {
                ("Fisher's test".into(), table(analysis, effect.variable, group, "check_exact", found))
            }));
        }
        let Some(Ok(strata)) = strata(analysis) else { return calls };
        let own = &strata.analysis;
        calls.push((format!("by {}", strata.levels().name), self.fit(own, own.study(), own.odds_tilt())));
        for group in own.study().cases() {
            let Some(found) = strata.mantel_haenszel(group).filter(|found| found.estimate.is_determined())
            else {
                continue;
            };
            let numbers = vector([found.estimate.value, found.interval[0], found.interval[1]].map(f64::exp));
            let mut arguments = table(own, strata.effect.variable, group, "check_mantel_haenszel", numbers);
            arguments.push(("by", places([strata.by])));
            calls.push(("Mantel-Haenszel".into(), arguments));
        }
        calls
    }
}
