//! The flags that can answer a question, applied to the settings of `fit` or of a saved analysis.

use std::path::{Path, PathBuf};

use super::arguments::{AnswerFlags, DesignFlags};
use super::categories;
use super::values::{each, list, lists};
use crate::engine::Engine;
use crate::input::inputs::Inputs;
use crate::input::proposal::Candidates;
use crate::settings::{Data, DesignKind, DesignPart, Settings, StudyDesign};
use crate::text::listed;

/// Leaves alone what no flag names. `paths` are the files as they were typed, if they were.
pub fn set(
    flags: &AnswerFlags,
    paths: &[PathBuf],
    settings: &mut Settings,
    engine: &mut Engine,
) -> Result<(), String> {
    let data = &mut settings.data;
    for [number, key, value] in each(&flags.read_file) {
        data.change_reading(place_of(number, data)?, |options| options.add(key, value));
    }
    for [number, variable, column] in each(&flags.pair) {
        let file = place_of(number, data)?;
        data.files[file].pairs.insert(variable.clone(), column.clone());
    }
    set_design(&flags.design, data)?;
    if !flags.design.table.is_empty() {
        require_whole_names(&flags.design.table, &engine.input.run(settings, &mut |_, _| {}).0)?;
    }
    if settings.data.study_files().count() == 1 && !settings.data.has_groups_within_files() {
        let inputs = engine.input.run(settings, &mut |_, _| {}).0;
        if inputs.columns.is_some() {
            *settings = inputs.as_table(settings).ok_or_else(|| only_one_group(&settings.data, &inputs))?;
        }
    }
    let data = &mut settings.data;
    if let Some(reference) = &flags.reference {
        let by_path = paths.iter().position(|path| path == Path::new(reference));
        let file = by_path.or_else(|| data.files.iter().position(|file| file.name == *reference));
        match file.filter(|_| !data.has_groups_within_files()) {
            Some(file) => data.take_as_controls(file),
            None => data.reference = Some(reference.clone()),
        }
    }
    flags.keep.iter().for_each(|keep| data.keep.clone_from(keep));
    flags.vars.iter().for_each(|names| data.variables = list(names));
    if !flags.exposure.is_empty() {
        data.exposures = lists(&flags.exposure);
    }
    data.by = flags.by.clone().or(data.by.take());
    categories::set(&flags.categories, settings, engine)
}

/// A heading that several columns share would count only the first one's subjects.
fn require_whole_names(names: &[String], inputs: &Inputs) -> Result<(), String> {
    for file in inputs.columns.iter().flat_map(|columns| &columns.files) {
        for name in names.iter().filter(|name| file.find(name).is_some_and(|own| own.is_also_called(name))) {
            let sharing =
                Vec::from_iter(file.table.columns.iter().filter(|column| column.is_also_called(name)));
            if sharing.len() > 1 {
                return Err(format!(
                    "--table: “{name}” heads several columns: {}. Name one of them, or put the strata one below another.",
                    listed(sharing.iter().map(|column| &column.name))
                ));
            }
        }
    }
    Ok(())
}

fn only_one_group(data: &Data, inputs: &Inputs) -> String {
    if let Some([first, second]) = inputs.candidates().and_then(Candidates::two_counts) {
        return format!(
            "The table's headings do not say who is a case. If “{first}” counts the cases and “{second}” the controls, add --table with those two names, in that order."
        );
    }
    format!(
        "{} is only one group. Give a second file, or name a column of groups with --group, or a table's two columns of counts with --table.",
        String::from_iter(data.study_files().map(|file| file.name.as_str()))
    )
}

fn place_of(number: &str, data: &Data) -> Result<usize, String> {
    let count = data.files.len();
    let place = number.parse::<usize>().ok().filter(|number| (1..=count).contains(number));
    place
        .map(|number| number - 1)
        .ok_or(format!("There is no file number “{number}”: they run from 1 to {count}."))
}

fn set_design(flags: &DesignFlags, data: &mut Data) -> Result<(), String> {
    if data.group_column.is_some() && !flags.table.is_empty() {
        return Err("--table makes its two columns the groups, so it cannot go with --group.".into());
    }
    let stated = design(flags)?;
    if stated.kind == data.design.kind {
        data.design.columns.extend(stated.columns);
    } else if stated.kind != DesignKind::Independent {
        data.design = stated;
    }
    data.independent |= flags.independent;
    Ok(())
}

fn design(flags: &DesignFlags) -> Result<StudyDesign, String> {
    let columns = [
        ("matched", DesignKind::Matched, DesignPart::Sets, flags.matched.as_ref()),
        ("counts", DesignKind::Counts, DesignPart::Counts, flags.counts.as_ref()),
        ("table", DesignKind::Table, DesignPart::Cases, flags.table.first()),
        ("table", DesignKind::Table, DesignPart::Controls, flags.table.last()),
        ("weights", DesignKind::Survey, DesignPart::Weights, flags.weights.as_ref()),
        ("strata", DesignKind::Survey, DesignPart::Strata, flags.strata.as_ref()),
        ("clusters", DesignKind::Survey, DesignPart::Clusters, flags.clusters.as_ref()),
    ];
    let (mut design, mut earlier_flag) = (StudyDesign::default(), None);
    for (flag, kind, part, column) in columns {
        let Some(column) = column else { continue };
        if let Some(earlier) = earlier_flag.filter(|_| design.kind != kind) {
            return Err(format!(
                "--{earlier} and --{flag} belong to different designs, and a study has one."
            ));
        }
        (design.kind, earlier_flag) = (kind, Some(flag));
        design.columns.insert(part, column.clone());
    }
    Ok(design)
}
