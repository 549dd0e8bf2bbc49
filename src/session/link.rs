//! Settings as the part of an address after `#`, which a browser never sends to a server.

use base64::Engine as _;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::Value;

use super::lesson_link::{read_place, write_place};
use crate::settings::examples::{EXAMPLES, simulation};
use crate::settings::{FileRole, Settings, Tab};
use crate::text::serde_name;

/// The format that is written. Its digit is the version, as in a saved file.
const NEWEST_FORMAT: &str = "settings3";
const UNKNOWN: &str = "This link is damaged, or comes from a newer Tiltlab. Nothing was changed.";

/// About the most that browsers keep in an address.
pub const MAX_CHARACTERS: usize = 1_000_000;
pub const TOO_LONG: &str =
    "A link may have a million characters, and this one has more. Use a saved analysis instead.";

/// The shortest link to `settings`. It holds none of the user's rows, and not the names of their files.
pub fn encode(settings: &Settings) -> String {
    if let Some(place) = &settings.lesson {
        return write_place(place);
    }
    let mut shared = anonymous(settings);
    let tab = std::mem::take(&mut shared.view.tab);
    let mut link = match named().find(|(_, known)| *known == shared) {
        Some((name, _)) => name,
        None => write_settings(&shared),
    };
    if let Some((_, label)) = Tab::ALL.iter().find(|(known, _)| *known == tab && tab != Tab::default()) {
        link = format!("{link}/{}", label.to_lowercase());
    }
    link
}

/// What a link opens, or what to tell the user if it opens nothing.
pub fn decode(link: &str) -> Result<Settings, &'static str> {
    if link.len() > MAX_CHARACTERS {
        return Err(TOO_LONG);
    }
    let parts: Vec<&str> = link.split('/').collect();
    let mut settings = match parts[..] {
        [""] => Settings::default(),
        ["lesson", name, number, ref dials @ ..] => {
            return read_place(name, number, &dials.join(",")).map(|place| place.settings()).ok_or(UNKNOWN);
        }
        [kind, rest, ..] => find_named(kind, rest).or_else(|| read_settings(kind, rest)).ok_or(UNKNOWN)?,
        _ => return Err(UNKNOWN),
    };
    let wanted = parts.get(2).copied().unwrap_or_default();
    settings.view.tab = Tab::named(wanted).unwrap_or_default();
    Ok(settings)
}

/// The settings for the tab to keep over a reload: as a link, but with the names of the user's files.
pub(super) fn encode_for_reload(settings: &Settings) -> String {
    format!("{}/{}", write_settings(&settings.without_rows()), serde_name(settings.view.tab))
}

fn write_settings(settings: &Settings) -> String {
    let json = |settings: &Settings| serde_json::to_value(settings).expect("settings are plain data");
    let mut changed = json(settings);
    prune(&mut changed, &json(&Settings::default()));
    format!("{NEWEST_FORMAT}/{}", URL_SAFE_NO_PAD.encode(changed.to_string()))
}

/// Every format that was ever written has an arm here.
fn read_settings(format: &str, encoded: &str) -> Option<Settings> {
    let json = URL_SAFE_NO_PAD.decode(encoded).ok()?;
    let version = match format {
        NEWEST_FORMAT => 3,
        "settings2" => 2,
        "settings1" => 1,
        _ => return None,
    };
    let settings = serde_json::from_slice::<Settings>(&json).ok()?;
    settings.check().ok()?;
    Some(settings.without_rows().saved_in(version))
}

/// Removes from `value` whatever equals `default`.
fn prune(value: &mut Value, default: &Value) {
    let (Value::Object(fields), Value::Object(defaults)) = (value, default) else { return };
    fields.retain(|name, field| defaults.get(name) != Some(field));
    for (name, field) in fields {
        if let Some(default) = defaults.get(name) {
            prune(field, default);
        }
    }
}

fn anonymous(settings: &Settings) -> Settings {
    let mut shared = settings.without_rows();
    shared.data.files.retain(|file| file.role != FileRole::NewRows);
    // A record of guesses has a sheet's name and a checksum, and is of use only with the very same file.
    shared.data.files.iter_mut().for_each(|file| file.recorded = None);
    for file in shared.data.files.iter_mut().filter(|file| !file.is_bundled()) {
        file.name = if file.role == FileRole::Cases { "the cases" } else { "the controls" }.into();
    }
    shared
}

/// The links that have names, without their tabs.
fn named() -> impl Iterator<Item = (String, Settings)> {
    let examples = EXAMPLES.iter().map(|example| (format!("example/{}", example.name), example.settings()));
    let simulations = (1..).map_while(|number| Some((format!("simulation/{number}"), simulation(number)?)));
    examples.chain(simulations)
}

fn find_named(kind: &str, name: &str) -> Option<Settings> {
    let wanted = format!("{kind}/{name}");
    named().find(|(known, _)| *known == wanted).map(|(_, settings)| settings)
}
