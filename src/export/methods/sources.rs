//! The works that the paragraph can cite.

/// The method itself.
pub const VOULGARAKI: &str = "Voulgaraki, Kedem and Graubard 2012";
/// Standard errors under a survey design.
pub const BINDER: &str = "Binder 1983";
/// The attributable fraction from adjusted odds ratios.
pub const BRUZZI: &str = "Bruzzi and others 1985";
/// The interval of the area under an ROC curve.
pub const DELONG: &str = "DeLong, DeLong and Clarke-Pearson 1988";
/// The penalised likelihood.
pub const FIRTH: &str = "Firth 1993";
/// Overlap weights.
pub const LI_MORGAN_ZASLAVSKY: &str = "Li, Morgan and Zaslavsky 2018";
/// Refitting the intercept after Firth's penalty.
pub const PUHR: &str = "Puhr and others 2017";
/// The test of the model.
pub const QIN_AND_ZHANG: &str = "Qin and Zhang 1997";
/// The interval of Mantel-Haenszel's odds ratio.
pub const ROBINS: &str = "Robins, Breslow and Greenland 1986";
/// The rescaled bootstrap of a survey's clusters.
pub const RAO_AND_WU: &str = "Rao and Wu 1988";
/// Generalised additive models.
pub const WOOD: &str = "Wood 2006";

/// A work that the methods cite: as the text names it, and in the list of references.
pub struct Citation {
    citation: &'static str,
    /// The authors and the year, and an article's title.
    opening: &'static str,
    /// The journal or the book.
    italic: &'static str,
    ending: &'static str,
}

impl Citation {
    pub fn text(&self) -> String {
        format!("{} {}{}", self.opening, self.italic, self.ending)
    }

    /// The reference with its journal or book in italics.
    pub fn html(&self) -> String {
        format!("{} <i>{}</i>{}", self.opening, self.italic, self.ending)
    }
}

static SOURCES: [Citation; 11] = [
    Citation {
        citation: BINDER,
        opening: "Binder, D. A. (1983). On the variances of asymptotically normal estimators from complex surveys.",
        italic: "International Statistical Review",
        ending: " 51(3), 279–292.",
    },
    Citation {
        citation: BRUZZI,
        opening: "Bruzzi, P., Green, S. B., Byar, D. P., Brinton, L. A. and Schairer, C. (1985). \
                  Estimating the population attributable risk for multiple risk factors using case-control data.",
        italic: "American Journal of Epidemiology",
        ending: " 122(5), 904–914.",
    },
    Citation {
        citation: DELONG,
        opening: "DeLong, E. R., DeLong, D. M. and Clarke-Pearson, D. L. (1988). \
                  Comparing the areas under two or more correlated receiver operating characteristic curves: a nonparametric approach.",
        italic: "Biometrics",
        ending: " 44(3), 837–845.",
    },
    Citation {
        citation: FIRTH,
        opening: "Firth, D. (1993). Bias reduction of maximum likelihood estimates.",
        italic: "Biometrika",
        ending: " 80(1), 27–38.",
    },
    Citation {
        citation: LI_MORGAN_ZASLAVSKY,
        opening: "Li, F., Morgan, K. L. and Zaslavsky, A. M. (2018). Balancing covariates via propensity score weighting.",
        italic: "Journal of the American Statistical Association",
        ending: " 113(521), 390–400.",
    },
    Citation {
        citation: PUHR,
        opening: "Puhr, R., Heinze, G., Nold, M., Lusa, L. and Geroldinger, A. (2017). \
                  Firth's logistic regression with rare events: accurate effect estimates and predictions?",
        italic: "Statistics in Medicine",
        ending: " 36(14), 2302–2317.",
    },
    Citation {
        citation: QIN_AND_ZHANG,
        opening: "Qin, J. and Zhang, B. (1997). A goodness-of-fit test for logistic regression models based on case-control data.",
        italic: "Biometrika",
        ending: " 84, 609–618.",
    },
    Citation {
        citation: RAO_AND_WU,
        opening: "Rao, J. N. K. and Wu, C. F. J. (1988). Resampling inference with complex survey data.",
        italic: "Journal of the American Statistical Association",
        ending: " 83(401), 231–241.",
    },
    Citation {
        citation: ROBINS,
        opening: "Robins, J., Breslow, N. and Greenland, S. (1986). \
                  Estimators of the Mantel-Haenszel variance consistent in both sparse data and large-strata limiting models.",
        italic: "Biometrics",
        ending: " 42(2), 311–323.",
    },
    Citation {
        citation: VOULGARAKI,
        opening: "Voulgaraki, A., Kedem, B. and Graubard, B. I. (2012). Semiparametric regression in testicular germ cell data.",
        italic: "Annals of Applied Statistics",
        ending: " 6(3), 1185–1208. doi:10.1214/12-AOAS552.",
    },
    Citation {
        citation: WOOD,
        opening: "Wood, S. N. (2006).",
        italic: "Generalized Additive Models: An Introduction with R",
        ending: ". Chapman and Hall/CRC.",
    },
];

/// Those that the `paragraph` cites, in alphabetical order.
pub fn references(paragraph: &str) -> impl Iterator<Item = &'static Citation> {
    SOURCES.iter().filter(|source| paragraph.contains(source.citation))
}
