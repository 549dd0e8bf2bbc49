//! One case group and the reference, fitted and balanced without the rest.
//!
//! Balancing all the groups at once would leave only the rows that resemble every one of them.

use std::rc::Rc;
use std::sync::Arc;

use super::balance::{Overlap, overlap};
use super::difference::{AdjustedDifferences, NoDifference};
use super::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::fit::ladder::TiltChoices;

pub struct Pair {
    /// Of the two groups alone.
    pub model: Rc<Model>,
    pub differences: AdjustedDifferences,
    /// The cases', then the reference's.
    pub overlap: Vec<Overlap>,
}

impl Pair {
    /// The pair of one `group` of the `whole` model, which was fitted under these `choices`.
    pub fn new(whole: &Rc<Model>, choices: &TiltChoices, group: usize) -> Result<Self, NoDifference> {
        whole.study.response.as_ref().ok_or(NoDifference::NoResponse)?;
        if whole.study.groups().len() == 2 {
            return Self::of_model(whole.clone());
        }
        let study = Arc::new(whole.study.pair(group));
        // A third group that lies between two divided ones gives the whole model a finite fit, and not the pair.
        let penalised = |_| Model::chosen(study.clone(), &TiltChoices { firth: true, ..choices.clone() });
        let chosen = Model::chosen(study.clone(), choices).or_else(penalised);
        Self::of_model(chosen.or(Err(NoDifference::NoPairFit))?.model)
    }

    /// The same pair again, from the `specification` that it was given.
    pub fn refitted(whole: &Rc<Model>, specification: &Specification, group: usize) -> Option<Self> {
        let model = match whole.study.groups().len() {
            2 => whole.clone(),
            _ => Rc::new(Model::new(Arc::new(whole.study.pair(group)), specification).ok()?),
        };
        Self::of_model(model).ok()
    }

    fn of_model(model: Rc<Model>) -> Result<Self, NoDifference> {
        let differences = AdjustedDifferences::new(&model)?;
        Ok(Self { overlap: overlap(&model.study, &differences), differences, model })
    }

    /// Whether enough rows are alike for a difference to be quoted.
    pub fn overlaps(&self) -> bool {
        self.overlap.iter().all(|group| !group.is_too_little)
    }
}
