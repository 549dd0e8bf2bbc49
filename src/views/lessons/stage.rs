//! The report of a lesson's step: one slide, and no cards.

use super::controls::{StepView, with_solution};
use super::{borrowing, confounding, flat, smoothing, table, tilt, wrong};
use crate::engine::Engine;
use crate::report::Report;
use crate::settings::lessons::{Lesson, LessonPlace};

/// The function that makes each of a lesson's slides.
pub(super) fn step_views(lesson: Lesson) -> &'static [StepView] {
    match lesson {
        Lesson::Table => &table::STEPS,
        Lesson::Tilt => &tilt::STEPS,
        Lesson::Borrowing => &borrowing::STEPS,
        Lesson::Smoothing => &smoothing::STEPS,
        Lesson::Wrong => &wrong::STEPS,
        Lesson::Confounding => &confounding::STEPS,
        Lesson::Flat => &flat::STEPS,
    }
}

/// It runs the step's own settings, whatever else a link or a saved file says beside the place.
pub fn lesson_report(engine: &mut Engine, place: &LessonPlace) -> Report {
    let report = Report { place: Some(place.clone()), ..Report::default() };
    match engine.analysis(&place.settings()) {
        Ok(analysis) => Report {
            fitted: true,
            slide: with_solution(step_views(place.lesson)[place.step](&analysis, place), &analysis, place)
                .into(),
            jobs: wrong::wanted_test(&analysis, place).into_iter().collect(),
            ..report
        },
        Err(problem) => Report { problem: Some(problem), ..report },
    }
}
