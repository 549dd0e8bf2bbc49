# The rows that have all of these columns, with only these as their variables.
complete_rows <- function(study, columns) {
  study$variables <- study$variables[columns]
  study <- some_rows(study, complete.cases(study$variables) & study$weight > 0)
  if (is.null(study$sets)) return(study)
  some_rows(study, ave(study$member[, 1], study$sets, FUN = function(is_case) any(is_case) && !all(is_case)))
}

# Each check prints a result, and returns how far it is from Tiltlab's.
# An odds ratio compares two points. Under an empty cell some coefficients grow for ever, and these do not.
check_fit <- function(study, fit) {
  if (length(fit$ratios) == 0) {
    cat("No odds ratio is finite, so there is none to compare.\n")
    return(NULL)
  }
  study$weight[fit$omit] <- if (is.null(study$sampled)) study$weight[fit$omit] - 1 else 0
  study <- complete_rows(study, fit$columns)
  if (!is.null(fit$scores)) study$variables[[fit$scored]] <- fit$scores[study$variables[[fit$scored]]]
  study[c("firth", "is_limit")] <- fit[c("firth", "is_limit")]
  found <- fit_tilt(columns_of(fit$basis, study), study)
  estimate <- function(ratio) {
    change <- unlist(fit$basis(ratio$at)) - unlist(fit$basis(ratio$against))
    value <- sum(change * found$beta[, ratio$group])
    c(odds_ratio = exp(value), log = value, error = sqrt(sum(change * found$covariance_of(ratio$group) %*% change)))
  }
  shown <- t(sapply(setNames(fit$ratios, sapply(fit$ratios, getElement, "name")), estimate))
  print(shown, digits = 7)
  gap(shown[, "log"], sapply(fit$ratios, getElement, "tiltlab"), 1 + abs(shown[, "log"]))
}

# Exposed and unexposed, by cases and controls, by any strata or matched sets.
counts_of <- function(study, table) {
  study <- complete_rows(study, table$columns)
  exposed <- factor(study$variables[[table$exposure]], table$levels)
  group <- factor(max.col(study$member), c(table$group, ncol(study$member)))
  strata <- if (is.null(study$sets)) study$variables[table$by] else list(study$sets)
  tapply(study$weight, c(list(exposed, group), strata), sum, default = 0)
}

check_exact <- function(study, table) {
  gap(print(fisher.test(counts_of(study, table)))$p.value, table$tiltlab)
}

# Matched sets that all point one way: the finite end of the likelihood interval, for the log odds ratio.
check_one_sided <- function(study, table) {
  log_likelihood <- function(set, beta) {
    exposed_cases <- 0:sum(set[, 1])
    logs <- dhyper(exposed_cases, sum(set[1, ]), sum(set[2, ]), sum(set[, 1]), log = TRUE) + beta * exposed_cases
    logs[set[1, 1] + 1] - max(logs) - log(sum(exp(logs - max(logs))))
  }
  counts <- counts_of(study, table)
  excess <- function(beta) 2 * sum(apply(counts, 3, log_likelihood, beta)) + qchisq(0.95, 1)
  end <- uniroot(excess, c(-30, 30), tol = 1e-10)$root
  cat("The finite end of the odds ratio's 95% CI:", exp(end), "\n")
  gap(end, table$tiltlab, 1 + abs(end))
}

# Compares how many subjects were left out, and each variable's mean among them, or how many of them have its level.
check_left_out <- function(study, left_out) {
  is_lost <- !rownames(study$variables) %in% rownames(complete_rows(study, left_out$columns)$variables)
  subjects <- if (is.null(study$sampled)) study$weight else rep(1, length(is_lost))
  describe <- function(values) {
    known <- subjects * !is.na(values)
    if (is.character(values)) {
      print(xtabs(known ~ values + is_lost))
      return(sum(known[is_lost]))
    }
    means <- tapply(known * values, is_lost, sum, na.rm = TRUE) / tapply(known, is_lost, sum)
    print(setNames(means, c("mean of those used", "mean of those left out")))[[2]]
  }
  found <- c(sum(subjects[is_lost]), vapply(study$variables[left_out$described], describe, 0))
  gap(found, left_out$tiltlab)
}

check_mantel_haenszel <- function(study, table) {
  counts <- counts_of(study, table)
  # A stratum of one subject adds nothing, and the function refuses it.
  counts <- counts[, , apply(counts, 3, sum) > 1, drop = FALSE]
  if (dim(counts)[3] < 2) {
    cat("R's test needs two strata of two or more subjects.\n")
    return(NULL)
  }
  found <- print(mantelhaen.test(counts, correct = FALSE))
  gap(c(found$estimate, found$conf.int), table$tiltlab)
}
