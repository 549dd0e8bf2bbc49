// Studies of two continuous covariates and a response: the first result, the slider, the search and the bootstrap.

import { drag, durations, findFiles, idle, median, saveAnswer, timeBootstrap, timeWork, workerMemory } from "./page.js";
import { shown } from "./table.js";
import { inTurns } from "./turns.js";

/** @typedef {import("./bench.js").Bench} Bench */
/** @typedef {import("./table.js").Table} Table */
/** @typedef {import("./run.js").Part} Part */

const PAPER_ROWS = 1691;
const MILLION = 1_000_000;
const FILES = ["cases.csv", "controls.csv"];

/**
 * Opens a study, and drags a covariate's slider in turns with the peer's estimator. The page stays open.
 * @param {Bench} bench
 * @param {Table} table
 * @param {number} rows
 */
async function raceSlider(bench, table, rows) {
  bench.makeData("measurements", rows);
  const page = await bench.openPage(FILES);
  // The peers fit the linear tilt. No slider's work depends on the basis.
  await page.getByLabel("Shape of the tilt (basis)").selectOption({ label: "Linear" });
  await idle(page);
  for (const work of ["bandwidths", "integral"]) await saveAnswer(page, bench.folder, work);
  const rival = await bench.startRival();
  await drag(page, 39);
  const { curvesMs, overviewMs, ms } = await inTurns(async () => ({ ...(await drag(page, 15)), ms: await rival.time() }));
  rival.stop();
  table.addRace(["Slider to the whole overview", rows, rival.name], overviewMs, { ...bench.peer("peers.py", "integral"), ms });
  if (rows === MILLION) {
    await saveAnswer(page, bench.folder, "curve");
    table.addRace(["Slider to the curves", rows, rival.name], curvesMs, { ...bench.peer("peers.py", "curve"), ms });
  }
  return page;
}

/** @type {Part} */
export async function paper(bench, table) {
  const page = await raceSlider(bench, table, PAPER_ROWS);
  table.addRace(["CV search", PAPER_ROWS, "statsmodels"], await timeWork(page, bench.folder, "search", 3), bench.peer("peers.py", "search"));
  const rival = await bench.startRival("bootstrap");
  let seed = 1;
  const { ourMs, ms } = await inTurns(async () => ({ ourMs: await timeBootstrap(page, (seed += 1)), ms: await rival.time() }));
  rival.stop();
  await saveAnswer(page, bench.folder, "draw");
  await page.close();
  table.addRace(["Bootstrap, 1,000 draws", PAPER_ROWS, rival.name], ourMs, { ...bench.peer("peers.R", "bootstrap"), ms });
}

/** @type {Part} */
export async function large(bench, table) {
  await (await raceSlider(bench, table, 100_000)).close();
  const dragged = await raceSlider(bench, table, MILLION);
  table.remarks.push(`With a million rows, the worker's memory is ${shown((await workerMemory(dragged)) / 1e6)} MB.`);
  await dragged.close();

  const times = [];
  while (times.length < 3) {
    const page = await bench.openPage(FILES, findFiles);
    times.push((await durations(page, "curves"))[0]);
    await saveAnswer(page, bench.folder, "fit");
    await page.close();
  }
  table.addRace(["From dropping the files to the curves", MILLION, "R read.csv and glm"], median(times), bench.peer("peers.R", "read-and-fit"));
}
