# Categories, splines, Firth's penalty and the designs, as R fits them. Run from the project's root with Rscript.
# With no argument it writes tests/expected/designs.json, from the data that the project ships.
# With the name of one of R's own data sets it prints that set's cases, rows included, for a test to read.
# It needs jsonlite, nnet, brglm2, survey, survival, MASS and Epi, and exits with status 3 when one is missing.

need <- function(...) {
  if (!all(vapply(c(...), requireNamespace, TRUE, quietly = TRUE))) quit(status = 3)
}
need("jsonlite", "nnet", "brglm2", "survival")
library(survival)

# Each fitter takes the columns x, the groups y with the reference first, and the rows.
# It returns the slopes group by group, their covariance and the log-likelihood.
result <- function(theta, covariance, x, log_likelihood = NULL) {
  slopes <- seq_along(theta) %% (ncol(x) + 1) != 1
  list(beta = unname(theta[slopes]), covariance = covariance[slopes, slopes], log_likelihood = log_likelihood)
}

criteria <- function(fit) c(AIC(fit), BIC(fit))

by_glm <- function(x, y, rows) {
  frame <- list(y = y, x = cbind(1, x))
  # vcov uses the weights from before the last step, so the fit restarts from its own answer.
  start <- coef(glm(y ~ 0 + x, binomial, frame, weights = rows$count, epsilon = 1e-14))
  fit <- glm(y ~ 0 + x, binomial, frame, weights = rows$count, start = start)
  result(coef(fit), vcov(fit), x, -deviance(fit) / 2)
}

by_multinom <- function(x, y, rows) {
  # Its quasi-Newton search reaches seven digits only on orthogonal columns.
  back <- solve(qr.R(qr(cbind(1, x)))) * sqrt(nrow(x))
  frame <- list(y = y, z = cbind(1, x) %*% back)
  fit <- nnet::multinom(y ~ 0 + z, frame, rows$count, Hess = TRUE, reltol = 1e-16, maxit = 5000, trace = FALSE)
  back <- diag(nlevels(y) - 1) %x% back
  result(drop(back %*% c(t(coef(fit)))), back %*% vcov(fit) %*% t(back), x, -deviance(fit) / 2)
}

by_brglm <- function(x, y, rows) {
  fit <- glm(y ~ x, binomial, weights = rows$count, method = brglm2::brglmFit, epsilon = 1e-12, maxit = 1000)
  result(coef(fit), vcov(fit), x)
}

by_brmultinom <- function(x, y, rows) {
  frame <- data.frame(y = y, x = unname(x))
  fit <- do.call(brglm2::brmultinom, list(y ~ ., frame, weights = rows$count, epsilon = 1e-12, maxit = 1000))
  result(c(t(coef(fit))), vcov(fit), x)
}

by_clogit <- function(x, y, rows) {
  frame <- list(case = as.integer(y) - 1, x = x, set = rows$set)
  if (ncol(x) == 0) {
    return(list(log_likelihood = clogit(case ~ strata(set), frame, method = "exact")$loglik))
  }
  fit <- clogit(case ~ x + strata(set), frame, method = "exact", eps = 1e-12, toler.chol = 1e-14)
  list(beta = unname(coef(fit)), covariance = vcov(fit), log_likelihood = fit$loglik[2], criteria = criteria(fit))
}

# In place of a likelihood it returns a test of some columns, and the interval and p-value of each slope.
by_svyglm <- function(x, y, rows) {
  design <- attr(rows, "design")
  names <- paste0("x", seq_len(ncol(x)))
  design$variables <- cbind(y = y, setNames(as.data.frame(x), names))
  fit_from <- function(start) {
    arguments <- list(reformulate(names, "y"), design, family = quasibinomial, start = start, epsilon = 1e-14)
    do.call(survey::svyglm, arguments)
  }
  fit <- fit_from(coef(fit_from(NULL)))
  test <- function(columns) c(unlist(survey::regTermTest(fit, names[columns])[c("Ftest", "df", "p")]))
  intervals <- unname(cbind(seq_along(names) - 1, cbind(confint(fit), coef(summary(fit))[, 4])[-1, ]))
  c(result(coef(fit), vcov(fit), x), list(test = test, intervals = intervals, degrees = fit$df.residual))
}

# The largest penalised log-likelihood with the slopes at `held` equal to `value`, by a general optimiser.
penalised <- function(x, y, count, held = integer(), value = 0) {
  spread <- rep(apply(x, 2, sd), nlevels(y) - 1)
  x1 <- cbind(1, scale(x))
  cases <- seq_len(nlevels(y) - 1)
  theta <- numeric(ncol(x1) * length(cases))
  places <- which(seq_along(theta) %% ncol(x1) != 1)[held]
  theta[places] <- value * spread[held]
  free <- setdiff(seq_along(theta), places)
  loss <- function(others) {
    odds <- exp(cbind(0, x1 %*% matrix(replace(theta, free, others), ncol(x1))))
    p <- odds / rowSums(odds)
    block <- function(j, k) crossprod(x1, x1 * count * p[, j + 1] * ((j == k) - p[, k + 1]))
    information <- do.call(rbind, lapply(cases, function(j) do.call(cbind, lapply(cases, block, j = j))))
    -sum(count * log(p[cbind(seq_along(y), y)])) - c(determinant(information)$modulus) / 2
  }
  control <- list(reltol = 1e-15, maxit = 2000, fnscale = sum(count) / 10, ndeps = rep(1e-5, length(free)))
  -optim(theta[free], loss, method = "BFGS", control = control)$value
}

spline_of <- function(values, rows, count) {
  edge <- if (count == 3) 0.1 else 0.05
  levels <- seq(edge, 1 - edge, length.out = count)
  knots <- unique(quantile(rep(values, rows$count), levels))
  splines::ns(values, knots = knots[-c(1, length(knots))], Boundary.knots = range(knots))
}

# The complete rows that pass the filter, with their counts and sets, and with a survey's design as an attribute.
rows_used <- function(all, columns, design) {
  kept <- complete.cases(all[columns])
  if (!is.null(design$where)) kept <- kept & all[[design$where[1]]] %in% design$where[-1]
  rows <- all[kept, ]
  rows$count <- if (is.null(design$counts)) 1 else rows[[design$counts]]
  if (!is.null(design$sets)) rows$set <- rows[[design$sets]]
  if (!is.null(design$weights)) {
    need("survey")
    clusters <- reformulate(if (is.null(design$clusters)) "1" else design$clusters)
    strata <- if (!is.null(design$strata)) reformulate(design$strata)
    whole <- survey::svydesign(clusters, strata = strata, weights = all[[design$weights]], data = all, nest = TRUE)
    attr(rows, "design") <- do.call(subset, list(whole, kept))
  }
  rows
}

# The columns of the terms, less those that are constant within every set. `owners` has each one's
# variables, and `like` finds the rows that agree with a given row in the columns that were left out.
columns_of <- function(rows, variables, products, splines, knots) {
  frame <- rows[variables]
  for (name in splines) frame[[name]] <- spline_of(frame[[name]], rows, knots)
  terms <- c(as.list(variables), products)
  x <- model.matrix(reformulate(vapply(terms, paste, "", collapse = ":")), frame)
  first_of_set <- if (is.null(rows[["set"]])) rep(1, nrow(x)) else match(rows$set, rows$set)
  varies <- colSums(x != x[first_of_set, ]) > 0
  like <- function(row) colSums(t(x[, !varies, drop = FALSE]) != x[row, !varies]) == 0
  structure(x[, varies, drop = FALSE], owners = terms[attr(x, "assign")[varies]], like = like)
}

# One fit, with all that a test needs to repeat it. `groups` has the reference last, and a factor's first level is
# its baseline. `profiled` numbers the slopes that get a profile interval.
case <- function(rows, outcome, groups, variables, fitter, products = list(), splines = character(), knots = 5,
                 firth = FALSE, profiled = integer(), design = list()) {
  rows <- rows_used(rows, c(outcome, variables), design)
  y <- factor(rows[[outcome]], c(tail(groups, 1), head(groups, -1)))
  x <- columns_of(rows, variables, products, splines, knots)
  holding <- function(names) vapply(attr(x, "owners"), function(owner) any(owner %in% names), TRUE)
  in_groups <- function(columns) rep(columns, nlevels(y) - 1)

  fit <- fitter(x, y, rows)
  best <- if (firth) penalised(x, y, rows$count) else fit$log_likelihood
  test <- function(names) {
    columns <- holding(names)
    if (!any(columns)) return(NULL)
    if (!is.null(fit$test)) return(unname(fit$test(columns)))
    smaller <- if (firth) {
      penalised(x, y, rows$count, which(in_groups(columns)))
    } else {
      fitter(x[, !columns, drop = FALSE], y, rows)$log_likelihood
    }
    degrees <- sum(in_groups(columns))
    c(2 * (best - smaller), degrees, pchisq(2 * (best - smaller), degrees, lower.tail = FALSE))
  }
  errors <- sqrt(diag(as.matrix(fit$covariance)))
  profile <- function(slope) {
    ratio <- function(value) 2 * (best - penalised(x, y, rows$count, slope, value))
    limit <- function(side) {
      excess <- function(distance) ratio(fit$beta[slope] + side * distance * errors[slope]) - qchisq(0.95, 1)
      fit$beta[slope] + side * errors[slope] * uniroot(excess, c(1, 3), extendInt = "upX", tol = 1e-9)$root
    }
    c(slope - 1, limit(-1), limit(1), pchisq(ratio(0), 1, lower.tail = FALSE))
  }

  # ns has another basis for the same splines, so those are compared by the first case group's log odds ratios of
  # its later rows against its first. No such ratio exists between rows that differ in what was matched on.
  cases <- which(y == groups[1])
  own <- head(cases[attr(x, "like")(cases[1])[cases]], 8)
  change <- sweep(x[own[-1], , drop = FALSE], 2, x[own[1], ])
  first <- seq_len(ncol(x))
  plain <- in_groups(!holding(splines))
  list(
    outcome = outcome, groups = I(groups), variables = I(variables), products = products, splines = I(splines),
    levels = lapply(unname(rows[variables]), function(values) I(as.character(levels(values)))),
    firth = firth, design = c(list(kind = "independent"), design),
    beta = I(fit$beta[plain]), error = I(unname(errors[plain])),
    contrast_rows = I(match(own[-1], cases) - 1), contrast = I(c(change %*% fit$beta[first])),
    contrast_error = I(unname(sqrt(rowSums(change %*% as.matrix(fit$covariance)[first, first] * change)))),
    tests = lapply(variables, test), equality = test(variables),
    intervals = if (is.null(fit$intervals)) lapply(profiled, profile) else fit$intervals,
    degrees = fit$degrees, criteria = fit$criteria
  )
}

shipped <- function() {
  health <- read.csv("data/health_survey.csv", na.strings = "", stringsAsFactors = TRUE)
  health$ethnicity <- relevel(health$ethnicity, "White")
  five <- c("sex", "ethnicity", "age", "height", "weight")
  diabetes <- function(...) case(health, "diabetes", c("yes", "no"), five, ...)
  schooling <- function(...) {
    case(health, "education", levels(health$education), c("sex", "ever_smoked", "age"), ...)
  }
  crossed <- list(c("sex", "ethnicity"), c("ethnicity", "weight"))
  # Any column of small whole numbers serves as counts.
  counted <- list(counts = "cluster")
  surveyed <- list(weights = "sampling_weight", strata = "stratum", clusters = "cluster")
  # Few of these people are in some clusters, and none in others.
  filtered <- c(surveyed, list(where = c("ethnicity", "Mexican")))
  sets <- read.csv("data/matched_sets.csv", na.strings = "", stringsAsFactors = TRUE)
  matched <- function(variables, ...) {
    c(case(sets, "diabetes", c("yes", "no"), variables, by_clogit, ..., design = list(sets = "set")), matched = TRUE)
  }
  list(
    survey = diabetes(by_svyglm, design = surveyed),
    survey_splines = diabetes(by_svyglm, splines = "weight", design = surveyed),
    survey_filter = case(health, "diabetes", c("yes", "no"), c("sex", "age", "weight"), by_svyglm, design = filtered),
    sets = matched(c("ever_smoked", "height", "weight")),
    sets_terms = matched(c("sex", "ethnicity", "height", "weight"), list(c("sex", "height")), "weight"),
    large_sets = diabetes(by_clogit, design = list(sets = "stratum")),
    plain = diabetes(by_glm),
    products = diabetes(by_glm, crossed),
    splines = diabetes(by_glm, splines = c("age", "weight")),
    counts = diabetes(by_glm, crossed[1], "weight", design = counted),
    groups = schooling(by_multinom, list(c("sex", "age"))),
    group_splines = schooling(by_multinom, splines = "age", design = counted),
    firth = diabetes(by_brglm, firth = TRUE, profiled = c(1, 7)),
    firth_counts = diabetes(by_brglm, crossed[1], "age", firth = TRUE, design = counted)
  )
}

textbook <- list(
  infert = function() {
    rows <- datasets::infert
    fit <- function(...) case(rows, "case", c("1", "0"), c("education", "age", "spontaneous", "induced"), ...)
    crossed <- list(c("education", "induced"))
    list(rows, list(
      plain = fit(by_glm, crossed, "age"),
      sets = case(rows, "case", c("1", "0"), c("spontaneous", "induced"), by_clogit, design = list(sets = "stratum")),
      sets_terms = fit(by_clogit, crossed, design = list(sets = "pooled.stratum")),
      firth = fit(by_brglm, crossed, firth = TRUE, profiled = c(1, 5, 7))
    ))
  },
  birthwt = function() {
    need("MASS")
    rows <- MASS::birthwt
    rows[c("race", "smoke", "ui")] <- lapply(rows[c("race", "smoke", "ui")], factor)
    rows$count <- rows$ftv + 1
    low <- function(...) case(rows, "low", c("1", "0"), c("race", "smoke", "age", "lwt"), ...)
    race <- function(...) case(rows, "race", c("2", "3", "1"), c("smoke", "ui", "lwt"), ...)
    list(rows, list(
      plain = low(by_glm, list(c("race", "smoke")), "lwt"),
      groups = race(by_multinom, splines = "lwt", knots = 3),
      firth = low(by_brglm, splines = "age", firth = TRUE),
      firth_groups = race(by_brmultinom, list(c("smoke", "ui")), firth = TRUE, profiled = c(4, 7)),
      firth_counts = race(by_brmultinom, firth = TRUE, design = list(counts = "count"))
    ))
  },
  bdendo = function() {
    need("Epi")
    rows <- get(data("bdendo", package = "Epi", envir = environment()))
    fit <- function(...) case(rows, "d", c("1", "0"), ..., fitter = by_clogit, design = list(sets = "set"))
    # Missing values of ob leave some sets without their case.
    list(rows, list(
      sets = fit(c("gall", "hyp", "est"), products = list(c("gall", "est"))),
      incomplete = fit(c("est", "ob"))
    ))
  },
  api = function() {
    need("survey")
    sets <- new.env()
    data("api", package = "survey", envir = sets)
    columns <- c("sch.wide", "stype", "ell", "meals", "avg.ed", "dnum", "pw")
    rows <- do.call(rbind, lapply(c("apistrat", "apiclus1"), function(name) cbind(sets[[name]][columns], name = name)))
    rows$stratum <- ifelse(rows$name == "apistrat", as.character(rows$stype), "clustered")
    fit <- function(variables, ...) {
      case(rows, "sch.wide", c("No", "Yes"), variables, by_svyglm, design = list(weights = "pw", ...))
    }
    three <- c("stype", "ell", "meals")
    list(rows, list(
      stratified = fit(three, strata = "stratum", where = c("name", "apistrat")),
      clustered = fit(c(three, "avg.ed"), strata = "name", clusters = "dnum", where = c("name", "apiclus1")),
      filter = fit(c("ell", "meals"), strata = "name", clusters = "dnum", where = c("stype", "H")),
      weights_alone = fit(three)
    ))
  },
  endometrial = function() {
    rows <- get(data("endometrial", package = "brglm2", envir = environment()))
    rows$NV <- factor(rows$NV)
    list(rows, list(firth = case(rows, "HG", c("1", "0"), c("NV", "PI", "EH"), by_brglm, firth = TRUE, profiled = 1:3)))
  }
)

as_json <- function(value) jsonlite::toJSON(value, auto_unbox = TRUE, digits = I(12), null = "null", pretty = TRUE)
name <- commandArgs(trailingOnly = TRUE)
if (length(name) == 0) {
  writeLines(as_json(shipped()), "tests/expected/designs.json")
} else {
  made <- textbook[[name]]()
  csv <- paste(capture.output(write.csv(made[[1]], row.names = FALSE, na = "")), collapse = "\n")
  writeLines(as_json(list(csv = csv, cases = made[[2]])))
}
