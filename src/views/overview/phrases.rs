//! What the summary's sentences share.

use crate::analysis::Analysis;
use crate::text::listed;
use crate::views::common::names::label;

const MOST_NAMED: usize = 8;

/// A label such as "neither" or "no" needs quotation marks to read as a name.
pub fn spoken(analysis: &Analysis, group: usize) -> String {
    let name = analysis.group_label(group);
    if name.starts_with(char::is_lowercase) { format!("“{name}”") } else { name }
}

/// Such as "adjusted for the matching, age and height".
pub fn adjustment_clause(analysis: &Analysis, variables: Vec<usize>) -> String {
    let mut names: Vec<String> = variables.iter().map(|&variable| label(analysis, variable).into()).collect();
    if names.len() > MOST_NAMED {
        names.truncate(MOST_NAMED - 1);
        names.push(format!("{} more variables", variables.len() - names.len()));
    }
    if analysis.study().is_matched() {
        names.insert(0, "the matching".into());
    }
    if names.is_empty() { "with no adjustment".into() } else { format!("adjusted for {}", listed(names)) }
}
