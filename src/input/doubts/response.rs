//! Which default variable is the response. It is the last, and files can disagree on which that is.

use super::scope::DoubtScope;
use crate::input::doubt::Doubt;
use crate::input::read_file::ReadFile;
use crate::settings::{Edit, Message};
use crate::text::{listed, quoted};

/// None where the user chose the variables, or sees them in a set-up.
pub fn about_order(scope: &DoubtScope) -> Option<Doubt> {
    let variables = &scope.data.variables;
    if !scope.has_default_variables || scope.data.draft {
        return None;
    }
    let mut ends: Vec<(&String, &String)> = Vec::new();
    for file in &scope.columns.files {
        let last = variables.iter().max_by_key(|name| place(file, name))?;
        if ends.iter().all(|&(_, other)| other != last) {
            ends.push((&file.file.name, last));
        }
    }
    let places = ends.iter().map(|(file, last)| format!("{} in {file}", quoted(last)));
    let evidence = Message::new(format!("The last measurement is {}.", listed(places)));
    let offer = |evidence: Message, &(_, last): &(_, &String)| {
        let covariates = variables.iter().filter(|&name| name != last);
        evidence.offer(last, Edit::Variables(covariates.chain([last]).cloned().collect()))
    };
    let as_read = Edit::Variables(variables.clone());
    (ends.len() > 1).then(|| {
        Doubt::ask(
            ends.iter().fold(evidence, offer),
            "Which is the exposure (the paper's response)?",
            as_read,
        )
    })
}

fn place(file: &ReadFile, variable: &str) -> Option<usize> {
    let name = &file.find(variable)?.name;
    file.table.columns.iter().position(|column| column.name == *name)
}
