// The fit with 30 columns of categories and splines, and the overview that follows it, in each design.

import { timeOverview, timeWork } from "./page.js";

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
  const [fits, overviews] = [0, 1].map(() => DESIGNS.map(() => /** @type {number[]} */ ([])));
  for (const rows of [10_000, 100_000]) {
    bench.makeData("designs", rows);
    for (const [index, [work, label, peer]] of DESIGNS.entries()) {
      const page = await bench.openPage([`${work}.tiltlab.json`]);
      const ms = await timeWork(page, bench.folder, "fit", rows < 100_000 ? 21 : 7);
      fits[index].push(ms);
      overviews[index].push(await timeOverview(page));
      await page.close();
      const verdict = bench.peer("peers.R", work);
      if (rows === 100_000) tables.addRace([`Fit with 30 columns, ${label}`, rows, peer], ms, verdict);
    }
  }
  DESIGNS.forEach(([, label], index) => tables.addGrowth(label[0].toUpperCase() + label.slice(1), fits[index], overviews[index]));
}
