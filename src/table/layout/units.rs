//! Rows of units under the names.

use super::profile::GridProfile;
use crate::table::cell::is_dash;

const UNITS: [&str; 30] = [
    "mm", "cm", "m", "km", "in", "ft", "mg", "g", "kg", "lb", "lbs", "ml", "l", "s", "ms", "sec", "min", "h",
    "days", "weeks", "months", "years", "yr", "yrs", "%", "°c", "mmhg", "bpm", "unit", "units",
];

/// Whether a row, which is not the first, gives the units of the names above it.
pub fn is_units(profile: &GridProfile, row: usize) -> bool {
    let is_unit = |text: &str| {
        text.starts_with(['(', '[']) && text.ends_with([')', ']'])
            || text.to_lowercase().split('/').any(|part| UNITS.contains(&part))
    };
    let shape = profile.shape(row);
    let cells = || profile.grid.row(row).filled();
    let units = cells().filter(|&(column, text)| profile.is_valued(column) && is_unit(text)).count();
    let none_apply = shape.filled > 1 && cells().all(|(_, text)| is_dash(text));
    let all_named = profile.shape(row - 1).filled >= units.max(shape.texts);
    none_apply
        || all_named
            && shape.values == 0
            && units > 0
            && units * 2 >= shape.texts
            && !profile.shares_label(row)
}
