// The longest that a new input can wait for the worker, once the first curves are drawn.

import { findFiles, idle, saveAnswer } from "./page.js";
import { inTurns } from "./turns.js";

/** @typedef {import("playwright-core").Page} Page */

const ROWS = 100_000;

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

/**
 * Drops the files, and then opens every tab and moves a slider there.
 * @param {import("./bench.js").Bench} bench
 */
async function longestWait(bench) {
  const page = await bench.openPage(["cases.csv", "controls.csv"], watchWorker);
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    await idle(page);
    await page.getByRole("slider", { name: "Bandwidth for x1" }).last().press("ArrowRight");
    await idle(page);
  }
  const ms = await longestStep(page, await firstCurvesAt(page));
  await saveAnswer(page, bench.folder, "fit");
  await page.close();
  return ms;
}

/** @type {import("./run.js").Part} */
export async function waits(bench, table) {
  bench.makeData("measurements", ROWS);
  const rival = await bench.startRival("read-and-fit");
  const { ourMs, ms } = await inTurns(async () => ({ ourMs: await longestWait(bench), ms: await rival.time() }));
  rival.stop();
  table.addRace(["A new input's longest wait, on any tab", ROWS, rival.name], ourMs, { ...bench.peer("peers.R", "read-and-fit"), ms });
}
