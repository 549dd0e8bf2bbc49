//! What each column's missing values cost in rows.

use super::inputs::Inputs;

/// For each column's profile: a variable's rows that are left out and lack it, or for any other column, the rows
/// that the study would lose by taking it in. Empty until there is a sample.
pub fn rows_lost(inputs: &Inputs) -> Vec<usize> {
    let (Some(columns), Some(profiles), Some(sample)) = (&inputs.columns, &inputs.profiles, &inputs.sample)
    else {
        return Vec::new();
    };
    // A row with a count is in the study many times.
    let mut uses = vec![0; columns.rows()];
    for &row in &sample.stacked_rows {
        uses[row as usize] += 1;
    }
    let mut losses = Vec::new();
    for profile in profiles.iter() {
        losses.push(match inputs.variables.iter().position(|variable| variable.name == profile.name) {
            Some(variable) => sample.groups.iter().map(|group| group.missing[variable]).sum(),
            None => profile.missing.iter().map(|&row| uses[row as usize]).sum(),
        });
    }
    losses
}
