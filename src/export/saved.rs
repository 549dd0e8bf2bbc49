//! The saved analysis. docs/saved-format.md describes it; a change there needs a new version and a migration.

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::file_names::drop_folders;
use crate::engine::Engine;
use crate::input::checksum::crc32;
use crate::input::file_store::FileStore;
use crate::input::inputs::Inputs;
use crate::input::levels::NamedLevels;
use crate::input::usage;
use crate::input::values::MAX_LABELS;
use crate::input::variables::{level_choices, outside_model};
use crate::settings::{Data, RecordedReading, Settings};

/// The name under which an analysis is saved.
pub const SAVED_FILE: &str = "analysis.tiltlab.json";
const FORMAT: &str = "tiltlab-analysis";
const VERSION: u64 = 3;

#[derive(Deserialize)]
struct Preamble {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    format: String,
    version: u64,
    made_by: String,
    settings: Settings,
    contents: Vec<SavedContent>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedContent {
    id: String,
    crc32: u32,
    base64: String,
}

/// The settings with their defaults written out, so that no later default can change what they mean.
/// Not so the held values: one that is chosen also moves the odds ratios, and one that is left alone does not.
fn resolved(engine: &mut Engine, settings: &Settings) -> Settings {
    let mut resolved = settings.clone();
    let inputs = match engine.run(settings, &mut |_, _| {}) {
        Ok(analysis) => {
            resolved.axis = analysis.has_curves().then(|| analysis.study().name(analysis.along()).into());
            analysis.inputs
        }
        Err(unfitted) => unfitted.inputs,
    };
    // A default that is in doubt must not come back as the user's choice.
    if inputs.doubts.is_empty() {
        resolved.data = inputs.resolved();
        write_out_levels(&mut resolved.data, &inputs);
        record_readings(&mut resolved.data, &inputs, &engine.input.files);
    }
    resolved
}

/// For the other exposures and the strata, and for a category with a level that no row of the study has. That level
/// keeps its place, even as the baseline, so that the warning about it stays.
fn write_out_levels(data: &mut Data, inputs: &Inputs) {
    let (Some(columns), Some(sample)) = (&inputs.columns, &inputs.sample) else { return };
    let outside = outside_model(columns, &inputs.data, &inputs.variables);
    let categories =
        outside.iter().filter(|variable| variable.levels.is_some()).map(|variable| &variable.name);
    for name in sample.lost_levels.iter().map(|lost| &lost.column).chain(categories) {
        let Ok(Some(labels)) = columns.labels(name, MAX_LABELS) else { continue };
        let mut choices = level_choices(columns, &inputs.data, name);
        let levels = NamedLevels::new(&labels, &choices);
        choices.baseline.get_or_insert_with(|| levels.names[levels.usual_baseline()].clone());
        if choices.order.is_empty() {
            choices.order = levels.names;
        }
        data.levels.insert(name.clone(), choices);
    }
}

fn record_readings(data: &mut Data, inputs: &Inputs, store: &FileStore) {
    let Some(columns) = &inputs.columns else { return };
    let uses = usage::of(columns, &inputs.data, &inputs.variables);
    for read in (0..data.files.len()).filter_map(|index| inputs.read_file(&inputs.data, index)) {
        let Some(bytes) = read.file.content.as_ref().and_then(|content| store.bytes(content)) else {
            continue;
        };
        let guesses = read.table.guesses(uses.iter().filter_map(|used| read.find(&used.name)));
        data.files[read.index].recorded = Some(RecordedReading { crc32: crc32(bytes), guesses });
    }
}

/// The file that reopens this analysis.
pub fn save(engine: &mut Engine, settings: &Settings, with_data: bool) -> Vec<u8> {
    let mut settings = resolved(engine, settings);
    drop_folders(&mut settings.data.files);
    if !with_data {
        settings = settings.without_data();
    }
    let content = |id: &String| {
        let bytes = engine.input.files.bytes(id)?;
        Some(SavedContent { id: id.clone(), crc32: crc32(bytes), base64: STANDARD.encode(bytes) })
    };
    let own = settings.data.files.iter().filter(|file| !file.is_bundled());
    let contents = own.filter_map(|file| content(file.content.as_ref()?)).collect();
    let saved = Saved {
        format: FORMAT.into(),
        version: VERSION,
        made_by: env!("CARGO_PKG_VERSION").into(),
        settings,
        contents,
    };
    serde_json::to_vec_pretty(&saved).expect("settings are plain data")
}

/// Whether a file that may be cut short or damaged was meant to be a saved analysis.
pub fn looks_saved(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    head.trim_start_matches(['\u{FEFF}', ' ', '\n', '\r']).starts_with('{') && head.contains(FORMAT)
}

/// Adds the saved data to the engine and returns the settings. On an error the engine is as it was.
pub fn open(engine: &mut Engine, name: &str, bytes: &[u8]) -> Result<Settings, String> {
    let damaged = |cause: String| format!("{name} is damaged, and was not opened: {cause}");
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    match serde_json::from_slice::<Preamble>(bytes) {
        Ok(preamble) if preamble.format == FORMAT && preamble.version > VERSION => {
            let version = preamble.version;
            return Err(format!(
                "{name} was saved by a newer Tiltlab, in format {version}. This one reads up to format {VERSION}: update it to open the file."
            ));
        }
        Ok(preamble) if preamble.format == FORMAT && preamble.version >= 1 => {}
        Err(error) if looks_saved(bytes) => return Err(damaged(format!("{error}."))),
        _ => return Err(format!("{name} is not a saved Tiltlab analysis.")),
    }
    let Saved { settings, contents, version, .. } =
        serde_json::from_slice(bytes).map_err(|error| damaged(format!("{error}.")))?;
    let mut settings = settings.saved_in(version);
    settings.check().map_err(damaged)?;
    let mut decoded = Vec::new();
    for file in settings.data.files.iter_mut().filter(|file| !file.is_bundled()) {
        let Some(id) = &file.content else { continue };
        let content = contents.iter().find(|content| content.id == *id);
        let bytes = content.and_then(|content| {
            STANDARD.decode(&content.base64).ok().filter(|bytes| crc32(bytes) == content.crc32)
        });
        let bytes =
            bytes.ok_or_else(|| damaged(format!("its copy of {} is missing or altered.", file.name)))?;
        decoded.push((file, bytes));
    }
    decoded.into_iter().for_each(|(file, bytes)| file.content = Some(engine.input.files.add(bytes)));
    drop_folders(&mut settings.data.files);
    Ok(settings)
}
