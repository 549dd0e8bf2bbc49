//! A first or last row that may hold sums, where the evidence is too weak to leave it out.

use crate::table::column::{Column, Content};

/// The places of the end rows that hold the sums of the others in at least half of the columns.
pub fn ends_with_sums(columns: &[Column]) -> Vec<usize> {
    let measured =
        columns.iter().filter(|column| matches!(column.content, Content::Measurement | Content::Code));
    let measured: Vec<&[f64]> = measured.filter_map(Column::numbers).collect();
    let holds_sums = |&place: &usize| {
        let filled = || measured.iter().filter(|numbers| !numbers[place].is_nan());
        let sums = filled().filter(|numbers| is_sum(numbers, place)).count();
        sums > 0 && sums * 2 >= filled().count()
    };
    let ends = measured.first().map(|numbers| [0, numbers.len() - 1]);
    ends.into_iter().flatten().filter(holds_sums).collect()
}

fn is_sum(numbers: &[f64], place: usize) -> bool {
    let terms = || numbers[..place].iter().chain(&numbers[place + 1..]).filter(|value| value.abs() > 0.0);
    (terms().sum::<f64>() - numbers[place]).abs() < 1e-4 * numbers[place].abs() && terms().count() > 3
}
