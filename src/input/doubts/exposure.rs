//! What the study is about. The page asks that in its set-up, and the command here.

use super::scope::DoubtScope;
use crate::input::doubt::Doubt;
use crate::input::proposal::{Candidates, DEFAULT_VARIABLES};
use crate::settings::{Defaults, Edit, Message};
use crate::text::{listed, some_of};

/// None where the variables are named, or the files hold only a status, ids and a few measurements.
pub fn about_question(scope: &DoubtScope) -> Option<Doubt> {
    let data = scope.data;
    if !scope.has_default_variables || data.defaults != Defaults::Guess || !data.exposures.is_empty() {
        return None;
    }
    let candidates = Candidates { columns: scope.columns, profiles: scope.profiles };
    let [measurements, categories] = candidates.by_kind(data);
    if measurements.len() <= DEFAULT_VARIABLES && categories.is_empty() {
        return None;
    }
    let mut names = scope.columns.shared.clone();
    names.retain(|name| measurements.contains(name) || categories.contains(name));
    let mut evidence = Message::new(format!(
        "The possible variables are {}. The model adjusts only for those named in --adjust.",
        some_of(names.iter())
    ));
    for name in names {
        evidence = evidence.offer(&name, Edit::Exposures(vec![name.clone()]));
    }
    let first_few = Edit::Variables(data.variables.clone());
    let label = format!("The paper's analysis of {}", listed(&data.variables));
    let evidence = evidence.offer_if(!data.variables.is_empty(), label, first_few.clone());
    Some(Doubt::ask(evidence, "What is the exposure?", first_few))
}
