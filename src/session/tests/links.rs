//! Links that people have already shared must keep opening, so these are written out.

use super::page::file;
use crate::session::link::{decode, encode};
use crate::settings::examples::{EXAMPLES, simulation};
use crate::settings::{Selector, Settings, Tab};

fn on(tab: Tab, mut settings: Settings) -> Settings {
    settings.view.tab = tab;
    settings
}

#[test]
fn examples_and_simulations_have_names_and_may_add_a_tab() {
    for (link, settings) in [
        ("example/diabetes", EXAMPLES[0].settings()),
        ("example/survey/fit", on(Tab::Fit, EXAMPLES[2].settings())),
        ("example/penguins", EXAMPLES[3].settings()),
        ("simulation/2/repeat", on(Tab::Repeat, simulation(2).unwrap())),
        ("simulation/5", simulation(5).unwrap()),
    ] {
        assert_eq!(encode(&settings), link);
        assert_eq!(decode(link), Ok(settings));
    }
    assert_eq!(decode(""), Ok(Settings::default()));
    assert_eq!(decode("simulation/1/FIT").unwrap().view.tab, Tab::Fit);
    assert_eq!(decode("simulation/1/nowhere").unwrap().view.tab, Tab::Overview);
}

#[test]
fn a_link_of_format_1_opens() {
    // {"bandwidths":{"rule":{"selector":"cv"}},"data":{"keep":"age > 40"},"k":3.0,"seed":7}
    let link = "settings1/eyJiYW5kd2lkdGhzIjp7InJ1bGUiOnsic2VsZWN0b3IiOiJjdiJ9fSwiZGF0YSI6eyJrZWVwIjoiYWdlID4gNDAifSwiayI6My4wLCJzZWVkIjo3fQ/fit";
    let settings = decode(link).unwrap();
    assert_eq!((settings.k, settings.seed, settings.draws, settings.view.tab), (3.0, 7, 1000, Tab::Fit));
    assert_eq!(settings.data.keep, "age > 40");
    assert_eq!(settings.bandwidths.rule.selector, Selector::Cv);
}

#[test]
fn a_link_holds_only_what_differs_from_the_defaults() {
    // {"seed":7}
    assert_eq!(encode(&Settings { seed: 7, ..Settings::default() }), "settings3/eyJzZWVkIjo3fQ");
}

#[test]
fn a_link_neither_carries_nor_claims_the_users_files() {
    let mut settings = Settings { typed: vec![[("age".into(), 61.0)].into()], ..Settings::default() };
    settings.data.files.push(file("ward 7.csv"));
    let opened = decode(&encode(&settings)).unwrap();
    assert_eq!((opened.data.files[0].name.as_str(), opened.typed.len()), ("the cases", 0));

    // {"data":{"files":[{"content":"00ff"}]}}
    let opened = decode("settings1/eyJkYXRhIjp7ImZpbGVzIjpbeyJjb250ZW50IjoiMDBmZiJ9XX19").unwrap();
    assert_eq!(opened.data.files[0].content, None);
    assert_eq!(opened.data.defaults, crate::settings::Defaults::Format1);
}

#[test]
fn links_that_name_nothing_are_refused() {
    for link in [
        "example",
        "example/gout",
        "simulation/0",
        "simulation/8",
        "lesson/tilt",
        "lesson/tilt/0",
        "lesson/tilt/7",
        "lesson/tilt/2/beta",
        "lesson/tilt/2/beta=NaN",
        "lesson/tilt/2/draws=3",
        "settings1/damaged",
        // {"seed":7} in a format to come, {"draws":0} and {"colour":1}
        "settings99/eyJzZWVkIjo3fQ",
        "settings1/eyJkcmF3cyI6MH0",
        "settings1/eyJjb2xvdXIiOjF9",
    ] {
        assert!(decode(link).is_err(), "{link}");
    }
}

#[test]
fn a_link_past_the_limit_is_refused_unread() {
    let refusal = decode(&format!("settings3/{}", "A".repeat(1_000_000))).unwrap_err();
    assert!(refusal.contains("a million characters"), "{refusal}");
}
