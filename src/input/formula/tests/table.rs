//! The table that most tests use, and results in forms that are easy to compare.

use crate::input::columns::{LabelChoices, StudyColumns};
use crate::input::filter::Filter;
use crate::input::formula::values::Computed;
use crate::input::formula::{Formula, NumberColumns, StudySource, Values};
use crate::input::read_file::ReadFile;
use crate::settings::{Data, DataFile, VariableKind};
use crate::table::{self, ReadOptions};

pub const ROWS: usize = 4;
const TABLE: &str = "age|Weight (kg)|height.cm|x|sex|stated|died on
39|81|150|-1|Male|male|
40|64|200|0|Female|other|2019-03-01
60||170|4||FEMALE|
|50|100||Female|FEMALE|
";

/// A file whose cells are parted by bars.
pub fn file(name: &str, text: &str, options: &[(&str, &str)]) -> ReadFile {
    let mut set = ReadOptions::default();
    [("delimiter", "bar"), ("header", "yes")]
        .iter()
        .chain(options)
        .for_each(|(key, value)| set.set(key, value));
    let table = table::read(name, text.as_bytes(), &set, &mut |_| ()).unwrap().into();
    ReadFile { index: 0, file: DataFile { name: name.into(), options: set, ..DataFile::default() }, table }
}

/// Each of `renames` is a column, a label and its new name.
pub fn study(files: Vec<ReadFile>, categories: &[&str], renames: &[[&str; 3]]) -> StudyColumns {
    let mut data = Data::default();
    data.kinds.extend(categories.iter().map(|&name| (name.into(), VariableKind::Category)));
    for &[column, label, name] in renames {
        data.levels.entry(column.into()).or_default().names.insert(label.into(), name.into());
    }
    StudyColumns::new(files, LabelChoices::of(&data)).unwrap()
}

/// The numbers of the rows that a filter keeps, from 1, or else its refusal.
pub fn kept(filter: &str, columns: &StudyColumns) -> String {
    match Filter::new(columns, filter) {
        Ok(Filter { kept, .. }) => {
            (1..=kept.len()).filter(|row| kept[row - 1]).map(|row| row.to_string()).collect()
        }
        Err(message) => message.text,
    }
}

pub fn run_in(formula: &str, columns: &StudyColumns) -> Result<Computed, String> {
    Formula::parse(formula, &StudySource::new(columns))?.evaluate()
}

pub fn run(formula: &str) -> Result<Computed, String> {
    thread_local!(static COLUMNS: StudyColumns = study(vec![file("a.csv", TABLE, &[])], &[], &[]));
    COLUMNS.with(|columns| run_in(formula, columns))
}

/// On a table whose one column is `x`.
pub fn run_on(formula: &str, x: &[f64]) -> Computed {
    let source = NumberColumns { names: vec!["x".into()], columns: vec![x], rows: x.len() };
    Formula::parse(formula, &source).unwrap().evaluate().unwrap()
}

/// Each row's number or label, with a dot where there is none.
pub fn rows_of(computed: &Computed) -> String {
    let rows: Vec<String> = match &computed.values {
        Values::Numbers(numbers) => numbers
            .iter()
            .map(|number| if number.is_nan() { ".".into() } else { number.to_string() })
            .collect(),
        Values::Labels { labels, codes, .. } => {
            codes.iter().map(|code| code.map_or(".".into(), |code| labels[code as usize].clone())).collect()
        }
    };
    rows.join(" | ")
}

/// The labels, and whether they are ordered.
pub fn labels_of(computed: &Computed) -> (Vec<&str>, bool) {
    let Values::Labels { labels, ordered, .. } = &computed.values else { panic!("the result is numbers") };
    (labels.iter().map(String::as_str).collect(), *ordered)
}
