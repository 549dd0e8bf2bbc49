# Writes tests/expected/small_study.json: what follows from the masses of a ten-row study, by plain formulas.
# Run from the project's root with Rscript. It needs jsonlite.

study <- data.frame(
  case = rep(1:0, each = 5),
  x = c(1, 2, 3, 4, 5, 1.5, 2.5, 3, 4.5, 0.5),
  y = c(2, 5, 1, 6, 3.5, 4, 1, 5, 2, 2.5)
)
h <- c(0.9, 0.6)
levels <- c(0.05, 0.25, 0.5, 0.75, 0.95)
at <- c(-1, 2.2, 3.5, 6)

case_masses <- function(rows) unname(fitted(glm(case ~ x + y, binomial, rows, epsilon = 1e-14))) / sum(rows$case)
mass <- case_masses(study)
control_mass <- 1 / 5 - mass
local_weights <- function(rows, mass, x) prop.table(mass * dnorm(x, rows$x, h[1]))
u <- local_weights(study, mass, 2.2)
kernel_sum <- function(weights) vapply(at, function(y) sum(weights * dnorm(y, study$y, h[2])), 0)
conditional_quantile <- function(p) {
  root <- uniroot(function(y) sum(u * pnorm(y, study$y, h[2])) - p, c(-9, 19), tol = 1e-13)$root
  centre <- sum(u * study$y)
  variance <- sum(u * (study$y - centre)^2)
  centre + (root - centre) * sqrt(variance / (variance + h[2]^2))
}
area <- function(cases, controls) sum(outer(cases, controls) * (sign(outer(study$y, study$y, "-")) + 1) / 2)

# Ten folds of ten rows leave out one row each.
left_out <- vapply(1:5, function(i) {
  rest <- study[-i, ]
  own <- rest[rest$case == 1, ]
  study$y[i] - c(
    sum(local_weights(rest, case_masses(rest), study$x[i]) * rest$y),
    sum(local_weights(own, 1, study$x[i]) * own$y),
    predict(lm(y ~ x, own), study[i, ])
  )
}, numeric(3))

jsonlite::write_json(
  list(
    x = study$x, y = study$y, h = h, levels = levels, at = at, mass = mass,
    conditional_quantiles = vapply(levels, conditional_quantile, 0),
    conditional_density = kernel_sum(u),
    pooled_density = kernel_sum(mass),
    single_density = kernel_sum(study$case / 5),
    density_error = sqrt(kernel_sum(mass^2) / (2 * sqrt(pi) * h[2])),
    model_quantiles = vapply(levels, function(p) min(study$y[colSums(mass * outer(study$y, study$y, "<=")) >= p]), 0),
    empirical_quantiles = unname(quantile(study$y[1:5], levels, type = 1)),
    areas = c(area(mass, control_mass), unname(wilcox.test(study$y[1:5], study$y[6:10], exact = FALSE)$statistic) / 25),
    box = vapply(list(mass, control_mass), function(v) sum(v[study$x <= 3 & study$y > 1 & study$y <= 5]), 0),
    held_out_mse = unname(rowMeans(left_out^2)),
    held_out_mae = unname(rowMeans(abs(left_out)))
  ),
  "tests/expected/small_study.json",
  digits = I(13), pretty = TRUE
)
