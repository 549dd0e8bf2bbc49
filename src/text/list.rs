//! Names in a sentence.

/// "a", "a and b", "a, b and c".
pub fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().into()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// What the saved format calls a plain choice, such as `cv-simple`.
pub fn serde_name(choice: impl serde::Serialize) -> String {
    serde_json::to_string(&choice).unwrap_or_default().trim_matches('"').into()
}

/// In quotation marks, and cut if it is too long for a message.
pub fn quoted(name: impl AsRef<str>) -> String {
    const LONGEST: usize = 120;
    let name = name.as_ref();
    match name.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("“{}…”", &name[..end]),
        None => format!("“{name}”"),
    }
}

/// Quoted names, cut to a list that is short enough for a message.
pub fn some_of<S: AsRef<str>>(names: impl ExactSizeIterator<Item = S>) -> String {
    const SHOWN: usize = 12;
    let more = (names.len() > SHOWN).then(|| format!("{} more", names.len() - SHOWN));
    listed(names.take(SHOWN).map(quoted).chain(more))
}
