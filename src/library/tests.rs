//! The library against the reference implementation's numbers, and its errors.

use serde_json::Value;

use super::{Basis, Error, Fit, Study};

fn rows(csv: &str) -> Vec<Vec<f64>> {
    csv.lines().skip(1).map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
}

fn assert_near(found: &[f64], expected: &Value, tolerance: f64) {
    let expected: Vec<f64> = serde_json::from_value(expected.clone()).unwrap();
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found / expected - 1.0).abs() < tolerance, "{found} is not {expected}");
    }
}

#[test]
fn the_diabetes_study_has_the_references_numbers() {
    let expected: Value = serde_json::from_str(include_str!("../../tests/expected/diabetes.json")).unwrap();
    let groups =
        [include_str!("../../data/diabetes_cases.csv"), include_str!("../../data/diabetes_controls.csv")]
            .map(rows);
    let fit = Study::new(&["age", "height", "weight"], &groups).unwrap().fit(Basis::Linear).unwrap();
    let (estimates, errors): (Vec<f64>, Vec<f64>) =
        fit.coefficients().iter().map(|beta| (beta.estimate, beta.standard_error)).unzip();
    assert_near(&estimates, &expected["tilts"][0]["beta"], 1e-8);
    assert_near(&errors, &expected["tilts"][0]["beta_se"], 1e-8);

    for (group, rows) in groups.iter().enumerate() {
        let expected = &expected["groups"][group];
        let every = expected["density"]["every"].as_u64().unwrap() as usize;
        let thinned = |values: Vec<f64>| Vec::from_iter(values.into_iter().step_by(every));
        let bandwidths = fit.bandwidths(group).unwrap();
        assert_near(&bandwidths, &expected["bandwidth"], 1e-6);

        let functions = fit.distribution_functions(group).unwrap();
        assert_eq!(functions.rows, Vec::from_iter(0..rows.len()));
        assert_near(&thinned(functions.model), &expected["cdf_model"]["values"], 1e-8);
        assert_near(&thinned(functions.empirical), &expected["cdf_empirical"]["values"], 1e-8);

        let density = fit.density(group, &bandwidths, rows).unwrap();
        assert_near(&thinned(density), &expected["density"]["values"], 1e-5);
        let curve = fit.curve(group, &bandwidths, &Vec::from_iter(rows.iter().map(|row| &row[..2]))).unwrap();
        assert_near(&thinned(curve), &expected["regression"]["integral"]["fitted"]["values"], 1e-5);
    }
}

fn fit_of(cases: &[f64], controls: &[f64]) -> Result<Fit, Error> {
    let groups = [cases, controls].map(|values| Vec::from_iter(values.iter().map(|&value| [value])));
    Study::new(&["dose"], &groups)?.fit(Basis::Linear)
}

#[test]
fn a_study_that_has_no_fit_says_why() {
    let refusal = |cases, controls| fit_of(cases, controls).err().unwrap();
    let variable = String::from("dose");
    assert_eq!(refusal(&[1.0, 2.0], &[1.0, f64::NAN]), Error::NotFinite { group: 1, row: 1, variable });
    assert_eq!(refusal(&[], &[1.0, 2.0]), Error::SmallGroup { group: 0, rows: 0 });
    assert_eq!(refusal(&[], &[]), Error::SmallGroup { group: 0, rows: 0 });
    assert_eq!(refusal(&[1.0; 3], &[1.0; 3]).to_string(), "dose is constant");
    assert_eq!(refusal(&[4.0, 5.0, 6.0], &[1.0, 2.0, 3.0]), Error::Separated);
    assert_eq!(Study::new(&["dose"], &[[[1.0]]]).err(), Some(Error::FewGroups(1)));
    assert_eq!(
        Study::new(&["age", "dose"], &[[[1.0]], [[2.0]]]).err(),
        Some(Error::RowLength { group: 0, row: 0, found: 1, expected: 2 })
    );
}

#[test]
fn an_estimate_checks_what_it_is_given() {
    let fit = fit_of(&[2.0, 3.0, 5.0], &[1.0, 2.5, 4.0]).unwrap();
    assert_eq!(fit.bandwidths(2), Err(Error::NoSuchGroup { group: 2, groups: 2 }));
    assert_eq!(fit.density(0, &[0.0], &[[1.0]]), Err(Error::Bandwidths { expected: 1 }));
    assert_eq!(
        fit.density(0, &[1.0], &[[1.0], [f64::INFINITY]]),
        Err(Error::Point { point: 1, expected: 1 })
    );
    assert_eq!(fit.density(0, &[1.0], &[[0.0; 1]; 0]), Ok(Vec::new()));
    assert_eq!(fit.curve(0, &[1.0], &[[1.0]]), Err(Error::NoCovariate));
}
