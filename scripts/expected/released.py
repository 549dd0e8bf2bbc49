"""Records what a released `tiltlab` prints and saves, for tests/cli/released.rs.

Usage, from the project's root: python3 scripts/expected/released.py PATH_TO_RELEASED_TILTLAB

It was run once, on commit 300b332. Add a later release in a folder of its own; never write over this one.
"""

import json
import random
import shlex
import subprocess
import sys
from pathlib import Path

FOLDER = Path("tests/fixtures/released")
DIABETES = "data/diabetes_cases.csv data/diabetes_controls.csv"
PENGUINS = "data/penguins.csv --group species --vars flipper_length_mm,body_mass_g"
SEXES = "data/penguins.csv --group sex --vars bill_length_mm,bill_depth_mm,body_mass_g"
COMMANDS = [
    f"fit {DIABETES}",
    f"fit {DIABETES} --vars weight --bootstrap 30",
    f"fit {DIABETES} --vars age,height,weight --bootstrap 60 --seed 5 --along age --hold height 180",
    f"fit {DIABETES} --vars height,weight --basis quadratic --bandwidth 3,4 --exact --alpha 0.1 --k 3",
    f"fit {DIABETES} --terms 'age,age^2,log(weight),sqrt(height),age*weight' --box 'age <= 40, 170 < height <= 180'",
    f"fit {PENGUINS} --basis log --bandwidth cv --common --bootstrap 40",
    f"fit {PENGUINS} --leave-out Gentoo --keep 'sex = male' --bandwidth cv-simple --name Adelie A",
    f"fit {SEXES} --basis crossing --bandwidth held-out --seed 3",
    f"fit {SEXES} --basis second-order --reference male --bandwidth 2,1,200 --bandwidth 3,1,100",
    "fit data/self_reported.csv --group status --keep 'sex = Female, age >= 60'",
    "simulate 2 --runs 3 --seed 4",
    "read data/penguins.csv",
]
# Each is run in FOLDER, and leaves its variables, its reference or both to that release's defaults.
SAVED = {
    "default-choices": "clinic.csv --group status --bootstrap 25",
    "coded-groups": "clinic.csv --group arm --vars age,weight",
    "in-a-folder": "../released/clinic.csv --group status --vars height,weight --basis quadratic",
}
KEPT_VALUES = 12

Json = dict[str, "Json"] | list["Json"] | str | float | bool | None


def thinned(value: Json) -> Json:
    """A long array becomes every k-th of its values."""
    if isinstance(value, dict):
        return {key: thinned(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    if len(value) <= 2 * KEPT_VALUES:
        return [thinned(item) for item in value]
    every = len(value) // KEPT_VALUES
    return {"every": every, "values": value[::every]}


def write_clinic() -> None:
    """Made-up rows whose codes, labels and group sizes all tempt a different default."""
    generator = random.Random(1)
    lines = ["chart,race,age,height,weight,status,arm"]
    for row in range(70):
        affected = row % 7 < 4
        cells = [
            4000 + 7 * row + generator.randrange(5),
            generator.randint(1, 3),
            round(generator.gauss(50 + 4 * affected, 9)),
            round(generator.gauss(172, 7), 1),
            round(generator.gauss(76 + 5 * affected, 10), 1),
            "Affected" if affected else "Unaffected",
            1 + row % 2,
        ]
        lines.append(",".join(map(str, cells)))
    (FOLDER / "clinic.csv").write_text("\n".join(lines) + "\n")


def record(program: str, arguments: str, folder: Path) -> Json:
    words = [program, *shlex.split(arguments), "--json"]
    printed = subprocess.run(words, cwd=folder, check=True, capture_output=True).stdout
    return thinned(json.loads(printed))


def write_lines(name: str, entries: list[Json]) -> None:
    (FOLDER / name).write_text("[\n" + ",\n".join(json.dumps(entry, ensure_ascii=False) for entry in entries) + "\n]\n")


def main(program: str) -> None:
    write_clinic()
    commands: list[Json] = [{"arguments": line, "document": record(program, line, Path())} for line in COMMANDS]
    write_lines("commands.json", commands)
    saved: list[Json] = []
    for name, arguments in SAVED.items():
        file = f"{name}.tiltlab.json"
        saved.append({"file": file, "document": record(program, f"fit {arguments} --save {file}", FOLDER)})
    file = "../saved/format-1.tiltlab.json"
    saved.append({"file": file, "document": record(program, f"run {file}", FOLDER)})
    write_lines("saved.json", saved)


if __name__ == "__main__":
    main(sys.argv[1])
