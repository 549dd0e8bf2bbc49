//! The one form of a formula's errors: where, what was expected and what was found.

/// How many names or labels a message lists.
const LISTED: usize = 12;

/// `at` is a byte offset in `formula`. The message counts characters, from one.
pub fn mistake(formula: &str, at: usize, expected: &str, found: &str) -> String {
    let character = formula[..at].chars().count() + 1;
    format!("At character {character}, expected {expected} but found {found}.")
}

/// “a”, “b”, “c”, cut short if there are many.
pub fn quoted_list(names: &[impl AsRef<str>]) -> String {
    let mut parts: Vec<String> =
        names.iter().take(LISTED).map(|name| format!("“{}”", name.as_ref())).collect();
    if names.len() > LISTED {
        parts.push(format!("{} more", names.len() - LISTED));
    }
    parts.join(", ")
}
