//! The flags of `tiltlab fit` as settings.

use super::arguments::FitFlags;
use super::files::{load, read_options};
use super::messages::Stop;
use super::values::{each, group, lists, named, spelled, variable};
use super::{answers, bandwidths, categories, terms};
use crate::engine::Engine;
use crate::export::drop_folders;
use crate::input::inputs::Inputs;
use crate::input::sample::Sample;
use crate::model::study::Study;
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
    drop_folders(&mut files);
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
fn set_by_name(
    flags: &FitFlags,
    settings: &mut Settings,
    inputs: &Inputs,
    sample: &Sample,
) -> Result<(), String> {
    let (study, groups) =
        (&sample.study, Vec::from_iter(sample.groups.iter().map(|group| group.key.clone())));
    let variables = inputs.all_variables();
    terms::set(flags, settings, study, &variables)?;
    bandwidths::set(flags, settings, &study.names(study.smoothed()), &groups)?;
    set_curves(flags, settings, study)?;
    for [name, unit] in each(&flags.unit) {
        settings.data.units.insert(variable("unit", name, &variables)?.name.clone(), unit.clone());
    }
    for [key, name] in each(&flags.name) {
        settings.data.names.insert(group("name", key, &groups)?, name.clone());
    }
    Ok(())
}

/// Also hands the files to the engine.
pub fn settings(flags: &FitFlags, engine: &mut Engine) -> Result<Settings, Stop> {
    let unknown_basis = || {
        format!(
            "--basis: “{}” is not auto, linear, quadratic, log, spline, flexible, crossing or second-order.",
            flags.basis
        )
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
    answers::set(&flags.answers, &flags.files, &mut settings, engine)?;
    let (inputs, sample) = engine.input.run(&settings, &mut |_, _| {});
    set_by_name(flags, &mut settings, &inputs, &*sample?)?;
    let columns = inputs.columns.map(|columns| columns.names()).unwrap_or_default();
    for [name, label] in each(&flags.label) {
        let column = spelled(name, &columns).ok_or(format!("--label: there is no column “{name}”."))?;
        settings.view.labels.insert(column, label.clone());
    }
    Ok(settings)
}
