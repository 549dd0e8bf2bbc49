//! A table of results as a list, for a place that is too narrow for its columns.

use leptos::prelude::*;

use super::basics::rich;
use super::cells::contents;
use crate::report::records::{RowRecord, fills_line, records};
use crate::report::{Cell, ResultTable};

fn line(pairs: Vec<[&Cell; 2]>) -> AnyView {
    let pair = |[heading, value]: [&Cell; 2]| {
        let (name, fills) = (contents(&Cell { edit: None, ..heading.clone() }, ""), fills_line(heading));
        view! { <div class:fills=fills><dt>{name}</dt><dd class:strong=value.strong>{contents(value, "link")}</dd></div> }.into_any()
    };
    view! { <dl>{pairs.into_iter().map(pair).collect_view()}</dl> }.into_any()
}

fn record(RowRecord { block, labels, lines }: RowRecord) -> AnyView {
    let label =
        |class: &'static str, cell: &Cell| view! { <p class=class>{contents(cell, "link")}</p> }.into_any();
    let parts = block.map(|cell| label("block", cell)).into_iter();
    let parts =
        parts.chain(labels.iter().map(|cell| label("label", cell))).chain(lines.into_iter().map(line));
    view! { <li>{parts.collect_view()}</li> }.into_any()
}

/// The headings that sort the rows, which a list has no other place for.
fn sorters(table: &ResultTable) -> Option<AnyView> {
    let sorter = |(column, heading): (usize, &Cell)| {
        view! { <span class=table.order_of(column)>{contents(heading, "sort")}</span> }.into_any()
    };
    let sorters =
        Vec::from_iter(table.header.iter().enumerate().filter(|(_, cell)| cell.edit.is_some()).map(sorter));
    (!sorters.is_empty()).then(|| view! { <p class="sorters">"Sort by"{sorters}</p> }.into_any())
}

/// Each row as a block, with every value beside its column's heading.
pub fn record_list(table: &ResultTable) -> AnyView {
    let title = (!table.title.is_empty()).then(|| view! { <h3>{rich(&table.title)}</h3> }.into_any());
    let rows = records(table).into_iter().map(record).collect_view();
    view! { <div class="records">{title}{sorters(table)}<ul>{rows}</ul></div> }.into_any()
}
