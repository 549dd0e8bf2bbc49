//! The flags of `tiltlab fit` as settings.

use super::arguments::FitFlags;
use super::files::{load, read_options};
use super::messages::Stop;
use super::values::{each, lists, named, spelled, variable};
use super::{answers, categories, terms};
use crate::input::sample::Sample;
use crate::model::study::Study;
use crate::results::engine::Engine;
use crate::settings::{Data, DataFile, Defaults, FileRole, NewColumn, Settings, parse_number};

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
    if files.len() == 1 && flags.group.is_none() && flags.answers.design.table.is_empty() {
        return Err(format!(
            "{} is only one group. Give a second file, or name a column of groups with --group.",
            files[0].name
        ));
    }
    Ok(files)
}

fn data(flags: &FitFlags, engine: &mut Engine) -> Result<Data, String> {
    let new_column = |[name, formula]: &[String; 2]| match name.trim() {
        "" => Err(format!("--column: “{formula}” needs a name.")),
        name => Ok(NewColumn { name: name.into(), formula: formula.clone() }),
    };
    Ok(Data {
        files: files(flags, engine)?,
        group_column: flags.group.clone(),
        left_out: flags.leave_out.clone(),
        adjust: lists(&flags.adjust),
        new_columns: each(&flags.column).iter().map(new_column).collect::<Result<_, _>>()?,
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
pub fn settings(flags: &FitFlags, engine: &mut Engine) -> Result<Settings, Stop> {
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
    answers::set(&flags.answers, &mut settings, engine)?;
    let sample = engine.input.run(&settings, &mut |_, _| {}).1?;
    set_by_name(flags, &mut settings, &sample)?;
    Ok(settings)
}
