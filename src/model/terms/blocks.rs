//! Some columns of a design, read a block of rows at a time.

use std::ops::Range;

use super::recipe::Recipe;
use crate::model::study::Study;
use crate::numeric::strip::{Strip, blocks};

#[derive(Clone, Copy)]
pub(super) enum ColumnSource<'a> {
    Ones,
    Kept(&'a [f64]),
    Computed(&'a Recipe),
}

/// A column of ones, then standardised terms, at a study's pooled rows.
#[derive(Clone)]
pub struct Columns<'a> {
    pub(super) study: &'a Study,
    pub(super) sources: Vec<ColumnSource<'a>>,
}

impl Columns<'_> {
    /// With the column of ones.
    pub fn width(&self) -> usize {
        self.sources.len()
    }

    /// Only the columns with these numbers.
    pub fn select(&self, columns: &[usize]) -> Self {
        Self { study: self.study, sources: columns.iter().map(|&column| self.sources[column]).collect() }
    }

    /// Whether `holds` is true of every block, given its rows and each column there. It stops at the first that fails.
    /// A short block is filled out with zeros.
    pub fn all_blocks(&self, holds: &mut dyn FnMut(Range<usize>, &[Strip]) -> bool) -> bool {
        let mut strips = vec![Strip::ZERO; self.width()];
        blocks(self.study.len()).all(|rows| {
            for (source, strip) in self.sources.iter().zip(&mut strips) {
                match source {
                    ColumnSource::Ones if rows.start == 0 => strip.values_mut()[rows.clone()].fill(1.0),
                    ColumnSource::Ones => strip.keep(rows.len()),
                    ColumnSource::Kept(values) => strip.load(&values[rows.clone()]),
                    ColumnSource::Computed(recipe) => recipe.load(self.study, &rows, strip),
                }
            }
            holds(rows, &strips)
        })
    }

    pub fn each_block(&self, visit: &mut dyn FnMut(Range<usize>, &[Strip])) {
        self.all_blocks(&mut |rows, strips| {
            visit(rows, strips);
            true
        });
    }
}
