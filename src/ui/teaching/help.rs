//! What each card shows, with its formulas. A line that starts with `$` is a formula.

use leptos::prelude::*;

use super::formula::mathml;
use crate::report::Topic;
use crate::ui::widgets::basics::rich;

const TILT: &str = r#"$\f{g_l(t)}{g_m(t)} = w_l(t) = "exp"(α_l + β_l^⊤ b(t))"#;
const MASS: &str = r"$v_{il} = \f{w_l(t_i)}{∑_k n_k w_k(t_i)}";
const BALANCED: &str = r"$v_{il}^* ∝ \f{c_i π_l}{π_l^0 ∑_k 1/π_k^0}";
const CDF: &str = "$Ĝ_l(t) = ∑_i v_{il} [t_i ≤ t]";
const DENSITY: &str = "$ĝ_l(t) = ∑_i v_{il} K_h(t − t_i)";
const INTEGRAL: &str = r"$Ê_l(y|x) = \f{∑_i y_i v_{il} K_h(x − x_i)}{∑_i v_{il} K_h(x − x_i)}";
const R2_ALPHA: &str = r#"$R_{α,k}^2 = 1 − "exp"(−{(x_α/(n_l − x_α))}^k)"#;
const R2_3: &str = r#"$R_3^2 = "exp"(−\r{n_l}"max"|G̃_l − Ĝ_l|)"#;
const CONDITIONAL: &str = r"$F_l(y|x) = ∑_i u_i(x) Φ(\f{y − y_i}{h_y})";
const AMISE: &str = r#"$"AMISE" ∝ \f{1}{n_{"eff"} ∏_j h_j} + \f{2"tr"M^2 + {("tr"M)}^2}{16\r{"det"Σ}}"#;
const CV: &str = r#"$"CV" = ∫ĝ_l^2 − \f{2}{n_l} ∑_{i∈l} ĝ_{l,−i}(t_i)"#;

fn lines(topic: Topic) -> &'static [&'static str] {
    match topic {
        Topic::Summary => &[
            "A density says how common each combination of values is. The density ratio model says that each group's density is the reference group's, reweighted (“tilted”) by a simple factor. Nothing is assumed about the shape of either.",
            TILT,
            "Because the groups share one shape, every subject helps to estimate every group. The summary gives the adjusted difference in the exposure between otherwise similar subjects, its odds ratio, and whether the model fits. It describes association, not cause.",
            "A bandwidth sets how widely each subject's influence spreads: small follows every bump, large smooths real features away. The sliders start at a sensible choice.",
        ],
        Topic::Strata => &[
            "The exposure's odds ratio in each level of another column. If they differ, that column modifies the effect, and no single odds ratio tells it all. The test of interaction compares the model with one in which they are equal.",
            "The Mantel-Haenszel odds ratio pools the strata's 2×2 tables, in which a and b are the exposed and unexposed cases, and c and d the controls.",
            r#"$"OR" = \f{∑ ad/n}{∑ bc/n}"#,
            "The joint table compares every pair of levels with one reference. For two by two, the relative excess risk due to interaction is zero when the two effects simply add.",
            r#"$"RERI" = "OR"_{11} − "OR"_{10} − "OR"_{01} + 1"#,
        ],
        Topic::Alternatives => &[
            "The same odds ratio under other reasonable choices. If they all tell the same story, the answer does not rest on one of them. A large move when a variable is left out shows that it is a confounder.",
            "Splines let each continuous confounder have a curved effect. Firth's penalty removes the bias of small counts. The most influential subject, set or cluster is the one without which this odds ratio changes most.",
            "Report them beside your model. Choosing the one that you like best makes its CI and p-value wrong.",
        ],
        Topic::Exposure | Topic::Exposures | Topic::OddsRatios | Topic::OddsCurves => &[
            "An odds ratio says how many times greater the odds of being in the group are after one change: to a level from the reference level, or by one step of a measurement. 1 means no association.",
            r#"$"OR" = w_l(t′)/w_l(t)"#,
            "A crude odds ratio comes from its variable alone. An adjusted one holds the other variables, so a large change between the two is a sign of confounding.",
            "When a measurement has a spline or a square, its odds ratio depends on where the change starts. The table then gives the reference group's quartiles against its median, and a curve gives the rest. A variable with several terms has one p for them all.",
            "Ordered levels get a test for trend, with their scores as one term. Where a cell is empty the odds ratio is zero or infinite, and its interval has one finite end.",
        ],
        Topic::TableOne | Topic::Flow => &[
            "Each variable as it was observed in each group, among the subjects in the analysis. A subject who lacks any variable is left out of every result.",
            "The standardised difference is the difference in means, in standard deviations. Unlike a p-value, it does not grow with the study.",
            r#"$d = \f{"mean"_l − "mean"_m}{\r{("var"_l + "var"_m)/2}}"#,
        ],
        Topic::OverallDifference | Topic::Balance => &[
            "Groups that differ in age will differ in whatever goes with age. Balancing reweights a group and the reference to the same mix of covariates and adjustment variables, with most weight on subjects who could have been in either. These are overlap weights.",
            BALANCED,
            "π is a subject's fitted probability of being in the group, π⁰ the same without the response, and c its weight. The adjusted difference is that of the balanced means.",
            "The direct difference uses each group's own subjects, and splines for π⁰. The pooled difference uses the fitted tilt, and relies on it. Neither allows for a confounder that was not measured.",
        ],
        Topic::Tilt => &[
            "β says how a group's density differs from the reference's: above zero, larger values of that term are relatively more common in the group. exp β is the odds ratio for one unit, as in logistic regression. α only makes the density sum to one: it is that regression's intercept minus log(cases/controls). A variable with a spline has a curve of odds ratios in place of its β.",
            TILT,
            "Estimates maximise the profile empirical likelihood. Each 95% CI is the estimate ± 1.96 standard errors, with group sizes taken as fixed.",
        ],
        Topic::Tests => &[
            "If every β is zero, all groups have one distribution. Both statistics are then about χ², with one degree of freedom for each β. A small p is evidence that the groups differ.",
            r#"$"LR" = 2(ℓ(θ̂) − ℓ(0))"#,
            r#"$"Wald" = β̂^⊤ {"Cov"(β̂)}^{−1} β̂"#,
        ],
        Topic::Sizes => &[
            "Each group puts a weight, called its mass, on every subject of every group. Its effective sample size is how many equally weighted subjects would be as informative if β were known; the gain is that over its own size.",
            MASS,
            r#"$n_{"eff"} = 1/∑_i v_{il}^2"#,
        ],
        Topic::Bases => &[
            "The basis is the list of terms in the tilt. Linear terms suit groups that differ in their means; squares let spreads differ; interactions let correlations differ, and regression curves cross. AIC and BIC weigh fit against the number of parameters d.",
            r#"$"AIC" = −2ℓ + 2d"#,
            r#"$"BIC" = −2ℓ + d"log"n"#,
            "The automatic basis is the first of linear, splines and flexible that no later one rejects at the 1% level. It shapes the curves. The odds ratios keep straight lines, unless you set another form.",
            "Choosing a basis after seeing the data makes its p-values somewhat too small.",
        ],
        Topic::Ratio => &[
            "How many times more common a point is in the group than in the reference. The scale is logarithmic, so a linear basis gives straight lines.",
            TILT,
        ],
        Topic::Agreement | Topic::Measures => &[
            "G̃ is the empirical distribution function: for each subject, the share of their own group that lies at or below them in every variable. Ĝ is the model's estimate of the same thing, from all groups. If the model holds they agree, and points follow the diagonal.",
            CDF,
            "x_{α} counts the group's subjects at which Ĝ lies within this band around G̃:",
            r"$G̃_l ± z_{1−α/2}\r{G̃_l(1 − G̃_l)/n_l}",
            R2_ALPHA,
            R2_3,
            "The maximum runs over the subjects of all groups. The median form puts the median in its place; the mean-square form is exp of minus the mean squared distance. The bootstrap on the Fit tab gives a p-value.",
        ],
        Topic::ModelTest => &[
            "The statistic of Qin and Zhang (1997) is the largest distance between the model's distribution function and the observed one, averaged over groups. The bootstrap samples new groups from the fitted model, refits, and computes it again. The p-value is the share of samples in which it is at least as large as yours.",
            r#"$Δ = ∑_l \f{n_l}{n}\r{n}"max"|G̃_l − Ĝ_l|"#,
            r#"$p = \f{1 + "count"}{1 + "samples"}"#,
        ],
        Topic::Distribution => &[
            "The share of each group at or below each value: under the model (Ĝ), and as counted in the group alone (G̃). Where they part, the model misses something in this variable.",
            CDF,
        ],
        Topic::Density => &[
            "The pooled estimate puts a small normal bump, as wide as the bandwidth, on every subject of every group, weighted by the subject's mass. The single-sample estimate uses that group alone.",
            DENSITY,
            "The band is ± 1.96 asymptotic standard errors. It shows noise, not the bias of smoothing.",
            r#"$"Var"ĝ_l(t) ≈ \f{1}{2\r{π}h} ∑_i v_{il}^2 K_h(t − t_i)"#,
        ],
        Topic::Contours => &[
            "The pooled density of two variables, with any others integrated out. Each contour joins points of equal density.",
            DENSITY,
        ],
        Topic::Quantiles => &[
            "The least value at which a group's distribution function reaches each level, under the model and in the group alone. No bandwidth enters.",
            r#"$Q_l(p) = "min"[t : Ĝ_l(t) ≥ p]"#,
        ],
        Topic::Curves | Topic::Surface | Topic::Predictions => &[
            "The mean response at given covariates. The integral estimator is a weighted mean of all groups' responses, with most weight on subjects nearby:",
            INTEGRAL,
            "The published estimator sums over the group's observed responses instead. Those already crowd near their mean, so its curve is too flat at any sample size:",
            r"$Ê_l(y|x) = \f{∑_{i∈l} y_i ĝ_l(x, y_i)}{∑_{i∈l} ĝ_l(x, y_i)}",
            "Local linear fits a plane with the integral's weights, and on straight data wants about twice the bandwidth. Nadaraya-Watson, least squares and the GAMs (penalised splines) use that group alone.",
            "Where a group has hardly a subject within a bandwidth or two, an estimate is an extrapolation: curves fade there, and tables say so.",
        ],
        Topic::Errors => &[
            "How far each estimator's fitted values are from the observed responses.",
            r#"$"MSE" = \f{1}{n_l} ∑_{i∈l} {(y_i − ŷ_i)}^2"#,
            r#"$"MAE" = \f{1}{n_l} ∑_{i∈l} |y_i − ŷ_i|"#,
            "These fall as the bandwidth shrinks, since each subject then predicts their own value. Held-out errors predict each tenth of the subjects from the rest with the tilt refitted: use them to compare estimators.",
            r"$R_1^2 = \f{∑{(ŷ_i − ȳ)}^2}{∑{(y_i − ȳ)}^2}",
            r#"$R_2^2 = {"corr"(y, ŷ)}^2"#,
        ],
        Topic::Residuals => &[
            "What the curve leaves unexplained. Residuals should scatter evenly about zero: a trend means the curve misses something, and a funnel means the spread changes. In the Q-Q plot, normal residuals follow the line; the model does not need them to.",
            "$e_i = y_i − Ê_l(y|x_i)",
        ],
        Topic::Difference | Topic::SideBySide => &[
            "The difference between a group's mean response and the reference's at the same covariates, after balancing the groups in every other variable. All groups share one bandwidth here, the geometric mean of their own, or unequal smoothing would pass for an effect.",
            "$D_l(x) = Ê_l(y|x) − Ê_m(y|x)",
            "The direct curve uses each group's own subjects. The pooled one borrows all the subjects through the tilt: it is steadier, but wrong if the tilt is. When they disagree, trust the direct one.",
            "The bootstrap resamples the subjects, sets or clusters, and refits everything. The pointwise band is a 95% CI at each x. The simultaneous band holds the whole curve 95% of the time: where it excludes zero, the difference is real at the 5% level.",
        ],
        Topic::QuantileCurves => &[
            "The whole distribution of the response at given covariates, as on a growth chart: 5% of the group lies below the lowest curve, and half below the median. The weights u are those of the integral estimator.",
            CONDITIONAL,
            "The response's bandwidth widens this distribution, so each quantile is drawn toward the mean until the variance is that of the data.",
        ],
        Topic::QuantileGaps => &[
            "A difference in the mean can hide a small one at the low end and a large one at the high end. This is each percentile of the cases less the same percentile of the reference, after balancing the groups in every other variable.",
            "$Δ(p) = Q_l(p) − Q_m(p)",
            "The direct curve uses each group's own subjects, and the pooled one the model's masses. A model that is slightly wrong moves a quantile far more than a mean, so the pooled bands lean toward the direct ones.",
        ],
        Topic::Marker => &[
            "Suppose that everyone at or beyond the cut-off is called a case. Sensitivity is the share of the cases who are so called, and specificity the share of the controls who are not. The ROC curve shows both at every cut-off.",
            "Its area is the probability that a case lies further out than a control: 0.5 is guessing, and 1 is perfect. The sum of the two shares is greatest where the densities cross, which is where the tilt is 1.",
        ],
        Topic::Population => &[
            "A case-control study has far more cases than the population has. Given the prevalence p, the model's two distributions are mixed in the right shares, and the tilt w becomes an absolute risk.",
            r#"$"risk" = \f{p w}{p w + 1 − p}"#,
            "The positive predictive value is the share of cases among those who are positive at the cut-off. The negative one is the share of controls among the rest.",
        ],
        Topic::Attributable => &[
            "Each exposed case is counted as partly due to the exposure, by its own adjusted odds ratio. The sum runs over the n cases.",
            r#"$"AF" = 1 − \f{1}{n} ∑ \f{1}{"OR"_i}"#,
        ],
        Topic::Roc => &[
            "How well the fitted ratio tells a group from the reference, over every threshold, in subjects that the fit has not seen. The area is the probability that a member of the group scores above a member of the reference: 0.5 is guessing, and 1 is perfect.",
            r#"$"AUC" = P(w(T_l) > w(T_m)) + \f{1}{2} P(w(T_l) = w(T_m))"#,
        ],
        Topic::Selectors | Topic::Criterion => &[
            "A selector picks the bandwidths that minimise its criterion. AMISE is the error that the density would have if the data were normal, with M = diag(h²) Σ⁻¹:",
            AMISE,
            "Cross-validation estimates that error from the data, by leaving each subject out. The simplified form uses only the group's own subjects in its second term.",
            CV,
            "Held-out error is the integral estimator's 10-fold mean squared error. On rounded data cross-validation would shrink h to zero, so searches stop at half the rounding step.",
        ],
        Topic::Probabilities => &[
            "The probability that a member of each group falls within all the bounds at once. The model sums its masses over the subjects of every group within the bounds; the empirical figure counts the group's own.",
            "$P_l(B) = ∑_i v_{il} [t_i ∈ B]",
            "Write bounds such as: age <= 40, 170 < height <= 180. Clear the text to get the default bounds back.",
        ],
        Topic::SetUp => &[
            "Case status is the column that tells cases from controls. The exposure is what the study asks about, and the results are about it. Adjust for the confounders: what may affect both the exposure and the disease.",
            "Leave out what follows from the disease, such as follow-up time or the measurement that defines a case. A subject who lacks any ticked column is left out, and each box says how many that would be.",
            "An exposure that is a measurement is also drawn, as the paper's response, along the first two measurements that you tick.",
        ],
        Topic::Answers => &[
            "Where the data can be read in two ways that give different numbers, Tiltlab asks. Each answer is saved with the analysis, and is in the exported command. Those that decide about the data are in the methods too. Undo an answer to be asked again.",
        ],
        Topic::Groups => &[
            "The design says how the subjects were sampled. Matched sets are compared only within each set. A row with a count stands for that many subjects, and a row of a table for so many cases and so many controls. A survey's weights, strata and clusters are used in every estimate and standard error.",
            "Each file is a group, unless a column names the groups. Every other group is compared with the reference. Conditions such as “sex = Male, age >= 40” or “visit >= 2020-01-01 or smoker = yes” include only some subjects. They are written like the formulas of new columns.",
        ],
        Topic::Columns => &[
            "The exposure and all that it is adjusted for are in the model, and each gets an odds ratio. A covariate is a measurement along which the curves of a measured exposure run.",
            "A measurement has a slope. A category has an odds ratio for each level against its reference level, so numbers that are codes, such as 1, 2 and 3 for three regions, should be a category.",
            "A subject who lacks any variable is left out, and the list says how many each column loses. Click a column's name for its form, step, levels, interactions, label, unit and missing codes.",
        ],
        Topic::NewColumns => &[
            "A formula can use any column by name, earlier new columns too. It takes + − * / ^, the comparisons = != < <= > >=, and the words and, or and not. A label needs no quotes after its column and =; other text goes in double quotes. Write a date as 2020-01-31. A comparison gives a category with the levels no and yes.",
            "Functions of numbers: log (natural), log2, log10, exp, sqrt, abs, round, min and max. cut(age, 40, 60) cuts at those values, quantiles(age, 4) into quarters, and quantiles(age, 4, controls) into quarters of the controls. if(test, a, b) chooses. present(x) and missing(x) say whether x has a value.",
            "Where an input is missing, so is the result. A row with no answer, as after a division by zero, is missing too, with a warning.",
        ],
        Topic::File => &[
            "The first rows as they stand in the file, and how each column was understood. Every guess about the file can be changed here, and those about one column under its name in the list of columns.",
        ],
        Topic::PaperTables => &[
            "The paper's simulations, run again with the parameters it states. Nothing is tuned to its printed figures. It does not say which n enters R²_{3}, or where the maximum is taken; the group's size and all pooled subjects come closest to its Table 1.",
            R2_ALPHA,
            R2_3,
        ],
        Topic::Pooling => &[
            "The paper's main claim: when the model holds, borrowing the controls gives a better estimate of the cases' density than the cases alone. Each run measures the distance to the true density, within five standard deviations of its centre.",
            r#"$"ISE" = ∫{(ĝ_l(t) − g_l(t))}^2 dt"#,
        ],
        Topic::Bias => &[
            "Bias is how far the mean curve over many runs lies from the truth. Variance is how much single runs scatter around that mean. Smoothing trades one for the other.",
            r#"$"MSE" = {"bias"}^2 + "variance""#,
        ],
    }
}

pub fn explanation(topic: Topic) -> AnyView {
    let line = |line: &&str| match line.strip_prefix('$') {
        // Only the constants above reach this markup.
        Some(formula) => view! { <p class="formula" tabindex="0" inner_html=mathml(formula)></p> }.into_any(),
        None => view! { <p>{rich(line)}</p> }.into_any(),
    };
    let has_formulas = lines(topic).iter().any(|line| line.starts_with('$'));
    let key = "In formulas, l is a group and m the reference; t is a subject, with covariates x and response y; v is a subject's mass in a group; K is a normal kernel of bandwidth h.";
    (lines(topic).iter().map(line).collect_view(), has_formulas.then(|| view! { <p class="notes">{key}</p> }))
        .into_any()
}
