import assert from "node:assert/strict";
import { DIABETES, assertAgrees, assertShows, command, expected, file, numberIn, rowsOf } from "./expected.js";
import { assertDrawn, assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const { groups } = expected("diabetes");
const LINEAR = [...DIABETES, "--basis", "linear"];
const NAMES = ["Cases", "Controls"];

async function startOn(app, tab) {
  await app.startLinear();
  await app.tab(tab);
}

test("Model: tests, sizes and bases agree with R, and a click applies a basis", async (app) => {
  await startOn(app, "Model");
  const { diabetes: glm } = expected("logistic");
  const [tests, [linear, quadratic]] = [await app.table("Do the groups differ?"), await app.table("which basis?")];
  [glm.likelihood_ratio, glm.wald].forEach((value, row) => assertShows(tests[row].Statistic, value));
  assertShows((await app.table("tilt of"))[1].Estimate, glm.beta[0][0]);
  assertShows((await app.table("What pooling gains"))[0]["Effective size"], groups[0].effective_n);
  assertShows(linear.AIC, glm.aic);
  assertShows(linear.BIC, glm.bic);
  assertDrawn(await app.plots(app.card("density ratio")), 3);
  await app.press("Use", app.page.getByRole("row", { name: /^Quadratic/ }));
  const { terms, tilts, aic } = command("fit", ...DIABETES, "--basis", "quadratic");
  assertShows(quadratic.AIC, aic);
  assertAgrees(await app.json(), { terms, tilts });
  assert.equal((await app.table("tilt of")).length, 7);
});

test("Model: terms can be chosen one by one", async (app) => {
  await startOn(app, "Model");
  const bases = app.card("which basis?");
  await bases.getByText("Choose terms one by one").first().click();
  const term = bases.getByRole("checkbox", { name: /^log.*weight/ });
  await app.after(term.check());
  // The term brings a card above this one, which must not fold the list or take its focus.
  assert.ok(await term.evaluate((box) => box === document.activeElement));
  assertAgrees((await app.json()).likelihood_ratio, command("fit", ...DIABETES, "--terms", "age,height,weight,log(weight)").likelihood_ratio);
});

test("Fit: every measure agrees with NumPy", async (app) => {
  await startOn(app, "Fit");
  const rows = await app.table("Measures of fit");
  groups.forEach(({ n, goodness_of_fit: fit }, group) =>
    [fit.inside, n, fit.r2_alpha_k, fit.r2_3, fit.r2_3_median, fit.r2_3_mean_square].forEach((value, row) => assertShows(rows[row][NAMES[group]], value)),
  );
  assertDrawn([...(await app.plots(app.card("Model fit"))), ...(await app.plots(app.card("One variable at a time")))], 5);
});

test("Groups: a pooled density has mass 1, and contours follow the chosen pair", async (app) => {
  await startOn(app, "Groups");
  assertDrawn(await app.plots(), 8);
  const ages = rowsOf(DIABETES[0]).map(([age]) => age).sort((a, b) => a - b);
  assertShows((await app.table("Each group's quantiles"))[1].Median, ages[ages.length / 2]);
  await app.choose("Across", "age");
  assertDrawn(await app.plots(app.card("Joint density of age and weight")), 2);
  await app.press("Save, copy or embed", app.card("Density of height"));
  await app.dialog.getByText("The plot's numbers: Cases").click();
  const lines = String(await app.download("Download as CSV")).split("\n").filter((line) => line.startsWith("Pooled ĝ,"));
  const curve = lines.map((line) => line.split(",").slice(1).map(Number));
  const mass = curve.slice(1).reduce((sum, [x, y], before) => sum + ((x - curve[before][0]) * (y + curve[before][1])) / 2, 0);
  assert.ok(Math.abs(mass - 1) < 0.01, `the mass is ${mass}`);
});

test("Curves: every estimator with held-out errors, residuals and a heat map", async (app) => {
  await startOn(app, "Curves");
  const rows = await app.table("Errors");
  const estimators = command("fit", ...LINEAR).groups.flatMap((group) => Object.values(group.regression));
  assert.ok(rows.length >= 14 && rows.length === estimators.length);
  rows.forEach((row, index) => {
    Object.entries({ MSE: "mse", MAE: "mae", "R²1": "r2_1", "R²2": "r2_2" }).forEach(([heading, key]) => assertShows(row[heading], estimators[index][key]));
    assert.ok(numberIn(row["Held-out MSE"]) > numberIn(row.MSE), row.Estimator);
  });
  assert.deepEqual(rows.slice(5, 7).map((row) => row.Estimator), ["GAM, additive", "GAM, tensor"]);
  assertDrawn(await app.plots(app.card("Residuals")), 4);
  const surface = app.card("by height and age");
  const maps = await app.plots(surface);
  assert.ok(maps.every((map) => map.coloured > 0.15), "a heat map is not filled");
  await app.choose("Estimator", "GAM, tensor", surface);
  assertDrawn([...maps, ...(await app.plots(surface))], 4);
});

test("Compare: a cut-off follows a drag, and a prevalence gives the population", async (app) => {
  await startOn(app, "Compare");
  assertDrawn(await app.plots(), 8);
  const [cases, controls] = DIABETES.map((file) => rowsOf(file).map((row) => row[2]));
  const wins = cases.reduce((sum, own) => sum + controls.reduce((beaten, other) => beaten + (1 + Math.sign(own - other)) / 2, 0), 0);
  assertShows((await app.table("A cut-off on weight"))[0].Direct, wins / cases.length / controls.length);

  const card = app.card("A cut-off on weight");
  const plot = card.getByRole("img").first();
  await plot.scrollIntoViewIfNeeded();
  const [before, { x, y, width, height }] = [await app.plots(card), await plot.boundingBox()];
  await app.page.mouse.move(x + 0.3 * width, y + height / 2);
  await app.page.mouse.down();
  await app.after(app.page.mouse.move(x + 0.6 * width, y + height / 2, { steps: 5 }));
  const cutoff = Number(/Positive: weight ≥ ([\d.]+?)\.? /.exec((await card.getByRole("table").last().innerText()).replace(/\s/g, " "))[1]);
  await app.page.mouse.up();
  await app.idle();
  assert.ok(cutoff > 110, `${cutoff}`);
  assert.ok((await app.plots(card)).every((drawn, place) => drawn.hash !== before[place].hash));
  const [sensitivity, falsePositives] = [cases, controls].map((weights) => weights.filter((weight) => weight >= cutoff).length / weights.length);
  assertShows((await app.table("A cut-off on weight"))[2].Direct, 100 * sensitivity);

  assert.equal(await app.card("The population").getByRole("img").count(), 0);
  await app.type(app.field("Prevalence"), "10%");
  assert.equal(await app.card("The population").getByRole("img").count(), 3);
  assertShows(/positive predictive value of ([\d.]+)%/.exec(await app.card("The population").textContent())[1], (100 * sensitivity) / (sensitivity + 9 * falsePositives));
  await app.press("Undo");
  await app.press("Undo");
  await assertText(card, /weight ≥ 90\.5/);
});

test("Curves: the selectors stand side by side, mark the sliders and can be used", async (app) => {
  await startOn(app, "Curves");
  await app.button("Run the searches").waitFor({ state: "detached" });
  await app.button("Plot it").waitFor({ state: "detached" });
  const rows = await app.table("choose the bandwidths");
  assert.equal(rows.length, 16);
  const chosen = command("fit", ...LINEAR, "--bandwidth", "cv").groups[0].bandwidth;
  for (const [selector, widths] of [["AMISE", groups[0].bandwidth], ["Leave-one-out CV", chosen]]) {
    const row = rows.find((row) => row.Selector === selector);
    ["age", "height", "weight"].forEach((variable, at) => assertShows(row[variable], widths[at]));
  }
  assertDrawn(await app.plots(app.card("Error against the bandwidth")), 3);
  assert.equal(await app.page.getByTitle(/^Leave-one-out CV: /).count(), 6);
  await app.press("Use", app.page.getByRole("row", { name: /^Cases Leave-one-out CV \d/ }));
  assertShows(await app.bandwidth("Cases", "age", "textbox").inputValue(), chosen[0]);
});

test("a bandwidth search shows progress, and can be cancelled and run again", async (app) => {
  // A simulation's Model tab starts no job, so no worker is at hand for the search.
  await app.open("#simulation/2/model");
  const before = await app.json();
  // The next worker never hears its task, so the search cannot end before the click on any machine.
  await app.page.evaluate(() => {
    const { tiltlabHost: host } = window;
    const start = host.startWorker;
    host.startWorker = () => Object.assign((host.startWorker = start)(), { postMessage() {} });
  });
  await Promise.all([app.page.waitForEvent("worker"), app.field("Chosen by").selectOption({ label: "Simplified cross-validation" })]);
  await app.page.getByRole("progressbar").waitFor();
  await app.page.getByRole("status").getByText("Bandwidth search: Simplified CV").waitFor();
  await app.press("Cancel");
  assert.equal(await app.field("Chosen by").inputValue(), "Rule of thumb (AMISE)");
  assertAgrees((await app.json()).groups, before.groups);
  await app.choose("Chosen by", "Simplified cross-validation");
  (await app.json()).groups.forEach(({ criteria }, group) => assert.ok(criteria.cv_simplified < before.groups[group].criteria.cv_simplified));
});

test("Groups: typed bounds give each group's probability", async (app) => {
  await startOn(app, "Groups");
  assert.ok((await app.table("Joint probabilities")).length >= 6);
  const [bounds, box] = ["age <= 40, 170 < height <= 180", app.page.getByRole("textbox", { name: "Bounds" })];
  await box.fill(bounds);
  await app.after(box.press("Enter"));
  const [rows, { model }] = [await app.table("Joint probabilities"), command("fit", ...LINEAR, "--box", bounds).probabilities[0]];
  DIABETES.map(rowsOf).forEach((data, group) => {
    assertShows(rows[group].Empirical, data.filter(([age, height]) => age <= 40 && height > 170 && height <= 180).length / data.length);
    assertShows(rows[group].Model, model[group]);
  });
  await app.type(box, "shoe <= 40");
  await app.page.getByRole("main").getByText("“shoe <= 40” is not a condition").waitFor();
});

test("Curves: predictions page and sort", async (app) => {
  await startOn(app, "Curves");
  const [card, table] = [app.card("Predicted weight"), () => app.table("Predicted weight")];
  const first = await table();
  assertShows(first[0].Integral, groups[0].regression.integral.fitted.values[0]);
  assertShows(first[0]["GAM, additive"], expected("gam")[0].fitted[0]);
  await app.press("Next", card);
  assert.equal(numberIn((await table())[0].Row), first.length + 1);
  const weights = DIABETES.flatMap(rowsOf).map((row) => row[2]).sort((a, b) => a - b);
  for (const sorted of [weights, weights.toReversed()]) {
    await app.press("Observed weight", card);
    assert.deepEqual((await table()).map((row) => numberIn(row["Observed weight"])), sorted.slice(0, first.length));
  }
});

test("Curves: predictions at typed values and at a file's rows, with extrapolation marked", async (app) => {
  await startOn(app, "Curves");
  const [card, [age, height]] = [app.card("Predicted weight"), rowsOf(DIABETES[0])[0]];
  const [fitted] = groups[0].regression.integral.fitted.values;
  await app.choose("Predict at", "Typed values");
  await app.type(card.getByRole("textbox", { name: "age" }), String(age));
  await app.type(card.getByRole("textbox", { name: "height" }), String(height));
  assertShows((await app.table("Predicted weight"))[0].Integral, fitted);
  await app.choose("Predict at", "A file of new rows");
  await app.after(card.locator("[type=file]").setInputFiles(file("new.csv", `Height,Age\n${height},${age}\n260,140\n`)));
  const rows = await app.table("Predicted weight");
  assertShows(rows[0].Integral, fitted);
  assert.deepEqual(rows.map((row) => row["Extrapolated for"]), ["", "", "Cases", "Controls"]);
  const [beside] = await app.table("The groups at the same covariates");
  assert.ok(Math.abs(numberIn(beside.Cases) - numberIn(beside.Controls) - numberIn(beside["Cases − Controls"])) < 0.16);
});

test("one variable gives everything but regression", async (app) => {
  await app.start();
  await app.expose("weight", "age", "height");
  assertAgrees(await app.json(), expected("fits")[0].document);
  await app.eachTab(async () => assert.doesNotMatch(await app.results.textContent(), /NaN|^$|residuals/));
  await app.tab("Groups");
  assertDrawn(await app.plots(), 2);
});
