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
        .then(|| Control::toggle("Firth's penalty, for sparse data", settings.firth, switch))
}

/// How the fit and its intervals differ from plain logistic regression's. None if they do not.
pub fn fit_note(analysis: &Analysis) -> Option<String> {
    let (study, tilt) = (analysis.study(), analysis.odds_tilt());
    if let Some(degrees) = tilt.degrees_of_freedom {
        Some(format!(
            "Estimates are weighted, with design-based standard errors. CIs and tests have {} of freedom.",
            counted(degrees, "degree")
        ))
    } else if study.is_matched() {
        let sets = counted(study.usable_sets().count(), "matched set");
        Some(format!("The model is a conditional logistic regression on {sets}."))
    } else if !tilt.specification.firth {
        None
    } else if odds_betas(analysis).iter().flatten().all(|beta| beta.kind != TestKind::Wald) {
        Some("The fit has Firth's penalty. A single coefficient has a profile-likelihood CI, and a sum of several has a Wald CI.".into())
    } else {
        Some("The fit has Firth's penalty. In a study this large, a coefficient has a profile-likelihood CI only where its Wald CI would be poor.".into())
    }
}
