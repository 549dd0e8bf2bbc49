//! A study cut down to the cells that its results depend on.

use serde::{Deserialize, Serialize};

use super::filter::Filter;
use super::formula::Use;
use super::inputs::Inputs;
use super::steps::InputSteps;
use super::usage::{self, ColumnUse, Reach};
use super::values::FileValues;
use crate::cache::fingerprint;
use crate::settings::{Data, DataFile, DesignPart, Settings, VariableKind};
use crate::table::{Column, Content, label_key, write_excerpt};
use crate::text::exact;

/// What is left of one file.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct HeldFile {
    pub name: String,
    pub rows: usize,
    /// Each column's name, and at how many rows it is held.
    pub columns: Vec<(String, usize)>,
}

/// A study whose files are excerpts.
pub struct Excerpts {
    pub steps: InputSteps,
    pub settings: Settings,
    pub held: Vec<HeldFile>,
}

/// None if the study does not come out the same from its excerpts. `inputs` are those of the `settings`.
pub fn excerpts(settings: &Settings, inputs: &Inputs) -> Option<Excerpts> {
    let wanted = essence(inputs)?;
    // Most formulas need no row that is left out, but one that cuts at quantiles does.
    [Reach::KeptRows, Reach::AllRows].into_iter().find_map(|formulas| {
        let mut cut = cut_down(settings, inputs, formulas)?;
        cut.settings = cut.steps.answered_as_read(cut.settings, &mut |_, _| {});
        let (inputs, sample) = cut.steps.run(&cut.settings, &mut |_, _| {});
        (sample.is_ok() && essence(&inputs) == Some(wanted)).then_some(cut)
    })
}

/// A column that names the subjects, and that would be held because the filter or a formula reads it.
pub fn identifier_in_use(inputs: &Inputs) -> Option<String> {
    let columns = inputs.columns.as_ref()?;
    let names_subjects = |name: &str| {
        columns.content(name) == Some(Content::Identifier)
            || columns.content(name) == Some(Content::Text) && columns.is_nearly_unique(name)
    };
    let uses = usage::of(columns, &inputs.data, &inputs.variables).into_iter();
    // In arithmetic, whole numbers without ties are likelier a measurement.
    let mut read =
        uses.filter(|used| used.reach == Reach::Filter || used.read_as != Use::Numbers).map(|used| used.name);
    read.find(|name| names_subjects(name) && !columns.holds_ids(name))
}

/// For each row of all the files, whether it meets the conditions.
fn kept_rows(inputs: &Inputs) -> Option<Vec<bool>> {
    Some(Filter::new(inputs.columns.as_ref()?, &inputs.data.keep).ok()?.kept)
}

/// For each of them, whether it is `kept` and in a group that takes part.
fn taking_part(inputs: &Inputs, kept: &[bool]) -> Option<Vec<bool>> {
    let grouping = inputs.grouping.as_ref()?;
    let groups = grouping.included(&inputs.data);
    let is_in_a_group = |row| groups.iter().any(|&group| grouping.holds(Some(group), row));
    Some((0..kept.len()).map(|row| kept[row] && is_in_a_group(row)).collect())
}

/// Equal for two studies that give the same results.
fn essence(inputs: &Inputs) -> Option<u64> {
    let (columns, sample, takes_part) =
        (inputs.columns.as_ref()?, inputs.sample.as_ref()?, taking_part(inputs, &kept_rows(inputs)?)?);
    let rows = Vec::from_iter((0..takes_part.len() as u32).filter(|&row| takes_part[row as usize]));
    let (variables, study) = (inputs.all_variables(), &sample.study);
    let mut cells = Vec::new();
    for variable in &variables {
        cells.push(fingerprint(FileValues::read(columns, variable).ok()?.texts(&rows, exact, label_key)));
    }
    let levels = Vec::from_iter(study.variables().filter_map(|variable| study.category(variable)));
    let levels = Vec::from_iter(levels.into_iter().map(|category| (&category.codes, category.baseline)));
    let warnings = Vec::from_iter(sample.warnings.iter().map(|warning| &warning.text));
    Some(fingerprint((
        cells,
        levels,
        warnings,
        &sample.stacked_rows,
        &study.groups,
        &study.weights,
        &study.sampling,
    )))
}

/// `formulas` says where to hold the columns that new ones are made from.
fn cut_down(settings: &Settings, inputs: &Inputs, formulas: Reach) -> Option<Excerpts> {
    let (columns, kept) = (inputs.columns.as_ref()?, kept_rows(inputs)?);
    let takes_part = taking_part(inputs, &kept)?;
    let uses = usage::with_new_columns(columns, &inputs.data, &inputs.variables);
    let is_used = |name: &String| uses.iter().any(|used| used.name == columns.spelled(name));
    let is_called =
        |name: Option<&String>, used: &ColumnUse| name.is_some_and(|name| columns.spelled(name) == used.name);
    // A survey's variances count the clusters of all rows that have a weight.
    let is_needed_throughout = |used: &ColumnUse| match used.reach {
        Reach::KeptRows => {
            columns.holds_ids(&used.name) || is_called(inputs.data.design.column(DesignPart::Weights), used)
        }
        Reach::Filter => true,
        Reach::AllRows => formulas == Reach::AllRows || is_called(inputs.data.group_column.as_ref(), used),
    };
    let (mut steps, mut held, mut data) = (InputSteps::default(), Vec::new(), about_used(inputs, &is_used));
    for (place, read) in columns.files.iter().enumerate() {
        let (rows, every_row) = (read.table.rows, vec![true; read.table.rows]);
        let mut own: Vec<(&Column, &[bool])> = Vec::new();
        for column in &read.table.columns {
            let is_this =
                |used: &&ColumnUse| read.find(&used.name).is_some_and(|found| found.name == column.name);
            let throughout = uses.iter().filter(is_this).map(is_needed_throughout).max();
            own.extend(
                throughout
                    .map(|all| (column, if all { &every_row } else { &takes_part[columns.rows_of(place)] })),
            );
        }
        let name = read.file.base_name().to_owned();
        let count = |(column, cells): &(&Column, &[bool])| {
            (column.name.clone(), cells.iter().filter(|&&is| is).count())
        };
        held.push(HeldFile { name: name.clone(), rows, columns: own.iter().map(count).collect() });
        let pairs = read.file.pairs.clone().into_iter().filter(|(first, _)| is_used(first)).collect();
        let is_cut = |row: usize| own.iter().any(|(_, held)| !held[row]);
        let withheld = (0..rows).filter(|&row| !kept[columns.rows_of(place)][row] && is_cut(row)).collect();
        let content = Some(steps.files.add(write_excerpt(rows, &own, withheld)));
        data.files.push(DataFile { name, role: read.file.role, content, pairs, ..DataFile::default() });
    }
    let mut settings = Settings { data, ..settings.clone() };
    settings.view.labels.retain(|name, _| is_used(name));
    Some(Excerpts { steps, settings, held })
}

/// The study's choices without its files, and without any about another column, since those can quote its cells.
fn about_used(inputs: &Inputs, is_used: &dyn Fn(&String) -> bool) -> Data {
    let mut data = Data { files: Vec::new(), ..inputs.resolved() };
    data.new_columns.retain(|column| is_used(&column.name));
    data.kinds.retain(|name, _| is_used(name));
    data.levels.retain(|name, _| is_used(name));
    data.units.retain(|name, _| is_used(name));
    data.design.columns = inputs.data.design.used().map(|(part, name)| (part, name.clone())).collect();
    // With fewer cells, a measurement could be left with only zeros and ones.
    for measured in inputs.all_variables().into_iter().filter(|variable| variable.levels.is_none()) {
        data.kinds.entry(measured.name).or_insert(VariableKind::Measurement);
    }
    data
}
