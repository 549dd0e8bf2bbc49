// The check that every way of running the page must pass, once it has the diabetes files.

import assert from "node:assert/strict";
import { assertAgrees, assertShows, expected } from "./expected.js";
import { assertDrawn, assertText } from "./page.js";

const [DIFFERENCES] = expected("gaps");

/** The default answer, in which the tilt has splines. */
export async function assertDiabetesShown(app) {
  const summary = await app.card("Summary").textContent();
  assertShows(/weight is ([\d.]+) higher/.exec(summary)[1], DIFFERENCES.overall.direct);
  assert.match(summary, /splines, which fit better \(p < 0\.001\), mainly for age/);
  assert.deepEqual((await app.table("tilt of Cases")).map((row) => row.Term), ["α", "β weight"]);
  assertDrawn(await app.plots(), 6);
}

/** The default answer's JSON has glm's statistic and what splines add to it. */
export function assertDiabetesDocument({ likelihood_ratio: statistic }) {
  assertAgrees(statistic, expected("logistic").diabetes.likelihood_ratio + DIFFERENCES.curvature);
}

async function assertLinearTiltShown(app) {
  const { tilts: [tilt], groups } = expected("diabetes");
  const terms = await app.table("tilt of Cases");
  assert.deepEqual(terms.map((row) => row.Term), ["α", "β age", "β height", "β weight"]);
  [tilt.alpha, ...tilt.beta].forEach((value, index) => assertShows(terms[index].Estimate, value));
  [tilt.alpha_se, ...tilt.beta_se].forEach((value, index) => assertShows(terms[index].SE, value));
  await assertText(app.card("Model fit"), new RegExp(`${groups[0].n - groups[0].goodness_of_fit.inside} of 396 outside`));
  assertDrawn(await app.plots(), 4);
}

/** What the curves' plot says of them in words, which depends on the bandwidths and not on the layout. */
export const curvesText = (app) => app.card(/^Mean /).locator("figcaption").textContent();

export async function assertSliderWorks(app) {
  const look = async () => [await curvesText(app), await app.plots(app.card("Mean weight")), await app.plots(app.card("residuals"))];
  const before = await look();
  await app.after(app.bandwidth("Cases", "height").fill("160"));
  (await look()).forEach((part, index) => assert.notDeepEqual(part, before[index]));
}

export async function assertMainJob(app) {
  await assertDiabetesShown(app);
  assertDiabetesDocument(await app.json());
  await app.press("Use the paper's tilt");
  await assertLinearTiltShown(app);
  assertAgrees(await app.json(), expected("diabetes"));
  await assertSliderWorks(app);
}
