//! An action changes only what it names, as the real reports show.

use super::real_engine::RealPage;
use crate::report::{Card, Input, Slider, Topic};
use crate::session::link;
use crate::settings::examples::simulation;
use crate::settings::{Edit, Field, PredictAt, Scalar, Settings, Slot, Tab};

fn card(real: &RealPage, topic: Topic) -> Card {
    real.report().cards.iter().find(|card| card.topic == topic).expect("the tab has it").clone()
}

/// Those of the cases, and then those of the controls.
fn bandwidth_sliders(real: &RealPage) -> Vec<Slider> {
    let controls =
        real.report().panels.iter().flat_map(|panel| &panel.fieldsets).flat_map(|set| &set.controls);
    let sliders = controls.filter_map(|control| match &control.input {
        Input::Slider(slider) if matches!(slider.field, Field::Bandwidth { .. }) => Some(slider.clone()),
        _ => None,
    });
    sliders.collect()
}

#[test]
fn reset_and_use_leave_the_other_groups_bandwidths_alone() {
    for (is_linked, resets) in [(false, true), (false, false), (true, false)] {
        let mut real = RealPage::with_two_files();
        real.edit(Edit::All(vec![Edit::Tab(Tab::Curves), Edit::Linked(is_linked)]));
        real.enter(Field::Bandwidth { group: None, variable: "age".into() }, "9");
        let last_three = |real: &RealPage| {
            Vec::from_iter(bandwidth_sliders(real).iter().rev().take(3).map(|slider| slider.value))
        };
        let before = last_three(&real);
        let use_first = card(&real, Topic::Selectors).tables[0].rows[0].last().unwrap().edit.clone();
        real.edit(if resets {
            bandwidth_sliders(&real)[0].reset.clone().unwrap().0
        } else {
            *use_first.unwrap()
        });
        assert_eq!(last_three(&real), before);
        assert!((bandwidth_sliders(&real)[0].value - 9.0).abs() > 0.1);
    }
}

fn with_typed_row() -> RealPage {
    let mut real = RealPage::with_two_files();
    real.edit(Edit::All(vec![Edit::Tab(Tab::Curves), Edit::PredictAt(PredictAt::Typed)]));
    real.enter(Field::Typed("height".into()), "31");
    real
}

#[test]
fn typed_rows_do_not_follow_a_held_value_and_those_of_old_files_stay_where_they_were() {
    let mut real = with_typed_row();
    let before = card(&real, Topic::Predictions).tables;
    real.enter(Field::Held("age".into()), "25");
    assert!(card(&real, Topic::Predictions).tables == before);
    let typed = |version| real.settings().clone().saved_in(version).typed[0].get("age").copied();
    assert_eq!([typed(2), typed(3)], [Some(25.0), None]);
}

#[test]
fn typed_rows_that_were_left_out_are_not_replaced_by_others() {
    let mut real = with_typed_row();
    assert!(link::decode(&link::encode(real.settings())).unwrap().typed_left_out);
    let saved = real.saved(false);
    real.drop(Slot::Saved, &[saved]);
    let predictions = card(&real, Topic::Predictions);
    assert!(
        predictions.tables.is_empty() && predictions.findings[0].text.contains("typed rows were left out")
    );
    real.enter(Field::Typed("height".into()), "31");
    assert_eq!(card(&real, Topic::Predictions).tables.len(), 1);
}

#[test]
fn the_bootstrap_and_a_simulation_have_a_seed_each() {
    let mut real = RealPage::new();
    real.act(|session| session.go(Settings { seed: 5, ..simulation(1).unwrap() }));
    real.edit(Edit::Tab(Tab::Model));
    let fit = |real: &RealPage| card(real, Topic::Tilt).tables;
    let first = fit(&real);
    real.enter(Field::Scalar(Scalar::Seed), "9");
    assert!(fit(&real) == first);
    real.edit(Edit::DrawAgain);
    assert!(fit(&real) != first && real.settings().seed == 9);
    real.enter(Field::SimulationSeed, "5");
    assert!(fit(&real) == first);
}

#[test]
fn a_renamed_column_stays_in_the_model() {
    let mut real = RealPage::with_two_files();
    real.enter(Field::NewColumn(0), "ratio = weight / height");
    real.edit(Edit::Variables(vec!["age".into(), "ratio".into()]));
    real.enter(Field::Keep, "ratio < 2");
    let rows = real.report().groups[0].rows;
    real.enter(Field::NewColumn(0), "body ratio = weight / height");
    assert_eq!((real.page.alert_text(), real.report().groups[0].rows), ("", rows));
    assert_eq!(real.settings().data.variables, ["age", "body ratio"]);
}
