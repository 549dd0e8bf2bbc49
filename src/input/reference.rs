//! The reference group, when the user names none. A wrong one flips the sign of every result.

use super::columns::Labels;
use crate::settings::{Edit, Message};
use crate::table::match_key;

/// Whole labels of a reference, the likeliest first.
const LABELS: [&str; 12] = [
    "control",
    "controls",
    "ctrl",
    "reference",
    "neither",
    "none",
    "no",
    "healthy",
    "placebo",
    "negative",
    "false",
    "0",
];
/// Words that mark a longer label as one.
const WORDS: [&str; 12] = [
    "control",
    "controls",
    "ctrl",
    "reference",
    "healthy",
    "placebo",
    "negative",
    "neg",
    "normal",
    "absent",
    "free",
    "sham",
];
const NEGATIONS: [&str; 7] = ["un", "non", "not", "no", "never", "without", "w/o"];

/// A group, and whether its label gave no clue.
pub struct DefaultReference {
    pub group: usize,
    pub is_guess: bool,
}

/// Chooses among the `included` groups. The order of the rows never matters.
pub fn choose(labels: &Labels, sizes: &[usize], included: &[usize]) -> DefaultReference {
    let names = || included.iter().map(|&group| labels.names[group].as_str());
    let only = |is_it: &dyn Fn(&str) -> bool| {
        let mut found = included.iter().filter(|&&group| is_it(&labels.names[group]));
        found.next().filter(|_| found.next().is_none()).copied()
    };
    let by_label = LABELS
        .iter()
        .find_map(|label| only(&|name| match_key(name) == *label))
        .or_else(|| {
            only(&|name| !is_negated(name) && words(name).iter().any(|word| WORDS.contains(&word.as_str())))
        })
        .or_else(|| only(&|name| names().any(|other| denies(name, other))))
        // Among more groups, "No answer" is likelier than "No disease".
        .or_else(|| only(&is_negated).filter(|_| included.len() == 2));
    let rank = |&group: &usize| {
        let code =
            labels.written_as.get(group).cloned().flatten().unwrap_or_else(|| labels.names[group].clone());
        (std::cmp::Reverse(sizes[group]), code.parse().unwrap_or(i64::MAX), match_key(&code), code)
    };
    match by_label {
        Some(group) => DefaultReference { group, is_guess: false },
        None => {
            DefaultReference { group: included.iter().copied().min_by_key(rank).unwrap_or(0), is_guess: true }
        }
    }
}

fn words(name: &str) -> Vec<String> {
    name.split([' ', '_', '-', '.', '(', ')'])
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn is_negated(name: &str) -> bool {
    matches!(&words(name)[..], [first, _, ..] if NEGATIONS.contains(&first.as_str()))
}

/// As Unaffected does Affected, HIV− does HIV+, and N does Y.
fn denies(name: &str, other: &str) -> bool {
    let (joined, other_joined) = (words(name).concat(), words(other).concat());
    let has_negation = joined.strip_suffix(&other_joined).is_some_and(|prefix| NEGATIONS.contains(&prefix));
    let has_minus = name.ends_with(['-', '−', '–'])
        && other.ends_with('+')
        && name.trim_end_matches(['-', '−', '–']) == other.trim_end_matches('+');
    has_negation || has_minus || (joined.as_str(), other_joined.as_str()) == ("n", "y")
}

/// Says that the last of the `groups`, each given by its key and its name, is the reference by a guess.
pub fn guess_warning(groups: &[(&String, String)]) -> Option<Message> {
    const OFFERED: usize = 4;
    let (_, reference) = groups.last()?;
    let mut message = Message::new(format!(
        "“{reference}” was taken as the reference, since no group is larger. That is a guess, and every \
         result's sign depends on it. Choose the reference."
    ));
    for (key, name) in groups.iter().rev().take(OFFERED) {
        message = message.offer(format!("Use {name} as the reference"), Edit::Reference((*key).clone()));
    }
    Some(message)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The chosen label and whether it is a guess, which must be the same for the labels in reverse.
    fn chosen(groups: &[(&str, usize)]) -> (String, bool) {
        let choose_in = |groups: Vec<&(&str, usize)>| {
            let (names, sizes): (Vec<String>, Vec<usize>) =
                groups.iter().map(|(name, size)| (name.to_string(), size)).unzip();
            let labels = Labels { names, ..Labels::default() };
            let found = choose(&labels, &sizes, &Vec::from_iter(0..sizes.len()));
            (labels.names[found.group].clone(), found.is_guess)
        };
        let answer = choose_in(groups.iter().collect());
        assert_eq!(choose_in(groups.iter().rev().collect()), answer);
        answer
    }

    #[test]
    fn a_telling_label_beats_a_larger_group() {
        for (case, reference) in [
            ("Affected", "Unaffected"),
            ("smoker", "non-smoker"),
            ("Type 2", "No diabetes"),
            ("Patient", "Healthy volunteer"),
            ("Not normal", "Normal"),
            ("HIV+", "HIV-"),
            ("++", "-"),
            ("Y", "N"),
            ("1", "0"),
        ] {
            assert_eq!(chosen(&[(case, 30), (reference, 20)]), (reference.into(), false));
        }
    }

    #[test]
    fn otherwise_the_largest_and_then_the_lowest_is_a_guess() {
        assert_eq!(chosen(&[("1", 30), ("2", 30)]), ("1".into(), true));
        assert_eq!(chosen(&[("10", 30), ("9", 30)]), ("9".into(), true));
        assert_eq!(chosen(&[("1", 20), ("2", 30)]), ("2".into(), true));
        assert_eq!(chosen(&[("Mild", 30), ("Severe", 20), ("No answer", 5)]), ("Mild".into(), true));
    }
}
