// Real studies, from a file to odds ratios. The expected values are R's, or those of a table's closed form.

import assert from "node:assert/strict";
import { assertAgrees, assertShows, csv, dataFile, file, textOf } from "./expected.js";
import { assertDrawn, assertText, chromiumTests } from "./page.js";
import { xlsx } from "./workbook.js";

const test = chromiumTests();
const SURVEY = dataFile("health_survey");

/** `wanted` has a β and its standard error for some terms. */
async function assertBetas(app, wanted) {
  const { terms, tilts: [{ beta, beta_se: errors }] } = await app.json();
  const found = Object.fromEntries(terms.map((term, at) => [term, [beta[at], errors[at]]]));
  assertAgrees(found, wanted, () => 2e-6);
}

const oddsRatio = async (app, comparison) => (await app.table(/^Odds ratios$/)).find((row) => row.Comparison === comparison);

async function paste(app, text) {
  await app.open();
  await app.press("paste cells");
  await app.dialog.getByRole("textbox").fill(text);
  await app.press(/^Use as cases/);
}

test("a survey is set up, shows no finding until accepted, and then gives glm's and svyglm's numbers", async (app) => {
  await app.open();
  await app.upload("Cases", SURVEY);
  await app.press(/^Group by diabetes/);
  assert.deepEqual([await app.page.getByRole("tab").count(), await app.results.getByRole("img").count()], [0, 0]);
  await assertText(app.card("Columns"), /ever_smoked.*loses 5 rows.*Looks like sampling weights/s);
  for (const name of ["education", "ever_smoked"]) await app.choose(`Role of ${name}`, "Not used");
  await app.press("Details of ethnicity");
  await app.choose("Baseline of ethnicity", "White");
  await app.press("Each row is one independent subject");
  await app.press("Accept");
  await app.useLinearTilt();
  await assertBetas(app, { "sex=male": [0.2197297, 0.1272721], "ethnicity=Black": [0.5785304, 0.1123688], weight: [0.02868533, 0.002238689] });
  assertDrawn(await app.plots(), 5);
  await app.tab("Data");
  await app.press("Take back", app.card("Your answers"));
  await app.press(/^Use the sampling weights/);
  await app.tab("Overview");
  await assertBetas(app, { "sex=male": [0.2740226, 0.145317], "ethnicity=Black": [0.6622074, 0.1154368], age: [0.0630855, 0.006026409] });

  const allLevels = await app.plots(app.card("Mean weight"));
  await app.choose("At level", "sex = male");
  assert.notDeepEqual(await app.plots(app.card(/Mean weight.*sex male/)), allLevels);
  await app.tab("Model");
  await app.results.getByText("Per 10 units, or per SD").first().click();
  await app.type(app.field("Step for age"), "10");
  assertShows((await oddsRatio(app, "per 10")).Adjusted, Math.exp(0.630855));
  await app.tab("Groups");
  assertShows((await app.table("From rows read to rows used")).at(-1).All, 4923);
});

test("a workbook of 200 columns leads to a forest plot", async (app) => {
  const [header, ...lines] = textOf(SURVEY).trim().split("\n").slice(0, 601).map((line) => line.split(",").slice(0, 2));
  const extra = Array.from({ length: 198 }, (_, column) => `q${column + 1}`);
  const answers = (row) => extra.map((_, column) => ((row + 3) * (column + 7) * 2654435761) % 1009);
  await app.open();
  await app.upload("Cases", file("wide.xlsx", xlsx([[header[0], ...extra, header[1]], ...lines.map(([status, sex], row) => [status, ...answers(row), sex])])));
  await app.press(/^Group by diabetes/);
  await assertText(app.card("Columns").getByRole("status"), /of 200 columns/);
  await app.field("Search the columns").fill("sex");
  await app.choose("Role of sex", "Adjustment");
  await app.press("Accept");
  const count = (status, sex) => lines.filter((line) => line[0] === status && line[1] === sex).length;
  const ratio = (count("yes", "male") * count("no", "female")) / (count("yes", "female") * count("no", "male"));
  assertShows((await oddsRatio(app, "male"))["Odds ratio"], ratio);
  assertDrawn(await app.plots(app.card(/^Odds ratios$/)), 1);
  await assertText(app.card(/^Odds ratios$/).locator("figcaption"), /sex: male vs female/);
});

test("a textbook's table of cases and controls can be pasted", async (app) => {
  await paste(app, csv(["alcohol", "ncases", "ncontrols"], [["0-39", 29, 386], ["40-79", 75, 280], ["120+", 45, 22], ["80-119", 51, 87]], "\t"));
  await app.press("It is a table of cases and controls");
  await app.press("Accept");
  const rows = await app.table(/^Odds ratios$/);
  assert.deepEqual(rows.map((row) => row.Comparison), ["0-39", "40-79", "80-119", "120+"]);
  assertShows(rows[3]["Odds ratio"], (45 * 386) / (22 * 29));
});

test("matched sets give clogit's numbers, and are asked about when the design leaves them out", async (app) => {
  await app.open("#example/matched");
  await assertBetas(app, { "ever_smoked=yes": [0.0677381, 0.1527291], weight: [0.03683642, 0.004665471] });
  await app.tab("Data");
  await app.choose("Design", "Independent subjects");
  await assertText(app.page.getByRole("region", { name: "Questions" }), /“set” looks like matched sets/);
});

test("codes are asked about, and an empty cell is answered by Firth's penalty in one click", async (app) => {
  const cells = [["case", 1, 10], ["control", 1, 40], ["case", 2, 12], ["control", 2, 20], ["case", 3, 6]];
  await paste(app, csv(["status", "region"], cells.flatMap(([status, region, rows]) => Array(rows).fill([status, region]))));
  await app.press(/^Group by status/);
  await app.press("Codes of categories");
  await app.press("Accept");
  await assertText(app.alert, /no row in control where “region” is “3”/);
  await app.press("Use Firth's penalty");
  assertShows((await oddsRatio(app, "3"))["Odds ratio"], (6.5 * 40.5) / (0.5 * 10.5));
});

test("a new column can be computed and given a role, and a mistake in it loses nothing", async (app) => {
  await app.start();
  await app.tab("Data");
  await app.type(app.field("Add a new column"), "bmi = weight / hight");
  await assertText(app.alert, /“hight”/);
  await app.type(app.field("Add a new column"), "bmi = weight / (height / 100)^2");
  await app.choose("Role of bmi", "Response");
  assert.deepEqual((await app.json()).variables, ["age", "height", "weight", "bmi"]);
});

test("rows of names can be combined by hand", async (app) => {
  await paste(app, "status,at,at\nof,visit,home\ncase,1.5,2\ncase,2.5,7\ncontrol,1,3\ncontrol,3,4");
  await app.press("See all its columns");
  await app.field("Role of home").waitFor();
  await app.type(app.field("Lines above the table"), "0");
  await app.type(app.field("Rows of names to combine"), "1");
  await app.type(app.field("Rows to skip below the names"), "1");
  await app.field("Role of at (2)").waitFor();
  await app.type(app.field("Rows to skip below the names"), "0");
  await app.type(app.field("Rows of names to combine"), "2");
  await app.field("Role of at home").waitFor();
});

test("on the growth data the summary holds the true difference, and the linear tilt's fault is named", async (app) => {
  await app.open("#simulation/6");
  const summary = app.card("Summary");
  await assertText(summary, /splines, since x is not linear/);
  await app.press("See the paper's linear tilt");
  await assertText(summary, /x is not linear\. Use splines/);
  await summary.getByText(/95% interval/).waitFor();
  const [, low, high] = /lower \(95% interval ([\d.]+) to ([\d.]+)\)/.exec(await summary.textContent());
  assert.ok(Number(low) < 5 && 5 < Number(high), `${low} to ${high}`);
  await app.tab("Compare");
  await app.card("Difference in mean").getByText(/disagree.*Trust the direct one/).waitFor();
  await app.press("Use splines");
  assert.doesNotMatch(await app.results.textContent(), /Use splines/);
});
