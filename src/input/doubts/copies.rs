//! A file that holds its subjects several times over, one block after another, as stacked imputations do.

use super::scope::DoubtScope;
use crate::input::doubt::Doubt;
use crate::input::formula::written_name;
use crate::input::read_file::ReadFile;
use crate::settings::{Edit, Field, Message};
use crate::table::{Column, Content};
use crate::text::{count, exact, quoted};

const FEWEST_SUBJECTS: usize = 10;

/// None if the rows in use come from one block.
pub fn about_blocks(scope: &DoubtScope) -> Option<Doubt> {
    let group_column = scope.data.group_column.as_ref();
    scope.columns.files.iter().enumerate().find_map(|(index, file)| {
        let is_group = |column: &Column| {
            group_column.and_then(|name| file.find(name)).is_some_and(|own| own.name == column.name)
        };
        let (column, size) =
            file.table.columns.iter().filter(|column| !is_group(column)).find_map(|column| {
                Some((column, block_size(column.numbers()?).filter(|&size| are_copies(file, column, size))?))
            })?;
        let rows = scope.used_rows(index);
        (rows.first()? / size != rows.last()? / size).then(|| refusal(scope, file, column, size))
    })
}

/// The length of the runs, if the numbers rise from one run to the next and all runs are as long.
fn block_size(numbers: &[f64]) -> Option<usize> {
    let size = numbers.chunk_by(f64::eq).next()?.len();
    let are_even = || numbers.is_sorted() && numbers.chunk_by(f64::eq).all(|run| run.len() == size);
    (size >= FEWEST_SUBJECTS && size < numbers.len() && are_even()).then_some(size)
}

/// Whether the last two blocks mostly agree, row for row, in every other column.
fn are_copies(file: &ReadFile, blocks: &Column, size: usize) -> bool {
    let others = || {
        file.table
            .columns
            .iter()
            .filter(|column| column.name != blocks.name && column.content != Content::Identifier)
    };
    let agrees = |column: &Column| {
        let pairs = (file.table.rows - size..file.table.rows)
            .filter_map(|row| column.key_at(row).zip(column.key_at(row - size)));
        pairs.map(|(cell, earlier)| if cell == earlier { 1 } else { -1 }).sum::<i64>() >= 0
    };
    let is_varied = |column: &Column| {
        column.content == Content::Measurement && column.levels(FEWEST_SUBJECTS / 2).is_none()
    };
    others().all(agrees) && others().any(is_varied)
}

fn refusal(scope: &DoubtScope, file: &ReadFile, column: &Column, size: usize) -> Doubt {
    let cause = Message::new(format!(
        "{}: the rows are {} copies of the same {} subjects, numbered by {}, as stacked imputations are. \
         Tiltlab does not pool imputations, and the copies are not independent subjects. Keep the rows of one copy.",
        file.file.name,
        file.table.rows / size,
        count(size),
        quoted(&column.name),
    ));
    let first = format!(
        "{} = {}",
        written_name(&column.name),
        exact(column.numbers().map_or(0.0, |numbers| numbers[0]))
    );
    let cause = cause.offer_if(
        scope.data.keep.is_empty(),
        "Keep only the first copy",
        Edit::Enter(Field::Keep, first),
    );
    Doubt::refuse(cause, Edit::Independent(true))
}
