//! Settings and edits as the words of a command line.

#[cfg(not(target_arch = "wasm32"))]
use crate::model::terms::basis::Basis;
use crate::settings::{DesignKind, DesignPart, StudyDesign, VariableKind};
#[cfg(not(target_arch = "wasm32"))]
use crate::settings::{Edit, Field, Scalar};
use crate::text::serde_name;

fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-.,/:+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// As one CSV record, which is how the command line reads a list.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let item = |item: String| {
        if item.contains([',', '"', '\n', '\r']) {
            format!("\"{}\"", item.replace('"', "\"\""))
        } else {
            item
        }
    };
    Vec::from_iter(items.into_iter().map(item)).join(",")
}

pub fn kind_flag(kind: VariableKind) -> &'static str {
    match kind {
        VariableKind::Category => "categorical",
        VariableKind::Measurement => "numeric",
    }
}

/// The words after `tiltlab fit`.
#[derive(Default)]
pub struct Words(pub Vec<String>);

impl Words {
    pub fn flag(&mut self, name: &str, values: &[&str]) {
        self.0.push(format!("--{name}"));
        self.0.extend(values.iter().map(|&value| value.to_owned()));
    }

    pub fn design(&mut self, design: &StudyDesign) {
        if design.kind == DesignKind::Table {
            return self.flag("table", &Vec::from_iter(design.used().map(|(_, column)| column.as_str())));
        }
        for (part, column) in design.used() {
            let flag = if part == DesignPart::Sets { "matched".into() } else { serde_name(part) };
            self.flag(&flag, &[column]);
        }
    }

    /// Adds a flag that takes a list, unless the list is empty.
    pub fn list(&mut self, name: &str, items: Vec<String>) {
        if !items.is_empty() {
            self.flag(name, &[&list(items)]);
        }
    }

    /// Quoted for a POSIX shell.
    pub fn line(&self) -> String {
        Vec::from_iter(self.0.iter().map(|word| quoted(word))).join(" ")
    }
}

/// The flags that do what a button with this `edit` does. None where no flag can simply be added.
#[cfg(not(target_arch = "wasm32"))]
pub fn flags_for(edit: &Edit) -> Option<Words> {
    let mut words = Words::default();
    match edit {
        Edit::All(edits) => {
            for edit in edits {
                words.0.extend(flags_for(edit)?.0);
            }
        }
        Edit::Enter(Field::Scalar(scalar), value)
            if scalar.is_switch() && value == Scalar::switch_text(true) =>
        {
            words.flag(scalar.entry().flag?.0, &[])
        }
        Edit::Enter(Field::Keep, conditions) if !conditions.is_empty() => words.flag("keep", &[conditions]),
        Edit::Read { file, key, value } => words.flag("read-file", &[&(file + 1).to_string(), key, value]),
        Edit::Pair { file, variable, column: Some(column) } => {
            words.flag("pair", &[&(file + 1).to_string(), variable, column])
        }
        Edit::Reference(group) | Edit::ControlsFile(_, group) => words.flag("reference", &[group]),
        Edit::Variables(names) => words.list("vars", names.clone()),
        Edit::Exposures(names) => words.list("exposure", names.clone()),
        Edit::Kind(name, kind) => words.list(kind_flag(*kind), vec![name.clone()]),
        Edit::Baseline { column, level } => words.flag("baseline", &[column, level]),
        Edit::Design(design) | Edit::AddToDesign(design) => words.design(design),
        Edit::Independent(true) => words.flag("independent", &[]),
        Edit::Basis(basis @ (Basis::Linear | Basis::Spline)) => words.flag("basis", &[&serde_name(basis)]),
        Edit::Form(name, Some(form)) => words.flag("form", &[name, &serde_name(form)]),
        _ => {}
    }
    Some(words).filter(|words| !words.0.is_empty())
}
