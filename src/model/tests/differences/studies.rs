//! Studies for the tests of the differences.

use std::sync::Arc;

use crate::model::estimate::model::Model;
use crate::model::fit::fitter::Specification;
use crate::model::study::{Category, Groups, Measurement, Study, Variable};
use crate::model::terms::basis::Basis;
use crate::simulation::scenario::Scenario;

pub fn fit(study: Study, basis: &Basis) -> Model {
    let specification = Specification::new(&study, basis.terms(&study));
    Model::new(Arc::new(study), &specification).unwrap()
}

pub fn simulated(number: usize) -> Study {
    Scenario::numbered(number).unwrap().draw(1, 0)
}

/// Each row of the study, `counts` times over.
pub fn repeated(study: &Study, counts: &[f64]) -> Study {
    let rows = Vec::from_iter((0..study.len()).flat_map(|row| vec![row; counts[row] as usize]));
    let measurement = |old: &Measurement| Measurement {
        name: old.name.clone(),
        values: rows.iter().map(|&row| old.values[row]).collect(),
    };
    let variable = |old: &Variable| match old {
        Variable::Measurement(old) => Variable::Measurement(measurement(old)),
        Variable::Category(old) => Variable::Category(Category {
            codes: rows.iter().map(|&row| old.codes[row]).collect(),
            ..old.clone()
        }),
    };
    let sizes = study.groups().map(|group| counts[study.rows(group)].iter().sum::<f64>() as usize);
    let smoothed = study.covariates.iter().chain(&study.response).map(measurement).collect();
    Study {
        adjustments: study.adjustments.iter().map(variable).collect(),
        ..Study::of_measurements(smoothed, Groups::of_sizes(sizes))
    }
}

/// Cases and controls at these x, with a response that has nothing to do with either.
pub fn at_xs(cases: &[f64], controls: &[f64]) -> Study {
    let xs = [cases, controls].concat();
    let ys = (0..xs.len()).map(|row| (2.4 * row as f64).sin()).collect();
    let measurements = [("x", xs), ("y", ys)].map(|(name, values)| Measurement { name: name.into(), values });
    Study::of_measurements(measurements.into(), Groups::of_sizes([cases.len(), controls.len()]))
}
