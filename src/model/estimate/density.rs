//! Kernel densities: the pooled estimate ĝ_l(t) = Σ_i v_il K_h(t − t_i), and the single-sample one.

use std::f64::consts::PI;

use super::model::Model;
use crate::numeric::gauss::{Accuracy, Cloud, Measure, smooth};

/// One group's densities at some points.
pub struct Densities {
    pub pooled: Vec<f64>,
    pub single: Vec<f64>,
    /// The asymptotic standard error of `pooled`.
    pub error: Vec<f64>,
    pub approximate: bool,
}

/// A group's density of some smoothed `variables`, with the rest integrated out. `bandwidths` and `at` have an
/// entry and a column of points for each of those variables.
///
/// The variance is (4π)^{−p/2} / Π h_j · Σ_i v_il² K_h(t − t_i). With all variables that tends to the
/// paper's formula, and unlike it, it also serves a marginal density and unequal weights. It leaves out
/// the likeness of rows within a cluster or a set, which is of smaller order as h shrinks.
pub fn densities(
    model: &Model,
    group: usize,
    variables: &[usize],
    bandwidths: &[f64],
    at: &[&[f64]],
    accuracy: Accuracy,
) -> Densities {
    let joint;
    let sources = if let [only] = variables {
        model.marginal_cloud(*only)
    } else {
        let columns: Vec<&[f64]> = variables.iter().map(|&variable| model.study.column(variable)).collect();
        joint = Cloud::new(&columns);
        &joint
    };
    let mass = &model.masses[group];
    let squares: Vec<f64> = mass.iter().map(|mass| mass * mass).collect();
    let measures = [mass, model.own_weights(group), &squares].map(|mass| Measure { mass, values: &[] });
    let accuracy = if accuracy == Accuracy::Exact { accuracy } else { Accuracy::FastestDensity };
    let mut sums = smooth(sources, &measures, &Cloud::new(at), bandwidths, accuracy);

    let roughness: f64 = bandwidths.iter().map(|width| ((4.0 * PI).sqrt() * width).sqrt().recip()).product();
    let total_weight = model.study.total_weight(group);
    Densities {
        single: sums.measures[1].density.iter().map(|sum| sum / total_weight).collect(),
        error: sums.measures[2].density.iter().map(|sum| roughness * sum.sqrt()).collect(),
        pooled: sums.measures.swap_remove(0).density,
        approximate: sums.approximate,
    }
}
