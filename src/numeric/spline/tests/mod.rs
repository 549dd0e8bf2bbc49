mod awkward;
mod invariance;
mod mgcv;

use super::{Gam, GamForm};
use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

const FORMS: [GamForm; 2] = [GamForm::Additive, GamForm::Tensor];
const NOISE: f64 = 0.3;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2012), failure_persistence: None, ..Config::default() }
}

fn slices(columns: &[Vec<f64>]) -> Vec<&[f64]> {
    columns.iter().map(Vec::as_slice).collect()
}

fn normals(rng: &mut Pcg64, rows: usize) -> Vec<f64> {
    (0..rows).map(|_| rng.sample(StandardNormal)).collect()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / a.len() as f64).sqrt()
}

fn deviation(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    distance(values, &vec![mean; values.len()])
}

#[derive(Clone)]
struct Sample {
    covariates: Vec<Vec<f64>>,
    response: Vec<f64>,
}

impl Gam {
    fn fit(form: GamForm, covariates: &[&[f64]], response: &[f64]) -> Option<Gam> {
        Gam::fit_weighted(
            form,
            covariates,
            response,
            crate::numeric::weighted::RowWeights::equal(response.len()),
        )
    }
}

impl Sample {
    /// Normal covariates, and a response that is `Sample::truth` plus noise.
    fn curved(seed: u64, rows: usize, covariates: usize) -> Sample {
        let mut rng = Pcg64::seed_from_u64(seed);
        let covariates = (0..covariates).map(|_| normals(&mut rng, rows)).collect();
        let mut sample = Sample { covariates, response: normals(&mut rng, rows) };
        sample.response = sample.truth().iter().zip(&sample.response).map(|(f, e)| f + NOISE * e).collect();
        sample
    }

    fn truth(&self) -> Vec<f64> {
        (0..self.response.len()).map(|row| self.covariates.iter().map(|x| x[row].sin()).sum()).collect()
    }

    fn fit(&self, form: GamForm) -> Gam {
        Gam::fit(form, &slices(&self.covariates), &self.response).expect("a fit")
    }

    fn fitted(&self, form: GamForm) -> Vec<f64> {
        self.fit(form).predict(&slices(&self.covariates))
    }
}
