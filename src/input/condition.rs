//! Conditions as people type them: `sex = Male, age ≥ 40 and 170 < height <= 180`.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::Range;

use crate::settings::parse_number;
use crate::text::some_of;

/// Longer spellings come first. Each accepts these orderings of the column's value against the bound.
const OPERATORS: [(&str, &[Ordering]); 10] = [
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("==", &[Equal]),
    ("≤", &[Less, Equal]),
    ("≥", &[Greater, Equal]),
    ("≠", &[Less, Greater]),
    ("<", &[Less]),
    (">", &[Greater]),
    ("=", &[Equal]),
];

/// One comparison of a column with a bound.
#[derive(Debug, PartialEq)]
pub struct Condition {
    /// Its place among the names given to `parse`.
    pub column: usize,
    /// Where the text names it, in bytes.
    pub mention: Range<usize>,
    pub accepts: Vec<Ordering>,
    pub bound: String,
}

impl Condition {
    /// The test for a numeric column. A missing value fails it.
    pub fn on_numbers(&self) -> Result<impl Fn(f64) -> bool, String> {
        let bound = parse_number(&self.bound).ok_or(format!("“{}” is not a number.", self.bound))?;
        Ok(move |value: f64| {
            value.partial_cmp(&bound).is_some_and(|ordering| self.accepts.contains(&ordering))
        })
    }
}

/// `column = label`, in a form that `parse` reads back.
pub fn equals(column: &str, label: &str) -> String {
    if label.chars().all(char::is_alphanumeric) {
        format!("{column} = {label}")
    } else {
        format!("{column} = \"{}\"", label.replace('"', "\"\""))
    }
}

fn operator(text: &str) -> Option<(&'static [Ordering], &str)> {
    OPERATORS
        .iter()
        .find_map(|(sign, accepts)| Some((*accepts, text.trim_start().strip_prefix(sign)?.trim_start())))
}

fn strip_ignoring_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    (head.to_lowercase() == prefix.to_lowercase()).then_some(rest)
}

/// The longest name that `text` starts with. Matching known names lets them hold any character.
fn column<'a>(text: &'a str, names: &[String]) -> Option<(usize, &'a str)> {
    let found =
        names.iter().enumerate().filter_map(|(index, name)| Some((index, strip_ignoring_case(text, name)?)));
    let whole =
        found.filter(|(_, rest)| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '.'));
    whole.max_by_key(|&(index, _)| (names[index].len(), text.starts_with(&names[index])))
}

/// A quoted bound, or the text up to the next separator.
fn bound(text: &str) -> (String, &str) {
    if let Some(mut rest) = text.strip_prefix('"') {
        let mut parts = Vec::new();
        loop {
            let (part, after) = rest.split_once('"').unwrap_or((rest, ""));
            parts.push(part);
            match after.strip_prefix('"') {
                Some(more) => rest = more,
                None => return (parts.join("\""), after),
            }
        }
    }
    let end = [",", ";", " and ", " AND ", " & "]
        .iter()
        .filter_map(|mark| text.find(mark))
        .min()
        .unwrap_or(text.len());
    (text[..end].trim().into(), &text[end..])
}

/// All the conditions in `text`, over columns of these `names`.
pub fn parse(text: &str, names: &[String]) -> Result<Vec<Condition>, String> {
    let mut conditions = Vec::new();
    let (mut rest, length) = (text.trim(), text.trim_end().len());
    while !rest.is_empty() {
        let unreadable = || {
            format!(
                "“{rest}” is not a condition. Write a column, a sign and a value, such as {} ≤ 40.5. The columns are {}.",
                names[0],
                some_of(names.iter())
            )
        };
        let mut lower = None;
        let (index, after) = match column(rest, names).filter(|(_, after)| operator(after).is_some()) {
            Some(found) => found,
            None => {
                let at = rest.find(['<', '>', '≤', '≥']).ok_or_else(unreadable)?;
                let (accepts, after) = operator(&rest[at..]).ok_or_else(unreadable)?;
                // "1,5" is more likely a list cut short, or thousands, than a decimal.
                let bound =
                    Some(rest[..at].trim()).filter(|bound| !bound.contains(',')).ok_or_else(unreadable)?;
                lower = Some((accepts.iter().map(|ordering| ordering.reverse()).collect(), bound.into()));
                column(after, names).ok_or_else(unreadable)?
            }
        };
        let end = length - after.len();
        let condition = |accepts, bound| Condition {
            column: index,
            mention: end - names[index].len()..end,
            accepts,
            bound,
        };
        conditions.extend(lower.map(|(accepts, bound)| condition(accepts, bound)));
        rest = after;
        if let Some((accepts, after)) = operator(after) {
            let (bound, after) = bound(after);
            conditions.push(condition(accepts.to_vec(), bound));
            rest = after;
        }
        rest = rest.trim_start_matches([',', ';', '&', ' ']);
        rest = strip_ignoring_case(rest, "and ").unwrap_or(rest).trim_start();
    }
    Ok(conditions)
}

/// `text` for a reader, with each column as `word` calls it. Text that cannot be read stays as it is.
pub fn reworded(text: &str, names: &[String], word: impl Fn(usize) -> String) -> String {
    let mut conditions = parse(text, names).unwrap_or_default();
    conditions.dedup_by_key(|condition| condition.mention.start);
    let mut text = text.to_owned();
    for Condition { column, mention, .. } in conditions.into_iter().rev() {
        let word = word(column);
        if word != names[column] {
            text.replace_range(mention, &word);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<(usize, Vec<Ordering>, String)>, String> {
        let names = ["age", "age at onset", "a < b, c", "sex"].map(String::from);
        Ok(parse(text, &names)?.into_iter().map(|found| (found.column, found.accepts, found.bound)).collect())
    }

    #[test]
    fn reads_ranges_lists_and_awkward_names() {
        assert_eq!(
            read("30 < Age <= 40 and age at onset ≥ −2; a < b, c != 1").unwrap(),
            [
                (0, vec![Greater], "30".into()),
                (0, vec![Less, Equal], "40".into()),
                (1, vec![Greater, Equal], "−2".into()),
                (2, vec![Less, Greater], "1".into()),
            ]
        );
    }

    #[test]
    fn rewording_changes_the_columns_and_nothing_else() {
        let (names, words) = (["größe", "sex", "age"].map(String::from), ["Height", "Sex at birth", "age"]);
        let reworded = |text| reworded(text, &names, |column| words[column].into());
        assert_eq!(
            reworded(" 1 < Größe ≤ 2, sex = sex and AGE > 3 "),
            " 1 < Height ≤ 2, Sex at birth = sex and AGE > 3 "
        );
        assert_eq!(reworded("sex = a, shoe"), "sex = a, shoe");
    }

    #[test]
    fn any_label_survives_quoting() {
        for label in ["Male", "a, b and c", "say \"x\"", "\""] {
            assert_eq!(read(&equals("sex", label)).unwrap(), [(3, vec![Equal], label.into())]);
        }
    }

    #[test]
    fn refuses_what_it_might_misread() {
        for text in ["weight < 3", "age", "age < 40,5", "1,000 < age", "< <"] {
            assert!(read(text).unwrap_err().contains("not a condition"), "{text}");
        }
    }
}
