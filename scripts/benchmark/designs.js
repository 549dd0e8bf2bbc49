// The fit with 30 columns of categories and splines, and the overview that follows it, in each design.

import { saveAnswer, timeOverview, timeWork } from "./page.js";
import { inTurns } from "./turns.js";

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
  bench.makeData("designs", 10_000);
  const smallPages = [];
  for (const [work] of DESIGNS) {
    const page = await bench.openPage([`${work}.tiltlab.json`]);
    await saveAnswer(page, bench.folder, "fit");
    bench.peer("peers.R", work);
    smallPages.push(page);
  }
  bench.makeData("designs", 100_000);
  for (const [index, [work, label, peer]] of DESIGNS.entries()) {
    const pages = [smallPages[index], await bench.openPage([`${work}.tiltlab.json`])];
    const fits = await inTurns(async () => ({ small: await timeWork(pages[0], bench.folder, "fit", 9), large: await timeWork(pages[1], bench.folder, "fit", 3) }));
    const overviews = [];
    for (const page of pages) {
      overviews.push(await timeOverview(page));
      await page.close();
    }
    tables.addRace([`Fit with 30 columns, ${label}`, 100_000, peer], fits.large, bench.peer("peers.R", work));
    tables.addGrowth(label[0].toUpperCase() + label.slice(1), [fits.small, fits.large], overviews);
  }
}
