//! The flags of `tiltlab fit` as settings.

use super::arguments::{DesignFlags, FitFlags};
use super::files::{load, read_options};
use super::messages::with_flags;
use super::values::{each, list, lists, named, spelled, variable};
use super::{categories, terms};
use crate::input::sample::Sample;
use crate::model::study::Study;
use crate::results::engine::Engine;
use crate::settings::{
    Data, DataFile, Defaults, DesignKind, DesignPart, FileRole, NewColumn, Settings, StudyDesign,
    parse_number,
};

fn numbered<'a>(files: &'a mut [DataFile], number: &str) -> Result<&'a mut DataFile, String> {
    let count = files.len();
    let index = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    index
        .and_then(|index| files.get_mut(index))
        .ok_or(format!("There is no file number “{number}”: they run from 1 to {count}."))
}

fn files(flags: &FitFlags, engine: &mut Engine) -> Result<Vec<DataFile>, String> {
    let options = read_options(flags.sheet.as_deref(), &flags.read)?;
    let mut files = Vec::new();
    for (index, path) in flags.files.iter().enumerate() {
        let holds_controls = index > 0 && flags.files.len() - index <= flags.controls;
        files.push(DataFile {
            name: path.display().to_string(),
            role: if holds_controls { FileRole::Controls } else { FileRole::Cases },
            content: Some(engine.input.files.add(load(path)?)),
            options: options.clone(),
            ..DataFile::default()
        });
    }
    if files.len() == 1 && flags.group.is_none() && flags.design.table.is_empty() {
        return Err(format!(
            "{} is only one group. Give a second file, or name a column of groups with --group.",
            files[0].name
        ));
    }
    for [number, key, value] in each(&flags.read_file) {
        numbered(&mut files, number)?.options.set(key, value);
    }
    for [number, variable, column] in each(&flags.pair) {
        numbered(&mut files, number)?.pairs.insert(variable.clone(), column.clone());
    }
    Ok(files)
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

fn data(flags: &FitFlags, engine: &mut Engine) -> Result<Data, String> {
    if flags.group.is_some() && !flags.design.table.is_empty() {
        return Err("--table makes its two columns the groups, so it cannot go with --group.".into());
    }
    let new_column = |[name, formula]: &[String; 2]| match name.trim() {
        "" => Err(format!("--column: “{formula}” needs a name.")),
        name => Ok(NewColumn { name: name.into(), formula: formula.clone() }),
    };
    Ok(Data {
        files: files(flags, engine)?,
        group_column: flags.group.clone(),
        reference: flags.reference.clone(),
        left_out: flags.leave_out.clone(),
        keep: flags.keep.clone().unwrap_or_default(),
        variables: flags.vars.as_deref().map(list).unwrap_or_default(),
        adjust: lists(&flags.adjust),
        new_columns: each(&flags.column).iter().map(new_column).collect::<Result<_, _>>()?,
        design: design(&flags.design)?,
        defaults: Defaults::Guess,
        ..Data::default()
    })
}

fn set_bandwidths(
    flags: &FitFlags,
    settings: &mut Settings,
    variables: &[String],
    groups: &[String],
) -> Result<(), String> {
    settings.bandwidths.rule.common = flags.common;
    if let [only] = &flags.bandwidth[..]
        && let Some(selector) = named(only)
    {
        settings.bandwidths.rule.selector = selector;
        return Ok(());
    }
    let times = flags.bandwidth.len();
    if times > 1 && times != groups.len() {
        return Err(format!(
            "--bandwidth is given {times} times. Give it once, or once for each of {}.",
            groups.join(", ")
        ));
    }
    for (text, group) in flags.bandwidth.iter().zip(groups) {
        let unusable = || {
            let each =
                if variables.is_empty() { "the smoothed variables".into() } else { variables.join(", ") };
            format!(
                "--bandwidth: “{text}” is not amise, cv, cv-simple, held-out, or one number for each of {each}."
            )
        };
        let mut widths =
            text.split(',').map(parse_number).collect::<Option<Vec<f64>>>().ok_or_else(unusable)?;
        if flags.common && widths.len() == 1 {
            widths = widths.repeat(variables.len());
        }
        if widths.len() != variables.len() {
            return Err(unusable());
        }
        for (variable, width) in variables.iter().zip(widths) {
            settings.bandwidths.fix((times > 1).then_some(group), variable, Some(width));
        }
    }
    Ok(())
}

fn set_curves(flags: &FitFlags, settings: &mut Settings, study: &Study) -> Result<(), String> {
    let mut names = study.names(study.covariate_numbers());
    if let Some(name) = &flags.along {
        settings.axis = Some(spelled(name, &names).ok_or(format!("“{name}” is not one of the covariates."))?);
    }
    let measured = study.adjustment_numbers().filter_map(|variable| study.measurement(variable));
    names.extend(measured.map(|measurement| measurement.name.clone()));
    for [name, value] in each(&flags.hold) {
        let value = parse_number(value).ok_or(format!("--hold: “{value}” is not a number."))?;
        let unknown = || format!("“{name}” is not one of the covariates or measured adjustment variables.");
        settings.held.insert(spelled(name, &names).ok_or_else(unknown)?, value);
    }
    if let [name, level] = &flags.at_level[..] {
        settings.level = Some(categories::level_of_curves(name, level, study)?);
    }
    Ok(())
}

/// The flags that are keyed by names, which must be spelled as the files spell them.
fn set_by_name(flags: &FitFlags, settings: &mut Settings, sample: &Sample) -> Result<(), String> {
    let (study, groups) =
        (&sample.study, Vec::from_iter(sample.groups.iter().map(|group| group.key.clone())));
    terms::set(flags, settings, study)?;
    set_bandwidths(flags, settings, &study.names(study.smoothed()), &groups)?;
    set_curves(flags, settings, study)?;
    for [name, unit] in each(&flags.unit) {
        settings.data.units.insert(study.name(variable("unit", name, study)?).into(), unit.clone());
    }
    for [group, name] in each(&flags.name) {
        let unknown = || format!("--name: there is no group “{group}” among {}.", groups.join(", "));
        settings.data.names.insert(spelled(group, &groups).ok_or_else(unknown)?, name.clone());
    }
    Ok(())
}

/// Also hands the files to the engine.
pub fn settings(flags: &FitFlags, engine: &mut Engine) -> Result<Settings, String> {
    let unknown_basis = || {
        format!("--basis: “{}” is not linear, quadratic, log, spline, crossing or second-order.", flags.basis)
    };
    let mut settings = Settings {
        data: data(flags, engine)?,
        basis: named(&flags.basis).ok_or_else(unknown_basis)?,
        bootstrap: flags.bootstrap.is_some(),
        boxes: (!flags.boxes.is_empty()).then(|| flags.boxes.clone()),
        ..Settings::default()
    };
    settings.draws = flags.bootstrap.unwrap_or(settings.draws);
    for (scalar, flag, text) in &flags.scalars.0 {
        scalar.set(&mut settings, text).map_err(|cause| format!("--{flag}: {cause}"))?;
    }
    categories::set(&flags.categories, &mut settings, engine)?;
    let (_, sample) = engine.input.run(&settings, &mut |_, _| {});
    set_by_name(flags, &mut settings, &*sample.map_err(|halt| with_flags(halt.into_message()))?)?;
    Ok(settings)
}
