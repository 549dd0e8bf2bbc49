//! The reference group, when the user names none. A wrong one flips the sign of every result.

use std::cmp::Reverse;

use super::labels::Labels;
use crate::settings::FileRole;
use crate::settings::naming::{plain_words, role_of_word};
use crate::table::{match_key, whole_number};

/// Labels that say "no" to what the column's name says.
const DENIALS: [&str; 6] = ["neither", "none", "no", "negative", "false", "0"];

fn says(text: &str, role: FileRole) -> impl Iterator<Item = bool> {
    plain_words(text).into_iter().map(move |word| role_of_word(&word) == Some(role))
}

/// Whether every word of a label names this role, as in "Healthy controls".
fn is_called(label: &str, role: FileRole) -> bool {
    says(label, role).next().is_some() && says(label, role).all(|is_it| is_it)
}

/// As N does beside Y, and HIV− beside HIV+.
fn is_opposite(label: &str, other: &str) -> bool {
    let has_minus = label.ends_with(['-', '−', '–'])
        && other.ends_with('+')
        && label.trim_end_matches(['-', '−', '–']) == other.trim_end_matches('+');
    has_minus || label.eq_ignore_ascii_case("n") && other.eq_ignore_ascii_case("y")
}

/// The one among the `included` groups of this `column` that their labels leave no doubt about.
pub fn certain(column: &str, labels: &Labels, included: &[usize]) -> Option<usize> {
    let names = || included.iter().map(|&group| labels.names[group].as_str());
    let matching = |is_it: &dyn Fn(&str) -> bool| {
        Vec::from_iter(included.iter().copied().filter(|&group| is_it(&labels.names[group])))
    };
    let is_denial = |name: &str| {
        DENIALS.contains(&whole_number(name).unwrap_or(&match_key(name)))
            || names().any(|other| is_opposite(name, other))
    };
    let mut found = matching(&|name| is_called(name, FileRole::Controls));
    if found.is_empty() && included.len() == 2 && names().any(|name| is_called(name, FileRole::Cases)) {
        found = matching(&|name| !is_called(name, FileRole::Cases));
    }
    // Under "healthy", those with "no" are the sick. Under "case control", 0 is still a control.
    let names_controls = says(column, FileRole::Controls).any(|is_it| is_it)
        && !says(column, FileRole::Cases).any(|is_it| is_it);
    if found.is_empty() && !names_controls {
        found = matching(&is_denial);
    }
    if let [only] = found[..] { Some(only) } else { None }
}

/// What stands in until the user has answered: the largest group, and then the lowest. The order of the rows never matters.
pub fn provisional(labels: &Labels, sizes: &[usize], included: &[usize]) -> usize {
    let rank = |&group: &usize| {
        let code =
            labels.written_as.get(group).cloned().flatten().unwrap_or_else(|| labels.names[group].clone());
        (Reverse(sizes[group]), code.parse().unwrap_or(i64::MAX), match_key(&code), code)
    };
    included.iter().copied().min_by_key(rank).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It must be the same for the labels in reverse.
    fn reference<'a>(column: &str, names: &[&'a str]) -> Option<&'a str> {
        let among = |names: Vec<&'a str>| {
            let labels =
                Labels { names: names.iter().map(|&name| name.into()).collect(), ..Labels::default() };
            certain(column, &labels, &Vec::from_iter(0..names.len())).map(|group| names[group])
        };
        assert_eq!(among(names.to_vec()), among(names.iter().rev().copied().collect()));
        among(names.to_vec())
    }

    #[test]
    fn a_label_that_leaves_no_doubt_is_taken() {
        for names in [
            ["Affected", "Unaffected"],
            ["Patient", "Healthy controls"],
            ["Cases", "Volunteers"],
            ["HIV+", "HIV-"],
            ["++", "-"],
            ["Y", "N"],
            ["1", "0"],
            ["TRUE", "FALSE"],
        ] {
            assert_eq!(reference("status", &names), Some(names[1]));
        }
        assert_eq!(reference("case_control", &["0", "1"]), Some("0"));
    }

    #[test]
    fn a_word_inside_a_label_decides_nothing() {
        for names in [
            &["Hodgkin lymphoma", "Non-Hodgkin lymphoma"][..],
            &["Survivor", "Non-survivor"],
            &["Triple-negative", "No cancer"],
            &["Poor control", "Good control"],
            &["1", "2"],
            &["case", "healthy", "control"],
        ] {
            assert_eq!(reference("status", names), None, "{names:?}");
        }
        assert_eq!(reference("is healthy", &["no", "yes"]), None);
    }
}
