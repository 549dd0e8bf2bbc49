"""Writes the curves that an independent NumPy implementation gives under adjustment, Firth's penalty and the designs.

Run from the project's root:  python3 scripts/expected/reference_curves.py PATH/TO/designs.py

Each entry of curves.json has the arguments of `tiltlab fit`, and part of the document that they must give.
"""

import csv
import importlib
import json
import sys
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
EXPECTED = Path("tests/expected/curves.json")
KEPT_VALUES = 12
KNOTS = 5
BANDWIDTHS = {"age": 4.0, "height": 3.0, "weight": 6.0}
SURVEY = "--weights sampling_weight --strata stratum --clusters cluster"


@dataclass
class Case:
    """A study of one of the example files, with the reference last among its `levels`."""

    file: str
    smoothed: list[str]
    adjusted: list[str]
    flags: str = ""
    group_column: str = "diabetes"
    levels: tuple[str, ...] = ("yes", "no")

    def arguments(self) -> str:
        widths = ",".join(str(BANDWIDTHS[name]) for name in self.smoothed)
        groups = f"--group {self.group_column} --reference {self.levels[-1]}"
        variables = f"--vars {','.join(self.smoothed)} --adjust {','.join(self.adjusted)}"
        return f"data/{self.file}.csv {groups} {variables} --bandwidth {widths} --exact {self.flags}".strip()


SMOKING = ("no", "yes")
CASES = [
    Case("matched_sets", ["age", "height", "weight"], ["sex", "ethnicity"]),
    Case("matched_sets", ["height", "weight"], ["sex", "age"], "--basis spline"),
    Case("matched_sets", ["height", "weight"], ["ever_smoked"], "--firth"),
    Case("matched_sets", ["height", "weight"], ["ever_smoked"], "--matched set"),
    Case("health_survey", ["age", "weight"], ["sex", "height"], SURVEY),
    Case("health_survey", ["height", "weight"], ["sex"], f"{SURVEY} --basis spline", "ever_smoked", SMOKING),
]


class Study:
    """A case's complete rows, group after group."""

    def __init__(self, designs: ModuleType, case: Case) -> None:
        table = list(csv.DictReader(Path(f"data/{case.file}.csv").read_text().splitlines()))
        complete = [row for row in table if all(row[name] for name in case.smoothed + case.adjusted)]
        self.designs, self.case = designs, case
        self.rows = [row for level in case.levels for row in complete if row[case.group_column] == level]
        if "--matched" in case.flags:
            sets = [{row["set"] for row in self.rows if row[case.group_column] == level} for level in case.levels]
            self.rows = [row for row in self.rows if row["set"] in sets[0] & sets[1]]
        self.group = np.array([case.levels.index(row[case.group_column]) for row in self.rows])
        self.weight = self.column("sampling_weight") if SURVEY in case.flags else np.ones(len(self.rows))

    def column(self, name: str) -> Array:
        return np.array([float(row[name]) for row in self.rows])

    def terms(self, name: str, bends: bool) -> list[Array]:
        if name in BANDWIDTHS:
            return [self.designs.spline_terms(self.column(name), KNOTS) if bends else self.column(name)]
        levels = sorted({row[name] for row in self.rows})
        return [np.array([float(row[name] == level) for row in self.rows]) for level in levels[1:]]

    def chances(self, bends: bool, with_response: bool) -> Array:
        *covariates, response = self.case.smoothed
        columns = [term for name in covariates + self.case.adjusted for term in self.terms(name, bends)]
        terms = np.column_stack(columns + [self.column(response)] * with_response)
        if "--matched" in self.case.flags:
            tilt = self.designs.fit_matched(terms, self.group, self.column("set"))
        elif "--firth" in self.case.flags:
            tilt = self.designs.fit_firth(terms, self.group)
        else:
            tilt = self.designs.fit(terms, self.group, self.weight)
        found: Array = tilt.chances
        return found


def of_group(points: Array, widths: Array, mass: Array, own_mass: Array) -> dict[str, object]:
    """One group's part of the document, at some of its rows."""
    own = np.flatnonzero(own_mass)
    every = len(own) // KEPT_VALUES
    at, y = points[own[::every]], points[:, -1]
    kernels = np.exp(-0.5 * ((at[:, None] - points) / widths) ** 2) / (widths * np.sqrt(2 * np.pi))
    near, below = kernels[:, :, :-1].prod(2), (points <= at[:, None]).all(2)
    plane = np.column_stack([np.ones(len(y)), points[:, :-1]])
    root = np.sqrt(own_mass)
    on_plane = plane @ np.linalg.lstsq(plane * root[:, None], y * root)[0]

    def thinned(values: Array) -> dict[str, object]:
        return {"every": every, "values": values.tolist()}

    return {
        "effective_n": 1 / (mass**2).sum(),
        "cdf_model": thinned(below @ mass),
        "cdf_empirical": thinned(below @ own_mass),
        "density": thinned(kernels.prod(2) @ mass),
        "regression": {
            "integral": {"fitted": thinned(near @ (mass * y) / (near @ mass))},
            "nadaraya_watson": {"fitted": thinned(near @ (own_mass * y) / (near @ own_mass))},
            "least_squares": {"fitted": thinned(on_plane[own[::every]]), "mse": own_mass @ (y - on_plane) ** 2},
        },
    }


def document(designs: ModuleType, case: Case) -> dict[str, Any]:
    study, bends = Study(designs, case), "--basis spline" in case.flags
    points = np.column_stack([study.column(name) for name in case.smoothed])
    widths = np.array([BANDWIDTHS[name] for name in case.smoothed])
    fitted, own = study.chances(bends, with_response=True), np.eye(len(case.levels))[study.group]
    masses, own_masses = designs.masses(fitted, study.weight), designs.masses(own, study.weight)

    def gap(chances: Array, bends: bool) -> float:
        balanced = designs.balanced_masses(chances, study.chances(bends, with_response=False), study.weight)
        return float(designs.gap(balanced, points[:, -1])[0, 0])

    return {
        "groups": [of_group(points, widths, *pair) for pair in zip(masses.T, own_masses.T, strict=True)],
        "gaps": [{"pooled": gap(fitted, bends), "direct": gap(own, bends=True)}],
    }


def main(reference: Path) -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(reference.parent))
    designs = importlib.import_module(reference.stem)
    entries = [json.dumps({"arguments": case.arguments(), "document": document(designs, case)}) for case in CASES]
    EXPECTED.write_text("[\n" + ",\n".join(entries) + "\n]\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
