//! The fit where a cell is empty, or the terms divide some subjects from another group. Some odds ratios are then zero
//! or infinite, and the others have a limit: that of the likelihood of whatever is still in doubt.

mod matched;
mod remainder;
mod unmatched;

use self::matched::PartedSets;
use self::remainder::{Cells, Remainder};
use self::unmatched::BarredGroups;
use super::fitter::{Fitter, Specification};
use super::newton::Stopped;
use super::tilt::{Limit, Tilt};
use crate::model::error::FitError;
use crate::model::study::Study;
use crate::model::terms::aliases::Aliases;

impl Tilt {
    /// The same as [`Tilt::new`] where that exists, but for any columns that the others determine.
    pub fn limit(study: &Study, specification: &Specification) -> Result<Self, FitError> {
        let specification = Specification { drops_aliases: true, ..specification.clone() };
        if specification.firth {
            return Self::new(study, &specification);
        }
        let mut remainder: Box<dyn Remainder> = if study.is_matched() {
            Box::new(PartedSets::new(study))
        } else {
            Box::new(BarredGroups::new(study))
        };
        // Newton's method would find an empty cell too, but slowly.
        let mut has_empty_cell = false;
        for cells in specification.terms.iter().filter_map(|&term| Cells::of(study, &specification, term)) {
            has_empty_cell |= remainder.settle_cells(&cells);
        }
        if has_empty_cell {
            return Self::of_remainder(study, &specification, remainder.as_mut());
        }
        Self::new(study, &specification).or_else(|refusal| {
            let limit = matches!(refusal, FitError::Separated { .. })
                .then(|| Self::of_remainder(study, &specification, remainder.as_mut()).ok());
            limit.flatten().filter(Self::has_finite_slope).ok_or(refusal)
        })
    }

    fn of_remainder(
        study: &Study,
        specification: &Specification,
        remainder: &mut dyn Remainder,
    ) -> Result<Self, FitError> {
        let design = Fitter::new(study, specification)?.design;
        let columns = design.columns(study);
        let (solution, aliases) = loop {
            let aliases = Aliases::of(&remainder.gram(&columns)).ok_or(FitError::NoConvergence)?;
            match remainder.solve(&columns, &aliases.kept) {
                Ok(solution) => break (solution, aliases),
                Err(Stopped::Unbounded(direction)) if remainder.settle_along(&columns, &direction) => {}
                Err(_) => return Err(FitError::NoConvergence),
            }
        };
        let tilt = Self::of_solution(study, specification, design, &solution)?;
        Ok(Self { limit: Some(Limit { aliases, probabilities: solution.probabilities }), ..tilt })
    }

    /// False in a limit that determines no odds ratio.
    pub fn has_finite_slope(&self) -> bool {
        let width = self.layout.width() + 1;
        self.limit.as_ref().is_none_or(|limit| limit.aliases.kept.iter().any(|place| place % width > 0))
    }
}
