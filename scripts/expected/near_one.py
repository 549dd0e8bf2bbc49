"""Bootstrap intervals of differences between probabilities near 1, for tests/cli/released.rs.

Usage, from the project's root: python3 scripts/expected/near_one.py > tests/expected/near_one.json

It repeats the seeded draws of one released command, and works in 50 digits, so that subtraction costs none that count.
"""

import csv
import json
import re
from decimal import Decimal, getcontext
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

getcontext().prec = 50
Array = NDArray[np.object_]

GROUPS = ["Gentoo", "Chinstrap", "Adelie"]
VARIABLES = ["flipper_length_mm", "body_mass_g"]
DRAWS = 40
LADDER_BOXES = 5
SEED, ROWS_STREAM = 1, 1


class Generator:
    """The PCG-XSL-RR generator with a multiplicative state of 128 bits, seeded from a number through PCG-XSH-RR."""

    def __init__(self, seed: int) -> None:
        self.state = 1
        for place in range(4):
            seed = (seed * 0x5851F42D4C957F2D + 0xA17654E46FBE17F3) % 2**64
            self.state |= rotated((((seed >> 18) ^ seed) >> 27) % 2**32, seed >> 59, 32) << (32 * place)

    def word(self) -> int:
        self.state = self.state * 0x2360ED051FC65DA44385DF649FCCF645 % 2**128
        return rotated(((self.state >> 64) ^ self.state) % 2**64, self.state >> 122, 64)

    def below(self, count: int) -> int:
        """Canon's method, which takes a second word only when the first leaves the answer in doubt."""
        whole, part = divmod(self.word() % 2**32 * count, 2**32)
        if part > 2**32 - count:
            whole += (part + (self.word() % 2**32 * count >> 32)) >> 32
        return whole


def rotated(value: int, by: int, bits: int) -> int:
    return (value >> by | value << (bits - by)) % (1 << bits)


def masses(terms: Array, counts: Array) -> Array | None:
    """By Newton's method, whose steps alone are in double precision. None for a draw whose groups are separated."""
    theta = np.full((len(GROUPS), terms.shape[1]), Decimal(0))
    weights, plain = counts.sum(1), terms.astype(float)
    for _ in range(25):
        odds = np.exp(terms @ theta.T)
        chances = odds / odds.sum(1)[:, None]
        score = ((counts - weights[:, None] * chances).T @ terms)[:-1]
        p = chances[:, :-1].astype(float)
        spread = p[:, :, None] * (np.eye(len(GROUPS) - 1) - p[:, None, :])
        information = np.einsum("i,ikl,ia,ib->kalb", weights.astype(float), spread, plain, plain)
        step = np.linalg.solve(information.reshape(score.size, -1), score.astype(float).ravel())
        theta[:-1] += np.array([Decimal(entry) for entry in step]).reshape(score.shape)
        if np.abs(step).max() < 1e-30:
            return np.asarray(weights[:, None] * chances / counts.sum(0))
    return None


def main() -> None:
    commands = json.loads(Path("tests/fixtures/released/commands.json").read_text())
    command = next(entry for entry in commands if "--basis log" in entry["arguments"])
    rows = list(csv.DictReader(Path("data/penguins.csv").read_text().splitlines()))
    groups = [[row for row in rows if row["species"] == name and row[VARIABLES[0]][:1].isdigit()] for name in GROUPS]
    values = np.array([[Decimal(row[name]) for name in VARIABLES] for group in groups for row in group])
    logs = np.array([[value.ln() for value in row] for row in values])
    terms = np.column_stack([np.full(len(logs), Decimal(1)), logs - logs[0]])
    ladder = command["document"]["probabilities"][:LADDER_BOXES]
    bounds = [re.findall(r"≤ (\d+)", box["bounds"]) for box in ladder]
    boxes = [(values <= [int(limit) for limit in limits]).all(1) for limits in bounds]

    differences = []
    for draw in range(DRAWS):
        random = Generator(Generator(Generator(SEED).word() ^ ROWS_STREAM).word() ^ draw)
        counts, first = np.full((len(values), len(GROUPS)), Decimal(0)), 0
        for place, group in enumerate(groups):
            for _ in group:
                counts[first + random.below(len(group)), place] += 1
            first += len(group)
        drawn = masses(terms, counts)
        if drawn is not None:
            differences.append([(drawn[inside, :-1] - drawn[inside, -1:]).sum(0) for inside in boxes])
    ends = np.quantile(np.array(differences, dtype=float), [0.025, 0.975], axis=0)
    print(json.dumps({"arguments": command["arguments"], "intervals": np.moveaxis(ends, 0, -1).tolist()}))


main()
