"""The benchmark's Python peers, and exact sums to check the page's answers against.

Usage: peers.py integral|curve|search FOLDER, which prints JSON, or peers.py rival FOLDER.
"""

import json
import sys
import time
import timeit
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from KDEpy import FFTKDE
from numpy.typing import NDArray
from scipy.interpolate import RegularGridInterpolator
from scipy.spatial.distance import cdist
from scipy.special import expit
from statsmodels.nonparametric.kernel_density import KDEMultivariate

Array = NDArray[np.float64]

CHECKED_ROWS = 200
GRID_POINTS = 256
DIRECT_ROWS = 3000


@dataclass
class Study:
    rows: Array
    controls: Array
    masses: Array
    """Of the controls, on every pooled row."""


def load(folder: Path) -> Study:
    cases, controls = (np.loadtxt(folder / f"{name}.csv", delimiter=",", skiprows=1) for name in ("cases", "controls"))
    rows = np.vstack([cases, controls])
    design = np.column_stack([np.ones(len(rows)), rows - rows.mean(0)])
    is_case = np.arange(len(rows)) < len(cases)
    theta = np.zeros(design.shape[1])
    for _ in range(10):
        share = expit(design @ theta)
        theta += np.linalg.solve(design.T @ (design * (share * (1 - share))[:, None]), design.T @ (is_case - share))
    return Study(rows, controls, expit(-design @ theta) / len(controls))


def kernel(at: Array, points: Array, bandwidths: Array) -> Array:
    weights: Array = cdist(at / bandwidths, points / bandwidths, "sqeuclidean")
    weights *= -0.5
    return np.exp(weights, out=weights)


def direct_integral(study: Study, bandwidths: Array, at: Array) -> Array:
    sums = kernel(at, study.rows[:, :-1], bandwidths) @ np.column_stack(
        [study.masses * study.rows[:, -1], study.masses]
    )
    return np.asarray(sums[:, 0] / sums[:, 1])


def binned_integral(study: Study, bandwidths: Array, at: Array) -> Array:
    points, response = study.rows[:, :-1] / bandwidths, study.rows[:, -1]
    # KDEpy takes only positive weights, and scales them to sum to one.
    floor = response.min() - 1
    weights = study.masses * (response - floor)
    grid, above = FFTKDE(bw=1).fit(points, weights).evaluate(GRID_POINTS)
    _, below = FFTKDE(bw=1).fit(points, study.masses).evaluate(GRID_POINTS)
    surface = floor + weights.sum() * (above / below).reshape(GRID_POINTS, GRID_POINTS)
    axes = (grid[::GRID_POINTS, 0], grid[:GRID_POINTS, 1])
    return np.asarray(RegularGridInterpolator(axes, surface)(at / bandwidths))


def page_answer(folder: Path, work: str) -> Array:
    return np.fromfile(folder / f"{work}.f64", dtype="<f8")


def integral_peer(study: Study, bandwidths: Array) -> tuple[str, Callable[[], Array]]:
    name, peer = ("NumPy", direct_integral) if len(study.rows) < DIRECT_ROWS else ("KDEpy", binned_integral)
    return name, partial(peer, study, bandwidths, study.controls[:, :-1])


def rival(folder: Path) -> None:
    """Prints the peer's name once it is warm, and then its median milliseconds for each line of input."""
    study = load(folder)
    name, work = integral_peer(study, page_answer(folder, "bandwidths")[:-1])
    work()
    print(name, flush=True)
    for _ in sys.stdin:
        seconds = timeit.repeat(work, repeat=11 if len(study.rows) <= 100_000 else 3, number=1)
        print(1000 * np.median(seconds), flush=True)


def integral(folder: Path) -> dict[str, float]:
    study, bandwidths = load(folder), page_answer(folder, "bandwidths")[:-1]
    at = study.controls[:, :-1]
    # The farthest rows are the hardest for a grid, so half of those checked are they.
    farthest = np.argsort(-np.square((at - at.mean(0)) / at.std(0)).sum(1))[: CHECKED_ROWS // 2]
    checked = np.concatenate([farthest, np.arange(CHECKED_ROWS // 2)])
    exact = np.concatenate([direct_integral(study, bandwidths, part) for part in np.array_split(at[checked], 20)])
    return {"error": np.abs(page_answer(folder, "integral")[checked] - exact).max() / study.rows[:, -1].std()}


def curve(folder: Path) -> dict[str, float]:
    study, bandwidths = load(folder), page_answer(folder, "bandwidths")[:-1]
    points = page_answer(folder, "curve").reshape(len(bandwidths) + 1, -1).T
    exact = np.concatenate([direct_integral(study, bandwidths, part) for part in np.array_split(points[:, :-1], 9)])
    return {"error": np.abs(points[:, -1] - exact).max() / study.rows[:, -1].std()}


def leave_one_out(study: Study, bandwidths: Array) -> float:
    own = study.masses[-len(study.controls) :]
    whole = study.masses @ kernel(study.rows, study.rows, bandwidths * np.sqrt(2)) @ study.masses
    left_out = (kernel(study.controls, study.rows, bandwidths) @ study.masses - own) / (1 - own)
    return float((whole / 2 ** (len(bandwidths) / 2) - 2 * left_out.mean()) / bandwidths.prod())


def search(folder: Path) -> dict[str, float]:
    study, ours = load(folder), page_answer(folder, "search")
    start = time.perf_counter()
    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        KDEMultivariate(study.controls, var_type="c" * len(ours), bw="cv_ls")
    milliseconds = 1000 * (time.perf_counter() - start)
    nearby = [ours * np.exp(step * axis) for axis in np.eye(len(ours)) for step in (-0.1, -0.02, 0.02, 0.1)]
    at_ours = leave_one_out(study, ours)
    return {"ms": milliseconds, "error": max(0, at_ours - min(leave_one_out(study, h) for h in nearby)) / abs(at_ours)}


if __name__ == "__main__":
    checks = {"integral": integral, "curve": curve, "search": search}
    if sys.argv[1] == "rival":
        rival(Path(sys.argv[2]))
    else:
        print(json.dumps(checks[sys.argv[1]](Path(sys.argv[2]))))
