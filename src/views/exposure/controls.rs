//! The few choices that belong beside the exposure's odds ratios.

use crate::analysis::Analysis;
use crate::input::formula::written_name;
use crate::input::labels::position;
use crate::input::wording::column_label;
use crate::model::terms::spline::can_bend;
use crate::report::Control;
use crate::settings::{Action, Edit, Field, Tab};

/// The menu of strata, and for a measurement the button that cuts it.
pub fn controls(analysis: &Analysis) -> Vec<Control> {
    let cut = in_quartile_groups(analysis).map(|action| Control::button(action.label, action.edit));
    strata_menu(analysis).into_iter().chain(cut).collect()
}

fn strata_menu(analysis: &Analysis) -> Option<Control> {
    let (inputs, exposure) = (&analysis.inputs, analysis.study().name(analysis.exposure()?));
    let (candidates, data) = (inputs.candidates()?, &inputs.data);
    let chosen = data.by.as_ref().map(|name| candidates.columns.spelled(name));
    let has_few = |name: &String| candidates.columns.possible_groups().iter().any(|(own, _)| own == name);
    let usable = candidates.usable(data).into_iter().map(|profile| &profile.name);
    let mut names = Vec::from_iter(usable.filter(|&name| name != exposure && has_few(name)));
    names.extend(chosen.as_ref().filter(|chosen| !names.contains(chosen)));
    names.first()?;
    let option = |name: Option<&String>| {
        let label =
            name.map_or("None".into(), |name| column_label(analysis.settings, inputs, name).to_owned());
        (label, name == chosen.as_ref(), Edit::By(name.cloned()))
    };
    Some(Control::select("By stratum of", [None].into_iter().chain(names.into_iter().map(Some)).map(option)))
}

/// Puts a measured exposure's quartile groups among the controls in its place.
pub fn in_quartile_groups(analysis: &Analysis) -> Option<Action> {
    let exposure = analysis.exposure().filter(|&exposure| can_bend(analysis.study(), exposure))?;
    let (data, taken) = (&analysis.inputs.data, analysis.inputs.columns.as_ref()?.names());
    let name = analysis.study().name(exposure);
    let formula = format!("quantiles({}, 4, controls)", written_name(name));
    let mut edits = Vec::new();
    let grouped = match data.new_columns.iter().find(|column| column.formula == formula) {
        Some(column) => column.name.clone(),
        None => {
            let stem = format!("{} quartile", name.replace('=', " "));
            let mut names = [stem.clone()].into_iter().chain((2..).map(|copy| format!("{stem} {copy}")));
            let free = names.find(|name| position(&taken, name).is_none())?;
            edits.push(Edit::Enter(Field::NewColumn(data.new_columns.len()), format!("{free} = {formula}")));
            free
        }
    };
    let others = data.exposures.iter().skip(1).filter(|&other| *other != grouped).cloned();
    edits.extend([
        Edit::Exposures([grouped.clone()].into_iter().chain(others).collect()),
        Edit::Tab(Tab::Overview),
    ]);
    Some(Action::new("Odds ratios by quartile", Edit::All(edits)))
}
