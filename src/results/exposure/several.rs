//! Several exposures, one at a time: each has its own model and its own complete rows.

use crate::analysis::Analysis;
use crate::input::variables::chosen;
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::settings::Message;

/// The analysis of the exposure in this `place` of the settings' list, or why there is none.
pub fn analysis_of<'a>(analysis: &Analysis<'a>, place: usize) -> Result<Analysis<'a>, Message> {
    let (data, Some(columns)) =
        (&analysis.inputs.data, analysis.inputs.columns.as_ref().filter(|_| place > 0))
    else {
        return Ok(analysis.clone());
    };
    let variables = chosen(columns, data, data.exposures.get(place));
    let (mut choices, name) = (analysis.settings.tilt_choices(), columns.spelled(&data.exposures[place]));
    // Terms are chosen for the first exposure's model.
    if let Basis::Terms(terms) = &mut choices.basis
        && !terms.iter().any(|term| term.holds(&name))
    {
        terms.push(Term::Linear(name));
    }
    let mut own = analysis.with_variables(("exposure", place), variables, choices)?;
    own.inputs.data.exposures[..=place].rotate_right(1);
    Ok(own)
}

/// Each named exposure's column, with its analysis. Strata alone name the default one.
pub fn each<'a>(analysis: &Analysis<'a>) -> Vec<(String, Result<Analysis<'a>, Message>)> {
    let Some(columns) = &analysis.inputs.columns else { return Vec::new() };
    let data = &analysis.inputs.data;
    if let Some(default) = analysis.exposure().filter(|_| data.exposures.is_empty() && data.by.is_some()) {
        return vec![(analysis.study().name(default).into(), Ok(analysis.clone()))];
    }
    let names = data.exposures.iter().enumerate();
    names.map(|(place, name)| (columns.spelled(name), analysis_of(analysis, place))).collect()
}
