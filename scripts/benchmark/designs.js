// The fit with 30 columns of categories and splines, and the overview that follows it, in each design.

import { median, saveAnswer, timeOverview, timeWork } from "./page.js";

/** @type {[work: import("./bench.js").Work, label: string, peer: string][]} */
const DESIGNS = [
  ["independent", "independent rows", "R glm"],
  ["counts", "rows with counts", "R glm"],
  ["survey", "a survey", "svyglm"],
  ["firth", "Firth's penalty", "brglm2"],
  ["matched", "matched sets of 1:4", "clogit"],
];

const ROUNDS = 5;

/**
 * The median times of the fit in a small study and a large one. They take turns, since a shared machine's speed drifts.
 * @param {import("playwright-core").Page[]} pages
 * @param {string} folder
 */
async function timeFits([small, large], folder) {
  const [ofSmall, ofLarge] = [0, 1].map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < ROUNDS; round += 1) {
    ofSmall.push(await timeWork(small, folder, "fit", 9));
    ofLarge.push(await timeWork(large, folder, "fit", 3));
  }
  return [median(ofSmall), median(ofLarge)];
}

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
    const [fits, overviews] = [await timeFits(pages, bench.folder), /** @type {number[]} */ ([])];
    for (const page of pages) {
      overviews.push(await timeOverview(page));
      await page.close();
    }
    tables.addRace([`Fit with 30 columns, ${label}`, 100_000, peer], fits[1], bench.peer("peers.R", work));
    tables.addGrowth(label[0].toUpperCase() + label.slice(1), fits, overviews);
  }
}
