//! The test for trend: an exposure's ordered levels as one scored term of the adjusted model.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::input::scores::{Scores, scores};
use crate::model::fit::inference::{Inferred, Test, joint_test};
use crate::model::terms::term::Term;
use crate::numeric::summary::Location;
use crate::results::contrasts::round_step;
use crate::results::odds_ratios::OddsFit;

pub struct Trend {
    pub scores: Scores,
    /// The rise in the score that is worth quoting an odds ratio for.
    pub step: f64,
    /// For each case group, the log odds ratio for a rise of 1.
    pub slopes: Vec<Inferred>,
    pub test: Test,
}

/// None unless the exposure has three or more ordered levels, is in no product, and has a finite slope.
pub fn trend(analysis: &Analysis) -> Option<Rc<Trend>> {
    let (exposure, inputs) = (analysis.exposure()?, &analysis.inputs);
    let make = || {
        let specification = &analysis.odds_tilt().specification;
        let is_own = |term: Term| term.holds(&exposure);
        if specification.terms.iter().any(|&term| is_own(term) && term.is_product()) {
            return None;
        }
        let scores = scores(inputs.columns.as_ref()?, &inputs.data, analysis.sample(), exposure)?;
        let study = analysis.study().scored(exposure, &scores.values);
        let fit = OddsFit::new(&study, specification, exposure)?;
        let slopes = study.cases().map(|group| fit.slope(&study, exposure, group)).collect::<Option<_>>()?;
        let step =
            scores.medians_of.as_ref().map_or(1.0, |_| round_step(Location::of(study.column(exposure))));
        Some(Rc::new(Trend { test: joint_test(&study, &fit.tilt, &is_own)?, scores, step, slopes }))
    };
    Option::clone(&analysis.fitted.cache.entry::<Trend, _>(exposure, ()).or_make(make))
}
