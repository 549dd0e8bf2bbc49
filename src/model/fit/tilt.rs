//! The fitted density ratio model, g_l(t) / g_m(t) = w_l(t) = exp(α_l + β_l'b(t)).

use nalgebra::{DMatrix, DVector};

use super::fitter::{Fitter, Purpose, Solution, Specification};
use super::sandwich;
use crate::model::error::FitError;
use crate::model::study::Study;
use crate::model::terms::aliases::Aliases;
use crate::model::terms::design::{Design, DesignLayout};
use crate::model::terms::term::Term;
use crate::numeric::summary::dot;

/// The effective subjects that a survey needs in every group, for each β that is tested. With fewer, the sandwich is
/// too small and Wald's test rejects over twice as often as it should.
pub const SUBJECTS_A_BETA: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub standard_error: f64,
}

impl Estimate {
    /// False for a contrast that the fit says nothing about.
    pub fn is_determined(self) -> bool {
        self.value.is_finite() && self.standard_error > 0.0
    }
}

/// The multinomial log-likelihood: the empirical one, up to a constant that no basis changes.
/// For matched sets it is the conditional one.
#[derive(Clone, Copy, Debug)]
pub struct LogLikelihood {
    pub fitted: f64,
    /// When every β is zero.
    pub null: f64,
}

/// What a fit has in place of its infinite βs.
pub struct Limit {
    /// Among the places of θ. Those that are left out hold zero.
    pub(super) aliases: Aliases,
    /// π_l(t_i), which θ alone no longer gives.
    pub(super) probabilities: Vec<Vec<f64>>,
}

/// The coefficients and their covariance.
pub struct Tilt {
    pub specification: Specification,
    pub layout: DesignLayout,
    /// α_l, for each group but the reference. None for matched sets, whose likelihood has no intercept.
    pub alphas: Option<Vec<Estimate>>,
    /// β_l, for each group but the reference and then each column.
    pub betas: Vec<Vec<Estimate>>,
    /// None where the fit maximises something that is not a likelihood, as in a survey or under Firth's penalty.
    pub log_likelihood: Option<LogLikelihood>,
    /// Of whatever the fit maximises. Under Firth's penalty both values hold this model's, so that no other model's
    /// can be compared with them.
    pub(super) maximum: LogLikelihood,
    /// A term that the listed terms of other variables all but determine.
    pub nearly_collinear: Option<(Term, Vec<Term>)>,
    /// The terms that are constant within every matched set. They have no β, and are not in the layout.
    pub matched_on: Vec<Term>,
    /// Some if any β is infinite: see [`Tilt::limit`]. Only a [contrast](Tilt::contrast) then has a meaning.
    pub limit: Option<Limit>,
    /// In a survey, those of its t and F distributions: clusters less strata, less the number of βs. At least 1.
    pub degrees_of_freedom: Option<usize>,
    /// The coefficients of the standardised columns, group by group, each led by its intercept.
    pub theta: Vec<f64>,
    /// Of `theta`.
    pub(super) covariance: DMatrix<f64>,
    /// In a survey, what it would be if the rows were independent and of equal weight.
    pub(super) naive_covariance: Option<DMatrix<f64>>,
    /// BIC's n: the number of subjects, or for matched sets of cases, as in R's clogit.
    pub(super) subjects: f64,
}

impl Tilt {
    /// The fit to the study as it was observed, and its masses v_il for each group l.
    pub fn with_masses(
        study: &Study,
        specification: &Specification,
    ) -> Result<(Self, Vec<Vec<f64>>), FitError> {
        Self::fit(study, specification, Fitter::new(study, specification)?, Purpose::Coefficients)
    }

    /// The same for a `specification` that has all of its terms. None if that has no fit.
    pub fn enlarged(&self, study: &Study, specification: &Specification) -> Option<(Self, Vec<Vec<f64>>)> {
        let fitter = Fitter::new(study, specification).ok()?;
        let (own, larger) = (&self.layout, &fitter.design.layout);
        let place = |column| (0..own.width()).find(|&known| own.column(known) == larger.column(column));
        let mut start = Vec::new();
        for theta in self.theta.chunks(own.width() + 1) {
            start.push(theta[0]);
            start.extend(
                (0..larger.width()).map(|column| place(column).map_or(0.0, |known| theta[known + 1])),
            );
        }
        Self::fit(study, specification, fitter, Purpose::Rival(&start)).ok()
    }

    fn fit(
        study: &Study,
        specification: &Specification,
        fitter: Fitter,
        purpose: Purpose,
    ) -> Result<(Self, Vec<Vec<f64>>), FitError> {
        let weights = study.group_weights();
        // Too few clusters can also divide the groups, and are the plainer cause.
        degrees_of_freedom(study, specification, &fitter.design.layout)?;
        let solution = fitter.fit(study, &weights, purpose)?;
        let tilt = Self::of_solution(study, specification, fitter.design, &solution)?;
        Ok((tilt, weights.masses(solution.probabilities)))
    }

    pub(super) fn of_solution(
        study: &Study,
        specification: &Specification,
        design: Design,
        solution: &Solution,
    ) -> Result<Self, FitError> {
        let degrees_of_freedom = degrees_of_freedom(study, specification, &design.layout)?;
        let covariance = covariance(study, &design, solution).ok_or(FitError::NoConvergence)?;
        let totals = Vec::from_iter(study.groups().map(|group| study.total_weight(group)));

        let layout = design.layout;
        let (width, to_raw) = (layout.width() + 1, layout.to_raw());
        let (mut alphas, mut betas) = (Vec::new(), Vec::new());
        for (group, theta) in solution.theta.chunks(width).enumerate() {
            let own = covariance.view((group * width, group * width), (width, width));
            let mut variances = (&to_raw * own * to_raw.transpose()).diagonal();
            if !study.has_design() {
                // The group sizes are fixed by design, which logistic regression does not assume.
                variances[0] -= 1.0 / totals[group] + 1.0 / totals[study.reference()];
            }
            let values = &to_raw * DVector::from_column_slice(theta);
            let estimate =
                |j: usize| Estimate { value: values[j], standard_error: variances[j].max(0.0).sqrt() };
            alphas.push(estimate(0));
            betas.push((1..width).map(estimate).collect());
        }
        let maximum = LogLikelihood { fitted: solution.log_likelihood, null: solution.null_log_likelihood };
        Ok(Self {
            specification: specification.clone(),
            layout,
            alphas: (!study.is_matched()).then_some(alphas),
            betas,
            log_likelihood: (!specification.firth && degrees_of_freedom.is_none()).then_some(maximum),
            nearly_collinear: design.nearly_collinear,
            matched_on: design.matched_on,
            limit: None,
            degrees_of_freedom,
            theta: solution.theta.clone(),
            naive_covariance: degrees_of_freedom.and_then(|_| solution.inverse_information()),
            maximum,
            covariance,
            subjects: if study.is_matched() { totals[0] } else { totals.iter().sum() },
        })
    }

    /// The fit to the study as it was observed.
    pub fn new(study: &Study, specification: &Specification) -> Result<Self, FitError> {
        Self::with_masses(study, specification).map(|(tilt, _)| tilt)
    }

    pub fn terms(&self) -> Vec<Term> {
        self.layout.terms()
    }

    /// Whether it is the paper's, with each variable as it stands and no product.
    pub fn is_linear(&self) -> bool {
        self.layout.blocks.iter().all(|(term, _)| matches!(term, Term::Linear(_)))
    }

    /// The number of βs, in all the groups.
    pub fn slope_count(&self) -> usize {
        self.betas.len() * self.layout.width()
    }

    fn parameters(&self) -> f64 {
        (self.slope_count() + self.alphas.as_ref().map_or(0, Vec::len)) as f64
    }

    /// Akaike's criterion, 2k − 2ℓ. None where the fit has no likelihood to compare.
    pub fn aic(&self) -> Option<f64> {
        Some(2.0 * self.parameters() - 2.0 * self.log_likelihood?.fitted)
    }

    /// Schwarz's criterion, k log n − 2ℓ, with n the subjects. None where `aic` is.
    pub fn bic(&self) -> Option<f64> {
        Some(self.subjects.ln() * self.parameters() - 2.0 * self.log_likelihood?.fitted)
    }

    /// log w_l at `point`, for a group that is not the reference. Not finite outside a term's domain.
    /// For matched sets it is known only up to a constant for each set.
    pub fn log_ratio(&self, group: usize, point: &[f64]) -> f64 {
        let width = self.layout.width() + 1;
        dot(&self.theta[group * width..][..width], &self.layout.at(point))
    }

    /// Whether the variable is the same throughout each matched set.
    pub fn is_matched_on(&self, variable: usize) -> bool {
        self.matched_on.iter().any(|term| term.variables() == [&variable; 2])
    }

    /// log w_l(`point`) − log w_l(`against`): the log odds ratio of one point against another.
    /// The two must agree in every variable that has a term in `matched_on`.
    pub fn log_odds_ratio(&self, group: usize, point: &[f64], against: &[f64]) -> Estimate {
        self.contrast(group, &[(1.0, point), (-1.0, against)])
    }

    /// The weighted sum of log w_l at several `points`, whose weights sum to zero. NaN if the rows do not determine it.
    pub fn contrast(&self, group: usize, points: &[(f64, &[f64])]) -> Estimate {
        let Some(change) = self.change(group, points) else {
            return Estimate { value: f64::NAN, standard_error: f64::NAN };
        };
        let width = change.len();
        let own = self.covariance.view((group * width, group * width), (width, width));
        let variance = (own * &change).dot(&change);
        Estimate {
            value: dot(&self.theta[group * width..][..width], change.as_slice()),
            standard_error: variance.max(0.0).sqrt(),
        }
    }

    /// A [contrast](Self::contrast)'s c, for its own group's part of θ. None if the rows do not determine c'θ.
    fn change(&self, group: usize, points: &[(f64, &[f64])]) -> Option<DVector<f64>> {
        let change = self.layout.at_sum(points)?;
        if let Some(limit) = &self.limit {
            let mut whole = vec![0.0; self.theta.len()];
            whole[group * change.len()..][..change.len()].copy_from_slice(&change);
            limit.aliases.reduce(&whole)?;
        }
        Some(DVector::from_vec(change))
    }

    /// I⁻¹c for a [contrast](Self::contrast) c'θ. Times a score, it is how far that score moves the contrast.
    pub(super) fn pull(&self, group: usize, points: &[(f64, &[f64])]) -> Option<DVector<f64>> {
        let change = self.change(group, points)?;
        let inverse = self.naive_covariance.as_ref().unwrap_or(&self.covariance);
        Some(inverse.columns(group * change.len(), change.len()) * change)
    }

    /// β'Cov(β)⁻¹β over these `columns` in every group. None if their covariance is singular.
    pub fn wald_statistic(&self, columns: &[usize]) -> Option<f64> {
        self.wald_statistic_at(&self.places(columns))
    }

    fn wald_statistic_at(&self, places: &[usize]) -> Option<f64> {
        let beta = Vec::from_iter(places.iter().map(|&place| self.theta[place]));
        Some(dot(self.over_covariance(places)?.as_slice(), &beta).max(0.0))
    }

    /// In a survey, the mean design effect of the βs of these `columns` (Rao and Scott 1984).
    pub(super) fn design_effect(&self, columns: &[usize]) -> Option<f64> {
        let places = self.places(columns);
        let among = |covariance: &DMatrix<f64>| covariance.select_rows(&places).select_columns(&places);
        let naive = among(self.naive_covariance.as_ref()?).cholesky()?;
        Some(naive.solve(&among(&self.covariance)).trace() / places.len() as f64)
    }

    /// Wald's statistic for every β of one group. None if their covariance is singular.
    pub fn wald_statistic_of_group(&self, group: usize) -> Option<f64> {
        let width = self.layout.width() + 1;
        self.wald_statistic_at(&Vec::from_iter(group * width + 1..(group + 1) * width))
    }

    /// θ of the fit without these `columns`, as it would be if the likelihood were quadratic.
    pub(super) fn theta_without(&self, columns: &[usize]) -> Option<Vec<f64>> {
        let places = self.places(columns);
        let pulls = self.over_covariance(&places)?;
        let moved = |kept: usize| {
            let changes =
                places.iter().zip(&pulls).map(|(&place, pull)| self.covariance[(kept, place)] * pull);
            self.theta[kept] - changes.sum::<f64>()
        };
        Some((0..self.theta.len()).filter(|place| !places.contains(place)).map(moved).collect())
    }

    /// Where θ has the βs of these `columns`, in every group.
    fn places(&self, columns: &[usize]) -> Vec<usize> {
        let mut places = Vec::new();
        for group in 0..self.betas.len() {
            places.extend(columns.iter().map(|column| group * (self.layout.width() + 1) + column + 1));
        }
        places
    }

    /// Cov(β)⁻¹β, for the βs at these `places` of θ.
    fn over_covariance(&self, places: &[usize]) -> Option<DVector<f64>> {
        let beta = DVector::from_fn(places.len(), |j, _| self.theta[places[j]]);
        let among =
            DMatrix::from_fn(places.len(), places.len(), |j, k| self.covariance[(places[j], places[k])]);
        Some(among.cholesky()?.solve(&beta))
    }
}

/// As svyglm counts them. None unless the study is a survey.
/// The sandwich of a tiny group rests on its own rows, however many clusters the other groups fill.
fn degrees_of_freedom(
    study: &Study,
    specification: &Specification,
    layout: &DesignLayout,
) -> Result<Option<usize>, FitError> {
    let Some(survey) = study.survey() else { return Ok(None) };
    let columns = if specification.automatic { 0 } else { layout.width() };
    let (degrees, slopes) = (survey.degrees(), columns * study.cases().len());
    if degrees <= slopes {
        return Err(FitError::FewDegrees { degrees, slopes });
    }
    let fewest = study.fewest_subjects();
    let of_group = if fewest < SUBJECTS_A_BETA { (fewest.round() as usize).max(2) - 1 } else { usize::MAX };
    Ok(Some((degrees - slopes).min(of_group)))
}

/// Of θ̂: the sandwich in a survey, and otherwise the inverse information.
fn covariance(study: &Study, design: &Design, solution: &Solution) -> Option<DMatrix<f64>> {
    match study.survey() {
        Some(survey) => sandwich::covariance(study, &survey, &design.columns(study), solution),
        None => solution.inverse_information(),
    }
}
