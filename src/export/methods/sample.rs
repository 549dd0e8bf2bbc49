//! The sentences about who was studied, how they were sampled, and who was left out.

use std::collections::BTreeMap;

use super::sources::VOULGARAKI;
use crate::analysis::Analysis;
use crate::input::sample::GroupAccount;
use crate::input::usage;
use crate::input::wording::{column_label, group_column_label, rows_kept};
use crate::results::labels::{group_in_prose, title};
use crate::settings::{DesignKind, DesignPart};
use crate::table::Statement;
use crate::text::{count, counted, listed, quoted};

/// They open the paragraph.
pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let study = analysis.study();
    let size = |group: usize| {
        format!("{} (n = {})", group_name(analysis, group), count(analysis.sample().groups[group].used))
    };
    let column = group_column_label(analysis.settings, &analysis.inputs);
    let groups = column.map_or(String::new(), |column| format!("the groups of {column}, "));
    let called = |group: usize, noun| {
        format!("{} ({})", counted(analysis.sample().groups[group].used, noun), group_name(analysis, group))
    };
    let subjects = if column.is_some() && analysis.groups().len() == 2 && analysis.group_label(0) == "Cases" {
        format!("{} and {}", called(0, "case"), called(1, "control"))
    } else {
        let reference = group_name(analysis, study.reference());
        format!("{groups}{}, with {reference} as the reference", listed(analysis.groups().map(size)))
    };
    let mut sentences = vec![format!("We fitted {} in {subjects}.", model(analysis))];
    sentences.extend(design(analysis));
    sentences.extend(readings(analysis));
    sentences.extend(restrictions(analysis));
    sentences.push(losses(analysis));
    let new_columns = &analysis.settings.data.new_columns;
    if !new_columns.is_empty() {
        let definitions = new_columns.iter().map(|column| {
            format!(
                "{} as {}",
                column_label(analysis.settings, &analysis.inputs, &column.name),
                column.formula
            )
        });
        sentences.push(format!("We computed {}.", listed(definitions)));
    }
    sentences
}

/// With nothing smoothed, the model is the regression that its readers know.
fn model(analysis: &Analysis) -> String {
    let (study, exposure) = (analysis.study(), analysis.exposure());
    let titles = |variables: &mut dyn Iterator<Item = usize>| {
        listed(variables.map(|variable| title(analysis, variable)))
    };
    if study.response.is_some() {
        return format!(
            "a semiparametric density ratio model ({VOULGARAKI}) to {}",
            titles(&mut study.variables())
        );
    }
    let variables =
        match (exposure, titles(&mut study.variables().filter(|&variable| Some(variable) != exposure))) {
            (Some(exposure), others) if others.is_empty() => title(analysis, exposure),
            (Some(exposure), others) => format!("{}, adjusted for {others},", title(analysis, exposure)),
            (None, all) => all,
        };
    format!("a {} of case status on {variables}", regression(analysis))
}

fn regression(analysis: &Analysis) -> String {
    let kinds = [
        (analysis.study().is_matched(), "conditional "),
        (analysis.study().survey().is_some(), "survey-weighted "),
        (analysis.groups().len() > 2, "multinomial "),
    ];
    String::from_iter(kinds.into_iter().filter(|(applies, _)| *applies).map(|(_, kind)| kind))
        + "logistic regression"
}

/// A label such as "no" needs quotation marks to read as a name.
pub fn group_name(analysis: &Analysis, group: usize) -> String {
    let name = group_in_prose(analysis, group);
    if analysis.settings.data.group_column.is_some() { format!("“{name}”") } else { name }
}

fn design(analysis: &Analysis) -> Option<String> {
    let (study, design) = (analysis.study(), &analysis.settings.data.design);
    let named = |column: &str| quoted(column_label(analysis.settings, &analysis.inputs, column));
    let columns = listed(design.used().map(|(_, column)| named(column)));
    Some(match design.kind {
        DesignKind::Independent => "Subjects were taken to be independent.".into(),
        DesignKind::Matched => {
            format!(
                "The subjects were matched in {}, as given by {columns}.",
                counted(study.usable_sets().count(), "set")
            )
        }
        DesignKind::Counts | DesignKind::Table => {
            format!("The data were tabulated, with the numbers of subjects in {columns}.")
        }
        DesignKind::Survey => {
            let survey = study.survey()?;
            let strata = survey.strata();
            let clusters: usize = strata.iter().map(|stratum| stratum.clusters.len()).sum();
            let part = |part, what: String| Some(format!("{what} ({})", named(design.column(part)?)));
            let parts = [
                part(DesignPart::Weights, "sampling weights".into()),
                part(
                    DesignPart::Strata,
                    format!(
                        "{} {}",
                        count(strata.len()),
                        if strata.len() == 1 { "stratum" } else { "strata" }
                    ),
                ),
                part(DesignPart::Clusters, counted(clusters, "cluster")),
            ];
            format!(
                "The analysis allowed for the survey's {}, taking the sampling as with replacement. Subjects who were left out kept their place in the design.",
                listed(parts.into_iter().flatten())
            )
        }
    })
}

/// The answers that decide about the data in use. One that holds for only some of the files names them.
fn readings(analysis: &Analysis) -> Vec<String> {
    let inputs = &analysis.inputs;
    let Some(columns) = &inputs.columns else { return Vec::new() };
    let uses = usage::of(columns, &inputs.data, &inputs.variables);
    let mut files_by_text = BTreeMap::<String, Vec<&str>>::new();
    for file in &columns.files {
        let is_used = |name: &str| {
            let own = file.find(name).map(|column| &column.name);
            uses.iter().any(|used| file.find(&used.name).map(|column| &column.name) == own)
        };
        for (key, value) in file.file.options.iter() {
            let Statement { text, is_method } = Statement::of(key, value);
            if is_method && key.split_once(':').is_none_or(|(_, column)| is_used(column)) {
                files_by_text.entry(text).or_default().push(file.file.base_name());
            }
        }
    }
    let sentence = |(text, files): (String, Vec<&str>)| {
        if files.len() == columns.files.len() {
            text
        } else {
            format!("{} ({}).", text.trim_end_matches('.'), listed(files))
        }
    };
    files_by_text.into_iter().map(sentence).collect()
}

fn restrictions(analysis: &Analysis) -> Vec<String> {
    let (data, mut sentences) = (&analysis.settings.data, Vec::new());
    if !data.keep.is_empty() {
        let outside = counted(analysis.sample().groups.iter().map(|group| group.filtered).sum(), "subject");
        let kept = rows_kept(analysis.settings, &analysis.inputs);
        sentences.push(format!("The analysis was restricted to {kept}, which left out {outside}."));
    }
    if !data.left_out.is_empty() {
        let groups = data.left_out.iter().map(|group| format!("the group “{group}”"));
        sentences.push(format!("We left out {}.", listed(groups)));
    }
    sentences
}

/// Such as "12 subjects with a missing value (5 in Cases and 7 in Controls)". None if there are none.
fn lost(analysis: &Analysis, cause: &str, part: fn(&GroupAccount) -> usize) -> Option<String> {
    let by_group = Vec::from_iter(analysis.sample().groups.iter().map(part));
    let total: usize = by_group.iter().sum();
    let shares = analysis
        .groups()
        .map(|group| format!("{} in {}", count(by_group[group]), group_name(analysis, group)));
    (total > 0).then(|| format!("{} {cause} ({})", counted(total, "subject"), listed(shares)))
}

fn losses(analysis: &Analysis) -> String {
    let unlabelled = analysis.sample().unlabelled;
    let losses = [
        (unlabelled > 0).then(|| format!("{} without a group", counted(unlabelled, "subject"))),
        lost(analysis, "with a missing value in these variables", |group| group.incomplete),
        lost(analysis, analysis.settings.data.design.kind.why_unusable(), |group| group.unusable),
    ];
    match listed(losses.into_iter().flatten()).as_str() {
        "" => "No subject was excluded for a missing value.".into(),
        losses => format!("We excluded {losses}; nothing was imputed."),
    }
}
