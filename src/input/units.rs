//! The unit that a column's name states.

/// Endings of column names that state a unit.
const UNIT_SUFFIXES: [&str; 16] = [
    "mm", "cm", "m", "km", "in", "ft", "mg", "g", "kg", "lb", "lbs", "ml", "mmhg", "days", "months", "years",
];

/// That of "CRP (mg/l)" or "weight_kg".
pub fn unit_in_name(name: &str) -> Option<&str> {
    let bracketed =
        name.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '['])).map(|(_, unit)| unit);
    let suffix = name.rsplit_once(['_', '.']).map(|(_, last)| last);
    let suffix = suffix.filter(|last| UNIT_SUFFIXES.contains(&&*last.to_lowercase()));
    bracketed.filter(|unit| unit.len() <= 8).or(suffix)
}
