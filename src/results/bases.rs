//! The named bases, each fitted to the same rows, for comparison.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::model::error::FitError;
use crate::model::fit::inference::equality_by_likelihood;
use crate::model::fit::tilt::Tilt;
use crate::model::terms::basis::Basis;
use crate::model::terms::column::TermColumn;
use crate::model::terms::term::Term;
use crate::numeric::probability::chi_squared_tail;

/// A basis is fitted unasked only while rows × parameters² stays below this, a second or two.
const BUDGET: f64 = 3e8;
/// Smaller differences of AIC mean little.
pub const CLEAR_AIC_GAIN: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct BasisScore {
    pub degrees: usize,
    pub aic: f64,
    pub bic: f64,
    /// Against equal distributions.
    pub likelihood_ratio: f64,
    /// The likelihood ratio and its p-value against the linear basis, where this one extends that.
    pub against_linear: Option<[f64; 2]>,
}

/// Why a basis has no score.
pub enum Unscored {
    TooSlow,
    /// This kind of fit has no likelihood to compare.
    NoLikelihood,
    Refused(FitError),
}

pub struct RivalBasis {
    pub basis: Basis,
    pub in_use: bool,
    pub score: Result<BasisScore, Unscored>,
}

fn score_of(tilt: &Tilt) -> Option<BasisScore> {
    Some(BasisScore {
        degrees: tilt.slope_count(),
        aic: tilt.aic()?,
        bic: tilt.bic()?,
        likelihood_ratio: equality_by_likelihood(tilt)?.statistic,
        against_linear: None,
    })
}

fn score(fitted: &Fitted, terms: &[Term]) -> Result<BasisScore, Unscored> {
    let (study, current) = (fitted.study(), &fitted.model.tilt);
    let current_score = score_of(current).ok_or(Unscored::NoLikelihood)?;
    if terms == current.specification.terms {
        return Ok(current_score);
    }
    let columns: usize = terms
        .iter()
        .map(|&term| TermColumn::all(study, term, terms, current.specification.knots).len())
        .sum();
    if study.len() as f64 * ((columns * study.reference()) as f64).powi(2) > BUDGET {
        return Err(Unscored::TooSlow);
    }
    let rival =
        Tilt::new(study, &current.specification.with_terms(terms.to_vec())).map_err(Unscored::Refused)?;
    score_of(&rival).ok_or(Unscored::NoLikelihood)
}

/// The named bases that differ from each other here, the linear one first; and then the terms in use.
pub fn rivals(analysis: &Analysis) -> Rc<Vec<RivalBasis>> {
    analysis.fitted.cached((), analysis.settings.products.clone(), |fitted, (), products| {
        let (study, current) = (fitted.study(), &fitted.model.tilt.specification.terms);
        let own = Basis::Terms(current.iter().map(|term| term.named(study)).collect());
        let (mut rivals, mut seen): (Vec<RivalBasis>, Vec<Vec<Term>>) = Default::default();
        for basis in Basis::NAMED.into_iter().chain([own]) {
            let terms = basis.terms_with(study, &Default::default(), products);
            if seen.contains(&terms) {
                continue;
            }
            let mut score = score(fitted, &terms);
            let extends_linear =
                seen.first().is_some_and(|linear| linear.iter().all(|term| terms.contains(term)));
            if let (Ok(score), Some(RivalBasis { score: Ok(linear), .. })) = (&mut score, rivals.first())
                && extends_linear
                && score.degrees > linear.degrees
            {
                let gain = (score.likelihood_ratio - linear.likelihood_ratio).max(0.0);
                score.against_linear = Some([gain, chi_squared_tail(gain, score.degrees - linear.degrees)]);
            }
            rivals.push(RivalBasis { basis, in_use: terms == *current, score });
            seen.push(terms);
        }
        rivals
    })
}

/// The named basis that lowers AIC most, and by how much, if any does so clearly.
pub fn better_basis(analysis: &Analysis) -> Option<(Basis, f64)> {
    let (current, rivals) = (analysis.model().tilt.aic()?, rivals(analysis));
    let gains = rivals
        .iter()
        .filter_map(|rival| Some((rival.basis.clone(), current - rival.score.as_ref().ok()?.aic)));
    gains.filter(|(_, gain)| *gain > CLEAR_AIC_GAIN).max_by(|a, b| a.1.total_cmp(&b.1))
}
