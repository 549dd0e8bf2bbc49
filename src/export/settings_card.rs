//! The report's table of every setting that changes a result.

use super::command::level_of_curves;
use crate::analysis::Analysis;
use crate::engine::schedule::has_bootstrap;
use crate::input::wording::column_label;
use crate::report::{Card, ResultTable, Topic};
use crate::results::crowds::hides_value;
use crate::settings::examples::Example;
use crate::settings::{Scalar, StudyDesign};
use crate::text::{count, exact, listed, significant};

fn bandwidths_line(analysis: &Analysis, group: usize) -> String {
    let (study, chosen, settings) =
        (analysis.study(), &analysis.chosen_bandwidths[group], &analysis.settings.bandwidths);
    let width = |variable: usize| {
        let by_hand =
            settings.fixed_at(analysis.group_key(group), study.name(variable)).map_or("", |_| " (by hand)");
        format!("{} {}{by_hand}", study.name(variable), significant(chosen.widths[variable], 6))
    };
    let linked = if settings.linked { ", linked across groups" } else { "" };
    format!("{}{linked}: {}", chosen.rule.label(), listed(study.smoothed().map(width)))
}

fn design_line(design: &StudyDesign) -> String {
    let columns = design.used().map(|(part, column)| format!("; {} in “{column}”", part.noun()));
    design.kind.label().to_owned() + &String::from_iter(columns)
}

/// None for a measurement.
fn levels_line(analysis: &Analysis, variable: usize) -> Option<String> {
    let category = analysis.study().category(variable)?;
    let choices = analysis.inputs.variables.get(variable).and_then(|chosen| chosen.levels.as_ref());
    let level = |(place, name): (usize, &String)| {
        let renamed = choices.iter().flat_map(|choices| &choices.names).filter(|(_, new)| *new == name);
        let labels = listed(renamed.map(|(label, _)| format!("“{label}”")));
        let origin = if labels.is_empty() { String::new() } else { format!(" (for {labels})") };
        format!(
            "{name}{origin}{}",
            if place == usize::from(category.baseline) { ", the reference" } else { "" }
        )
    };
    Some(Vec::from_iter(category.levels.iter().enumerate().map(level)).join("; "))
}

fn steps_line(analysis: &Analysis) -> String {
    let study = analysis.study();
    let step = |variable: usize| {
        let name = &study.measurement(variable)?.name;
        Some(format!("{} of {name}", analysis.settings.steps.get(name)?.text()))
    };
    listed(study.variables().filter_map(step))
}

/// The rest of the report has the labels, and this card and the command have the names.
fn labels_line(analysis: &Analysis) -> String {
    let names = analysis.study().names(analysis.study().variables());
    let labelled = analysis.settings.data.group_column.iter().chain(&names).filter_map(|name| {
        let label = column_label(analysis.settings, &analysis.inputs, name);
        (label != name).then(|| format!("“{label}” for {name}"))
    });
    listed(labelled)
}

/// The report's table of the files and choices that made the analysis.
pub fn settings_card(analysis: &Analysis) -> Card {
    let (settings, data, study) = (analysis.settings, &analysis.settings.data, analysis.study());
    let mut table = ResultTable::new(["Setting", "Value"]);
    let mut line = |name: &str, value: String| {
        if !value.is_empty() {
            table.row([name.into(), value.into()]);
        }
    };
    for file in &data.files {
        let options = file.options.iter().map(|(key, value)| format!("; {key} = {value}"));
        let pairs = file.pairs.iter().map(|(variable, column)| format!("; “{column}” as “{variable}”"));
        line("File", options.chain(pairs).fold(file.name.clone(), |text, more| text + &more));
    }
    let scenario = data.simulation.and_then(|scenario| serde_json::to_string(&scenario).ok());
    line("Simulation", scenario.unwrap_or_default().replace(',', ", "));
    line(
        "Seed of the simulation",
        String::from_iter(data.simulation.map(|_| settings.seed_of_simulation().to_string())),
    );
    line("Groups from the column", data.group_column.clone().unwrap_or_default());
    line("Reference", analysis.group_name(study.reference()));
    line("Groups left out", listed(&data.left_out));
    line("Filter", data.keep.clone());
    line("Design", design_line(&data.design) + if data.independent { "; confirmed by the user" } else { "" });
    data.new_columns
        .iter()
        .for_each(|column| line("New column", format!("{} = {}", column.name, column.formula)));
    line("Labels", labels_line(analysis));
    line("Exposure", listed(&analysis.inputs.data.exposures));
    line("By stratum of", data.by.clone().unwrap_or_default());
    line("Response", listed(study.response.iter().map(|response| &response.name)));
    line("Covariates", listed(study.names(study.covariate_numbers())));
    line("Also adjusted for", listed(study.names(study.adjustment_numbers())));
    for variable in study.variables() {
        line(
            &format!("Levels of {}", study.name(variable)),
            levels_line(analysis, variable).unwrap_or_default(),
        );
    }
    line(
        "Terms of the tilt",
        listed(analysis.model().tilt.terms().iter().map(|term| term.named(study).label())),
    );
    if analysis.fitted.is_enlarged() {
        let terms = analysis.odds_tilt().terms().into_iter().map(|term| term.named(study).label());
        line("Terms of the odds ratios", listed(terms));
    }
    line("Odds ratios per", steps_line(analysis));
    for group in 0..analysis.chosen_bandwidths.len() {
        line(&format!("Bandwidths, {}", analysis.group_name(group)), bandwidths_line(analysis, group));
    }
    let is_told = |&variable: &usize| {
        settings.held.contains_key(study.name(variable))
            || !hides_value(analysis, 0..study.len(), variable, analysis.held(variable))
    };
    let held = study.covariate_numbers().filter(|&variable| variable != analysis.along()).filter(is_told);
    line(
        "Curves hold",
        listed(
            held.map(|variable| format!("{} at {}", study.name(variable), exact(analysis.held(variable)))),
        ),
    );
    if let Some([name, level]) = level_of_curves(analysis) {
        line("Curves are for", format!("{name} = {level}"));
    }
    line("Bootstrap draws", if has_bootstrap(analysis) { count(settings.draws) } else { "None".into() });
    for scalar in Scalar::ALL.into_iter().filter(|scalar| scalar.entry().flag.is_some()) {
        line(scalar.entry().name, scalar.get(settings));
    }
    let mut card = Card::new(Topic::Groups, "Settings").table(table);
    card.notes.extend(Example::used_by(data).map(|example| example.credit.into()));
    card
}
