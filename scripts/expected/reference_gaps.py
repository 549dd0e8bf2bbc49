"""Writes the balanced gaps that an independent NumPy implementation gives on the example data.

Run from the project's root:  python3 scripts/expected/reference_gaps.py PATH/TO/designs.py

Each entry of gaps.json describes a study, and holds its gaps, its balance, its test of curvature and its marker.
"""

import csv
import importlib
import json
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Row = dict[str, str]
EXPECTED = Path("tests/expected/gaps.json")
TARGETS = 7
LEVELS = np.arange(2, 19) / 20


@dataclass
class Case:
    """A study. Its groups are the `levels` of `group_column` in one file, or else one to a file."""

    files: list[str]
    covariates: list[str]
    response: str
    group_column: str | None = None
    levels: list[str] = field(default_factory=list)
    measured: list[str] = field(default_factory=list)
    categories: list[str] = field(default_factory=list)
    basis: str = "linear"


DIABETES = ["data/diabetes_cases.csv", "data/diabetes_controls.csv"]
PENGUINS = ["data/penguins.csv"]
ISLANDS = ["Dream", "Biscoe"]
SEXES = ["male", "female"]
CASES = [
    Case(DIABETES, ["age", "height"], "weight"),
    Case(DIABETES, ["age"], "weight", measured=["height"], basis="spline"),
    Case(DIABETES, ["age", "height"], "weight", basis="crossing"),
    Case(DIABETES, [], "weight"),
    Case(PENGUINS, ["bill_length_mm"], "body_mass_g", "island", ISLANDS),
    Case(PENGUINS, ["bill_length_mm"], "body_mass_g", "island", ISLANDS, categories=["sex"], basis="spline"),
    Case(PENGUINS, ["flipper_length_mm"], "body_mass_g", "sex", SEXES, categories=["species"]),
    Case(PENGUINS, [], "body_mass_g", "sex", SEXES, measured=["bill_length_mm"], categories=["species"]),
]


def read_groups(case: Case) -> list[list[Row]]:
    """Each group's complete rows."""
    needed = [*case.covariates, case.response, *case.measured, *case.categories]
    tables = [list(csv.DictReader(Path(file).read_text().splitlines())) for file in case.files]
    if case.group_column is not None:
        tables = [[row for row in tables[0] if row[case.group_column] == level] for level in case.levels]
    return [[row for row in table if all(row[name] for name in needed)] for table in tables]


def marker(designs: ModuleType, y: Array, group: NDArray[np.intp], masses: dict[str, Array]) -> dict[str, object]:
    """DeLong's error, and for each estimator the area, Youden's cut-off, and the sensitivity and specificity there."""
    area, error = designs.auc(y[group == 0], y[group == 1])
    direction = 1 if area >= 0.5 else -1
    score, cutoffs = direction * y, np.unique(direction * y)
    wins = (score[:, None] > score) + 0.5 * (score[:, None] == score)

    def figures(mass: Array) -> list[float]:
        positive = (score >= cutoffs[:, None]) @ mass
        best = np.argmax(np.round(positive[:, 0] - positive[:, 1], 12))
        return [mass[:, 0] @ wins @ mass[:, 1], direction * cutoffs[best], positive[best, 0], 1 - positive[best, 1]]

    return {"delong_error": error, "figures": {name: figures(mass) for name, mass in masses.items()}}


def expected(designs: ModuleType, case: Case) -> dict[str, object]:
    groups = read_groups(case)
    rows = [row for group in groups for row in group]
    sizes = [len(group) for group in groups]
    group = np.repeat(np.arange(len(groups)), sizes)
    own = np.eye(len(groups))[group]

    def column(name: str) -> Array:
        return np.array([float(row[name]) for row in rows])

    def indicators(name: str) -> list[Array]:
        levels = sorted({row[name] for row in rows})
        return [np.array([float(row[name] == level) for row in rows]) for level in levels]

    def chances(terms: list[Array]) -> Array:
        fitted: Array = designs.fit(np.column_stack(terms), group).chances if terms else np.full(own.shape, own.mean(0))
        return fitted

    y, xs = column(case.response), [column(name) for name in case.covariates]
    measured = xs + [column(name) for name in case.measured]
    categories = [indicators(name) for name in case.categories]
    contrasts = [level for levels in categories for level in levels[1:]]
    knots = 5 if min(sizes) >= 50 else 4 if min(sizes) >= 30 else 3
    splines = [designs.spline_terms(values, knots) for values in measured] + contrasts
    without_response = splines if case.basis == "spline" else measured + contrasts
    with_response = [y] + ([x * y for x in xs] if case.basis == "crossing" else [])

    fitted = chances(without_response + with_response)
    masses = {
        "pooled": designs.balanced_masses(fitted, chances(without_response)),
        "direct": designs.balanced_masses(own, chances(splines)),
    }
    compared = measured + [level for levels in categories for level in (levels if len(levels) > 2 else levels[1:])]

    def differences(mass: Array) -> list[float]:
        found: list[float] = []
        for values in compared:
            variances = np.array([values[group == number].var() for number in range(len(groups))])
            found.extend(designs.gap(mass, values)[0] / np.sqrt((variances[:-1] + variances[-1]) / 2))
        return found

    at = [np.quantile(x, np.linspace(0.05, 0.95, TARGETS)) for x in xs]
    bandwidths = np.array([0.4 * x.std() for x in xs])

    def curves(mass: Array) -> object:
        return designs.gap(mass, y, np.column_stack(xs), np.column_stack(at), bandwidths)[:, 0].tolist() if xs else []

    can_bend = measured and case.basis != "spline"
    gain = np.log(chances(splines + with_response) / fitted)[own == 1].sum()
    return {
        "case": asdict(case),
        "knots": knots if measured else None,
        "at": [values.tolist() for values in at],
        "bandwidths": bandwidths.tolist(),
        "overall": {name: designs.gap(mass, y)[0, 0] for name, mass in masses.items()},
        "curves": {name: curves(mass) for name, mass in masses.items()},
        "quantile_gaps": {name: designs.quantile_gap(mass, y, LEVELS)[:, 0].tolist() for name, mass in masses.items()},
        **marker(designs, y, group, {"pooled": designs.masses(fitted), "direct": designs.masses(own)}),
        "before": differences(designs.masses(own)),
        "after": {name: differences(mass) for name, mass in masses.items()},
        "effective_rows": (1 / (masses["direct"] ** 2).sum(0)).tolist(),
        "curvature": 2 * gain if can_bend else None,
    }


def main(reference: Path) -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(reference.parent))
    designs = importlib.import_module(reference.stem)
    entries = [json.dumps(expected(designs, case)) for case in CASES]
    EXPECTED.write_text("[\n" + ",\n".join(entries) + "\n]\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
