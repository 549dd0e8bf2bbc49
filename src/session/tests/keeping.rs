//! What counts as unsaved, and what a reload keeps.

use super::page::{CASES, CONTROLS, TestPage, file, file_names, with_study};
use crate::session::{Direction, Instruction, Session, link};
use crate::settings::examples::EXAMPLES;
use crate::settings::{Edit, Field, Scalar, Settings, Tab};

fn return_to_first(page: &mut TestPage) {
    let work = page.session.set_aside()[0].id;
    page.act(|session| session.return_to(work));
}

#[test]
fn work_is_set_aside_by_whatever_takes_its_place() {
    let leave: [fn(&mut Session); 3] = [
        |session| session.go(EXAMPLES[0].settings()),
        |session| _ = session.open_saved(Settings::of_files(vec![file("other")]), Vec::new()),
        |session| (0..3).for_each(|_| session.step_history(Direction::Undo)),
    ];
    for leave in leave {
        let mut page = with_study();
        let own = page.session.settings().clone();
        page.act(leave);
        assert!(page.session.has_unsaved_work());
        assert_eq!(page.session.set_aside()[0].text, "Your work on cases and controls is not saved.");
        return_to_first(&mut page);
        assert_eq!((page.session.settings(), page.session.set_aside().len()), (&own, 0));
    }
}

#[test]
fn a_save_counts_once_the_user_has_seen_its_file_and_until_the_next_edit() {
    let mut page = with_study();
    page.act(|session| session.hand_over(session.settings().clone()));
    assert!(page.session.has_unsaved_work() && page.session.has_unconfirmed_save());
    page.act(Session::confirm_saved);
    page.act(|session| session.edit(Edit::Tab(Tab::Fit)));
    assert!(!page.session.has_unsaved_work() && !page.session.has_unconfirmed_save());
    page.enter(Field::Scalar(Scalar::K), "3");
    assert!(page.session.has_unsaved_work());
}

fn reloaded(page: &TestPage, mark: Option<f64>, fragment: &str) -> TestPage {
    let mut next = TestPage::new();
    next.act(|session| session.start(mark, fragment, &page.session.to_keep()));
    next
}

#[test]
fn a_reload_keeps_every_choice_and_no_row_and_goes_on_when_the_files_are_back() {
    let mut page = with_study();
    for edit in [Edit::read(0, "sheet", "Two"), Edit::SetUp, Edit::Tab(Tab::Curves)] {
        page.act(|session| session.edit(edit));
    }
    let before = page.session.settings().clone();
    page.enter(Field::Typed("age".into()), "61");
    let mut page = reloaded(&reloaded(&page, Some(9.5), ""), Some(9.5), "");
    assert!(page.session.settings().data.files.iter().all(|file| file.content.is_none()));
    page.answer(Default::default());
    page.act(Session::rewrite_address);
    assert!(
        matches!(page.told.last(), Some(Instruction::ReplaceAddress(address)) if address.fragment.is_empty())
    );
    page.load(CONTROLS, "controls", 1);
    page.load(CASES, "cases", 1);
    assert_eq!(*page.session.settings(), Settings { typed_left_out: true, ..before });
}

#[test]
fn the_address_comes_first_and_the_users_work_waits_beside_it_until_it_is_discarded() {
    let mut page = with_study();
    page.act(|session| session.go(EXAMPLES[0].settings()));
    let mut page = reloaded(&page, Some(9.5), "#example/diabetes");
    assert_eq!(*page.session.settings(), EXAMPLES[0].settings());
    return_to_first(&mut page);
    assert_eq!(file_names(page.session.settings()), ["cases", "controls"]);
    page.act(Session::discard_open);
    assert_eq!((page.session.to_keep().as_str(), page.session.has_unsaved_work()), ("", false));
}

#[test]
fn a_new_visit_in_the_same_tab_starts_at_the_opening_screen() {
    let page = reloaded(&with_study(), None, "");
    assert_eq!((page.session.settings(), page.session.set_aside().len()), (&Settings::default(), 1));
}

#[test]
fn what_another_version_kept_is_migrated_or_refused_as_a_link_is() {
    let kept = with_study().session.to_keep();
    for (format, is_read) in [("settings2", true), ("settings99", false)] {
        let mut page = TestPage::new();
        page.act(|session| session.start(Some(9.5), "", &kept.replace("settings3", format)));
        assert_eq!(page.session.settings().data.unmigrated, is_read);
        assert_eq!(page.alert_text().contains("could not be read"), !is_read);
    }
    assert_eq!(link::decode(&kept).unwrap().data.keep, "age > 40");
}
