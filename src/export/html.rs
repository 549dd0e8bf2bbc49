//! The written report, as one HTML file that needs nothing else.

use super::command::SHELLS;
use super::methods::references;
use super::page_width::fitting_parts;
use super::tables::{self, escape_html, rich_html};
use super::written::WrittenReport;
use crate::figure::FigureLayout;
use crate::figure::svg::svg;
use crate::report::Card;

fn paragraphs<'a>(class: &str, texts: impl IntoIterator<Item = &'a String>) -> String {
    texts.into_iter().map(|text| format!("<p class=\"{class}\">{}</p>\n", rich_html(text))).collect()
}

fn findings(card: &Card) -> String {
    paragraphs("finding", card.findings.iter().map(|finding| &finding.text))
}

/// Its title and caption are set as text around it, where they can be searched and copied.
fn figure(card: &Card) -> String {
    if card.charts.is_empty() {
        return String::new();
    }
    let description = Vec::from_iter(card.charts.iter().map(|chart| chart.description())).join(" ");
    format!(
        "<figure role=\"img\" aria-label=\"{}. {}\">{}</figure>\n",
        escape_html(&card.title),
        escape_html(&description),
        svg(card, FigureLayout { with_title: false, with_caption: false, ..FigureLayout::default() })
    )
}

fn card(card: &Card, heading: &str) -> String {
    let mut html = format!("<section>\n<{heading}>{}</{heading}>\n", rich_html(&card.title));
    html += &findings(card);
    for table in card.tables.iter().flat_map(|table| fitting_parts(&table.without_buttons())) {
        html += &tables::html(&table);
    }
    html += &figure(card);
    html += &paragraphs("note", card.notes.iter().chain(&card.footnotes));
    html + "</section>\n"
}

fn body(written: &WrittenReport) -> String {
    let contents = if written.with_individuals {
        "It holds individuals' values: share it as you would the data."
    } else {
        "It describes groups, and leaves out the plots, tables and warnings that show single subjects. Curves stop, and numbers are withheld, where they would rest on a few."
    };
    let mut html = format!(
        "<h1>{}</h1>\n<p class=\"note\">A density ratio analysis, made with Tiltlab {}. {contents}</p>\n",
        escape_html(&written.title),
        env!("CARGO_PKG_VERSION"),
    );
    html += &format!("<h2>Summary</h2>\n{}", findings(&written.summary));
    html += &paragraphs("warning", &written.warnings);
    html.extend(written.main_results.iter().map(|result| card(result, "h2")));
    html += &format!("<h2>Methods</h2>\n<p>{}</p>\n", escape_html(&written.methods));
    for (title, cards) in &written.sections {
        html += &format!("<h2>{}</h2>\n", escape_html(title));
        html.extend(cards.iter().map(|result| card(result, "h3")));
    }
    html += &format!(
        "<h3>The command</h3>\n<p>This repeats the analysis, in a folder that holds the files under these names. It is quoted for {SHELLS}.</p>\n<pre>{}</pre>\n",
        escape_html(&written.command)
    );
    html += "<h2>References</h2>\n";
    html.extend(
        references(&written.methods).map(|source| format!("<p class=\"source\">{}</p>\n", source.html())),
    );
    html
}

/// The written report as one page, which runs no script and fetches nothing.
pub fn report(written: &WrittenReport) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n<style>\n{}</style>\n</head>\n\
         <body>\n<main>\n{}</main>\n</body>\n</html>\n",
        escape_html(&written.title),
        include_str!("../../style/report.css"),
        body(written),
    )
}
