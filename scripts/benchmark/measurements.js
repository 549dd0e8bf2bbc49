// Studies of continuous covariates and a response: the first result, the slider, and the sums and fits behind them.

import { drag, durations, idle, median, saveAnswer, timeBootstrap, timeWork, useAllColumns, workerMemory } from "./page.js";
import { shown } from "./tables.js";

/** @typedef {import("./bench.js").Bench} Bench */
/** @typedef {import("./tables.js").Tables} Tables */
/** @typedef {import("./run.js").Part} Part */

const PAPER_ROWS = 1691;
const MILLION = 1_000_000;
/** Between opening the page and dropping the files. */
const FINDING_FILES_MS = 2000;
/** With more, the page asks what the columns are before it fits. */
const UNASKED_COVARIATES = 2;

/**
 * Drops the two files on a new page, and reads how long their first result took.
 * @param {Bench} bench
 */
async function firstResult(bench) {
  const page = await bench.openPage(["cases.csv", "controls.csv"], FINDING_FILES_MS);
  return { page, curvesMs: (await durations(page, "curves"))[0], overviewMs: (await durations(page, "redraw"))[0] };
}

/**
 * Opens a study, drags its slider and puts it back. The page stays open.
 * @param {Bench} bench
 * @param {Tables} tables
 * @param {number} rows
 * @param {number} covariates
 */
async function openStudy(bench, tables, rows, covariates) {
  bench.makeData("measurements", rows, covariates);
  const { page, ...first } = await firstResult(bench);
  const needsSetUp = covariates > UNASKED_COVARIATES;
  if (needsSetUp) await useAllColumns(page, covariates);
  const slider = await drag(page, needsSetUp ? 7 : 39);
  const bytes = await workerMemory(page);
  tables.addSize([covariates, rows], needsSetUp ? undefined : first, slider, bytes);
  await page.getByRole("button", { name: "Reset x1" }).last().click();
  await idle(page);
  await saveAnswer(page, bench.folder, "bandwidths");
  return { page, rows, first, slider };
}

/**
 * Returns the peer's milliseconds.
 * @param {Bench} bench
 * @param {Tables} tables
 * @param {Awaited<ReturnType<typeof openStudy>>} study
 */
async function raceIntegral(bench, tables, { page, rows, slider }) {
  const repeats = rows < 100_000 ? 51 : 9;
  const [firstMs, againMs] = [await timeWork(page, bench.folder, "first-integral", repeats), await timeWork(page, bench.folder, "integral", repeats)];
  const [verdict, peer] = [bench.peer("peers.py", "integral"), rows === PAPER_ROWS ? "NumPy" : "KDEpy"];
  tables.addRace(["Integral estimator, first", rows, peer], firstMs, verdict);
  tables.addRace(["Integral estimator, repeated", rows, peer], againMs, verdict);
  if (rows !== 10_000) tables.addRace(["Slider to drawn overview", rows, peer], slider.overviewMs, { ms: verdict.ms });
  return verdict.ms;
}

/** @type {Part} */
export async function paper(bench, tables) {
  const study = await openStudy(bench, tables, PAPER_ROWS, 2);
  const { page, rows } = study;
  await raceIntegral(bench, tables, study);
  tables.addRace(["CV search", rows, "statsmodels"], await timeWork(page, bench.folder, "search", 3), bench.peer("peers.py", "search"));
  const times = [await timeBootstrap(page, 2), await timeBootstrap(page, 3), await timeBootstrap(page, 4)];
  await saveAnswer(page, bench.folder, "draw");
  await page.close();
  tables.addRace(["Bootstrap, 1,000 draws", rows, "1,000 glm fits"], median(times), bench.peer("peers.R", "bootstrap"));
}

/** @type {Part} */
export async function moreRows(bench, tables) {
  const smaller = await openStudy(bench, tables, 10_000, 2);
  await raceIntegral(bench, tables, smaller);
  await smaller.page.close();

  const study = await openStudy(bench, tables, 100_000, 2);
  const { page, rows } = study;
  await raceIntegral(bench, tables, study);
  tables.addRace(["Fitting the tilt", rows, "R glm"], await timeWork(page, bench.folder, "fit", 7), bench.peer("peers.R", "fit"));
  tables.addRace(["Additive GAM", rows, "mgcv"], await timeWork(page, bench.folder, "gam", 5), bench.peer("peers.R", "gam"));
  const before = await workerMemory(page);
  await drag(page, 1000);
  const after = await workerMemory(page);
  tables.remarks.push(`Over 1,000 slider moves at 100,000 rows, worker memory went from ${shown(before / 1e6)} to ${shown(after / 1e6)} MB.`);
  await page.close();
}

/**
 * One drop's time varies too much, so two more join it.
 * @param {Bench} bench
 * @param {Tables} tables
 * @param {number} firstMs
 */
async function raceFirstCurves(bench, tables, firstMs) {
  const times = [firstMs];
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
  let peerMs = NaN;
  // Two come first, since the peer's time with two is the measure of them all.
  for (const covariates of [2, 1, 3, 4, 5]) {
    const study = await openStudy(bench, tables, MILLION, covariates);
    await saveAnswer(study.page, bench.folder, "curve");
    if (covariates === 2) peerMs = await raceIntegral(bench, tables, study);
    await study.page.close();
    if (covariates === 2) await raceFirstCurves(bench, tables, study.first.curvesMs);
    const work = `Slider to curves, ${covariates} covariate${covariates === 1 ? "" : "s"}`;
    tables.addRace([work, MILLION, "KDEpy, 2 covariates"], study.slider.curvesMs, { ...bench.peer("peers.py", "curve"), ms: peerMs });
  }
}
