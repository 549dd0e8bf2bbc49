//! A table as HTML, Markdown or plain text.

use super::spreadsheet::inert;
use crate::report::subscript::marked;
use crate::report::{Cell, ResultTable};

fn lines(table: &ResultTable) -> impl Iterator<Item = &Vec<Cell>> {
    [&table.header].into_iter().chain(&table.rows)
}

/// As a journal sets it: a variable's name stands once, and not beside each of its rows.
pub fn without_repeated_labels(table: &ResultTable) -> ResultTable {
    let mut printed = table.clone();
    for (row, above) in printed.rows.iter_mut().skip(1).zip(&table.rows) {
        if let (Some(label), Some(above)) = (row.first_mut(), above.first())
            && !label.numeric
            && label.text == above.text
        {
            label.text.clear();
        }
    }
    printed
}

/// Text made safe between tags and in a quoted attribute.
pub fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Escaped text, with its marked subscripts as `<sub>`.
pub fn rich_html(text: &str) -> String {
    marked(text, escape_html, ["<sub>", "</sub>"])
}

/// The table as HTML, with cells as the page shows them.
pub fn html(table: &ResultTable) -> String {
    html_with(table, "", |cell| cell.text.clone(), |_, _| String::new())
}

/// Word keeps this as a table when it is pasted, under its card's `title` and above its `notes`. So does a
/// spreadsheet, which would run a formula, and would take a number with a typographer's minus for text.
pub fn pasted_html(table: &ResultTable, title: &str, notes: &str) -> String {
    // Word takes no style sheet from the clipboard, so each cell has its own rules and spacing.
    let style = |cell: &Cell, edges: Edges| {
        let rule =
            |is_ruled, side| if is_ruled { format!(";border-{side}:1px solid") } else { String::new() };
        let wrapping = if cell.numeric { ";white-space:nowrap" } else { "" };
        let rules = rule(edges.top, "top") + &rule(edges.bottom, "bottom");
        format!(" style=\"padding:1pt 4pt;font-size:9pt;vertical-align:top{wrapping}{rules}\"")
    };
    let text_of =
        |cell: &Cell| if cell.value.is_some() { cell.text.replace('−', "-") } else { inert(&cell.text) };
    let body = html_with(table, " style=\"border-collapse:collapse\"", text_of, style);
    format!("<p><b>{}</b></p>\n{body}{}", rich_html(&inert(title)), small_print(notes))
}

/// Which sides of a row a journal rules: both of the header's, and the foot of the last.
#[derive(Clone, Copy)]
struct Edges {
    top: bool,
    bottom: bool,
}

fn small_print(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("<p><small>{}</small></p>\n", rich_html(&inert(text)))
    }
}

fn html_with(
    table: &ResultTable,
    table_attributes: &str,
    text_of: fn(&Cell) -> String,
    attributes: fn(&Cell, Edges) -> String,
) -> String {
    let table = &without_repeated_labels(table);
    let numeric: Vec<bool> = (0..table.header.len()).map(|column| table.is_numeric(column)).collect();
    let row = |cells: &[Cell], tag: &str, edges: Edges| {
        let cell = |(cell, &numeric): (&Cell, &bool)| {
            let text = rich_html(&text_of(cell));
            let text = if cell.strong { format!("<b>{text}</b>") } else { text };
            let side = if numeric { "right" } else { "left" };
            format!("<{tag} align=\"{side}\"{}>{text}</{tag}>", attributes(cell, edges))
        };
        format!("<tr>{}</tr>\n", cells.iter().zip(&numeric).map(cell).collect::<String>())
    };
    let edges = |place: usize| Edges { top: false, bottom: place + 1 == table.rows.len() };
    let body: String =
        table.rows.iter().enumerate().map(|(place, cells)| row(cells, "td", edges(place))).collect();
    let caption = match table.title.as_str() {
        "" => String::new(),
        title => format!("<caption>{}</caption>\n", rich_html(&inert(title))),
    };
    format!(
        "<table{table_attributes}>\n{caption}<thead>{}</thead>\n<tbody>\n{body}</tbody>\n</table>\n{}",
        row(&table.header, "th", Edges { top: true, bottom: true }),
        small_print(&table.note)
    )
}

/// The table as Markdown, with users' text escaped.
pub fn markdown(table: &ResultTable) -> String {
    let escape = |text: &str| -> String {
        let letter = |letter: char| match letter {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' => format!("\\{letter}"),
            _ if letter.is_control() => " ".into(),
            _ => letter.into(),
        };
        text.chars().map(letter).collect()
    };
    let row = |cells: &Vec<Cell>| {
        cells
            .iter()
            .map(|cell| marked(&cell.text, escape, ["<sub>", "</sub>"]))
            .collect::<Vec<_>>()
            .join(" | ")
    };
    let mut rows: Vec<String> = lines(table).map(row).collect();
    rows.insert(
        1,
        Vec::from_iter(
            (0..table.header.len()).map(|column| if table.is_numeric(column) { "--:" } else { ":--" }),
        )
        .join(" | "),
    );
    rows.iter().map(|row| format!("| {row} |\n")).collect()
}

/// A terminal would obey the control characters in a file's names.
#[cfg(not(target_arch = "wasm32"))]
pub fn printable(text: &str) -> String {
    crate::report::subscript::plain(text).replace(char::is_control, " ")
}

/// In aligned columns.
#[cfg(not(target_arch = "wasm32"))]
pub fn text(table: &ResultTable) -> String {
    let width = |column: usize| {
        lines(table).map(|row| printable(&row[column].text).chars().count()).max().unwrap_or(0)
    };
    let layout: Vec<(usize, bool)> =
        (0..table.header.len()).map(|column| (width(column), table.is_numeric(column))).collect();
    let cell = |(cell, &(width, numeric)): (&Cell, &(usize, bool))| {
        let text = printable(&cell.text);
        if numeric { format!("  {text:>width$}") } else { format!("  {text:width$}") }
    };
    lines(table)
        .map(|row| row.iter().zip(&layout).map(cell).collect::<String>().trim_end().to_owned() + "\n")
        .chain((!table.note.is_empty()).then(|| format!("  {}\n", printable(&table.note))))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn awkward() -> ResultTable {
        let mut table = ResultTable::new(["=1+1", "R²_{3}"]);
        for (name, value) in [("<script>", -1.5), ("a_b & 5%", 2e-9), ("x\"); y", 3.0), ("-2+3|x", 4.0)] {
            table.row([name.into(), Cell::number(value, 2)]);
        }
        table
    }

    #[test]
    fn pasted_numbers_have_a_plain_minus_and_no_text_starts_a_formula() {
        let mut table = awkward();
        table.row([Cell::interval([-2.0, -1.0], 1.0), Cell::number(-1.5e-9, 2)]);
        let html = pasted_html(&table, "=Title", "A <note>.");
        for wanted in [
            ">'=Title<",
            ">A &lt;note&gt;.<",
            ">-1.5<",
            ">-1.5e-9<",
            ">'=1+1<",
            ">'-2+3|x<",
            ">−2.00 to −1.00<",
        ] {
            assert!(html.contains(wanted), "{wanted} is not in {html}");
        }
    }

    #[test]
    fn a_label_stands_once_for_its_block() {
        let mut table = ResultTable::new(["Variable", "Level"]);
        for cells in [["sex", "no"], ["sex", "yes"], ["sex", "yes"], ["age", "yes"], ["sex", "no"]] {
            table.row(cells.map(Cell::from));
        }
        let lines = without_repeated_labels(&table)
            .rows
            .into_iter()
            .map(|row| format!("{}/{}", row[0].text, row[1].text));
        assert_eq!(Vec::from_iter(lines), ["sex/no", "/yes", "/yes", "age/yes", "sex/no"]);
    }

    #[test]
    fn markup_formats_escape_names() {
        let html = html(&awkward());
        assert!(
            html.contains(">&lt;script&gt;<")
                && html.contains(">a_b &amp; 5%<")
                && html.contains("R²<sub>3</sub>"),
            "{html}"
        );
        let markdown = markdown(&awkward());
        assert!(
            markdown.contains(r"| \<script\> | −1.5 |")
                && markdown.contains(r"a\_b \& 5%")
                && markdown.contains(r"3\|x"),
            "{markdown}"
        );
    }
}
