# One bend of a natural cubic spline. With x itself, the bends span what splines::ns does on these knots.
bend <- function(x, knots, piece) {
  last <- length(knots)
  cubic <- function(j) (pmax(x - knots[j], 0)^3 - pmax(x - knots[last], 0)^3) / (knots[last] - knots[j])
  (cubic(piece) - cubic(last - 1)) / (knots[last] - knots[1])
}

# Half the log determinant of the information is Firth's penalty. This gives each row's part in its derivative,
# for each group but the last, and each row's leverage.
firth_terms <- function(design, shares, covariance) {
  tilts <- seq_len(ncol(shares))
  places <- function(j) (j - 1) * ncol(design) + seq_len(ncol(design))
  hat <- function(j, k) rowSums(design %*% covariance[places(j), places(k)] * design)
  own <- sapply(tilts, function(j) hat(j, j))
  mixed <- sapply(tilts, function(j) rowSums(sapply(tilts, hat, j) * shares))
  pull <- own - 2 * mixed
  list(score = shares * (pull - rowSums(shares * pull)) / 2, leverage = rowSums(shares * (own - mixed)))
}

# Newton's method on the weighted multinomial likelihood. `offset` has a column for each group but the last.
# In a limit there is no maximum, so it stops when nothing is left to gain.
maximise <- function(design, member, weight, offset, firth, is_limit = FALSE) {
  least_gain <- if (is_limit) 1e-12 * sum(weight) else -Inf
  ridge <- diag(max(least_gain / 10, 0), ncol(design) * ncol(offset))
  tilts <- seq_len(ncol(offset))
  log_shares <- function(theta) {
    eta <- cbind(design %*% theta + offset, 0)
    eta <- eta - apply(eta, 1, max)
    eta - log(rowSums(exp(eta)))
  }
  information <- function(shares, weight) {
    block <- function(j, k) crossprod(design, design * weight * shares[, j] * ((j == k) - shares[, k]))
    ridge + do.call(rbind, lapply(tilts, function(j) do.call(cbind, lapply(tilts, block, j))))
  }
  objective <- function(theta) {
    penalty <- if (firth) c(determinant(information(exp(log_shares(theta)), weight))$modulus) / 2 else 0
    sum(weight * member * log_shares(theta)) + penalty
  }
  theta <- matrix(0, ncol(design), length(tilts))
  for (iteration in 1:2000) {
    shares <- exp(log_shares(theta))
    covariance <- solve(information(shares, weight), tol = 0)
    extra <- list(score = 0, leverage = 0)
    if (firth) extra <- firth_terms(design, shares[, tilts, drop = FALSE], covariance)
    residuals <- weight * ((member - shares)[, tilts, drop = FALSE] + extra$score)
    step <- solve(information(shares, weight * (1 + extra$leverage)), c(crossprod(design, residuals)), tol = 0)
    reached <- objective(theta)
    while (objective(theta + step) < reached - 1e-12 * (1 + abs(reached))) step <- step / 2
    theta <- theta + step
    if (max(abs(step)) < 1e-10 * (1 + max(abs(theta))) || objective(theta) - reached < least_gain) break
  }
  list(theta = theta, chances = exp(log_shares(theta)), covariance = covariance, residuals = residuals)
}

# The variance of a total of the rows of `values`, over clusters within strata. A cluster without rows counts as zero.
survey_variance <- function(values, study) {
  within <- function(stratum, count) {
    rows <- study$strata == stratum
    totals <- rowsum(values[rows, , drop = FALSE], study$clusters[rows])
    count * cov(rbind(totals, matrix(0, count - nrow(totals), ncol(totals))))
  }
  Reduce("+", Map(within, study$sampled$strata, study$sampled$clusters))
}

# The tilt of independent rows or of a survey: alpha, beta and its errors, and each row's chance of each group.
fit_unmatched <- function(terms, study) {
  totals <- colSums(study$weight * study$member)
  offset <- matrix(log(head(totals, -1) / tail(totals, 1)), nrow(terms), length(totals) - 1, byrow = TRUE)
  standard <- scale(terms)
  design <- cbind(1, standard)
  fit <- maximise(design, study$member, study$weight, offset, study$firth, isTRUE(study$is_limit))
  if (study$firth) {
    # The intercepts are fitted again without the penalty, so that each group's masses sum to 1.
    plain <- maximise(design[, 1, drop = FALSE], study$member, study$weight, offset + design %*% fit$theta, FALSE)
    fit$theta[1, ] <- fit$theta[1, ] + plain$theta
    fit$chances <- plain$chances
  }
  if (!is.null(study$sampled)) {
    scores <- do.call(cbind, lapply(seq_len(ncol(offset)), function(j) design * fit$residuals[, j]))
    fit$covariance <- survey_variance(scores %*% fit$covariance, study)
  }
  slopes <- function(values) matrix(values, ncol(design))[-1, , drop = FALSE] / attr(standard, "scaled:scale")
  covariance_of <- function(group) {
    own <- (group - 1) * ncol(design) + 1 + seq_len(ncol(terms))
    fit$covariance[own, own, drop = FALSE] / tcrossprod(attr(standard, "scaled:scale"))
  }
  list(
    alpha = fit$theta[1, ] - colSums(slopes(fit$theta) * attr(standard, "scaled:center")),
    beta = slopes(fit$theta), beta_se = slopes(sqrt(pmax(diag(fit$covariance), 0))), chances = fit$chances,
    covariance_of = covariance_of
  )
}

# The chance that each row of a set is a case, given that so many of them are.
chances_in_set <- function(eta, cases) {
  # Any shift gives the same answer. This one keeps the sums in range.
  shift <- uniroot(function(shift) sum(plogis(eta - shift)) - cases, range(eta) + c(-30, 30))$root
  p <- plogis(eta - shift)
  add_row <- function(counts, p) counts * (1 - p) + c(0, head(counts, -1)) * p
  running <- function(p) Reduce(add_row, p, c(1, numeric(cases)), accumulate = TRUE)
  before <- running(p)
  after <- rev(running(rev(p)))
  others <- function(i) sum(head(before[[i]], -1) * rev(head(after[[i + 1]], -1)))
  p * vapply(seq_along(p), others, 0) / after[[1]][cases + 1]
}

# The same for matched sets, by the exact conditional likelihood. There is no alpha.
fit_matched <- function(terms, study) {
  library(survival)
  fit <- list(beta = numeric())
  if (ncol(terms) > 0) {
    # A column named "terms" would hide the model frame's own.
    rows <- list(case = study$member[, 1], x = terms, set = study$sets)
    clogit_to <- function(eps) clogit(case ~ x + strata(set), rows, eps = eps, toler.chol = 1e-14, iter.max = 100)
    # In a limit it warns of what is known, that a coefficient is infinite, and gives NA for one that runs too far.
    drift_to <- function(eps) {
      found <- suppressWarnings(clogit_to(eps))
      if (anyNA(coef(found)) && eps < 1e-4) drift_to(10 * eps) else found
    }
    found <- if (isTRUE(study$is_limit)) drift_to(1e-10) else clogit_to(1e-12)
    fit <- list(beta = cbind(coef(found)), beta_se = cbind(sqrt(diag(vcov(found)))))
    fit$covariance_of <- function(group) vcov(found)
  }
  chance <- numeric(nrow(terms))
  for (rows in split(seq_along(chance), study$sets)) {
    chance[rows] <- chances_in_set(c(terms[rows, , drop = FALSE] %*% fit$beta), sum(study$member[rows, 1]))
  }
  c(fit, list(chances = cbind(chance, 1 - chance)))
}

columns_of <- function(basis, study) {
  matrix(as.numeric(unlist(basis(study$variables))), length(study$weight))
}

fit_tilt <- function(terms, study) {
  if (is.null(study$sets)) fit_unmatched(terms, study) else fit_matched(terms, study)
}

# Two groups' slopes from the function that an R user would call. NULL where its package is not installed.
usual_fit <- function(terms, study) {
  rows <- data.frame(case = study$member[, 1], weight = study$weight)
  rows$terms <- scale(terms)
  # With large counts, the usual start is too near 0 and 1 for the fit to converge.
  arguments <- list(case ~ terms, start = numeric(ncol(terms) + 1), epsilon = 1e-12, maxit = 1000)
  if (!is.null(study$sampled)) {
    if (!requireNamespace("survey", quietly = TRUE)) return(NULL)
    design <- survey::svydesign(~1, weights = ~weight, data = rows)
    fit <- do.call(survey::svyglm, c(arguments, list(design = design, family = quasibinomial)))
  } else {
    if (study$firth && !requireNamespace("brglm2", quietly = TRUE)) return(NULL)
    method <- if (study$firth) brglm2::brglmFit else "glm.fit"
    fit <- do.call(glm, c(arguments, list(data = rows, family = binomial, weights = rows$weight, method = method)))
  }
  coef(fit)[-1] / attr(rows$terms, "scaled:scale")
}

masses <- function(chances, weight) prop.table(chances * weight, 2)

# Each group's mean response less the reference's, under overlap weights from the fit without the response.
balanced_gap <- function(chances, without_response, weight, response) {
  inverse <- 1 / pmax(without_response, 1e-300)
  means <- colSums(response * masses(chances * inverse / rowSums(inverse), weight))
  head(means, -1) - tail(means, 1)
}

# One case group's two gaps, with only its own rows and the reference's.
pair_gaps <- function(pair, study, response) {
  members <- c(pair$group, ncol(study$member))
  rows <- rowSums(study$member[, members]) > 0
  study <- list(
    member = study$member[rows, members], variables = study$variables[rows, , drop = FALSE],
    weight = study$weight[rows], sets = study$sets[rows], firth = pair$firth
  )
  chances <- function(basis) fit_tilt(columns_of(basis, study), study)$chances
  c(
    pooled = balanced_gap(chances(pair$tilt), chances(pair$pooled), study$weight, response[rows])[[1]],
    direct = balanced_gap(study$member, chances(pair$direct), study$weight, response[rows])[[1]]
  )
}

print_fit <- function(fit, groups, term_names) {
  for (l in seq_len(length(groups) - 1)) {
    cat("\n", groups[l], " against ", tail(groups, 1), "\n", sep = "")
    if (!is.null(fit$alpha)) cat("alpha:", format(fit$alpha[l], digits = 10), "\n")
    print(data.frame(term = term_names, beta = fit$beta[, l], error = fit$beta_se[, l]), digits = 10, row.names = FALSE)
  }
}

# For each row of `at`, the mass of the points at or below it in every variable.
distribution <- function(points, mass, at) {
  columns <- t(points)
  apply(at, 1, function(limit) sum(mass[colSums(columns <= limit) == ncol(points)]))
}

# A function that gives five estimates of E(y | x) at each row of its argument.
# `mass` is the model's for one group, and `own_mass` is that group's own weights.
regression <- function(points, mass, own_mass, h) {
  last <- ncol(points)
  x <- points[, -last, drop = FALSE]
  y <- points[, last]
  own <- own_mass > 0
  sums <- vapply(y, function(at) {
    kernel <- own_mass[own] * dnorm(y[own], at, h[last])
    c(sum(kernel * y[own]), sum(kernel))
  }, numeric(2))
  centre <- colMeans(x)
  plane <- coef(lm(y[own] ~ sweep(x[own, , drop = FALSE], 2, centre), weights = own_mass[own]))
  normalise <- function(logs) prop.table(exp(logs - max(logs)))
  estimate <- function(at) {
    z <- t((t(x) - at) / h[-last])
    logs <- -rowSums(z^2) / 2
    u <- normalise(logs + log(mass))
    z_mean <- colSums(u * z)
    centred <- sweep(z, 2, z_mean)
    slope <- solve(crossprod(centred, u * centred) + diag(1e-3, last - 1), crossprod(centred, u * (y - sum(u * y))))
    c(
      published = sum(u * sums[1, ]) / sum(u * sums[2, ]),
      integral = sum(u * y),
      local_linear = sum(u * y) - sum(z_mean * slope),
      nadaraya_watson = sum(normalise(logs + log(own_mass)) * y),
      least_squares = sum(plane * c(1, at - centre), na.rm = TRUE)
    )
  }
  function(at) t(apply(at, 1, estimate))
}

# The largest gap, as a share of the largest value.
gap <- function(ours, theirs, size = ours) max(abs(ours - theirs), na.rm = TRUE) / max(abs(size), 1e-300)

draw_curves <- function(points, curves, groups, along, held) {
  last <- ncol(points)
  at <- matrix(held, 81, last - 1, byrow = TRUE)
  at[, along] <- seq(min(points[, along]), max(points[, along]), length.out = 81)
  plot(points[, c(along, last)], col = "grey80", pch = 16, cex = 0.4)
  for (l in seq_along(curves)) matlines(at[, along], curves[[l]](at)[, 1:2], col = l + 1, lty = 2:1, lwd = 2)
  legend("topright", c("As published", "Integral"), lty = 2:1, bty = "n")
  legend("topleft", groups, fill = seq_along(groups) + 1, bty = "n")
}

# Draws the distribution functions and the curves, and returns how far they are from Tiltlab's.
check_smoothing <- function(study, mass, groups, smoothing) {
  points <- as.matrix(study$variables[seq_along(smoothing$bandwidths[[1]])])
  last <- ncol(points)
  own_mass <- masses(study$member, study$weight)
  suppressWarnings(pdf(smoothing$plot_file))
  on.exit(dev.off())
  gaps <- c()
  curves <- list()
  for (l in seq_along(groups)) {
    own <- study$member[, l]
    at <- points[own, , drop = FALSE]
    ours <- cbind(distribution(points, mass[, l], at), distribution(points, own_mass[, l], at))
    plot(ours[, 2:1], main = groups[l], xlab = "Empirical G", ylab = "Model G", pch = 16, cex = 0.4, col = l + 1)
    abline(0, 1)
    gaps[paste("G", l)] <- gap(ours, study$results[own, c("cdf_model", "cdf_empirical")])
    if (last > 1) {
      curves[[l]] <- regression(points, mass[, l], own_mass[, l], smoothing$bandwidths[[l]])
      ours <- curves[[l]](at[, -last, drop = FALSE])
      for (name in colnames(ours)) {
        gaps[paste(name, l)] <- gap(ours[, name], study$results[own, paste0("fitted_", name)])
      }
    }
  }
  if (last > 1) {
    exported <- sub("^fitted_", "", grep("^fitted_", colnames(study$results), value = TRUE))
    cat("\n\nCurves that this script does not check:", toString(setdiff(exported, colnames(ours))))
  }
  if (last > 1) draw_curves(points, curves, groups, smoothing$along, smoothing$held)
  gaps
}

# Every cell as text. The first line tells whether the file has semicolons, and so decimal commas.
read_rows <- function(rows_file) {
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  beside <- file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), rows_file)
  places <- c(if (length(script) > 0) commandArgs(trailingOnly = TRUE), beside, rows_file)
  rows_file <- c(places[file.exists(places)], rows_file)[1]
  has_semicolons <- grepl("group_number;", readLines(rows_file, 1), fixed = TRUE, useBytes = TRUE)
  read <- if (has_semicolons) read.csv2 else read.csv
  read(rows_file, colClasses = "character", na.strings = NULL, check.names = FALSE, encoding = "UTF-8")
}

as_number <- function(cells) as.numeric(chartr(",", ".", cells))

# The rows have three leading columns, the variables, the design's columns, each group's masses, and other results.
read_study <- function(rows_file, groups, variables, categories, design_columns) {
  rows <- read_rows(rows_file)
  values <- setNames(rows[3 + seq_along(variables)], variables)
  measured <- setdiff(seq_along(variables), categories)
  values[values == ""] <- NA
  values[measured] <- lapply(values[measured], as_number)
  design <- setNames(rows[3 + length(variables) + seq_along(design_columns)], design_columns)
  stated <- function(part, otherwise) if (part %in% design_columns) design[[part]] else otherwise
  list(
    member = outer(as.integer(rows[[1]]), seq_along(groups), "=="),
    variables = values,
    weight = as_number(stated("weights", stated("counts", rep(1, nrow(rows))))),
    sets = stated("sets", NULL),
    strata = stated("strata", rep("", nrow(rows))),
    clusters = stated("clusters", seq_len(nrow(rows))),
    results = sapply(rows[-seq_len(3 + length(variables) + length(design_columns))], as_number)
  )
}

some_rows <- function(study, rows) {
  for (part in c("member", "variables", "results")) study[[part]] <- study[[part]][rows, , drop = FALSE]
  for (part in c("weight", "sets", "strata", "clusters")) study[part] <- list(study[[part]][rows])
  study
}

# Prints the density ratio model's results, and returns how far each is from Tiltlab's.
check_model <- function(study, groups, basis, term_names, tiltlab, smoothing, odds, pairs) {
  terms <- columns_of(basis, study)
  fit <- fit_tilt(terms, study)
  print_fit(fit, groups, term_names)
  mass <- masses(fit$chances, study$weight)
  gaps <- c(
    coefficients = gap(c(fit$alpha, fit$beta), c(tiltlab$alpha, tiltlab$beta)),
    errors = gap(1, tiltlab$beta_se / c(fit$beta_se)),
    masses = gap(mass, study$results[, seq_along(groups)])
  )
  usual <- if (length(groups) == 2 && is.null(study$sets)) usual_fit(terms, study)
  if (!is.null(usual)) gaps["slopes of glm, svyglm or brglm2"] <- gap(usual, tiltlab$beta)

  if (!is.null(odds)) {
    cat("\nThe odds ratios come from these terms.\n")
    plain <- fit_tilt(columns_of(odds$basis, study), study)
    print_fit(plain, groups, odds$term_names)
    gaps["slopes of the odds ratios"] <- gap(c(plain$beta), odds$beta)
  }
  for (pair in pairs) {
    response <- study$variables[[length(smoothing$bandwidths[[1]])]]
    overall <- pair_gaps(pair, study, response)
    shown <- paste(groups[pair$group], format(overall, digits = 10))
    cat(paste0("\nOverall gap, ", names(overall), ": ", shown), sep = "")
    gaps[paste("gaps", pair$group)] <- gap(overall, pair$tiltlab, sd(response))
  }
  c(gaps, if (!is.null(smoothing)) check_smoothing(study, mass, groups, smoothing))
}

# The first `used` rows are the model's. Any others serve only the `further` results of an exposure.
repeat_analysis <- function(rows_file, groups, variables, categories, used, basis, term_names, firth, design_columns,
                            tiltlab, sampled = NULL, smoothing = NULL, odds = NULL, pairs = NULL, further = NULL) {
  study <- read_study(rows_file, groups, variables, categories, design_columns)
  study <- c(study, list(firth = firth, sampled = sampled))
  if (!is.null(sampled)) study$weight <- study$weight / mean(study$weight)
  gaps <- c()
  if (length(term_names) > 0) {
    gaps <- check_model(some_rows(study, seq_len(used)), groups, basis, term_names, tiltlab, smoothing, odds, pairs)
  }
  for (result in further) {
    cat("\n\n", result$title, "\n", sep = "")
    gaps <- c(gaps, unlist(setNames(list(result$check(study, result)), result$title)))
  }
  if (is.null(gaps)) return(invisible())
  cat("\n\n")
  print(cbind("Relative gap from Tiltlab, by group number" = gaps))
  cat("Largest gap:", format(max(gaps)), "\n")
  if (max(gaps) > 1e-5) cat("Above 1e-5: export the rows and this script together, with exact sums turned on.\n")
  invisible(gaps)
}
