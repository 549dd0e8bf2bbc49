//! A lesson's step as an address, such as `lesson/tilt/2` or `lesson/smoothing/2/at=0.5,bandwidth=0.3`.

use crate::settings::lessons::{Lesson, LessonPlace, Move};
use crate::text::{exact, serde_name};

/// It names only the dials that the student has moved.
pub fn write_place(place: &LessonPlace) -> String {
    let start = place.lesson.step(place.step);
    let moved = place.dials.iter().filter(|&(&dial, &value)| value != start.value(dial));
    let dials: Vec<String> =
        moved.map(|(dial, &value)| format!("{}={}", serde_name(dial), exact(value))).collect();
    let step = format!("lesson/{}/{}", serde_name(place.lesson), place.step + 1);
    if dials.is_empty() { step } else { format!("{step}/{}", dials.join(",")) }
}

/// The lesson, step and dials that a link's parts name. None if they name no such thing.
pub fn read_place(name: &str, number: &str, dials: &str) -> Option<LessonPlace> {
    let lesson = Lesson::ALL.into_iter().find(|lesson| serde_name(lesson) == name)?;
    let mut place = lesson.step((0..lesson.step_count()).find(|step| (step + 1).to_string() == number)?);
    for entry in dials.split(',').filter(|entry| !entry.is_empty()) {
        let (name, value) = entry.split_once('=')?;
        let dial = *place.dials.keys().find(|dial| serde_name(dial) == name)?;
        let value = value.parse().ok().filter(|value: &f64| value.is_finite())?;
        place = place.moved(dial, Move::To(value))?;
    }
    Some(place)
}
