//! Gives every column that is in use a name of its own.

use std::collections::{HashMap, HashSet};

use crate::table::cell::{CellLook, look};
use crate::table::delimiter::Delimiter;
use crate::table::description::ColumnMetadata;
use crate::table::findings::{Findings, ReadError, counted, listed, quoted};
use crate::table::grid::Grid;
use crate::table::key::{is_padding, match_key};
use crate::table::options::{FIRST_NAME, LONG_ROWS, ReadOptions};
use crate::table::{limits, rejoin};

/// One of the grid's columns, with the name that it will have.
#[derive(Clone)]
pub struct NamedColumn {
    /// The column in the grid.
    pub index: usize,
    pub name: String,
    /// Whether it comes first and lacks the name that others have, as row names from R and pandas do.
    pub is_row_names: bool,
    /// The parts of a name that was put together.
    pub other_names: Vec<String>,
    /// From a row of units under the names.
    pub unit: Option<String>,
    pub description: ColumnMetadata,
}

/// Moves the `names` so that each is above its column.
pub fn align(
    grid: &Grid,
    mut names: Vec<String>,
    rows: &[usize],
    options: &ReadOptions,
    findings: &mut Findings,
) -> Vec<String> {
    let Some(delimiter) = grid.delimiter else { return names };
    let data = || rows.iter().map(|&row| grid.row(row));
    // NumPy writes the names as a comment.
    if delimiter == Delimiter::Spaces && names[0] == "#" && data().all(|row| row.len < names.len()) {
        names.remove(0);
    }
    let surplus = names.len().saturating_sub(data().map(|row| row.len).max().unwrap_or(usize::MAX));
    if delimiter == Delimiter::Spaces && surplus > 0 {
        return settle_split_name(names, surplus, options, findings);
    }
    let mut seen = HashSet::new();
    let looks_like_row_names = || {
        data().all(|row| row.len == names.len() + 1 && seen.insert(row.cell(0)))
            && data().any(|row| row.reach() > names.len())
            && data().all(|row| look(row.cell(0)) != CellLook::Value || row.cell(0).parse::<u32>().is_ok())
    };
    if !options.get("long").map_or_else(looks_like_row_names, |chosen| chosen == "row-names") {
        return names;
    }
    let counts = data().zip(1..).all(|(row, count)| row.cell(0).parse() == Ok(count));
    let is_text = data().all(|row| look(row.cell(0)) == CellLook::Text);
    // An unquoted decimal comma or a space in a label also adds one cell to each row.
    let decimal_commas = rejoin::offers(grid, &names, rows);
    let is_doubtful = !decimal_commas.is_empty() || !(counts || is_text) || match_key(&names[0]) == "id";
    if is_doubtful && options.get("long").is_none() {
        let cells = Vec::from_iter(grid.row(rows[0]).filled().map(|(_, text)| text)).join(" | ");
        let evidence = format!(
            "There are {}, but one cell more on {}. The first holds {}.",
            counted(names.len(), "name"),
            grid.places(rows),
            quoted(&cells)
        );
        let doubt = findings.ask(evidence, "What is the extra cell?");
        doubt.answers = decimal_commas;
        doubt.answer_as_read("The first cell names the row, as R writes it", "long", "row-names");
        doubt.answer("The last column lacks its name", "long", "keep");
    } else {
        findings.choice("long", "Rows with too many cells", "row-names", LONG_ROWS);
        findings.note(
            "There is one name fewer than columns, so the first column holds row names, as R writes them."
                .into(),
        );
    }
    names.insert(0, String::new());
    names
}

/// Where spaces separate the cells, a name of several words puts every later name above the wrong column.
fn settle_split_name(
    mut names: Vec<String>,
    surplus: usize,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Vec<String> {
    let first = names[..=surplus].join(" ");
    let chosen = options.get("first-name");
    findings.choice(
        "first-name",
        "Words beyond the number of columns",
        chosen.unwrap_or("joined"),
        FIRST_NAME,
    );
    if chosen.is_none() {
        let evidence = format!(
            "Spaces separate the cells, and the names have {} for {}.",
            counted(names.len(), "word"),
            counted(names.len() - surplus, "column")
        );
        findings
            .ask(
                evidence,
                "Which name has several words? If it is a later one, put commas or tabs between the cells.",
            )
            .answer_as_read(&format!("The first name is {}", quoted(&first)), "first-name", "joined")
            .answer("None: the last columns are empty", "first-name", "split");
    }
    if chosen != Some("split") {
        names.splice(..=surplus, [first]);
    }
    names
}

/// Gives each column that is in use a name of its own.
pub fn assign(
    grid: &Grid,
    header: Option<&[String]>,
    rows: &[usize],
    findings: &mut Findings,
) -> Result<Vec<NamedColumn>, ReadError> {
    let given = header.unwrap_or_default();
    let mut used: Vec<bool> = given.iter().map(|name| !name.is_empty()).collect();
    for row in rows.iter().map(|&row| grid.row(row)) {
        used.resize(used.len().max(row.len), false);
        for (column, used) in used[..row.len].iter_mut().enumerate() {
            *used = *used || !row.cell(column).is_empty();
        }
    }
    let indices: Vec<_> = (0..used.len()).filter(|&column| used[column]).collect();
    limits::COLUMNS.check(indices.len())?;

    let mut reserved: HashSet<_> = given.iter().map(|name| match_key(name)).collect();
    let mut copies = HashMap::new();
    let mut renamed = Vec::new();
    let mut columns = Vec::new();
    for (position, index) in indices.into_iter().enumerate() {
        let words = given.get(index).into_iter().flat_map(|name| name.split(is_padding));
        let spelled = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        let is_row_names = spelled.is_empty() && position == 0 && header.is_some();
        let mut name = if spelled.is_empty() { format!("Column {}", position + 1) } else { spelled };
        let copy = copies.entry(match_key(&name)).and_modify(|copy| *copy += 1).or_insert(1_usize);
        if *copy > 1 {
            while !reserved.insert(match_key(&format!("{name} ({copy})"))) {
                *copy += 1;
            }
            name = format!("{name} ({copy})");
            renamed.push(quoted(&name));
        }
        columns.push(NamedColumn {
            index,
            name,
            is_row_names,
            other_names: Vec::new(),
            unit: None,
            description: ColumnMetadata::default(),
        });
    }
    if !renamed.is_empty() {
        findings.note(format!("Repeated column names were numbered: {}.", listed(renamed.into_iter())));
    }
    Ok(columns)
}
