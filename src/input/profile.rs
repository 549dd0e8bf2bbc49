//! What each column looks like, before anyone has said what it is.

use super::columns::StudyColumns;
use super::labels::Labels;
use super::levels::NamedLevels;
use crate::numeric::summary::{bulk_range, extent, grid, histogram, sample};
use crate::settings::naming::plain_words;
use crate::settings::{DesignPart, LevelChoices};
use crate::table::Content;
use crate::text::{at_scale, count};

pub const MAX_LEVELS: usize = 50;
const PICTURE_BARS: usize = 12;

/// A guess from a column's name and values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColumnGuess {
    Measurement,
    /// Small whole numbers of this many different values, which may stand for levels.
    Codes(usize),
    /// Text with this many labels.
    Labels(usize),
    Design(DesignPart),
    Identifier,
    Date,
    FreeText,
    /// One value, or none.
    Constant,
}

pub struct ColumnProfile {
    pub name: String,
    pub look: ColumnGuess,
    /// The rows that have no value.
    pub missing: Vec<u32>,
    /// The heights of a small bar chart of its values, with the tallest 1.
    pub picture: Vec<f32>,
    /// Its range, or its first labels.
    pub values: String,
}

pub fn profiles(columns: &StudyColumns) -> Vec<ColumnProfile> {
    let mut profiles: Vec<ColumnProfile> = columns.shared.iter().map(|name| profile(columns, name)).collect();
    let has = |profiles: &[ColumnProfile], part| {
        profiles.iter().any(|profile| profile.look == ColumnGuess::Design(part))
    };
    // Alone, a column called "cases" is as likely to be a measurement.
    if has(&profiles, DesignPart::Cases) != has(&profiles, DesignPart::Controls) {
        let is_half = |profile: &&mut ColumnProfile| {
            matches!(profile.look, ColumnGuess::Design(DesignPart::Cases | DesignPart::Controls))
        };
        profiles.iter_mut().filter(is_half).for_each(|profile| profile.look = ColumnGuess::Measurement);
    }
    profiles
}

fn profile(columns: &StudyColumns, name: &str) -> ColumnProfile {
    let mut profile = ColumnProfile {
        name: name.into(),
        look: ColumnGuess::FreeText,
        missing: Vec::new(),
        picture: Vec::new(),
        values: String::new(),
    };
    profile.missing = columns.missing_rows(name);
    if let Ok(numbers) = columns.numbers(name) {
        describe_numbers(&mut profile, &numbers);
    } else if let Ok(Some(labels)) = columns.labels(name, MAX_LEVELS) {
        describe_labels(&mut profile, &labels);
    }
    let part = design_part(columns, name);
    // A table by the controls' quartiles has the same number of them in every row.
    let may_be_constant = part == Some(DesignPart::Controls) && columns.files.len() == 1;
    match columns.content(name) {
        _ if profile.look == ColumnGuess::Constant && !may_be_constant => return profile,
        Some(Content::Identifier) => profile.look = ColumnGuess::Identifier,
        Some(Content::Date) => profile.look = ColumnGuess::Date,
        _ => {}
    }
    if let Some(part) = part {
        profile.look = ColumnGuess::Design(part);
    }
    profile
}

fn picture(heights: impl Iterator<Item = f64> + Clone) -> Vec<f32> {
    let tallest = extent(heights.clone())[1].max(1.0);
    heights.take(PICTURE_BARS).map(|height| (height / tallest) as f32).collect()
}

fn describe_numbers(profile: &mut ColumnProfile, numbers: &[f64]) {
    const LARGEST_CODE: usize = 9;
    let present: Vec<f64> = numbers.iter().copied().filter(|value| !value.is_nan()).collect();
    let [least, most] = extent(present.iter().copied());
    if least >= most {
        profile.look = ColumnGuess::Constant;
        return;
    }
    let is_whole = present.iter().all(|value| value.fract() == 0.0);
    let shown = |value: f64| {
        if is_whole && value.abs() < 1e15 { value.to_string() } else { at_scale(value, most - least) }
    };
    profile.values = format!("{} to {}", shown(least), shown(most));
    profile.look = ColumnGuess::Measurement;
    if is_whole && least >= 0.0 && most <= LARGEST_CODE as f64 {
        let mut counts = [0.0; LARGEST_CODE + 1];
        present.iter().for_each(|&value| counts[value as usize] += 1.0);
        let seen = counts.into_iter().filter(|&count| count > 0.0);
        // In a handful of rows, small measurements look like codes too.
        if present.len() >= 4 * seen.clone().count() {
            profile.look = ColumnGuess::Codes(seen.clone().count());
        }
        profile.picture = picture(seen);
    } else {
        let [low, high] = bulk_range(&present);
        let edges = grid(if low < high { [low, high] } else { [least, most] }, PICTURE_BARS + 1);
        profile.picture = picture(
            histogram(sample(&present).into_iter().map(|value| (value, 1.0)), &edges)
                .iter()
                .map(|bar| bar[2]),
        );
    }
}

fn describe_labels(profile: &mut ColumnProfile, labels: &Labels) {
    const SHOWN: usize = 3;
    let levels = NamedLevels::new(labels, &LevelChoices::default());
    let mut counts = vec![0.0; levels.names.len()];
    labels.counts().into_iter().zip(&levels.of_label).for_each(|(rows, &level)| counts[level] += rows as f64);
    profile.look = if counts.len() < 2 { ColumnGuess::Constant } else { ColumnGuess::Labels(counts.len()) };
    profile.picture = picture(counts.iter().copied());
    profile.values = levels.names[..levels.names.len().min(SHOWN)].join(", ");
    if counts.len() > SHOWN {
        profile.values += &format!(" and {} more", count(counts.len() - SHOWN));
    }
}

/// The part that a column's name suggests.
fn named_part(name: &str) -> Option<DesignPart> {
    let words = plain_words(name);
    let whole = words.concat();
    let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
    let counted = ["number", "num", "no", "n"]
        .iter()
        .find_map(|lead| whole.strip_prefix(lead))
        .unwrap_or(&whole)
        .trim_start_matches("of");
    let unnumbered =
        ["id", "no", "num", "number"].iter().find_map(|ending| whole.strip_suffix(ending)).unwrap_or(&whole);
    // By itself, "weight" is the subject's own.
    let is_sampling_weight = has(&["weight", "weights", "wt", "wts", "wgt"])
        && has(&["sampling", "sample", "samp", "survey", "svy", "design", "final", "probability", "ipw"]);
    if is_sampling_weight
        || ["pw", "pweight", "pwt", "sampwt", "finalwt", "finalwgt", "ipw", "llcpwt"]
            .contains(&whole.as_str())
        || ["wtmec", "wtint"].iter().any(|lead| whole.starts_with(lead))
    {
        Some(DesignPart::Weights)
    } else if ["freq", "frequency", "count", "counts", "n", "fweight"].contains(&whole.as_str()) {
        Some(DesignPart::Counts)
    } else if counted == "cases" || counted == "case" && counted != whole {
        Some(DesignPart::Cases)
    } else if counted == "controls" || counted == "control" && counted != whole {
        Some(DesignPart::Controls)
    } else if has(&["stratum", "strata"]) || whole == "sdmvstra" {
        Some(DesignPart::Strata)
    } else if has(&["cluster", "psu"]) || whole == "sdmvpsu" {
        Some(DesignPart::Clusters)
    } else if has(&["set", "pair", "match", "matched", "matching", "triplet"])
        || ["set", "pair", "match"].contains(&unnumbered)
    {
        Some(DesignPart::Sets)
    } else {
        None
    }
}

/// The part that a column's name suggests, if its values bear that out.
fn design_part(columns: &StudyColumns, name: &str) -> Option<DesignPart> {
    /// Strata of no more rows than this, on average, are matched sets.
    const LARGEST_SET: usize = 12;
    const FEWEST_SETS: usize = 5;
    let part = named_part(name)?;
    let is_count = columns.are_counts(name);
    if part.is_amount() {
        let is_weight = part == DesignPart::Weights && columns.all_numbers(name, |value| value >= 0.0);
        return (is_weight || is_count).then_some(part);
    }
    let has_spellings = columns.in_files(name).any(|(_, column)| column.has_spellings());
    let labels = columns.all_labels(name).ok().filter(|_| is_count || has_spellings)?;
    let (rows, distinct) = (labels.codes.iter().flatten().count(), labels.names.len());
    let are_sets = distinct >= FEWEST_SETS && 3 * distinct <= 2 * rows && rows <= LARGEST_SET * distinct;
    match part {
        DesignPart::Strata if are_sets => Some(DesignPart::Sets),
        DesignPart::Sets => (distinct >= FEWEST_SETS && 3 * distinct <= 2 * rows).then_some(part),
        _ => (distinct < rows).then_some(part),
    }
}

#[cfg(test)]
mod tests {
    use super::DesignPart::*;
    use super::*;

    #[test]
    fn a_design_column_is_told_from_a_measurement_with_a_like_name() {
        for (name, part) in [
            ("sampling_weight", Weights),
            ("WTMEC2YR", Weights),
            ("Freq", Counts),
            ("ncases", Cases),
            ("No. of controls", Controls),
            ("pooled.stratum", Strata),
            ("SDMVPSU", Clusters),
            ("matchedSet", Sets),
            ("pair_id", Sets),
            ("setid", Sets),
        ] {
            assert_eq!(named_part(name), Some(part), "{name}");
        }
        for name in
            ["weight", "wt", "birth weight", "platelet count", "case", "onset", "repair", "age at onset"]
        {
            assert_eq!(named_part(name), None, "{name}");
        }
    }
}
