//! What a name says about cases and controls. Only whole words count, and only those that leave no doubt.

use super::data::{DataFile, FileRole};
use crate::table::words;

const CONTROL_WORDS: [&str; 7] =
    ["control", "controls", "ctrl", "reference", "healthy", "placebo", "unaffected"];
const CASE_WORDS: [&str; 2] = ["case", "cases"];

/// The words of a name, without their numbers.
pub fn plain_words(name: &str) -> Vec<String> {
    let parts = words(name);
    let letters = parts.iter().flat_map(|word| word.split(char::is_numeric));
    letters.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub fn role_of_word(word: &str) -> Option<FileRole> {
    let is_case = CASE_WORDS.contains(&word).then_some(FileRole::Cases);
    is_case.or(CONTROL_WORDS.contains(&word).then_some(FileRole::Controls))
}

/// The role that a file's name gives it. The last such word decides, and "case control" is just the kind of study.
pub fn role_in_name(file: &DataFile) -> Option<FileRole> {
    let mut words = plain_words(file.base_name());
    if let Some(at) = words.windows(2).position(|pair| pair == ["case", "control"]) {
        words.drain(at..at + 2);
    }
    let (at, role) = words.iter().enumerate().rev().find_map(|(at, word)| Some((at, role_of_word(word)?)))?;
    let is_denied = at > 0 && ["non", "not"].contains(&words[at - 1].as_str());
    (!is_denied).then_some(role)
}

#[cfg(test)]
mod tests {
    use super::FileRole::{Cases, Controls};
    use super::*;

    #[test]
    fn a_file_is_known_only_by_whole_words_of_its_own_name() {
        for (name, role) in [
            ("uncontrolled_diabetes.csv", None),
            ("case_control_study.csv", None),
            ("showcase.csv", None),
            ("controls/patients.csv", None),
            ("non-cases.csv", None),
            ("case_control_cases.csv", Some(Cases)),
            ("Case-Control Controls2.xlsx", Some(Controls)),
            ("studyControls.csv", Some(Controls)),
            ("healthy.csv", Some(Controls)),
        ] {
            assert_eq!(role_in_name(&DataFile { name: name.into(), ..DataFile::default() }), role, "{name}");
        }
    }
}
