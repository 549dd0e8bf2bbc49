// The fit with 30 columns of categories and splines, in each design.

import { timeWork } from "./page.js";

/** @type {[work: import("./bench.js").Work, label: string, peer: string][]} */
const DESIGNS = [
  ["independent", "independent rows", "R glm"],
  ["counts", "rows with counts", "R glm"],
  ["survey", "a survey", "svyglm"],
  ["firth", "Firth's penalty", "brglm2"],
  ["matched", "matched sets of 1:4", "clogit"],
];

/** @type {import("./run.js").Part} */
export async function designs(bench, tables) {
  const times = DESIGNS.map(() => /** @type {number[]} */ ([]));
  for (const rows of [10_000, 100_000]) {
    bench.makeData("designs", rows);
    for (const [index, [work, label, peer]] of DESIGNS.entries()) {
      const page = await bench.openPage([`${work}.tiltlab.json`]);
      const ms = await timeWork(page, bench.folder, "fit", rows < 100_000 ? 21 : 7);
      await page.close();
      times[index].push(ms);
      const verdict = bench.peer("peers.R", work);
      if (rows === 100_000) tables.addRace([`Fit with 30 columns, ${label}`, rows, peer], ms, verdict);
    }
  }
  DESIGNS.forEach(([, label], index) => tables.addGrowth(label[0].toUpperCase() + label.slice(1), times[index]));
}
