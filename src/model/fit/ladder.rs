//! The automatic basis: the first of three nested tilts that no later one rejects.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::curvature::{CURVATURE_LEVEL, neediest};
use super::fitter::Specification;
use super::inference::{Test, nested_test};
use super::tilt::Tilt;
use crate::model::study::Study;
use crate::model::terms::basis::{Basis, VariableForm};
use crate::model::terms::term::Term;

/// What the user has said about the tilt, by the variables' names.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct TiltChoices {
    pub basis: Basis,
    /// A form holds on every rung of the ladder.
    pub forms: BTreeMap<String, VariableForm>,
    pub products: Vec<[String; 2]>,
    pub firth: bool,
}

/// One rung tested against a later one.
#[derive(Clone)]
pub struct RungTest {
    pub smaller: Basis,
    pub larger: Basis,
    pub test: Test,
}

/// Which rung was taken, and why.
pub struct LadderChoice {
    /// `Linear`, `Spline` or `Flexible`.
    pub basis: Basis,
    /// Every test that was made on the way.
    pub tests: Vec<RungTest>,
    /// Under splines, the covariate that needs its spline most.
    pub bent: Option<usize>,
    /// The last rung that has a fit.
    pub largest: Specification,
}

/// A fit, with its masses.
pub struct Rung {
    basis: Basis,
    pub tilt: Rc<Tilt>,
    pub masses: Vec<Vec<f64>>,
}

impl TiltChoices {
    /// The terms as the user set them. The ladder starts from these.
    pub fn specification(&self, study: &Study) -> Specification {
        let terms = self.basis.terms_with(study, &self.forms, &self.products);
        Specification { firth: self.firth, ..Specification::new(study, terms) }
    }

    /// Those after the first. Adjustment variables keep their own forms.
    fn later_rungs(&self, study: &Study) -> [(Basis, Vec<Term>); 2] {
        let mut splined = self.forms.clone();
        for name in study.names(study.covariate_numbers()) {
            splined.entry(name).or_insert(VariableForm::Spline);
        }
        [
            (Basis::Spline, Basis::Linear.terms_with(study, &splined, &self.products)),
            (Basis::Flexible, Basis::Flexible.terms_with(study, &self.forms, &self.products)),
        ]
    }

    /// Climbs from the fit of the user's own terms. A rung that has no fit, or adds nothing, is passed over.
    pub fn climb(&self, study: &Study, tilt: Rc<Tilt>, masses: Vec<Vec<f64>>) -> (Rung, LadderChoice) {
        let mut rungs = vec![Rung { basis: Basis::Linear, tilt, masses }];
        for (basis, terms) in self.later_rungs(study) {
            let last = &rungs[rungs.len() - 1].tilt;
            let larger = Specification { automatic: true, ..last.specification.with_terms(terms) };
            let fit =
                (larger.terms != last.specification.terms).then(|| last.enlarged(study, &larger)).flatten();
            let fit = fit.filter(|(tilt, _)| tilt.slope_count() > last.slope_count());
            rungs.extend(fit.map(|(tilt, masses)| Rung { basis, tilt: Rc::new(tilt), masses }));
        }
        let (mut tests, mut taken) = (Vec::new(), 0);
        loop {
            let smaller = &rungs[taken];
            let against = |larger: &Rung| {
                let test = nested_test(study, &smaller.tilt, &larger.tilt)?;
                Some(RungTest { smaller: smaller.basis.clone(), larger: larger.basis.clone(), test })
            };
            let made = Vec::from_iter(rungs[taken + 1..].iter().filter_map(against));
            let is_rejected = made.iter().any(RungTest::rejects);
            tests.extend(made);
            if !is_rejected {
                break;
            }
            taken += 1;
        }
        let (basis, covariates) = (rungs[taken].basis.clone(), Vec::from_iter(study.covariate_numbers()));
        let bent =
            (basis == Basis::Spline).then(|| neediest(&rungs[0].tilt, &rungs[taken].tilt, &covariates));
        let largest = rungs[rungs.len() - 1].tilt.specification.clone();
        (rungs.swap_remove(taken), LadderChoice { basis, tests, bent: bent.flatten(), largest })
    }
}

impl RungTest {
    pub fn rejects(&self) -> bool {
        self.test.p_value < CURVATURE_LEVEL
    }
}

impl LadderChoice {
    /// The clearest rejection of the rung below the one that was taken. None for the first.
    pub fn reason(&self) -> Option<&RungTest> {
        let below = &self.tests.iter().rfind(|test| test.rejects())?.smaller;
        let of_below = self.tests.iter().filter(|test| test.smaller == *below);
        of_below.min_by(|a, b| a.test.p_value.total_cmp(&b.test.p_value))
    }
}
