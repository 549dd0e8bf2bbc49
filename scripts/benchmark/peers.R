# The benchmark's R peers. Usage: Rscript peers.R WORK FOLDER, which prints JSON, or peers.R rival FOLDER WORK.

arguments <- commandArgs(trailingOnly = TRUE)
path <- function(name) file.path(arguments[2], name)
page_answer <- function(work) readBin(path(paste0(work, ".f64")), "double", 1e7, endian = "little")
report <- function(milliseconds, error) cat(sprintf('{"ms": %g, "error": %g}\n', milliseconds, error))
report_error <- function(error) cat(sprintf('{"error": %g}\n', error))

# The median milliseconds of the work, and its value.
timed <- function(work, repeats) {
  times <- numeric(repeats)
  for (turn in seq_len(repeats)) times[turn] <- system.time(value <- work())[["elapsed"]]
  list(ms = 1000 * median(times), value = value)
}

# The page's first betas against these: the largest gap in one of them or in its standard error, in standard errors.
fit_error <- function(fit, names) {
  ours <- matrix(page_answer("fit"), 2)[, seq_along(names)]
  errors <- sqrt(diag(vcov(fit)))[names]
  max(abs(ours[1, ] - coef(fit)[names]) / errors, abs(ours[2, ] / errors - 1))
}

# The page's spline: five knots, at Harrell's quantiles of the subjects.
bent <- function(x, subjects = x) {
  knots <- quantile(subjects, seq(0.05, 0.95, length.out = 5))
  splines::ns(x, knots = knots[2:4], Boundary.knots = knots[c(1, 5)])
}

read_groups <- function() {
  cases <- read.csv(path("cases.csv"))
  controls <- read.csv(path("controls.csv"))
  cbind(rbind(cases, controls), case = rep(1:0, c(nrow(cases), nrow(controls))))
}

logistic <- function(rows) glm(case ~ x1 + x2 + y, binomial, rows)

read_and_fit <- function() logistic(read_groups())

race_read_and_fit <- function() {
  found <- timed(read_and_fit, 3)
  report(found$ms, max(abs(matrix(page_answer("fit"), 2)[1, ] / coef(found$value)[-1] - 1)))
}

# The pooled and the direct difference of a draw, with overlap weights from a second fit that has no response.
drawn_gaps <- function(rows, counts) {
  chances <- function(model) fitted(glm(model, binomial, rows, weights = counts))
  gap <- function(as_case, balancing) {
    mean_under <- function(masses) weighted.mean(rows$y, counts * masses)
    mean_under(as_case * (1 - balancing)) - mean_under((1 - as_case) * balancing)
  }
  c(gap(chances(case ~ x1 + x2 + y), chances(case ~ x1 + x2)), gap(rows$case, chances(case ~ bent(x1) + bent(x2))))
}

check_bootstrap <- function(rows) {
  draw <- page_answer("draw")
  report_error(max(abs(draw[1:2] - drawn_gaps(rows, draw[-(1:2)]))) / sd(rows$y))
}

bootstrap_peer <- function() {
  rows <- read_groups()
  function() for (turn in 1:1000) logistic(rows)
}

read_study <- function() {
  read.csv(path("study.csv"), colClasses = c(c1 = "factor", c2 = "factor", c3 = "factor", c4 = "factor"))
}

# A function that makes the fits behind the exposure's table, its strata and its alternatives, and returns the first.
exposure_peer <- function() {
  rows <- read_study()
  adjusted <- c("c1", "c2", "c3", "x1", "x2", "x3")
  fit <- function(terms, data = rows, ...) glm(reformulate(c("c4", terms), "case"), binomial, data, ...)
  function() {
    whole <- fit(adjusted)
    others <- list(NULL, "c4 * c3", c(adjusted, "c4:c3"), sub("(x.)", "bent(\\1)", adjusted))
    for (terms in c(others, lapply(adjusted, setdiff, x = adjusted))) fit(terms)
    fit(adjusted, method = brglm2::brglmFit, type = "AS_mean")
    fit(adjusted, rows[-which.max(abs(dfbeta(whole)[, "c41"])), ])
    mantelhaen.test(1.0 * table(rows$c4, rows$case, rows$c3))
    whole
  }
}

# A function that fits the study in one design.
design_peer <- function(design) {
  if (design == "exposure") return(exposure_peer())
  rows <- read_study()
  terms <- c(paste0("c", 1:4), sprintf(if (design == "counts") "bent(x%1$d, rep(x%1$d, count))" else "bent(x%d)", 1:5))
  model <- reformulate(c(terms, if (design == "matched") "strata(set)"), "case")
  counts <- rows$count
  switch(design,
    independent = function() glm(model, binomial, rows),
    counts = function() glm(model, binomial, rows, weights = counts),
    firth = {
      method <- brglm2::brglmFit
      function() glm(model, binomial, rows, method = method, type = "AS_mean")
    },
    survey = {
      sampled <- survey::svydesign(~cluster, strata = ~stratum, weights = ~weight, data = rows, nest = TRUE)
      function() survey::svyglm(model, sampled, family = quasibinomial)
    },
    matched = {
      library(survival)
      function() survival::clogit(model, rows)
    }
  )
}

# The splines' betas depend on their basis, so the categories' are compared. Each depends on the whole fit.
check_design <- function(design) {
  fit <- design_peer(design)()
  report_error(fit_error(fit, grep("^c[1-4]", names(coef(fit)), value = TRUE)))
}

# Prints the peer's name once it is warm, and then its milliseconds for each line of input.
rival <- function(name) {
  work <- switch(name, bootstrap = bootstrap_peer(), `read-and-fit` = read_and_fit, design_peer(name))
  work()
  writeLines(switch(name,
    bootstrap = "1,000 glm fits", survey = "svyglm", firth = "brglm2", matched = "clogit",
    `read-and-fit` = "R read.csv and glm", "R glm"
  ))
  input <- file("stdin", "r")
  while (length(readLines(input, 1)) > 0) writeLines(format(timed(work, 1)$ms))
}

switch(arguments[1],
  `read-and-fit` = race_read_and_fit(),
  bootstrap = check_bootstrap(read_groups()),
  rival = rival(arguments[3]),
  check_design(arguments[1])
)
