//! What the page decides: undo, links, lessons, and which request or job comes next.
//!
//! Nothing here knows a browser. The time is passed in, and decisions come back as values.

mod alert;
mod entries;
mod events;
mod file_change;
mod history;
mod job_queue;
mod job_run;
mod lesson_link;
pub mod link;
mod placement;
mod requests;
mod searches;
mod stand_ins;
mod state;
mod stored_files;
#[cfg(test)]
mod tests;
mod visits;
mod works;

pub use alert::Alert;
pub use events::jobs::JobStart;
pub use history::Direction;
pub use job_run::{MAX_WORKERS, ProgressBar};
pub use requests::NextRequest;
pub use state::{Instruction, Session};
pub use visits::Address;
pub use works::SetAside;
