//! A table as HTML, Markdown or plain text.

use super::page_width::wrapping_class;
use super::spreadsheet::SpreadsheetDialect;
use crate::report::subscript::marked;
use crate::report::{Card, Cell, ResultTable};

/// One of a card's tables with all that the card says about it, for use away from the card.
pub fn standing_alone(card: &Card, table: &ResultTable) -> ResultTable {
    let joined = |texts: Vec<&String>, by: &str| {
        Vec::from_iter(texts.into_iter().map(|text| text.trim()).filter(|text| !text.is_empty())).join(by)
    };
    ResultTable {
        title: joined(vec![&card.title, &table.title], ": "),
        note: joined([&table.note].into_iter().chain(&card.notes).chain(&card.footnotes).collect(), " "),
        ..table.without_buttons()
    }
}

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

pub fn html(table: &ResultTable) -> String {
    let class =
        |cell: &Cell, _| wrapping_class(cell).map_or(String::new(), |class| format!(" class=\"{class}\""));
    let caption = match table.title.as_str() {
        "" => String::new(),
        title => format!("<caption>{}</caption>\n", rich_html(title)),
    };
    format!(
        "<table>\n{caption}{}</table>\n{}",
        rows_html(table, &|cell| cell.text.clone(), class),
        small_print(&table.note)
    )
}

/// Word keeps this as a table when it is pasted. So does a spreadsheet, which would take a number with a
/// typographer's minus for text.
pub fn pasted_html(table: &ResultTable, mark: SpreadsheetDialect) -> String {
    // Word takes no style sheet from the clipboard, so each cell has its own rules and spacing.
    let style = |cell: &Cell, edges: Edges| {
        let rule =
            |is_ruled, side| if is_ruled { format!(";border-{side}:1px solid") } else { String::new() };
        let kind = if cell.numeric { "white-space:nowrap" } else { EXCEL_TEXT };
        let rules = rule(edges.top, "top") + &rule(edges.bottom, "bottom");
        format!(" style=\"padding:1pt 4pt;font-size:9pt;vertical-align:top;{kind}{rules}\"")
    };
    let text_of = |cell: &Cell| match cell.value {
        Some(_) => mark.figures(&cell.text).replace('−', "-"),
        None if cell.ends.is_some() || !cell.parts.is_empty() => mark.figures(&cell.text),
        None => unseen_guard(&mark.heading(&cell.text)),
    };
    format!(
        "<p><b>{}</b></p>\n<table style=\"border-collapse:collapse\">\n{}</table>\n{}",
        rich_html(&unseen_guard(&table.title)),
        rows_html(table, &text_of, style),
        small_print(&unseen_guard(&table.note))
    )
}

/// Excel takes a pasted cell with this style as text, whatever it holds.
const EXCEL_TEXT: &str = r"mso-number-format:'\@'";

/// For other spreadsheets, a word joiner goes before what could run as a formula. Word would show an apostrophe.
fn unseen_guard(text: &str) -> String {
    let calls = text.match_indices('(').any(|(at, _)| text[..at].ends_with(char::is_alphanumeric));
    let could_run = match text.trim_start().chars().next() {
        Some('=') => true,
        Some('+' | '-' | '@') => calls || text.contains(['|', '!']),
        _ => false,
    };
    if could_run { format!("\u{2060}{text}") } else { text.into() }
}

/// Which sides of a row a journal rules: both of the header's, and the foot of the last.
#[derive(Clone, Copy)]
struct Edges {
    top: bool,
    bottom: bool,
}

fn small_print(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("<p><small>{}</small></p>\n", rich_html(text)) }
}

fn rows_html(
    table: &ResultTable,
    text_of: &dyn Fn(&Cell) -> String,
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
    format!(
        "<thead>{}</thead>\n<tbody>\n{body}</tbody>\n",
        row(&table.header, "th", Edges { top: true, bottom: true })
    )
}

pub fn markdown(table: &ResultTable) -> String {
    let escape = |text: &str| -> String {
        let letter = |letter: char| match letter {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' => format!("\\{letter}"),
            _ if letter.is_control() => " ".into(),
            _ => letter.into(),
        };
        text.chars().map(letter).collect()
    };
    let rich = |text: &str| marked(text, escape, ["<sub>", "</sub>"]);
    let row = |cells: &Vec<Cell>| Vec::from_iter(cells.iter().map(|cell| rich(&cell.text))).join(" | ");
    let mut rows: Vec<String> = lines(table).map(row).collect();
    rows.insert(
        1,
        Vec::from_iter(
            (0..table.header.len()).map(|column| if table.is_numeric(column) { "--:" } else { ":--" }),
        )
        .join(" | "),
    );
    let title = (!table.title.is_empty()).then(|| format!("**{}**\n\n", rich(&table.title)));
    let note = (!table.note.is_empty()).then(|| format!("\n*{}*\n", rich(&table.note)));
    title.into_iter().chain(rows.iter().map(|row| format!("| {row} |\n"))).chain(note).collect()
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
    let remark = |text: &str| (!text.is_empty()).then(|| format!("  {}\n", printable(text)));
    let rows = lines(table)
        .map(|row| row.iter().zip(&layout).map(cell).collect::<String>().trim_end().to_owned() + "\n");
    remark(&table.title).into_iter().chain(rows).chain(remark(&table.note)).collect()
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
        let html = pasted_html(
            &ResultTable { note: "A <note>.".into(), ..table.titled("=Title") },
            SpreadsheetDialect::Point,
        );
        for wanted in [
            ">\u{2060}=Title<",
            ">A &lt;note&gt;.<",
            ">-1.5<",
            ">-1.5e-9<",
            ">\u{2060}=1+1<",
            ">\u{2060}-2+3|x<",
            ">−2.00 to −1.00<",
        ] {
            assert!(html.contains(wanted), "{wanted} is not in {html}");
        }
    }

    #[test]
    fn word_gets_signs_as_they_are_and_the_chosen_decimal_mark() {
        let mut table = ResultTable::new(["+", "- (n = 1,854)", "pm2.5", "Range"]).titled("+ against -");
        let share = Cell::several("1,854 (82.4%)".into(), 1854.0, &[("%", 82.4)]);
        table.row(["++".into(), share, Cell::number(-1.5, 2), Cell::interval([0.5, 2.0], 1.0)]);
        let pasted = pasted_html(&table, SpreadsheetDialect::Comma);
        for wanted in
            ["+ against -", "+", "- (n = 1854)", "pm2.5", "++", "1854 (82,4%)", "-1,5", "0,50 to 2,00"]
        {
            assert!(pasted.contains(&format!(">{wanted}<")), "{wanted} is not in {pasted}");
        }
        assert!(html(&table).contains("<caption>+ against -<"));
    }

    #[test]
    fn a_table_leaves_its_card_with_both_titles_and_every_note() {
        let table = ResultTable { note: "Counts.".into(), ..awkward().titled("Men") };
        let card = Card::new(crate::report::Topic::OddsRatios, "Odds").note("Kept.").in_brief().note("95%.");
        let markdown = markdown(&standing_alone(&card, &table));
        assert!(markdown.starts_with("**Odds: Men**\n\n| "), "{markdown}");
        assert!(markdown.ends_with(" |\n\n*Counts. 95%. Kept.*\n"), "{markdown}");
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
