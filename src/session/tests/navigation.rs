//! The address, Back and Forward.

use super::page::{CASES, TestPage, file_names};
use crate::session::{Instruction, Session};
use crate::settings::examples::EXAMPLES;
use crate::settings::{Edit, Field, Scalar, Settings, Tab};

/// The mark and fragment of each entry that was added.
fn pushed(page: &TestPage) -> Vec<(f64, &str)> {
    let mut entries = Vec::new();
    for instruction in &page.told {
        if let Instruction::PushAddress(address) = instruction {
            entries.push((address.mark, address.fragment.as_str()));
        }
    }
    entries
}

#[test]
fn examples_and_tabs_are_visits_and_edits_are_not() {
    let mut page = TestPage::new();
    page.act(|session| session.go(EXAMPLES[0].settings()));
    page.act(|session| session.edit(Edit::Tab(Tab::Model)));
    page.enter(Field::Scalar(Scalar::K), "3");
    assert_eq!(pushed(&page), [(1.5, "#example/diabetes"), (2.5, "#example/diabetes/model")]);
    page.act(|session| session.open_address(Some(0.5), ""));
    assert_eq!(*page.session.settings(), Settings::default());
}

#[test]
fn own_data_leaves_the_address_bare_and_back_returns_to_it_as_it_was_left() {
    let mut page = TestPage::new();
    page.load(CASES, "mine", 1);
    page.enter(Field::Scalar(Scalar::K), "3");
    page.act(|session| session.go(EXAMPLES[0].settings()));
    assert_eq!(pushed(&page)[0], (1.5, ""));
    page.act(|session| session.open_address(Some(1.5), ""));
    assert_eq!((file_names(page.session.settings()), page.session.settings().k), (vec!["mine"], 3.0));
}

#[test]
fn back_changes_the_tab_and_undoes_no_edit() {
    let mut page = TestPage::new();
    page.load(CASES, "mine", 1);
    page.act(|session| session.edit(Edit::Tab(Tab::Model)));
    page.enter(Field::Scalar(Scalar::K), "3");
    page.act(|session| session.go(EXAMPLES[0].settings()));
    for (mark, tab) in [(1.5, Tab::Overview), (2.5, Tab::Model), (1.5, Tab::Overview)] {
        page.act(|session| session.open_address(Some(mark), ""));
        assert_eq!((page.session.settings().view.tab, page.session.settings().k), (tab, 3.0));
    }
}

#[test]
fn an_entry_from_before_a_reload_opens_by_its_link() {
    let mut page = TestPage::new();
    page.act(|session| session.open_address(Some(7.25), "#example/penguins"));
    assert_eq!(*page.session.settings(), EXAMPLES[3].settings());
    page.act(Session::rewrite_address);
    assert!(matches!(page.told.last(), Some(Instruction::ReplaceAddress(address)) if address.mark == 7.25));
}

#[test]
fn a_damaged_link_changes_nothing() {
    let mut page = TestPage::new();
    page.act(|session| session.go(EXAMPLES[0].settings()));
    page.act(|session| session.open_address(None, "#settings1/damaged"));
    assert!(page.alert_text().contains("link is damaged"));
    assert_eq!(*page.session.settings(), EXAMPLES[0].settings());
}
