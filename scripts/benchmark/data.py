"""The benchmark's data.

Usage: data.py measurements|designs|awkward FOLDER ROWS.
"""

import base64
import json
import sys
import zlib
from collections.abc import Mapping
from pathlib import Path

import numpy as np

CASE_SHARE = 0.45
SET_SIZE = 5
LEVELS = {"c1": 5, "c2": 4, "c3": 3, "c4": 2}
SPLINED = ["x1", "x2", "x3", "x4", "x5"]
STRATA = 50
CLUSTERS_IN_STRATUM = 20
DESIGNS = {
    "independent": {"kind": "independent"},
    "firth": {"kind": "independent"},
    "counts": {"kind": "counts", "columns": {"counts": "count"}},
    "survey": {"kind": "survey", "columns": {"weights": "weight", "strata": "stratum", "clusters": "cluster"}},
    "matched": {"kind": "matched", "columns": {"sets": "set"}},
}


def measurements(folder: Path, rows: int) -> None:
    """Writes cases.csv and controls.csv: two continuous covariates, and a response that bends along the first."""
    random = np.random.default_rng(rows)
    cases = round(rows * CASE_SHARE)
    for name, size, shift in (("cases", cases, 0.3), ("controls", rows - cases, 0.0)):
        x = random.standard_normal((size, 2)) + shift
        y = 0.5 * x[:, -1] + np.sin(x[:, 0]) + random.standard_normal(size) + shift
        table = np.column_stack([170 + 10 * x, 80 + 12 * y])
        np.savetxt(folder / f"{name}.csv", table, fmt="%.8f", delimiter=",", header="x1,x2,y", comments="")


def designs(folder: Path, rows: int) -> None:
    """Writes study.csv, with the columns of every design, and a saved analysis of it for each."""
    random = np.random.default_rng(rows)
    codes = {name: random.integers(levels, size=rows) for name, levels in LEVELS.items()}
    x = random.standard_normal((len(SPLINED), rows))
    log_odds = 0.2 * sum(codes.values()) + 0.3 * x.sum(0) + 0.5 * np.sin(2 * x[0])
    # With Gumbel noise, a row is its set's highest with a chance in proportion to its odds.
    scores = (log_odds + random.gumbel(size=rows)).reshape(-1, SET_SIZE)
    columns = {
        "case": (scores == scores.max(1, keepdims=True)).ravel(),
        **codes,
        **dict(zip(SPLINED, 50 + 10 * x, strict=True)),
        "set": np.arange(rows) // SET_SIZE,
        "count": random.integers(1, 5, size=rows),
        "weight": random.lognormal(5, 0.5, size=rows),
        "stratum": random.integers(STRATA, size=rows),
        "cluster": random.integers(CLUSTERS_IN_STRATUM, size=rows),
    }
    path, table = folder / "study.csv", np.column_stack(list(columns.values()))
    np.savetxt(path, table, fmt="%.10g", delimiter=",", header=",".join(columns), comments="")

    for name, design in DESIGNS.items():
        data = {
            "files": [{"name": path.name, "content": "study"}],
            "group_column": "case",
            "reference": "0",
            "adjust": [*LEVELS, *SPLINED],
            "kinds": dict.fromkeys(LEVELS, "category"),
            "levels": {category: {"baseline": "0"} for category in LEVELS},
            "design": design,
            "independent": True,
        }
        # The tab of the data asks for no other fit.
        settings = {"data": data, "basis": "spline", "firth": name == "firth", "view": {"tab": "data"}}
        save(folder / f"{name}.tiltlab.json", settings, path)

    one_exposure = {"exposures": ["c4"], "adjust": ["c1", "c2", "c3", "x1", "x2", "x3"], "by": "c3"}
    save(folder / "exposure.tiltlab.json", {"data": {**data, **one_exposure, "design": DESIGNS["independent"]}}, path)


def save(path: Path, settings: Mapping[str, object], study: Path) -> None:
    content = study.read_bytes()
    contents = [{"id": "study", "crc32": zlib.crc32(content), "base64": base64.b64encode(content).decode()}]
    saved = {"format": "tiltlab-analysis", "version": 3, "made_by": "", "settings": settings, "contents": contents}
    path.write_text(json.dumps(saved))


def awkward(folder: Path, rows: int) -> None:
    """Writes a saved analysis with a far row and one with a bent variable, and each again without."""
    for name, columns in {"far-row": 3, "no-far-row": 3, "one-bend": 49, "no-one-bend": 49}.items():
        random = np.random.default_rng(rows)
        x = random.standard_normal((columns, rows))
        case = 0.5 * x[0] + (name == "one-bend") * 0.5 * (x[1] ** 2 - 1) > random.logistic(size=rows)
        x = 50 + 10 * x
        if name == "far-row":
            x[0, np.argmin(case)] = 1e7
        names, path = [f"x{column}" for column in range(columns)], folder / "awkward.csv"
        header = ",".join(["case", *names])
        np.savetxt(path, np.column_stack([case, x.T]), fmt="%.10g", delimiter=",", header=header, comments="")
        files = [{"name": path.name, "content": "study", "options": {"real:x0": "10000000"}}]
        data = {"files": files, "group_column": "case", "reference": "0", "adjust": names}
        save(folder / f"{name}.tiltlab.json", {"data": data, "firth": "far" in name}, path)


if __name__ == "__main__":
    kinds = {"measurements": measurements, "designs": designs, "awkward": awkward}
    kinds[sys.argv[1]](Path(sys.argv[2]), int(sys.argv[3]))
