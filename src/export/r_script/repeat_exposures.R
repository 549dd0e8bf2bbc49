# The rows that have all of these columns, with only these as their variables.
complete_rows <- function(study, columns) {
  study$variables <- study$variables[columns]
  study <- some_rows(study, complete.cases(study$variables) & study$weight > 0)
  if (is.null(study$sets)) study else some_rows(study, has_several_groups(study, study$sets))
}

# For each row, whether its cell holds more than one group.
has_several_groups <- function(study, cells) {
  ave(max.col(study$member), cells, FUN = function(groups) length(unique(groups))) > 1
}

# A cell with only one group has an infinite odds ratio. The others are those of the fit without its rows.
without_empty_cells <- function(study, cells) {
  repeat {
    before <- length(study$weight)
    for (columns in cells) study <- some_rows(study, has_several_groups(study, interaction(study$variables[columns])))
    if (length(study$weight) == before) return(study)
  }
}

# Each of the next three prints a result, and returns how far it is from Tiltlab's.
check_fit <- function(study, fit) {
  if (length(fit$term_names) == 0 || !is.null(fit$cells) && !is.null(study$sets)) {
    cat("An empty cell makes an odds ratio zero or infinite, and this script does not repeat the fit.\n")
    return(NULL)
  }
  study$weight[fit$omit] <- if (is.null(study$sampled)) study$weight[fit$omit] - 1 else 0
  study <- without_empty_cells(complete_rows(study, fit$columns), fit$cells)
  if (!is.null(fit$scores)) study$variables[[fit$scored]] <- fit$scores[study$variables[[fit$scored]]]
  study$firth <- fit$firth
  found <- fit_tilt(columns_of(fit$basis, study), study)
  shown <- data.frame(term = fit$term_names, odds_ratio = exp(found$beta), beta = found$beta, error = found$beta_se)
  print(shown, digits = 7, row.names = FALSE)
  gap(c(found$beta), fit$tiltlab, 1 + abs(found$beta))
}

# Exposed and unexposed, by cases and controls, by any strata.
counts_of <- function(study, table) {
  study <- complete_rows(study, table$columns)
  exposed <- factor(study$variables[[table$exposure]] != table$unexposed, c(TRUE, FALSE))
  group <- factor(max.col(study$member), c(table$group, ncol(study$member)))
  tapply(study$weight, c(list(exposed, group), study$variables[table$by]), sum, default = 0)
}

check_exact <- function(study, table) {
  gap(print(fisher.test(counts_of(study, table)))$p.value, table$tiltlab)
}

check_mantel_haenszel <- function(study, table) {
  counts <- counts_of(study, table)
  # A stratum of one subject adds nothing, and the function refuses it.
  found <- print(mantelhaen.test(counts[, , apply(counts, 3, sum) > 1, drop = FALSE], correct = FALSE))
  gap(c(found$estimate, found$conf.int), table$tiltlab)
}
