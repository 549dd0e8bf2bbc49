//! Every control acts where it is shown, or says that it does not.

use super::studies::{said, simulated, survey};
use super::*;
use crate::model::estimate::regression::Estimator;
use crate::model::terms::basis::Basis;
use crate::report::Input;
use crate::results::lab;
use crate::settings::{Edit, Field};

#[test]
fn a_bandwidth_slider_changes_a_card_unless_it_says_that_it_moves_nothing() {
    let (mut engine, mut settings) = simulated(7);
    for curves in [vec![Estimator::Integral], vec![Estimator::Published], vec![Estimator::LeastSquares]] {
        (settings.view.estimator, settings.view.curves) = (Some(curves[0]), Some(curves.into()));
        for tab in [Tab::Overview, Tab::Groups, Tab::Model, Tab::Fit, Tab::Curves, Tab::Compare] {
            // A kernel's window is drawn only while its slider is held.
            let mut shown = |settings: &Settings| {
                let mut report = sound_report(&mut engine, settings, tab);
                for card in &mut report.cards {
                    card.wants.clear();
                    card.charts
                        .iter_mut()
                        .for_each(|chart| (chart.kernels, chart.layers) = (Vec::new(), lines(chart)));
                }
                report
            };
            let before = shown(&settings);
            let panel = before.panels.iter().find(|panel| panel.title.starts_with("Smoothing")).unwrap();
            for control in &panel.fieldsets[1].controls {
                let Input::Slider(slider) = &control.input else { continue };
                let moved = settings.edited(Edit::Enter(slider.field.clone(), "0.77".into())).unwrap();
                let is_idle = [&slider.remark, &panel.notes[0]]
                    .iter()
                    .any(|text| text.to_lowercase().contains("no effect on"));
                assert_eq!(shown(&moved).cards == before.cards, is_idle, "{} on {tab:?}", slider.name);
            }
        }
    }
}

fn lines(chart: &crate::report::Chart) -> Vec<crate::report::Layer> {
    chart.layers.iter().map(|layer| crate::report::Layer { emphasis: Vec::new(), ..layer.clone() }).collect()
}

#[test]
fn repeat_takes_the_basis_and_the_bandwidths_that_are_set() {
    let (mut engine, mut settings) = simulated(6);
    settings.runs = 10;
    let mut squared_bias = |settings: &Settings| {
        run_job(&mut engine, settings, JobKind::Bias);
        let result = lab::bias(&engine.analysis(settings).unwrap(), settings.data.simulation.unwrap());
        result.final_output().unwrap().as_ref().unwrap().estimators[Estimator::Integral as usize].squared_bias
    };
    let with_width = |settings: &Settings, width: &str| {
        settings
            .edited(Edit::Enter(Field::Bandwidth { group: None, variable: "x".into() }, width.into()))
            .unwrap()
    };
    let narrow = with_width(&settings, "0.5");
    // A linear tilt loses most of the gap of 5, and a flat line misses the whole curve.
    assert!(squared_bias(&narrow) < 2.0 && squared_bias(&narrow.clone().never_automatic()) > 6.0);
    assert!(squared_bias(&with_width(&settings, "1000")) > 500.0);
}

#[test]
fn predictions_keep_to_the_chosen_level() {
    let (mut engine, mut settings) = survey(&["age", "height"], &["sex"]);
    settings.view.predict_at = crate::settings::PredictAt::Typed;
    let heights = ["male", "female"].map(|sex| {
        let at_level = settings.edited(Edit::Level(Some(["sex".into(), sex.into()]))).unwrap();
        let predictions = card(&mut engine, &at_level, Tab::Curves, Topic::Predictions);
        assert!(predictions.title.ends_with(&format!("at sex {sex}")));
        let table = &predictions.tables[0];
        let column = table.header.iter().position(|cell| cell.text == "Integral").unwrap();
        table.rows[0][column].text.parse::<f64>().unwrap()
    });
    // Men in the file average 174 cm, and women 160.
    assert!((heights[0] - 174.0).abs() < 2.0 && (heights[1] - 160.0).abs() < 2.0, "{heights:?}");
}

#[test]
fn crossing_and_splines_add_to_each_other_in_either_order() {
    let (mut engine, settings) = simulated(6);
    for labels in [["Add the interaction", "Use splines"], ["Use splines", "Add the interaction"]] {
        let mut settings = Settings { basis: Basis::Linear, ..settings.clone() };
        for label in labels {
            let report = sound_report(&mut engine, &settings, Tab::Compare);
            let messages = report.cards.into_iter().flat_map(|card| card.findings).chain(report.warnings);
            let action = messages.flat_map(|message| message.actions).find(|action| action.label == label);
            settings = settings.edited(action.unwrap().edit).unwrap();
        }
        let terms = document(&mut engine, &settings)["terms"].to_string();
        assert!(terms.contains("x spline 1") && terms.contains("x × y"), "{terms}");
    }
}

#[test]
fn a_box_takes_a_category_and_refuses_reversed_bounds() {
    let (mut engine, settings) = survey(&["age", "height"], &["sex"]);
    let boxes = "sex = male\nsex = female\n60 <= age <= 40";
    let settings = settings.edited(Edit::Enter(Field::Boxes, boxes.into())).unwrap();
    let found = &document(&mut engine, &settings)["probabilities"];
    // The masses reproduce each group's mean of every term, and so its share of each sex.
    let [male, female] = [0, 1].map(|at| found[at]["model"][0].as_f64().unwrap());
    assert!(
        (male + female - 1.0).abs() < 1e-12
            && (male - found[0]["empirical"][0].as_f64().unwrap()).abs() < 1e-9
    );
    assert!(
        said(&card(&mut engine, &settings, Tab::Groups, Topic::Probabilities)).contains("its ends reversed")
    );
}
