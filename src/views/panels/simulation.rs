//! The controls of a simulation.

use crate::report::{Control, Fieldset, Input, Panel, Slider};
use crate::settings::{Edit, Field, Scalar, Shape};
use crate::simulation::scenario::{Family, Population, Scenario};
use crate::views::common::names::group_ink;

pub fn panel(scenario: &Scenario, seed: u64) -> Panel {
    let bend = Slider::new("Bend of the curve", Field::Bend, scenario.bend, [0.0, 4.0], Some(0.1));
    let mut fieldsets = vec![Fieldset::plain([
        Control::number("Seed", Field::Scalar(Scalar::Seed), seed),
        Control::button("Draw again", Edit::DrawAgain),
    ])];
    for (group, name) in ["Cases", "Controls"].into_iter().enumerate() {
        let controls = population(group, &scenario.groups[group]);
        fieldsets.push(Fieldset::named(name, controls).inked(group_ink(group, 2)).folded(group == 1));
    }
    fieldsets.push(Fieldset::plain([Control::new("bend", Input::Slider(bend))]));
    Panel { title: "Simulation".into(), fieldsets, notes: Vec::new() }
}

fn population(group: usize, population: &Population) -> Vec<Control> {
    let slider = |label: &str, name: &str, shape, value, range, step| {
        let slider = Slider {
            whole: shape == Shape::Size,
            ..Slider::new(name, Field::Shape(group, shape), value, range, step)
        };
        Control::new(label, Input::Slider(slider))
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
        slider("d.f.", "Degrees of freedom; 1 is the Cauchy", Shape::Degrees, degrees, [1.0, 30.0], Some(1.0))
    }));
    controls.extend([
        slider("rows", "Number of rows", Shape::Size, population.size as f64, [10.0, 10_000.0], None),
        slider("mean x", "Mean of x", Shape::Mean(0), population.mean[0], [-3.0, 3.0], Some(0.1)),
        slider("mean y", "Mean of y", Shape::Mean(1), population.mean[1], [-3.0, 3.0], Some(0.1)),
        slider("var x", "Variance of x", Shape::Variance(0), population.variance[0], [0.1, 10.0], Some(0.1)),
        slider("var y", "Variance of y", Shape::Variance(1), population.variance[1], [0.1, 10.0], Some(0.1)),
        slider(
            "corr",
            "Correlation of x and y",
            Shape::Correlation,
            population.correlation,
            [-0.95, 0.95],
            Some(0.01),
        ),
    ]);
    controls
}
