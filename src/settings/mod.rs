//! Everything the user can choose, as one serialisable value. A saved analysis, a link, an undo step and a
//! command line are all this value. Columns and groups are named, not numbered, so it outlives a change of files.

mod apply;
mod bandwidths;
mod check;
mod choices;
mod data;
mod design;
mod edit;
pub mod examples;
pub mod lessons;
mod message;
pub mod naming;
mod renaming;
mod replacing;
mod roles;
mod scalar;
mod slot;
mod typed;
mod view;

pub use bandwidths::{Bandwidths, Rule, Selector};
pub use choices::{Settings, Step};
pub use data::{
    CONTROLS, Data, DataFile, Defaults, FileRole, LevelChoices, NewColumn, RecordedReading, VariableKind,
};
pub use design::{DesignKind, DesignPart, StudyDesign};
pub use edit::{Edit, Field, GroupParameter};
pub use message::{Action, Message, Question};
pub use roles::Role;
pub use scalar::Scalar;
pub use slot::Slot;
pub use typed::parse_number;
pub use view::{Against, Averages, PredictAt, ShownCurves, Sort, Tab};
