//! Where today's reader takes another reading than the old one did, the options that ask for the old one.

use crate::input::file_store::FileStore;
use crate::input::formula::Use;
use crate::input::inputs::Inputs;
use crate::input::read_file::ReadFile;
use crate::input::{stray_bytes, usage};
use crate::settings::{Data, Settings};
use crate::table::Column;

type InputsOf<'a> = &'a mut dyn FnMut(&Settings) -> Inputs;

/// Those that the old reader found by rules of its own.
const ENCODINGS: [&str; 4] = ["windows-1252", "UTF-8", "UTF-16LE", "UTF-16BE"];

/// The columns that `data` names, each with the labels that it names in them.
fn named(data: &Data) -> Vec<(&String, Vec<&String>)> {
    let plain = data.variables.iter().chain(&data.adjust).chain(data.design.used().map(|(_, name)| name));
    let mut named = Vec::from_iter(
        plain.map(|name| (name, data.levels.get(name).iter().flat_map(|levels| &levels.order).collect())),
    );
    named.extend(
        data.group_column.iter().map(|name| (name, data.reference.iter().chain(&data.left_out).collect())),
    );
    named
}

/// How many of the names that the settings need a file lacks. An unreadable file lacks the most.
fn lacking(file: Option<ReadFile>, data: &Data) -> usize {
    let Some(file) = file else { return usize::MAX };
    let in_column = |(name, labels): (&String, Vec<&String>)| {
        let Some(column) = file.find(name) else { return 1 + labels.len() };
        let foreign = Vec::from_iter(labels.into_iter().filter(|label| !label.is_ascii()));
        let own = (!foreign.is_empty()).then(|| column.levels(usize::MAX)).flatten();
        foreign.iter().filter(|label| own.as_ref().is_none_or(|own| !own.labels.contains(label))).count()
    };
    named(data).into_iter().map(in_column).sum()
}

pub fn keep_stray_bytes(settings: &mut Settings, store: &FileStore) {
    for file in settings.data.files.iter_mut().filter(|file| file.options.get("encoding").is_none()) {
        if file
            .content
            .as_ref()
            .and_then(|content| store.bytes(content))
            .is_some_and(stray_bytes::were_mended)
        {
            file.options.set("strays", "western");
        }
    }
}

/// The old reader took a printed table's rows as they stood, and each word of a header with spaces as a name.
pub fn keep_layouts(settings: &mut Settings, inputs_of: InputsOf) {
    let inputs = inputs_of(settings);
    for (file, reading) in settings.data.files.iter_mut().zip(&inputs.readings) {
        for (key, as_it_was) in [("printed", "no"), ("first-name", "split")] {
            let applies = match reading {
                Some(Ok(table)) => table.chosen(key).is_some(),
                Some(Err(error)) => error.fixes.iter().any(|fix| fix.key == key),
                None => false,
            };
            if applies {
                file.options.set(key, as_it_was);
            }
        }
    }
}

/// The encodings to try, each with whether the names were garbled first, as those of a SAS file could be.
fn trials(file: Option<ReadFile>) -> Vec<(String, bool)> {
    let mut trials = Vec::from(ENCODINGS.map(|encoding| (encoding.to_owned(), false)));
    let choices = file.iter().filter(|file| !file.table.is_text).flat_map(|file| &file.table.choices);
    let menu = choices.filter(|choice| choice.key == "encoding").flat_map(|choice| &choice.options);
    trials.extend(menu.map(|(encoding, _)| (encoding.clone(), true)));
    trials
}

/// Gives each file an encoding under which it has the saved names, if today's guess does not.
pub fn find_encodings(settings: &mut Settings, inputs_of: InputsOf) {
    for index in 0..settings.data.files.len() {
        let file = &settings.data.files[index];
        if file.content.is_none() || file.options.get("encoding").is_some() {
            continue;
        }
        let mut read = |settings: &Settings| inputs_of(settings).read_file(&settings.data, index);
        let (before, today) = (settings.clone(), read(settings));
        let mut fewest = lacking(today.clone(), &before.data);
        for (encoding, is_garbled) in trials(today) {
            if fewest == 0 {
                break;
            }
            let mut trial = before.clone();
            let options = &mut trial.data.files[index].options;
            options.set("encoding", &encoding);
            options.set("names", if is_garbled { "garbled" } else { "" });
            let lacking = lacking(read(&trial), &before.data);
            if lacking < fewest {
                (*settings, fewest) = (trial, lacking);
            }
        }
    }
}

/// For headings, floats, percentages, codes with an empty label, and labels.
pub fn keep_as_they_were(settings: &mut Settings, inputs_of: InputsOf) {
    keep_headings(settings, inputs_of);
    let inputs = inputs_of(settings);
    let Some(columns) = &inputs.columns else { return };
    let uses = usage::of(columns, &inputs.data, &inputs.variables);
    let mut by_value = settings.clone();
    for (file, used) in columns.files.iter().flat_map(|file| uses.iter().map(move |used| (file, used))) {
        let Some(column) = file.find(&used.name) else { continue };
        let options = &mut settings.data.files[file.index].options;
        if file.table.chosen("floats").is_some() {
            options.set("floats", "stored");
        }
        if column.is_fraction && columns.unit(&used.name) == Some("%") {
            options.set(&column.key("percents"), "stored");
        }
        if has_empty_label(column) {
            options.set(&column.key("kind"), "number");
        }
        if used.read_as == Use::Labels {
            by_value.data.files[file.index].options.set(&column.key("labels"), "numbers");
        }
    }
    let Some(former) = inputs_of(&by_value).columns else { return };
    for name in uses.iter().filter(|used| used.read_as == Use::Labels).map(|used| &used.name) {
        let [now, then] = [columns, &former]
            .map(|columns| columns.all_labels(name).ok().map(|labels| (labels.names, labels.codes)));
        for (file, column) in columns.in_files(name).filter(|_| now != then) {
            settings.data.files[file.index].options.set(&column.key("labels"), "numbers");
        }
    }
}

/// A survey's row of question types now joins the names. The saved names are then only their first parts.
fn keep_headings(settings: &mut Settings, inputs_of: InputsOf) {
    let inputs = inputs_of(settings);
    for file in inputs.columns.iter().flat_map(|columns| &columns.files) {
        let is_first_part = |name: &String| {
            file.find(name).is_some_and(|column| column.name.starts_with(&format!("{name} ")))
        };
        if settings.data.variables.iter().chain(&settings.data.adjust).any(is_first_part)
            && file.file.options.get("name-rows").is_none()
        {
            settings.data.files[file.index].options.set("name-rows", "1");
        }
    }
}

/// Whether numbers are a category only because a label that is empty now counts as one.
fn has_empty_label(column: &Column) -> bool {
    let is_category =
        column.numbers().is_none() && column.has_value_labels() && column.option("kind").is_none();
    is_category
        && column.levels(usize::MAX).is_some_and(|levels| {
            let unlabelled =
                || levels.labels.iter().zip(&levels.codes_as_written).filter(|(_, code)| code.is_none());
            unlabelled().next().is_some() && unlabelled().all(|(code, _)| code.parse::<f64>().is_ok())
        })
}
