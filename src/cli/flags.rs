//! The flags of `tiltlab fit` as settings.

use super::arguments::FitFlags;
use super::files::{load, read_options};
use crate::input::columns::position;
use crate::input::sample::Sample;
use crate::model::study::Study;
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::results::engine::Engine;
use crate::settings::{Data, DataFile, Defaults, FileRole, Settings, parse_number};

/// One CSV record, so that a name with a comma can be quoted.
fn list(text: &str) -> Vec<String> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(text.as_bytes());
    reader
        .records()
        .flatten()
        .flat_map(|record| record.iter().map(String::from).collect::<Vec<_>>())
        .collect()
}

/// The value of this name in the saved format.
fn named<T: serde::de::DeserializeOwned>(name: &str) -> Option<T> {
    serde_json::from_value(name.into()).ok()
}

/// The values of a flag that takes `N` at a time.
fn each<const N: usize>(words: &[String]) -> &[[String; N]] {
    words.as_chunks().0
}

fn spelled(name: &str, known: &[String]) -> Option<String> {
    position(known, name).map(|at| known[at].clone())
}

/// `flag`'s `name` as the study spells it.
fn variable(flag: &str, name: &str, study: &Study) -> Result<String, String> {
    spelled(name, &study.names(study.variables()))
        .ok_or(format!("--{flag}: “{name}” is not one of the variables."))
}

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
    if files.len() == 1 && flags.group.is_none() {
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

fn data(flags: &FitFlags, engine: &mut Engine) -> Result<Data, String> {
    Ok(Data {
        files: files(flags, engine)?,
        group_column: flags.group.clone(),
        reference: flags.reference.clone(),
        left_out: flags.leave_out.clone(),
        keep: flags.keep.clone().unwrap_or_default(),
        variables: flags.vars.as_deref().map(list).unwrap_or_default(),
        defaults: Defaults::Guess,
        ..Data::default()
    })
}

fn chosen_terms(text: &str, study: &Study) -> Result<Basis, String> {
    let both_ways = |term| match term {
        Term::Product(first, second) => [term, Term::Product(second, first)],
        _ => [term; 2],
    };
    let known: Vec<_> =
        Term::all(study).into_iter().flat_map(both_ways).map(|term| term.named(study)).collect();
    let term = |formula: String| {
        known.iter().find(|term| term.formula() == formula).cloned().ok_or(format!(
            "--terms: “{formula}” is not x, x^2, log(x), sqrt(x), spline(x) or x*y of the variables {}.",
            study.names(study.variables()).join(", ")
        ))
    };
    list(text).into_iter().map(term).collect::<Result<_, _>>().map(Basis::Terms)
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

/// The flags that are keyed by names, which must be spelled as the files spell them.
fn set_by_name(flags: &FitFlags, settings: &mut Settings, sample: &Sample) -> Result<(), String> {
    let (study, groups) =
        (&sample.study, Vec::from_iter(sample.groups.iter().map(|group| group.key.clone())));
    if let Some(text) = &flags.terms {
        settings.basis = chosen_terms(text, study)?;
    }
    set_bandwidths(flags, settings, &study.names(study.smoothed()), &groups)?;
    let covariate = |name: &str| {
        spelled(name, &study.names(study.covariate_numbers()))
            .ok_or(format!("“{name}” is not one of the covariates."))
    };
    settings.axis = flags.along.as_deref().map(covariate).transpose()?;
    for [name, value] in each(&flags.hold) {
        let value = parse_number(value).ok_or(format!("--hold: “{value}” is not a number."))?;
        settings.held.insert(covariate(name)?, value);
    }
    for [name, unit] in each(&flags.unit) {
        settings.data.units.insert(variable("unit", name, study)?, unit.clone());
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
    let (_, sample) = engine.input.run(&settings, &mut |_, _| {});
    set_by_name(flags, &mut settings, &*sample.map_err(|halt| halt.into_message().text)?)?;
    Ok(settings)
}
