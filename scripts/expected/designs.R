# Categories, splines, Firth's penalty and the designs, as R fits them. Run from the project's root with Rscript.
# With no argument it writes tests/expected/designs.json, from the data that the project ships.
# With the name of one of R's own data sets it prints that set's cases, rows included, for a test to read.
# It needs jsonlite, nnet and brglm2, and exits with status 3 when a package is missing.

need <- function(...) {
  if (!all(vapply(c(...), requireNamespace, TRUE, quietly = TRUE))) quit(status = 3)
}
need("jsonlite", "nnet", "brglm2")

# Each fitter takes the columns x, the groups y with the reference first, and the rows.
# It returns the slopes group by group, their covariance and the log-likelihood.
result <- function(theta, covariance, x, log_likelihood = NULL) {
  slopes <- seq_along(theta) %% (ncol(x) + 1) != 1
  list(beta = unname(theta[slopes]), covariance = covariance[slopes, slopes], log_likelihood = log_likelihood)
}

by_glm <- function(x, y, rows) {
  x1 <- cbind(1, x)
  # vcov uses the weights from before the last step, so the fit restarts from its own answer.
  start <- coef(glm(y ~ 0 + x1, binomial, weights = rows$count, epsilon = 1e-14))
  fit <- glm(y ~ 0 + x1, binomial, weights = rows$count, start = start)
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
  knots <- unique(quantile(rep(values, rows$count), seq(edge, 1 - edge, length.out = count)))
  splines::ns(values, knots = knots[-c(1, length(knots))], Boundary.knots = range(knots))
}

# One fit, with all that a test needs to repeat it. `groups` has the reference last, and a factor's first level is
# its baseline. `profiled` numbers the slopes that get a profile interval.
case <- function(rows, outcome, groups, variables, fitter, products = list(), splines = character(), knots = 5,
                 firth = FALSE, profiled = integer(), design = list()) {
  rows <- rows[complete.cases(rows[c(outcome, variables)]), ]
  rows$count <- if (is.null(design$counts)) 1 else rows[[design$counts]]
  y <- factor(rows[[outcome]], c(tail(groups, 1), head(groups, -1)))
  frame <- rows[variables]
  for (name in splines) frame[[name]] <- spline_of(frame[[name]], rows, knots)
  terms <- c(as.list(variables), products)
  x <- model.matrix(reformulate(vapply(terms, paste, "", collapse = ":")), frame)
  owners <- terms[attr(x, "assign")[-1]]
  x <- x[, -1, drop = FALSE]
  holding <- function(names) vapply(owners, function(owner) any(owner %in% names), TRUE)
  in_groups <- function(columns) rep(columns, nlevels(y) - 1)

  fit <- fitter(x, y, rows)
  best <- if (firth) penalised(x, y, rows$count) else fit$log_likelihood
  test <- function(names) {
    columns <- holding(names)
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
  # its later rows against its first.
  own <- head(which(y == groups[1]), 8)
  change <- sweep(x[own[-1], , drop = FALSE], 2, x[own[1], ])
  first <- seq_len(ncol(x))
  plain <- in_groups(!holding(splines))
  list(
    outcome = outcome, groups = I(groups), variables = I(variables), products = products, splines = I(splines),
    levels = lapply(unname(rows[variables]), function(values) I(as.character(levels(values)))),
    firth = firth, design = c(list(kind = "independent"), design),
    beta = I(fit$beta[plain]), error = I(unname(errors[plain])),
    contrast = I(c(change %*% fit$beta[first])),
    contrast_error = I(unname(sqrt(rowSums(change %*% as.matrix(fit$covariance)[first, first] * change)))),
    tests = lapply(variables, test), equality = test(variables), profiles = lapply(profiled, profile)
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
  list(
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
  endometrial = function() {
    rows <- get(data("endometrial", package = "brglm2", envir = environment()))
    rows$NV <- factor(rows$NV)
    list(rows, list(firth = case(rows, "HG", c("1", "0"), c("NV", "PI", "EH"), by_brglm, firth = TRUE, profiled = 1:3)))
  }
)

as_json <- function(value) jsonlite::toJSON(value, auto_unbox = TRUE, digits = I(12), pretty = TRUE)
name <- commandArgs(trailingOnly = TRUE)
if (length(name) == 0) {
  writeLines(as_json(shipped()), "tests/expected/designs.json")
} else {
  made <- textbook[[name]]()
  csv <- paste(capture.output(write.csv(made[[1]], row.names = FALSE, na = "")), collapse = "\n")
  writeLines(as_json(list(csv = csv, cases = made[[2]])))
}
