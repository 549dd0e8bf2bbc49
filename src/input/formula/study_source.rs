//! The study's files and new columns, as a formula sees them.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use super::dates;
use super::operation::{Operator, Use};
use super::parsed::Formula;
use super::shown_labels::ShownLabels;
use super::source::{FormulaSource, Holding, NO_CONTROLS};
use crate::input::columns::StudyColumns;
use crate::settings::Message;
use crate::table::Content;

/// Every column that a filter or a new column may use.
pub struct StudySource<'a> {
    columns: &'a StudyColumns,
    names: Vec<String>,
    labels: Vec<OnceCell<Result<Rc<ShownLabels>, String>>>,
    controls: Option<ControlRows<'a>>,
}

type ControlRows<'a> = &'a dyn Fn() -> Result<Vec<u32>, Message>;

impl<'a> StudySource<'a> {
    /// A column is read only when a formula asks for it.
    pub fn new(columns: &'a StudyColumns) -> Self {
        let names = columns.names();
        Self { columns, labels: vec![OnceCell::new(); names.len()], names, controls: None }
    }

    pub fn with_controls(self, controls: ControlRows<'a>) -> Self {
        Self { controls: Some(controls), ..self }
    }

    fn read_labels(&self, name: &str) -> Result<Rc<ShownLabels>, Message> {
        let labels = self.columns.all_labels(name)?;
        Ok(Rc::new(ShownLabels::new(labels, self.columns.level_names(name))))
    }
}

impl FormulaSource for StudySource<'_> {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn rows(&self) -> usize {
        self.columns.rows()
    }

    fn numbers(&self, column: usize) -> Result<Cow<'_, [f64]>, String> {
        self.columns.numbers(&self.names[column]).map_err(|message| message.text)
    }

    fn holding(&self, column: usize) -> Holding {
        let name = &self.names[column];
        let are_dates = |labels: Rc<ShownLabels>| dates::are_dates(&labels.in_file.names);
        match self.columns.is_numeric(name) {
            true if self.columns.is_coded(name) => Holding::Codes,
            true => Holding::Numbers,
            false if self.columns.content(name) == Some(Content::Date) => Holding::Dates,
            false if self.columns.is_new(name) && self.labels(column).is_ok_and(are_dates) => Holding::Dates,
            false => Holding::Labels,
        }
    }

    fn labels(&self, column: usize) -> Result<Rc<ShownLabels>, String> {
        let read = || self.read_labels(&self.names[column]).map_err(|message| message.text);
        self.labels[column].get_or_init(read).clone()
    }

    fn control_rows(&self) -> Result<Vec<u32>, String> {
        self.controls.ok_or(NO_CONTROLS)?()
            .map_err(|message| format!("it must know the controls. {}", message.text))
    }

    fn days(&self, column: usize) -> Result<Vec<f64>, String> {
        let name = &self.names[column];
        if self.columns.is_new(name) {
            return dates::days_of_new_column(name, &self.labels(column)?.in_file);
        }
        let of_files = self.columns.files.iter().map(|file| dates::days_in_file(file, name));
        Ok(of_files.collect::<Result<Vec<_>, _>>()?.concat())
    }
}

/// The columns that one filter or formula names, with each way in which it uses them. Empty if it cannot be read.
pub fn uses(text: &str, columns: &StudyColumns) -> Vec<(String, Use)> {
    let source = StudySource::new(columns);
    let Ok(formula) = Formula::parse(text, &source) else { return Vec::new() };
    let mut found = Vec::new();
    for (place, operation) in formula.operations().iter().enumerate() {
        let Some(mention) = operation.operator.mention() else { continue };
        let next = formula.operations().get(place + 1).map(|next| &next.operator);
        let is_only_tested = matches!(next, Some(Operator::Present | Operator::Missing))
            && matches!(operation.operator, Operator::Column(_));
        let how = match source.holding(mention.column) {
            Holding::Codes | Holding::Dates if is_only_tested => Use::Labels,
            _ => mention.read_as,
        };
        let entry = (source.names[mention.column].clone(), how);
        if !found.contains(&entry) {
            found.push(entry);
        }
    }
    found
}
