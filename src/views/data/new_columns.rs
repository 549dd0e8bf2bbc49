//! Columns that the user defines by a formula.

use crate::report::{Card, Control, Topic};
use crate::settings::{Data, Field};

const EXAMPLE: &str = "bmi = weight / (height / 100)^2";
const HINT: &str = "Write a name, = and a formula. It can use arithmetic, comparisons, and, or, not, and functions \
    such as log(x), cut(age, 40, 60), quantiles(x, 4), present(date) and if(age >= 65, \"old\", \"young\"). \
    One date less another gives days.";

/// A box for each definition, and an empty one for the next.
pub fn card(data: &Data) -> Card {
    let mut boxes = Vec::new();
    for (index, column) in data.new_columns.iter().enumerate() {
        let definition = format!("{} = {}", column.name, column.formula);
        let formula = Control::text("Formula", Field::NewColumn(index), &definition, "");
        boxes.push(formula.named(format!("Formula of {}", column.name)));
    }
    let next = Control::text("Add", Field::NewColumn(boxes.len()), "", EXAMPLE);
    boxes.push(next.named("Add a new column"));
    Card::new(Topic::NewColumns, "New columns")
        .wide()
        .controls(boxes)
        .note_if(!data.new_columns.is_empty(), "Clear a formula to remove its column.")
        .hint(HINT)
}
