//! The written report, as one HTML file that needs nothing else.

use super::tables::{self, escape_html, rich_html};
use crate::figure::svg::svg;
use crate::report::{Card, Topic, WrittenReport};

const REFERENCES: [&str; 3] = [
    "Voulgaraki, A., Kedem, B. and Graubard, B. I. (2012). Semiparametric regression in testicular germ cell data. \
     <i>Annals of Applied Statistics</i> 6(3), 1185–1208. doi:10.1214/12-AOAS552.",
    "Qin, J. and Zhang, B. (1997). A goodness-of-fit test for logistic regression models based on case-control data. \
     <i>Biometrika</i> 84, 609–618.",
    "Wood, S. N. (2006). <i>Generalized Additive Models: An Introduction with R</i>. Chapman and Hall/CRC.",
];

fn paragraphs<'a>(class: &str, texts: impl IntoIterator<Item = &'a String>) -> String {
    texts.into_iter().map(|text| format!("<p class=\"{class}\">{}</p>\n", rich_html(text))).collect()
}

fn card(card: &Card) -> String {
    let heading = if card.topic == Topic::Summary {
        String::new()
    } else if card.charts.is_empty() {
        format!("<h3>{}</h3>\n", rich_html(&card.title))
    } else {
        let description = Vec::from_iter(card.charts.iter().map(|chart| chart.description())).join(" ");
        format!(
            "<figure role=\"img\" aria-label=\"{}. {}\">{}</figure>\n",
            escape_html(&card.title),
            escape_html(&description),
            svg(card)
        )
    };
    let findings = paragraphs("finding", card.findings.iter().map(|finding| &finding.text));
    let tables: String =
        card.tables.iter().map(|table| tables::html(&table.without_buttons(), false)).collect();
    format!(
        "<section>\n{heading}{findings}{tables}{}</section>\n",
        paragraphs("note", card.notes.iter().filter(|_| card.charts.is_empty()))
    )
}

pub fn report(written: &WrittenReport) -> String {
    let section = |(index, (title, cards)): (usize, &(String, Vec<Card>))| {
        let warnings = paragraphs("warning", written.warnings.iter().filter(|_| index == 0));
        format!("<h2>{}</h2>\n{}{warnings}", escape_html(title), cards.iter().map(card).collect::<String>())
    };
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n<style>\n{style}</style>\n</head>\n\
         <body>\n<main>\n<h1>{title}</h1>\n<p class=\"note\">A density ratio analysis, made with Tiltlab {version}.</p>\n{sections}\
         <h2>Methods</h2>\n<p>{methods}</p>\n<p>This command repeats the analysis:</p>\n<pre>{command}</pre>\n\
         <h2>References</h2>\n{references}</main>\n</body>\n</html>\n",
        title = escape_html(&written.title),
        style = include_str!("../../style/report.css"),
        version = env!("CARGO_PKG_VERSION"),
        sections = written
            .sections
            .iter()
            .filter(|(_, cards)| !cards.is_empty())
            .enumerate()
            .map(section)
            .collect::<String>(),
        methods = escape_html(&written.methods),
        command = escape_html(&written.command),
        references = REFERENCES.map(|reference| format!("<p>{reference}</p>\n")).concat(),
    )
}
