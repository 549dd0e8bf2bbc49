// Studies of continuous covariates and a response: the first result, the slider, and the sums and fits behind them.

import { drag, durations, findFiles, median, saveAnswer, timeBootstrap, timeWork, useAllColumns, workerMemory } from "./page.js";
import { shown } from "./tables.js";
import { inTurns } from "./turns.js";

/** @typedef {import("./bench.js").Bench} Bench */
/** @typedef {import("./bench.js").Rival} Rival */
/** @typedef {Awaited<ReturnType<typeof openStudy>>} Study */
/** @typedef {import("./tables.js").Tables} Tables */
/** @typedef {import("./run.js").Part} Part */

const PAPER_ROWS = 1691;
const MILLION = 1_000_000;
/** With more, the page asks what the columns are before it fits. */
const UNASKED_COVARIATES = 2;

/**
 * Drops the two files on a new page, and reads how long their first result took.
 * @param {Bench} bench
 */
async function firstResult(bench) {
  const page = await bench.openPage(["cases.csv", "controls.csv"], findFiles);
  return { page, curvesMs: (await durations(page, "curves"))[0], overviewMs: (await durations(page, "redraw"))[0] };
}

/**
 * Opens a study, and leaves its default bandwidths in the folder. The page stays open.
 * @param {Bench} bench
 * @param {number} rows
 * @param {number} covariates
 */
async function openStudy(bench, rows, covariates) {
  bench.makeData("measurements", rows, covariates);
  const { page, ...first } = await firstResult(bench);
  const needsSetUp = covariates > UNASKED_COVARIATES;
  if (needsSetUp) await useAllColumns(page, covariates);
  await saveAnswer(page, bench.folder, "bandwidths");
  return { page, rows, covariates, first: needsSetUp ? undefined : first };
}

/**
 * Drags a covariate's slider in turns with the rival, and adds the study to the table of sizes.
 * @param {Tables} tables
 * @param {Study} study
 * @param {Rival} rival
 */
async function raceSlider(tables, { page, rows, covariates, first }, rival) {
  // With more covariates, each move waits seconds for its residuals.
  const [warmUp, moves] = first ? [39, 15] : [1, 3];
  let { longestTask } = await drag(page, warmUp);
  const times = await inTurns(async () => {
    const slider = await drag(page, moves);
    longestTask = Math.max(longestTask, slider.longestTask);
    return { ...slider, peerMs: await rival.time() };
  });
  tables.addSize([covariates, rows], first, { ...times, longestTask }, await workerMemory(page));
  return times;
}

/**
 * Races the estimator and the slider. Returns the slider's times.
 * @param {Bench} bench
 * @param {Tables} tables
 * @param {Study} study
 * @param {Rival} rival
 */
async function raceIntegral(bench, tables, study, rival) {
  const [{ page, rows }, slider] = [study, await raceSlider(tables, study, rival)];
  const repeats = rows < 100_000 ? 11 : 3;
  const { firstMs, againMs, ms } = await inTurns(async () => ({
    firstMs: await timeWork(page, bench.folder, "first-integral", repeats),
    againMs: await timeWork(page, bench.folder, "integral", repeats),
    ms: await rival.time(),
  }));
  const verdict = { ...bench.peer("peers.py", "integral"), ms };
  tables.addRace(["Integral estimator, first", rows, rival.name], firstMs, verdict);
  tables.addRace(["Integral estimator, repeated", rows, rival.name], againMs, verdict);
  if (rows !== 10_000) tables.addRace(["Slider to drawn overview", rows, rival.name], slider.overviewMs, { ms: slider.peerMs });
  return slider;
}

/**
 * Opens a study of two covariates, and races it against a rival of its own.
 * @param {Bench} bench
 * @param {Tables} tables
 * @param {number} rows
 */
async function racedStudy(bench, tables, rows) {
  const [study, rival] = [await openStudy(bench, rows, 2), await bench.startRival()];
  await raceIntegral(bench, tables, study, rival);
  rival.stop();
  return study;
}

/** @type {Part} */
export async function paper(bench, tables) {
  const { page, rows } = await racedStudy(bench, tables, PAPER_ROWS);
  tables.addRace(["CV search", rows, "statsmodels"], await timeWork(page, bench.folder, "search", 3), bench.peer("peers.py", "search"));
  const rival = await bench.startRival("bootstrap");
  let seed = 1;
  const { ourMs, ms } = await inTurns(async () => ({ ourMs: await timeBootstrap(page, (seed += 1)), ms: await rival.time() }));
  rival.stop();
  await saveAnswer(page, bench.folder, "draw");
  await page.close();
  tables.addRace(["Bootstrap, 1,000 draws", rows, rival.name], ourMs, { ...bench.peer("peers.R", "bootstrap"), ms });
}

/** @type {Part} */
export async function moreRows(bench, tables) {
  await (await racedStudy(bench, tables, 10_000)).page.close();
  const { page, rows } = await racedStudy(bench, tables, 100_000);
  tables.addRace(["Fitting the tilt", rows, "R glm"], await timeWork(page, bench.folder, "fit", 7), bench.peer("peers.R", "fit"));
  tables.addRace(["Additive GAM", rows, "mgcv"], await timeWork(page, bench.folder, "gam", 5), bench.peer("peers.R", "gam"));
  const before = await workerMemory(page);
  await drag(page, 1000);
  const after = await workerMemory(page);
  tables.remarks.push(`Over 1,000 slider moves at 100,000 rows, worker memory went from ${shown(before / 1e6)} to ${shown(after / 1e6)} MB.`);
  await page.close();
}

/**
 * One drop's time varies too much, so there are three.
 * @param {Bench} bench
 * @param {Tables} tables
 */
async function raceFirstCurves(bench, tables) {
  const times = [];
  while (times.length < 3) {
    const { page, curvesMs } = await firstResult(bench);
    times.push(curvesMs);
    await saveAnswer(page, bench.folder, "fit");
    await page.close();
  }
  tables.addRace(["From dropping the files to the first curves", MILLION, "R read.csv and glm"], median(times), bench.peer("peers.R", "read-and-fit"));
}

/** @type {Part} */
export async function million(bench, tables) {
  // The peer with two covariates is the measure of them all.
  const [withTwo, rival] = [await openStudy(bench, MILLION, 2), await bench.startRival()];
  /**
   * @param {string} label
   * @param {Study} study
   * @param {"curve" | "published-curve"} work
   * @param {{ curvesMs: number, peerMs: number }} times
   */
  async function addCurves(label, { page }, work, { curvesMs, peerMs }) {
    await saveAnswer(page, bench.folder, work);
    tables.addRace([label, MILLION, "KDEpy, 2 covariates"], curvesMs, { ...bench.peer("peers.py", work), ms: peerMs });
  }

  await addCurves("Slider to curves, 2 covariates", withTwo, "curve", await raceIntegral(bench, tables, withTwo, rival));
  const response = await inTurns(async () => ({ ...(await drag(withTwo.page, 15, "y")), peerMs: await rival.time() }));
  await addCurves("The response's slider to curves, 2 covariates", withTwo, "published-curve", response);
  await withTwo.page.close();
  await raceFirstCurves(bench, tables);
  for (const covariates of [1, 3, 4, 5]) {
    const study = await openStudy(bench, MILLION, covariates);
    await addCurves(`Slider to curves, ${covariates} covariate${covariates === 1 ? "" : "s"}`, study, "curve", await raceSlider(tables, study, rival));
    await study.page.close();
  }
  rival.stop();
}
