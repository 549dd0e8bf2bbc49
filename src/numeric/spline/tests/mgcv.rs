//! Agreement with the fits that `scripts/expected/gam.R` records.

use super::*;
use serde::Deserialize;
use std::path::Path;

/// As a share of the response's standard deviation.
const TOLERANCE: f64 = 1e-4;

#[derive(Deserialize)]
struct Expected {
    file: String,
    form: String,
    response: String,
    covariates: Vec<String>,
    degrees_of_freedom: f64,
    rows: Vec<usize>,
    fitted: Vec<f64>,
    beyond: Vec<Vec<f64>>,
    predicted: Vec<f64>,
}

fn read(file: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap()
}

fn column(text: &str, name: &str) -> Vec<f64> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let place = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
    reader.records().map(|record| record.unwrap()[place].parse().unwrap()).collect()
}

#[test]
fn fits_agree_with_mgcv() {
    let fits: Vec<Expected> = serde_json::from_str(&read("tests/expected/gam.json")).unwrap();
    assert_eq!(fits.len(), 12);
    for expected in fits {
        let text = read(&expected.file);
        let covariates = expected.covariates.iter().map(|name| column(&text, name)).collect();
        let sample = Sample { covariates, response: column(&text, &expected.response) };
        let gam = sample.fit(if expected.form == "tensor" { GamForm::Tensor } else { GamForm::Additive });

        let fitted = gam.predict(&slices(&sample.covariates));
        let kept: Vec<f64> = expected.rows.iter().map(|&row| fitted[row]).collect();
        let spread = deviation(&sample.response);
        let within = distance(&kept, &expected.fitted) / spread;
        let beyond = distance(&gam.predict(&slices(&expected.beyond)), &expected.predicted) / spread;
        let freedom = (gam.degrees_of_freedom() - expected.degrees_of_freedom).abs();
        println!(
            "{} {:?} {}: fitted {within:.1e}, beyond {beyond:.1e}, degrees of freedom {freedom:.1e}",
            expected.file, expected.covariates, expected.form
        );
        assert!(within < TOLERANCE && beyond < 10.0 * TOLERANCE && freedom < 0.005);
    }
}
