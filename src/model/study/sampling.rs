//! How the rows came to be in the study. That decides the likelihood, the errors, and what a draw or a fold is.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::variable::pick;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum Sampling {
    /// With survey weights, this is a survey of one stratum in which each row is a cluster.
    #[default]
    Independent,
    /// Needs two groups and equal weights.
    Matched(Sets),
    Survey(Survey),
}

impl Sampling {
    /// The same design for a subset of the rows.
    pub(super) fn at_rows(&self, rows: &[usize]) -> Self {
        match self {
            Self::Independent => Self::Independent,
            Self::Matched(sets) => Self::Matched(Sets::new(pick(&sets.labels, rows))),
            Self::Survey(survey) => Self::Survey(Survey {
                strata: survey.strata.clone(),
                cluster_of_row: pick(&survey.cluster_of_row, rows),
            }),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sets {
    labels: Vec<u32>,
    members: Vec<Vec<usize>>,
}

impl Sets {
    /// From any number for each pooled row. Rows with the same number are one set.
    pub fn new(labels: Vec<u32>) -> Self {
        let mut rows: Vec<usize> = (0..labels.len()).collect();
        rows.sort_by_key(|&row| labels[row]);
        let members = rows.chunk_by(|&a, &b| labels[a] == labels[b]).map(<[usize]>::to_vec).collect();
        Self { labels, members }
    }

    /// Each set's pooled rows, in ascending order and so with its cases first.
    pub fn members(&self) -> &[Vec<usize>] {
        &self.members
    }

    /// The number that a pooled row's set was given.
    pub fn label(&self, row: usize) -> u32 {
        self.labels[row]
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stratum {
    /// The number that it was given.
    pub label: u32,
    /// Clusters are numbered from zero through all the strata.
    pub clusters: Range<usize>,
}

/// Clusters within strata, taken as sampled with replacement. A cluster stays when it loses all its rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Survey {
    strata: Vec<Stratum>,
    cluster_of_row: Vec<usize>,
}

impl Survey {
    /// `sampled` has `[stratum, cluster]` for every row of the whole sample, also those that a filter or a missing
    /// value removes. `pooled` has the same for each pooled row, in order.
    ///
    /// Any numbers serve, and the same cluster number in two strata is two clusters. Without strata give every row
    /// one stratum, and without clusters give each row a cluster of its own.
    pub fn new(sampled: impl IntoIterator<Item = [u32; 2]>, pooled: &[[u32; 2]]) -> Self {
        let mut clusters = Vec::from_iter(sampled.into_iter().chain(pooled.iter().copied()));
        clusters.sort_unstable();
        clusters.dedup();
        let (mut strata, mut start) = (Vec::new(), 0);
        for within in clusters.chunk_by(|a, b| a[0] == b[0]) {
            strata.push(Stratum { label: within[0][0], clusters: start..start + within.len() });
            start += within.len();
        }
        let number = |labels: &[u32; 2]| clusters.partition_point(|earlier| earlier < labels);
        Self { strata, cluster_of_row: pooled.iter().map(number).collect() }
    }

    /// One stratum, in which each row is a cluster.
    pub(super) fn of_single_rows(rows: usize) -> Self {
        Self { strata: vec![Stratum { label: 0, clusters: 0..rows }], cluster_of_row: (0..rows).collect() }
    }

    /// How many clusters were sampled, with or without pooled rows.
    pub fn cluster_count(&self) -> usize {
        self.strata.last().map_or(0, |stratum| stratum.clusters.end)
    }

    /// Each pooled row's cluster.
    pub fn clusters(&self) -> &[usize] {
        &self.cluster_of_row
    }

    /// For each cluster, whether it has a pooled row.
    pub fn occupied(&self) -> Vec<bool> {
        let mut occupied = vec![false; self.cluster_count()];
        self.cluster_of_row.iter().for_each(|&cluster| occupied[cluster] = true);
        occupied
    }

    /// The strata that have a pooled row. The rest add nothing to any estimate or variance.
    pub fn strata(&self) -> Vec<&Stratum> {
        let occupied = self.occupied();
        self.strata.iter().filter(|stratum| occupied[stratum.clusters.clone()].contains(&true)).collect()
    }

    /// The design's degrees of freedom: clusters less strata, of those that have a pooled row.
    pub fn degrees(&self) -> usize {
        self.occupied().into_iter().filter(|&has_row| has_row).count() - self.strata().len()
    }
}
