//! The controls of a simulation.

use crate::report::{Control, Fieldset, Input, Panel, Slider};
use crate::settings::{Edit, Field, GroupParameter};
use crate::simulation::scenario::{Confounded, Family, Growth, Population, Scenario, Truth};
use crate::views::common::names::group_ink;

pub fn panel(scenario: &Scenario, seed: u64) -> Panel {
    let mut fieldsets = vec![Fieldset::plain([
        Control::number("Seed", Field::SimulationSeed, seed),
        Control::button("Draw again", Edit::DrawAgain),
    ])];
    let has_populations = scenario.truth == Truth::Populations;
    for (group, name) in ["Cases", "Controls"].into_iter().enumerate() {
        let own = &scenario.groups[group];
        let mut controls =
            if has_populations { population(group, own) } else { vec![size_slider(group, own)] };
        for control in &mut controls {
            if let Input::Slider(slider) = &mut control.input {
                slider.name += &format!(" in {name}");
            }
        }
        let fieldset = Fieldset::named(name, controls).inked(group_ink(group, 2));
        fieldsets.push(fieldset.folded(has_populations && group == 1));
    }
    fieldsets.push(Fieldset::plain(truth_sliders(scenario)));
    Panel {
        title: "Simulation".into(),
        fieldsets,
        notes: scenario.purpose().map(String::from).into_iter().collect(),
    }
}

fn truth_sliders(scenario: &Scenario) -> Vec<Control> {
    let slider = |label: &str, name: &str, field, value, range, step| {
        Control::new(label, Input::Slider(Slider::new(name, field, value, range, Some(step))))
    };
    match scenario.truth {
        Truth::Populations => {
            vec![slider("bend", "Bend of the curve", Field::Bend, scenario.bend, [0.0, 4.0], 0.1)]
        }
        Truth::Growth(Growth { gap }) => {
            vec![slider("difference", "True difference", Field::Gap, gap, Growth::GAPS, 0.5)]
        }
        Truth::Confounded(Confounded { gap, confounding, unadjusted }) => vec![
            slider("difference", "True difference", Field::Gap, gap, Confounded::GAPS, 0.1),
            slider(
                "confounding",
                "Strength of the confounder z",
                Field::Confounding,
                confounding,
                Confounded::CONFOUNDINGS,
                0.05,
            ),
            Control::toggle("Adjust for z", !unadjusted, Edit::AdjustSimulation),
        ],
    }
}

fn size_slider(group: usize, population: &Population) -> Control {
    let (field, size) = (Field::GroupParameter(group, GroupParameter::Size), population.size as f64);
    let slider =
        Slider { whole: true, ..Slider::new("Number of subjects", field, size, [10.0, 10_000.0], None) };
    Control::new("n", Input::Slider(slider))
}

fn population(group: usize, population: &Population) -> Vec<Control> {
    let slider = |label: &str, name: &str, parameter, value, range, step| {
        Control::new(
            label,
            Input::Slider(Slider::new(name, Field::GroupParameter(group, parameter), value, range, step)),
        )
    };
    let degrees = if let Family::Student(degrees) = population.family { Some(degrees) } else { None };
    let families = [
        ("Normal", Family::Normal),
        ("Cauchy or t", Family::Student(degrees.unwrap_or(1.0))),
        ("Uniform triangle", Family::Triangle),
    ];
    let options =
        families.map(|(label, family)| (label, family == population.family, Edit::Family(group, family)));
    let mut controls = vec![Control::select("Family", options)];
    controls.extend(degrees.map(|degrees| {
        slider(
            "d.f.",
            "Degrees of freedom; 1 is the Cauchy",
            GroupParameter::Degrees,
            degrees,
            [1.0, 30.0],
            Some(1.0),
        )
    }));
    controls.extend([
        size_slider(group, population),
        slider("mean x", "Mean of x", GroupParameter::Mean(0), population.mean[0], [-3.0, 3.0], Some(0.1)),
        slider("mean y", "Mean of y", GroupParameter::Mean(1), population.mean[1], [-3.0, 3.0], Some(0.1)),
        slider(
            "var x",
            "Variance of x",
            GroupParameter::Variance(0),
            population.variance[0],
            [0.1, 10.0],
            Some(0.1),
        ),
        slider(
            "var y",
            "Variance of y",
            GroupParameter::Variance(1),
            population.variance[1],
            [0.1, 10.0],
            Some(0.1),
        ),
        slider(
            "corr",
            "Correlation of x and y",
            GroupParameter::Correlation,
            population.correlation,
            [-0.95, 0.95],
            Some(0.01),
        ),
    ]);
    controls
}
