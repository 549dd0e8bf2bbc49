//! The `tiltlab` command that repeats an analysis, for a POSIX shell.

use super::flags::{Words, kind_flag, list};
use super::saved::SAVED_FILE;
use crate::analysis::Analysis;
use crate::engine::schedule::has_bootstrap;
use crate::input::levels::NamedLevels;
use crate::input::usage;
use crate::input::values::MAX_LABELS;
use crate::input::variables::{kind_of, level_choices, stated_kind};
use crate::model::terms::basis::Basis;
use crate::settings::{FileRole, LevelChoices, Rule, Scalar, Selector, Settings, VariableKind};
use crate::text::{exact, serde_name};

/// Those that read the command as it is quoted.
pub const SHELLS: &str = "sh, bash and zsh (on Windows, Git Bash or WSL), not for cmd or PowerShell";

/// The whole line. It repeats the analysis exactly, in a folder that holds the same files.
pub fn command(analysis: &Analysis) -> String {
    let data = &analysis.settings.data;
    if data.simulation.is_some() {
        return format!("tiltlab run {SAVED_FILE}");
    }
    let mut words = Words(data.study_files().map(|file| path(&file.name)).collect());
    for add in [
        variables, labels, kinds, levels, files, groups, design, terms, steps, bandwidths, boxes, curves,
        scalars,
    ] {
        add(analysis, &mut words);
    }
    format!("tiltlab fit {}", words.line())
}

fn path(name: &str) -> String {
    if name.starts_with('-') { format!("./{name}") } else { name.into() }
}

// Settings remember groups and variables that are no longer in the study, which the command would refuse.
// So each part goes through the study's own.

fn variables(analysis: &Analysis, words: &mut Words) {
    let (study, data) = (analysis.study(), &analysis.settings.data);
    for column in &data.new_columns {
        words.flag("column", &[&column.name, &column.formula]);
    }
    let stated = &analysis.inputs.data;
    words.list("exposure", stated.exposures.clone());
    stated.by.iter().for_each(|column| words.flag("by", &[column]));
    // Under named exposures, the roles differ from one's model to the next.
    let [smoothed, adjustments] = match stated.exposures.is_empty() {
        true => [study.names(study.smoothed()), study.names(study.adjustment_numbers())],
        false => [stated.variables.clone(), stated.adjust.clone()],
    };
    words.list("vars", smoothed);
    words.list("adjust", adjustments);
    for name in analysis.inputs.variable_names() {
        data.units.get(&name).inspect(|unit| words.flag("unit", &[&name, unit]));
    }
}

fn labels(analysis: &Analysis, words: &mut Words) {
    for name in analysis.inputs.columns.iter().flat_map(|columns| columns.names()) {
        analysis.settings.view.labels.get(&name).inspect(|label| words.flag("label", &[&name, label]));
    }
}

/// The variables, and then the other columns whose kinds and levels the filter and the formulas go by.
fn with_choices(analysis: &Analysis) -> Vec<String> {
    let mut names = analysis.inputs.variable_names();
    let in_formulas = analysis
        .inputs
        .columns
        .iter()
        .flat_map(|columns| usage::in_formulas(columns, &analysis.settings.data));
    for name in in_formulas {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn kinds(analysis: &Analysis, words: &mut Words) {
    let Some(columns) = &analysis.inputs.columns else { return };
    for kind in [VariableKind::Category, VariableKind::Measurement] {
        let mut names = with_choices(analysis);
        names.retain(|name| stated_kind(columns, &analysis.settings.data, name) == Some(kind));
        words.list(kind_flag(kind), names);
    }
}

fn levels(analysis: &Analysis, words: &mut Words) {
    let (data, Some(columns)) = (&analysis.inputs.data, &analysis.inputs.columns) else { return };
    for name in &with_choices(analysis) {
        let is_category = kind_of(columns, data, name) == VariableKind::Category
            || data.by.as_ref().is_some_and(|by| columns.spelled(by) == *name);
        let Some(labels) = is_category.then(|| columns.labels(name, MAX_LABELS).ok()?).flatten() else {
            continue;
        };
        let choices = level_choices(columns, data, name);
        for (label, new_name) in choices.names.iter().filter(|(label, _)| labels.find(label).is_some()) {
            words.flag("level", &[name, label, new_name]);
        }
        let order = NamedLevels::new(&labels, &choices).names;
        let unordered = LevelChoices { order: Vec::new(), ..choices.clone() };
        if order != NamedLevels::new(&labels, &unordered).names {
            words.flag("order", &[name, &list(order)]);
        }
        if let Some(baseline) = &choices.baseline {
            words.flag("baseline", &[name, baseline]);
        }
    }
}

fn files(analysis: &Analysis, words: &mut Words) {
    let files = analysis.settings.data.study_files();
    let controls = files.clone().filter(|file| file.role == FileRole::Controls).count();
    if controls > 1 {
        words.flag("controls", &[&controls.to_string()]);
    }
    for (file, number) in files.zip((1..).map(|number: usize| number.to_string())) {
        file.options.iter().for_each(|(key, value)| words.flag("read-file", &[&number, key, value]));
        file.pairs.iter().for_each(|(variable, column)| words.flag("pair", &[&number, variable, column]));
    }
}

fn groups(analysis: &Analysis, words: &mut Words) {
    let data = &analysis.settings.data;
    data.group_column.iter().for_each(|column| words.flag("group", &[column]));
    let reference = analysis.group_key(analysis.study().reference());
    let is_out_of_order =
        !data.has_groups_within_files() && !data.study_files().is_sorted_by_key(|file| file.role);
    let place = analysis.inputs.grouping.as_ref().and_then(|grouping| grouping.labels.find(reference));
    if let Some(file) = place.filter(|_| is_out_of_order).and_then(|place| data.study_files().nth(place)) {
        words.flag("reference", &[&path(&file.name)]);
    } else if data.group_column.is_some() || data.reference.is_some() {
        words.flag("reference", &[reference]);
    }
    data.left_out.iter().for_each(|group| words.flag("leave-out", &[group]));
    for key in analysis.groups().map(|group| analysis.group_key(group)) {
        data.names.get(key).inspect(|name| words.flag("name", &[key, name]));
    }
    if !data.keep.is_empty() {
        words.flag("keep", &[&data.keep]);
    }
}

fn design(analysis: &Analysis, words: &mut Words) {
    words.design(&analysis.settings.data.design);
    analysis.settings.data.independent.then(|| words.flag("independent", &[]));
}

fn terms(analysis: &Analysis, words: &mut Words) {
    let (settings, study) = (analysis.settings, analysis.study());
    match &settings.basis {
        Basis::Auto => {}
        Basis::Terms(_) => {
            let terms = analysis.model().tilt.specification.terms.iter();
            words.list("terms", terms.map(|term| term.named(study).formula()).collect());
            // Those hold the forms and the products too, but for other exposures'.
            if settings.data.exposures.len() < 2 {
                return;
            }
        }
        named => words.flag("basis", &[&serde_name(named)]),
    }
    for name in &measurements(analysis) {
        settings.forms.get(name).inspect(|form| words.flag("form", &[name, &serde_name(form)]));
    }
    let known = analysis.inputs.variable_names();
    for [first, second] in &settings.products {
        if first != second && known.contains(first) && known.contains(second) {
            words.flag("product", &[first, second]);
        }
    }
}

fn measurements(analysis: &Analysis) -> Vec<String> {
    let variables = analysis.inputs.all_variables().into_iter();
    variables.filter(|variable| variable.levels.is_none()).map(|variable| variable.name).collect()
}

fn steps(analysis: &Analysis, words: &mut Words) {
    for name in &measurements(analysis) {
        analysis.settings.steps.get(name).inspect(|step| words.flag("per", &[name, &step.text()]));
    }
}

fn bandwidths(analysis: &Analysis, words: &mut Words) {
    let (study, settings, chosen) =
        (analysis.study(), &analysis.settings.bandwidths, &analysis.chosen_bandwidths);
    let Some(first) = chosen.first() else { return };
    // Numbers are the plainest way to say it, but they would lose what a search warns of.
    if settings.is_by_hand() && chosen.iter().all(|group| group.rule.selector == Selector::Amise) {
        for group in chosen {
            words.flag("bandwidth", &[&list(group.widths.iter().copied().map(exact))]);
        }
        return;
    }
    words.flag("bandwidth", &[&serde_name(first.rule.selector)]);
    first.rule.common.then(|| words.flag("common", &[]));
    for (group, own) in chosen.iter().enumerate() {
        let (key, Rule { selector, common }) = (analysis.group_key(group), own.rule);
        if own.rule != first.rule {
            words.flag("rule", &[key, &(serde_name(selector) + if common { ",common" } else { "" })]);
        }
        for name in study.names(study.smoothed()) {
            settings.fixed_at(key, &name).inspect(|&width| words.flag("fix", &[key, &name, &exact(width)]));
        }
    }
    settings.linked.then(|| words.flag("link", &[]));
}

fn boxes(analysis: &Analysis, words: &mut Words) {
    if analysis.study().response.is_some() {
        analysis.settings.boxes.iter().flatten().for_each(|bounds| words.flag("box", &[bounds]));
    }
}

fn curves(analysis: &Analysis, words: &mut Words) {
    let (settings, study) = (analysis.settings, analysis.study());
    if analysis.along() + 1 < study.covariates.len() {
        words.flag("along", &[study.name(analysis.along())]);
    }
    let response = study.response.as_ref().map(|response| &response.name);
    let measured = study.variables().filter_map(|variable| Some(&study.measurement(variable)?.name));
    for name in measured.filter(|&name| Some(name) != response) {
        settings.held.get(name).inspect(|&&value| words.flag("hold", &[name, &exact(value)]));
    }
    if let Some([name, level]) = level_of_curves(analysis) {
        words.flag("at-level", &[name, level]);
    }
}

/// The chosen category and level, if the study has them and has curves.
pub(super) fn level_of_curves<'a>(analysis: &Analysis<'a>) -> Option<&'a [String; 2]> {
    let (study, chosen) = (analysis.study(), analysis.settings.level.as_ref()?);
    let category = study.category(study.variable_named(&chosen[0])?)?;
    (analysis.has_curves() && category.levels.contains(&chosen[1])).then_some(chosen)
}

fn scalars(analysis: &Analysis, words: &mut Words) {
    let settings = analysis.settings;
    let has_bootstrap = has_bootstrap(analysis);
    if has_bootstrap {
        words.flag("bootstrap", &[&settings.draws.to_string()]);
    }
    for scalar in Scalar::ALL {
        let (Some((flag, _)), value) = (scalar.entry().flag, scalar.get(settings)) else { continue };
        // A bootstrap's seed is always stated, since its numbers mean nothing without it.
        if value != scalar.get(&Settings::default()) || (scalar == Scalar::Seed && has_bootstrap) {
            words.flag(flag, &Vec::from_iter((!scalar.is_switch()).then_some(value.as_str())));
        }
    }
}
