//! The first screen, and the rows behind its plots.

use super::*;
use crate::report::{Chart, Ink};
use crate::results::row::RowValue;
use crate::settings::examples::EXAMPLES;
use crate::settings::{Edit, Field};
use crate::views::row_details;

fn diabetes() -> (Engine, Settings) {
    (Engine::default(), EXAMPLES[0].settings())
}

fn first_chart(engine: &mut Engine, settings: &Settings, topic: Topic) -> Chart {
    card(engine, settings, Tab::Overview, topic).charts.remove(0)
}

#[test]
fn the_overview_has_its_answers_and_the_papers_four_results() {
    let (mut engine, settings) = diabetes();
    let report = sound_report(&mut engine, &settings, Tab::Overview);
    let topics = Vec::from_iter(report.cards.iter().map(|card| card.topic));
    assert_eq!(topics, [Topic::Summary, Topic::Curves, Topic::Agreement, Topic::Residuals, Topic::Tilt]);
    assert_eq!((report.cards[0].questions.len(), report.tabs.len()), (4, 7));
    assert!(report.warnings.is_empty() && report.cards[0].findings[2].actions.is_empty());

    let report = sound_report(&mut engine, &settings.never_automatic(), Tab::Overview);
    let trust = &report.cards[0].findings[2];
    assert!(trust.text.contains("age is not linear") && trust.actions[0].label == "Use splines", "{trust:?}");
    assert!(report.warnings.is_empty(), "the summary has said it already");
}

#[test]
fn released_tabs_open_where_their_cards_went() {
    let tabs = ["densities", "tables", "regression", "Bandwidths", "fit"].map(Tab::named);
    assert_eq!(tabs, [Tab::Groups, Tab::Groups, Tab::Curves, Tab::Curves, Tab::Fit].map(Some));
    assert!(Tab::ALL.into_iter().all(|(tab, label)| Tab::named(label) == Some(tab)));
}

#[test]
fn the_curves_axes_ignore_the_bandwidths_and_near_rows_follow_the_kernel() {
    let (mut engine, settings) = diabetes();
    let before = first_chart(&mut engine, &settings, Topic::Curves);
    let bandwidth = Field::Bandwidth { group: Some("Cases".into()), variable: "age".into() };
    let edits = [Edit::Enter(bandwidth, "5".into()), Edit::Enter(Field::Held("age".into()), "51".into())];
    let settings = edits.into_iter().fold(settings, |settings, edit| settings.edited(edit).unwrap());
    let after = first_chart(&mut engine, &settings, Topic::Curves);
    assert_eq!(before.window(), after.window());

    let ages = include_str!("../../../data/diabetes_cases.csv").lines().skip(1);
    let ages = ages.map(|line| line.split(',').next().unwrap().parse::<f32>().unwrap());
    let cases =
        after.layers.iter().find(|layer| layer.ink == Ink::Group(1) && !layer.rows.is_empty()).unwrap();
    assert_eq!(cases.emphasis.len(), 396);
    for (age, emphasis) in ages.zip(&cases.emphasis) {
        assert!((emphasis - (-0.5 * ((age - 51.0) / 5.0).powi(2)).exp()).abs() < 1e-6, "{age}");
    }
}

#[test]
fn as_many_rows_are_marked_as_lie_outside_the_band() {
    let (mut engine, settings) = diabetes();
    let mut settings = settings.never_automatic();
    for departures in [false, true] {
        settings.view.departures = departures;
        let chart = first_chart(&mut engine, &settings, Topic::Agreement);
        // NumPy has 341 of the 396 cases inside.
        assert_eq!(chart.layers.iter().find(|layer| layer.ink == Ink::Text).unwrap().rows.len(), 55);
    }
}

#[test]
fn a_row_is_described_at_the_place_where_each_plot_draws_it() {
    let mut engine = Engine::default();
    // Its controls are so many that they are thinned.
    let mut settings = EXAMPLES.iter().find(|example| example.name == "health-survey").unwrap().settings();
    (settings.data.design, settings.level) = (Default::default(), Some(["sex".into(), "male".into()]));
    settings.data.independent = true;
    settings.view.against = crate::settings::Against::Normal;
    let report = sound_report(&mut engine, &settings, Tab::Overview);
    let (analysis, mut checked) = (engine.analysis(&settings).unwrap(), 0);
    for chart in report.cards.iter().flat_map(|card| &card.charts) {
        for layer in &chart.layers {
            let (Mark::Dots(dots), Some(wanted)) = (&layer.mark, chart.coordinates) else { continue };
            for (&dot, &row) in dots.iter().zip(&layer.rows).step_by(97) {
                let details = row_details(&analysis, row, &wanted).unwrap();
                assert_eq!(wanted.map(|value| details.value(value).unwrap()), dot, "{wanted:?}");
                checked += 1;
            }
        }
    }
    assert!(checked > 60, "{checked}");
}

#[test]
fn a_row_has_its_line_in_the_file_whatever_was_skipped() {
    let (mut engine, mut settings) =
        open(&[Vec::new(), vec![vec![1.0, 2.0], vec![3.0, 1.0], vec![4.0, 5.0], vec![2.0, 4.5]]]);
    let text = "A title\n\ndose,mass\n2,3\nNA,1\n\n3.5,2.25\n1,1\n5,4\n";
    settings.data.files[0].content = Some(engine.input.files.add(text.into()));
    settings.data.variables = vec!["dose".into(), "mass".into()];
    let details = row_details(&engine.analysis(&settings).unwrap(), 1, &[RowValue::Variable(1)]).unwrap();
    assert_eq!(details.text, "Cases, line 7 of north.csv\ndose: 3.5\nmass: 2.25");
}
