//! The values that flags take: lists, pairs and names.

use crate::input::labels::position;
use crate::input::variables::ChosenVariable;

/// One CSV record, so that a name with a comma can be quoted.
pub fn list(text: &str) -> Vec<String> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(text.as_bytes());
    reader
        .records()
        .flatten()
        .flat_map(|record| record.iter().map(String::from).collect::<Vec<_>>())
        .collect()
}

/// The items of a flag that takes a list, and may be repeated.
pub fn lists(texts: &[String]) -> Vec<String> {
    texts.iter().flat_map(|text| list(text)).collect()
}

/// The value of this name in the saved format.
pub fn named<T: serde::de::DeserializeOwned>(name: &str) -> Option<T> {
    serde_json::from_value(name.into()).ok()
}

/// The values of a flag that takes `N` at a time.
pub fn each<const N: usize>(words: &[String]) -> &[[String; N]] {
    words.as_chunks().0
}

/// The one of the `known` names that `name` stands for.
pub fn spelled(name: &str, known: &[String]) -> Option<String> {
    position(known, name).map(|at| known[at].clone())
}

/// The variable that `flag` calls `name`.
pub fn variable<'a>(
    flag: &str,
    name: &str,
    known: &'a [ChosenVariable],
) -> Result<&'a ChosenVariable, String> {
    let names = Vec::from_iter(known.iter().map(|variable| variable.name.clone()));
    position(&names, name).map(|at| &known[at]).ok_or_else(|| no_variable(flag, name))
}

/// The complaint about a `name` that is not in the model.
pub fn no_variable(flag: &str, name: &str) -> String {
    format!("--{flag}: “{name}” is not one of the variables. Name it in --exposure, --adjust or --vars.")
}

/// The key of the group that `flag` calls `name`.
pub fn group(flag: &str, name: &str, keys: &[String]) -> Result<String, String> {
    spelled(name, keys)
        .ok_or_else(|| format!("--{flag}: there is no group “{name}” among {}.", keys.join(", ")))
}
