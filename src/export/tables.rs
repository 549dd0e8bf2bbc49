//! A table as CSV, HTML, Markdown, LaTeX or plain text.

use crate::report::subscript::{marked, plain};
use crate::report::{Cell, ResultTable};

/// A leading apostrophe stops a spreadsheet from running text as a formula.
pub fn inert(text: &str) -> String {
    let risky = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if risky && !text.parse::<f64>().is_ok_and(f64::is_finite) { format!("'{text}") } else { text.into() }
}

/// With the byte-order mark without which Excel misreads Greek letters.
pub fn csv_writer(delimiter: u8) -> csv::Writer<Vec<u8>> {
    let start = if delimiter == b',' { "\u{FEFF}".into() } else { Vec::new() };
    csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(start)
}

pub const IN_MEMORY: &str = "writing to memory cannot fail";

fn lines(table: &ResultTable) -> impl Iterator<Item = &Vec<Cell>> {
    [&table.header].into_iter().chain(&table.rows)
}

/// Numbers are written in full.
pub fn delimited(table: &ResultTable, delimiter: u8) -> String {
    let (mut writer, table) = (csv_writer(delimiter), &table.with_split_intervals());
    let text = |cell: &Cell| cell.value.map_or_else(|| inert(&plain(&cell.text)), crate::text::exact);
    lines(table).for_each(|row| writer.write_record(row.iter().map(text)).expect(IN_MEMORY));
    String::from_utf8_lossy(&writer.into_inner().expect(IN_MEMORY)).into()
}

pub fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn rich_html(text: &str) -> String {
    marked(text, escape_html, ["<sub>", "</sub>"])
}

/// Word keeps this as a table when it is pasted, and so does a spreadsheet: hence `inert`.
pub fn html(table: &ResultTable, for_clipboard: bool) -> String {
    let numeric: Vec<bool> = (0..table.header.len()).map(|column| table.is_numeric(column)).collect();
    let row = |cells: &[Cell], tag: &str| {
        let cell = |(cell, &numeric): (&Cell, &bool)| {
            let text = rich_html(&if for_clipboard { inert(&cell.text) } else { cell.text.clone() });
            let text = if cell.strong { format!("<b>{text}</b>") } else { text };
            format!("<{tag} align=\"{}\">{text}</{tag}>", if numeric { "right" } else { "left" })
        };
        format!("<tr>{}</tr>\n", cells.iter().zip(&numeric).map(cell).collect::<String>())
    };
    let body: String = table.rows.iter().map(|cells| row(cells, "td")).collect();
    format!("<table>\n<thead>{}</thead>\n<tbody>\n{body}</tbody>\n</table>\n", row(&table.header, "th"))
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

/// Needs no package.
pub fn latex(table: &ResultTable) -> String {
    let escape = |text: &str| -> String {
        let letter = |letter: char| match letter {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
            '[' | ']' | '*' => format!("{{{letter}}}"),
            _ if letter.is_control() => " ".into(),
            _ => LATEX_SYMBOLS
                .iter()
                .find(|(symbol, _)| *symbol == letter)
                .map_or(letter.into(), |(_, command)| command.to_string()),
        };
        text.chars().map(letter).collect::<String>().replace("G\u{303}", r"$\tilde G$")
    };
    let row = |cells: &Vec<Cell>| {
        Vec::from_iter(cells.iter().map(|cell| marked(&cell.text, escape, [r"\textsubscript{", "}"])))
            .join(" & ")
            + " \\\\\n"
    };
    let columns: String =
        (0..table.header.len()).map(|column| if table.is_numeric(column) { 'r' } else { 'l' }).collect();
    let body: String = table.rows.iter().map(row).collect();
    format!(
        "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}\n",
        row(&table.header)
    )
}

const LATEX_SYMBOLS: [(char, &str); 20] = [
    ('\\', r"\textbackslash{}"),
    ('~', r"\textasciitilde{}"),
    ('^', r"\textasciicircum{}"),
    ('<', "$<$"),
    ('>', "$>$"),
    ('|', "$|$"),
    ('"', "''"),
    ('−', "$-$"),
    ('—', "---"),
    ('α', r"$\alpha$"),
    ('β', r"$\beta$"),
    ('χ', r"$\chi$"),
    ('²', "$^2$"),
    ('×', r"$\times$"),
    ('√', r"$\surd$"),
    ('≤', r"$\le$"),
    ('≥', r"$\ge$"),
    ('≠', r"$\ne$"),
    ('†', r"$\dagger$"),
    ('ĝ', r"$\hat g$"),
];

/// A terminal would obey the control characters in a file's names.
#[cfg(not(target_arch = "wasm32"))]
pub fn printable(text: &str) -> String {
    plain(text).replace(char::is_control, " ")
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
    fn csv_disarms_formulas_and_keeps_negative_numbers() {
        let expected = "\u{FEFF}'=1+1,R²(3)\n<script>,-1.5\na_b & 5%,2e-9\n\"x\"\"); y\",3\n'-2+3|x,4\n";
        assert_eq!(delimited(&awkward(), b','), expected);
    }

    #[test]
    fn csv_gives_an_interval_as_two_numbers() {
        let mut table = ResultTable::new(["Range"]);
        table.row([Cell::interval([-0.123_456, 2.0], 1.0)]);
        assert_eq!(delimited(&table, b'\t'), "Range, low\tRange, high\n-0.123456\t2\n");
    }

    #[test]
    fn markup_formats_escape_names() {
        let html = html(&awkward(), false);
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
        let latex = latex(&awkward());
        assert!(
            latex.contains(r"$<$script$>$ & $-$1.5 \\")
                && latex.contains(r"a\_b \& 5\% &")
                && latex.contains("x''); y"),
            "{latex}"
        );
    }
}
