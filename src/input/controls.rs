//! Which rows are controls, for a formula that cuts at their quantiles.

use serde::Serialize;

use super::columns::StudyColumns;
use super::design::DesignColumns;
use super::filter::Filter;
use super::grouping::Grouping;
use crate::settings::{Data, DesignKind, Message};
use crate::text::count;

const MOST_CONTROLS: f64 = 5e6;

/// The settings that say who the controls are.
#[derive(Serialize)]
pub struct ControlChoices(Data);

impl ControlChoices {
    /// None if no formula can need them, so that changing them computes no column again.
    pub fn of(data: &Data) -> Option<Self> {
        let is_needed =
            data.new_columns.iter().any(|column| column.formula.to_lowercase().contains("controls"));
        let Data { group_column, reference, left_out, keep, design, .. } = is_needed.then(|| data.clone())?;
        Some(Self(Data { group_column, reference, left_out, keep, design, ..Data::default() }))
    }

    /// Each row that is in the reference group and meets the conditions, as often as it has subjects.
    pub fn rows(&self, columns: &StudyColumns) -> Result<Vec<u32>, Message> {
        let Self(data) = self;
        let grouping = match data.design.kind {
            DesignKind::Table => Grouping::of_table(),
            _ => Grouping::new(columns, data.group_column.as_deref())?,
        };
        let reference = grouping.order(data)?.pop();
        let (kept, design) =
            (Filter::new(columns, &data.keep)?.kept, DesignColumns::read(columns, &data.design)?);
        let subjects = |row: usize| match design.has_counts() {
            _ if !kept[row] || !grouping.holds(reference, row) => 0.0,
            true => design.amount(row, reference == Some(Grouping::TABLE_CONTROLS)).max(0.0),
            false => 1.0,
        };
        if (0..kept.len()).map(subjects).sum::<f64>() > MOST_CONTROLS {
            return Err(Message::new(format!(
                "There are more than {} of them.",
                count(MOST_CONTROLS as usize)
            )));
        }
        Ok((0..kept.len()).flat_map(|row| std::iter::repeat_n(row as u32, subjects(row) as usize)).collect())
    }
}
