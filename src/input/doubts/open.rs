//! Gathers the doubts. One whose evidence depends on another's answer waits for it.

use super::scope::DoubtScope;
use super::{copies, design, exposure, groups, kinds, of_files, response, scales, unshared};
use crate::input::doubt::Doubt;
use crate::input::{usage, variables};

/// Those to put to the user now.
pub fn open(scope: &DoubtScope) -> Vec<Doubt> {
    let mut doubts = of_files::about_layout(scope);
    if !doubts.is_empty() {
        return doubts;
    }
    let mut uses = usage::of(scope.columns, scope.data, scope.variables);
    // A column that is not there is the better complaint.
    if uses.iter().any(|used| scope.columns.require(&used.name).is_err()) {
        return doubts;
    }
    // Neither the reference nor the design can be why there is no sample, so that cause comes first.
    let has_sample = scope.sample.is_some();
    doubts.extend(has_sample.then(|| groups::about_reference(scope)).flatten());
    if let Some(question) = exposure::about_question(scope) {
        // Until then, no variable is in use.
        doubts.push(question);
        return doubts;
    }
    doubts.extend(unshared::about_defaults(scope).or_else(|| response::about_order(scope)));
    for variable in
        scope.variables.iter().chain(&variables::other_exposures(scope.columns, scope.data, scope.variables))
    {
        let about_kind = kinds::about_variable(scope, variable);
        if !about_kind.is_empty() {
            uses.retain(|used| used.name != variable.name);
        }
        doubts.extend(about_kind);
    }
    doubts.extend(of_files::about_cells(scope, &uses));
    doubts.extend(scales::between_files(scope.columns, &uses));
    if has_sample && !scope.data.independent {
        doubts.extend(copies::about_blocks(scope).or_else(|| design::about_sampling(scope)));
    }
    doubts
}
