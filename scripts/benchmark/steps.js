// The longest that a new input can wait for the worker, while it goes on with what follows the curves.

import { findFiles, idle, useAllColumns } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

const TABS = ["Overview", "Curves", "Compare"];

/**
 * Has the engine's worker note the time whenever it is free.
 * @param {Page} page
 */
async function watchWorker(page) {
  await findFiles(page);
  await page.workers()[0].evaluate(() => {
    /** @type {number[]} */
    const freeAt = [];
    Object.assign(self, { freeAt });
    setInterval(() => freeAt.push(performance.timeOrigin + performance.now()), 1);
  });
}

/**
 * The longest milliseconds for which it has been busy since then.
 * @param {Page} page
 * @param {number} since On the wall clock.
 */
async function longestStep(page, since) {
  /** @type {number[]} */
  const all = await page.workers()[0].evaluate(async () => {
    await new Promise((resolve) => setTimeout(resolve, 20));
    return Reflect.get(self, "freeAt").splice(0);
  });
  const freeAt = [since, ...all.filter((time) => time > since)];
  return freeAt.slice(1).reduce((longest, time, place) => Math.max(longest, time - freeAt[place]), 0);
}

/** @param {Page} page */
function firstCurvesAt(page) {
  return page.evaluate(() => {
    const [first] = performance.getEntriesByName("curves");
    return performance.timeOrigin + first.startTime + first.duration;
  });
}

/** @type {import("./run.js").Part} */
export async function steps(bench, tables) {
  for (const covariates of [2, 5]) {
    bench.makeData("measurements", 1_000_000, covariates);
    const page = await bench.openPage(["cases.csv", "controls.csv"], watchWorker);
    if (await page.locator(".set-up").isVisible()) await useAllColumns(page, covariates);
    const longest = [await longestStep(page, await firstCurvesAt(page))];
    for (const tab of TABS) {
      await page.getByRole("tab", { name: tab }).click();
      await idle(page);
      const since = await page.evaluate(() => performance.timeOrigin + performance.now());
      await page.getByRole("slider", { name: "Bandwidth for x1" }).last().press("ArrowRight");
      await idle(page);
      longest.push(await longestStep(page, since));
    }
    tables.addSteps(covariates, longest);
    await page.close();
  }
}
