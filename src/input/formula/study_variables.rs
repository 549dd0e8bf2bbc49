//! The variables of a fitted study, as a probability's box sees them.

use std::borrow::Cow;
use std::rc::Rc;

use super::shown_labels::ShownLabels;
use super::source::{FormulaSource, Holding};
use crate::input::labels::Labels;
use crate::model::study::Study;

pub struct StudyVariables<'a> {
    study: &'a Study,
    names: Vec<String>,
}

impl<'a> StudyVariables<'a> {
    pub fn new(study: &'a Study) -> Self {
        Self { study, names: study.names(study.variables()) }
    }
}

impl FormulaSource for StudyVariables<'_> {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn rows(&self) -> usize {
        self.study.len()
    }

    fn holding(&self, variable: usize) -> Holding {
        if self.study.category(variable).is_some() { Holding::Labels } else { Holding::Numbers }
    }

    fn numbers(&self, variable: usize) -> Result<Cow<'_, [f64]>, String> {
        let category = || {
            format!(
                "“{}” is a category, so it must be compared with one of its levels.",
                self.names[variable]
            )
        };
        Ok(self.study.measurement(variable).ok_or_else(category)?.values.as_slice().into())
    }

    fn labels(&self, variable: usize) -> Result<Rc<ShownLabels>, String> {
        let measured =
            || format!("“{}” holds numbers, so it must be compared with a number.", self.names[variable]);
        let category = self.study.category(variable).ok_or_else(measured)?;
        let labels = Labels {
            names: category.levels.clone(),
            codes: category.codes.iter().map(|&code| Some(code.into())).collect(),
            ordered: true,
            written_as: vec![None; category.levels.len()],
        };
        Ok(Rc::new(ShownLabels::new(labels, None)))
    }
}
