//! The lessons as settings: where a student is, and the analysis that each step runs. Their words are in `views`.

mod place;
mod route;
mod steps;

pub use place::{Dial, Lesson, LessonPlace, Move, NO_GUESS};
pub use steps::{DialGoal, DialScale, MOST_DRAWS};
