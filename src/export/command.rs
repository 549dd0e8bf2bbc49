//! The `tiltlab` command that repeats an analysis, for a POSIX shell.

use super::saved::SAVED_FILE;
use crate::model::terms::basis::Basis;
use crate::results::analysis::Analysis;
use crate::settings::{FileRole, Scalar, Settings};
use crate::text::{exact, serde_name};

fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-.,/:+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// As one CSV record, which is how the command line reads a list.
fn list(items: impl IntoIterator<Item = String>) -> String {
    let item = |item: String| {
        if item.contains([',', '"']) { format!("\"{}\"", item.replace('"', "\"\"")) } else { item }
    };
    Vec::from_iter(items.into_iter().map(item)).join(",")
}

/// The words after `tiltlab fit`.
struct Words(Vec<String>);

impl Words {
    fn flag(&mut self, name: &str, values: &[&str]) {
        self.0.push(format!("--{name}"));
        self.0.extend(values.iter().map(|&value| value.to_owned()));
    }
}

pub fn command(analysis: &Analysis) -> String {
    let data = &analysis.settings.data;
    if data.simulation.is_some() {
        return format!("tiltlab run {SAVED_FILE}");
    }
    let path = |name: &String| if name.starts_with('-') { format!("./{name}") } else { name.clone() };
    let mut words = Words(data.study_files().map(|file| path(&file.name)).collect());
    for add in [variables, files, groups, terms, smoothing, scalars] {
        add(analysis, &mut words);
    }
    words.0.iter().fold("tiltlab fit".into(), |line, word| format!("{line} {}", quoted(word)))
}

// Settings remember groups and variables that are no longer in the study, which the command would refuse.
// So each part goes through the study's own.

fn variables(analysis: &Analysis, words: &mut Words) {
    let (study, data) = (analysis.study(), &analysis.settings.data);
    if study.response.is_some() {
        words.flag("vars", &[&list(study.names(study.smoothed()))]);
    }
    for name in study.names(study.variables()) {
        data.units.get(&name).inspect(|unit| words.flag("unit", &[&name, unit]));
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
    if data.group_column.is_some() || data.reference.is_some() {
        words.flag("reference", &[analysis.group_key(analysis.study().reference())]);
    }
    data.left_out.iter().for_each(|group| words.flag("leave-out", &[group]));
    for key in analysis.groups().map(|group| analysis.group_key(group)) {
        data.names.get(key).inspect(|name| words.flag("name", &[key, name]));
    }
    if !data.keep.is_empty() {
        words.flag("keep", &[&data.keep]);
    }
}

fn terms(analysis: &Analysis, words: &mut Words) {
    match &analysis.settings.basis {
        Basis::Linear => {}
        Basis::Terms(_) => {
            let terms = analysis.model().tilt.specification.terms.iter();
            words.flag("terms", &[&list(terms.map(|term| term.named(analysis.study()).formula()))]);
        }
        named => words.flag("basis", &[&serde_name(named)]),
    }
}

fn smoothing(analysis: &Analysis, words: &mut Words) {
    let (settings, study) = (analysis.settings, analysis.study());
    let Some(first) = analysis.chosen_bandwidths.first() else { return };
    let bandwidths = &settings.bandwidths;
    if bandwidths.is_by_hand() || bandwidths.linked || !bandwidths.rule_by_group.is_empty() {
        for group in &analysis.chosen_bandwidths {
            words.flag("bandwidth", &[&list(group.widths.iter().copied().map(exact))]);
        }
    } else {
        words.flag("bandwidth", &[&serde_name(first.rule.selector)]);
        first.rule.common.then(|| words.flag("common", &[]));
    }
    if analysis.along() + 1 < study.covariates.len() {
        words.flag("along", &[study.name(analysis.along())]);
    }
    for covariate in &study.covariates {
        settings
            .held
            .get(&covariate.name)
            .inspect(|&&value| words.flag("hold", &[&covariate.name, &exact(value)]));
    }
    settings.boxes.iter().flatten().for_each(|bounds| words.flag("box", &[bounds]));
}

fn scalars(analysis: &Analysis, words: &mut Words) {
    let settings = analysis.settings;
    if settings.bootstrap {
        words.flag("bootstrap", &[&settings.draws.to_string()]);
    }
    for scalar in Scalar::ALL {
        let (Some((flag, _)), value) = (scalar.entry().flag, scalar.get(settings)) else { continue };
        // A bootstrap's seed is always stated, since its numbers mean nothing without it.
        if value != scalar.get(&Settings::default()) || (scalar == Scalar::Seed && settings.bootstrap) {
            words.flag(flag, &Vec::from_iter((!scalar.is_switch()).then_some(value.as_str())));
        }
    }
}
