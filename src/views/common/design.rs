//! What a study's design and penalty mean for the numbers on a card.

use crate::analysis::Analysis;
use crate::model::fit::inference::TestKind;
use crate::model::study::Study;
use crate::report::Control;
use crate::results::tilt::odds_betas;
use crate::settings::{Edit, Scalar, Settings};
use crate::text::counted;

/// None where the design rules the penalty out.
pub fn firth_switch(settings: &Settings, study: &Study) -> Option<Control> {
    let switch = |on| Edit::switch(Scalar::Firth, on);
    (settings.firth || !study.has_design())
        .then(|| Control::toggle("For sparse data (Firth's penalty)", settings.firth, switch))
}

/// How the fit and its intervals differ from plain logistic regression's. None if they do not.
pub fn fit_note(analysis: &Analysis) -> Option<String> {
    let (study, tilt) = (analysis.study(), analysis.odds_tilt());
    if let Some(degrees) = tilt.degrees_of_freedom {
        Some(format!(
            "Weighted, with errors from the survey's design. Intervals and tests have {} of freedom.",
            counted(degrees, "degree")
        ))
    } else if study.is_matched() {
        let sets = counted(study.usable_sets().count(), "matched set");
        Some(format!("By the conditional likelihood of {sets}."))
    } else if !tilt.specification.firth {
        None
    } else if odds_betas(analysis).iter().flatten().all(|beta| beta.kind != TestKind::Wald) {
        Some("With Firth's penalty. A single β has a profile interval; a sum of several has Wald's.".into())
    } else {
        Some("With Firth's penalty. In a study this large, only a β that needs it has a profile interval, and the others have Wald's.".into())
    }
}
