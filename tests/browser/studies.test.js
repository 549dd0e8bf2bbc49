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

async function paste(app, text) {
  await app.open();
  await app.press("paste cells");
  await app.dialog.getByRole("textbox").fill(text);
  await app.press(/^Use as the whole/);
}

test("a survey is set up, shows no finding until accepted, and then gives glm's and svyglm's numbers", async (app) => {
  await app.open();
  await app.upload("Cases", SURVEY);
  await app.press(/^diabetes \(/);
  assert.deepEqual([await app.page.getByRole("tab").count(), await app.results.getByRole("img").count()], [0, 0]);
  assert.equal(await app.results.getByRole("checkbox", { checked: true }).count(), 0);
  await app.setUp("weight", "age", "height", "sex", "ethnicity");
  await assertText(app.card("Set up the study"), /ever_smoked.*would lose 5 subjects/s);
  await app.press(/^More: design/);
  await app.press("Details of ethnicity");
  await app.choose("Reference level of ethnicity", "White");
  await app.press("Each row is one independent subject");
  await app.press("Show results");
  await app.useLinearTilt();
  await assertBetas(app, { "sex=male": [0.2197297, 0.1272721], "ethnicity=Black": [0.5785304, 0.1123688], weight: [0.02868533, 0.002238689] });
  assertDrawn(await app.plots(), 5);
  await app.tab("Data");
  await app.press("Undo this answer", app.card("Your answers"));
  await app.press(/^Use the sampling weights/);
  await app.tab("Overview");
  await assertBetas(app, { "sex=male": [0.2740226, 0.145317], "ethnicity=Black": [0.6622074, 0.1154368], age: [0.0630855, 0.006026409] });

  const allLevels = await app.plots(app.card("Mean weight"));
  await app.choose("At level", "sex = male");
  assert.notDeepEqual(await app.plots(app.card(/Mean weight.*sex male/)), allLevels);
  await app.tab("Model");
  await app.results.getByText("Give the odds ratios for another step, or per SD").first().click();
  await app.type(app.field("Step for age"), "5");
  assertShows((await app.table(/^Odds ratios$/)).find((row) => row.Comparison === "per 5 units")["Adjusted OR"], Math.exp(5 * 0.0630855));
  await app.tab("Groups");
  assertShows((await app.table("Subjects read, excluded and analysed")).at(-1).All, 4923);
});

test("a workbook of 200 columns leads to a forest plot", async (app) => {
  const [header, ...lines] = textOf(SURVEY).trim().split("\n").slice(0, 601).map((line) => line.split(",").slice(0, 2));
  const extra = Array.from({ length: 198 }, (_, column) => `q${column + 1}`);
  const answers = (row) => extra.map((_, column) => ((row + 3) * (column + 7) * 2654435761) % 101);
  await app.open();
  await app.upload("Cases", file("wide.xlsx", xlsx([[header[0], ...extra, header[1]], ...lines.map(([status, sex], row) => [status, ...answers(row), sex])])));
  await app.press(/^diabetes \(/);
  await app.setUp("sex");
  await app.press("Show results");
  const count = (status, sex) => lines.filter((line) => line[0] === status && line[1] === sex).length;
  const ratio = (count("yes", "male") * count("no", "female")) / (count("yes", "female") * count("no", "male"));
  assertShows((await app.table("Odds ratios for sex"))[1]["Odds ratio"], ratio);
  assertDrawn(await app.plots(app.card("Odds ratios for sex")), 1);
  await assertText(app.card("Odds ratios for sex").locator("figcaption"), /sex: male vs female/);
});

test("a textbook's table of cases and controls can be pasted", async (app) => {
  await paste(app, csv(["alcohol", "ncases", "ncontrols"], [["0-39", 29, 386], ["40-79", 75, 280], ["120+", 45, 22], ["80-119", 51, 87]], "\t"));
  const rows = await app.table("Odds ratios for alcohol");
  assert.deepEqual(rows.map((row) => row.alcohol), ["0-39", "40-79", "80-119", "120+", "Trend, per level"]);
  assertShows(rows[3]["Odds ratio"], (45 * 386) / (22 * 29));
});

test("a 2×2 table runs as a book prints it, with its exact interval", async (app) => {
  await paste(app, "\tExposed\tUnexposed\tTotal\nCases\t96\t104\t200\nControls\t109\t666\t775\nTotal\t205\t770\t975");
  await assertText(app.card("Summary"), /Exposed vs Unexposed is 5\.64 \(95% CI 4\.00 to 7\.95\)/);
  await assertText(app.card("Odds ratios for Exposure"), /exact odds ratio is 5\.63 \(95% CI 3\.94 to 8\.06\)/);
});

test("the oesophageal study opens on its Table 2, and one menu gives its strata", async (app) => {
  await app.open("#example/oesophageal-cancer");
  assert.deepEqual((await app.table("Odds ratios for alcohol")).map((row) => row["Adjusted OR"]), ["1.00", "4.20", "7.25", "36.7", "2.92"]);
  await app.choose("By stratum of", "age");
  assert.equal((await app.table("Odds ratios for alcohol by age")).length, 24);
  assertDrawn(await app.plots(app.card("Does the answer hold?")), 1);
  assert.equal((await app.json()).exposures[0].strata.levels.length, 6);
});

test("a measurement becomes the controls' quartile groups in one click", async (app) => {
  await app.start();
  await app.press("Odds ratios by quartile");
  const rows = await app.table("Odds ratios for weight quartile");
  assert.ok(rows.length === 5 && rows.slice(0, 4).every((row) => /\(2[45]\.\d%\)/.test(row.Controls)), JSON.stringify(rows));
});

test("an outbreak's exposures sort, and the suspect with an empty cell keeps its counts", async (app) => {
  const cells = [["yes", "yes", "yes", 9], ["yes", "no", "yes", 5], ["no", "yes", "yes", 2], ["no", "yes", "no", 4], ["no", "no", "no", 8]];
  await paste(app, csv(["ill", "ham", "cream"], cells.flatMap((cell) => Array(cell[3]).fill(cell.slice(0, 3)))));
  await app.press(/^ill \(/);
  await app.results.locator("summary", { hasText: "Several exposures" }).click();
  for (const name of ["ham", "cream"]) await app.tick(`${name} as an exposure`);
  await app.press("Show results");
  await app.press(/^Odds ratio/, app.card("The exposures"));
  const [first, second] = await app.table("The exposures");
  assert.deepEqual([first.Exposure, first.Cases, second.Exposure], ["cream", "14 (100.0%)", "ham"]);
  assert.match(first["95% CI"], /^\d+\.\d+ to ∞$/);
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
  await app.press(/^status \(/);
  await app.press("Codes of categories");
  assert.equal((await app.table("Odds ratios for region"))[2]["Odds ratio"], "∞");
  await app.press("Use Firth's penalty");
  assertShows((await app.table("Odds ratios for region"))[2]["Odds ratio"], (6.5 * 40.5) / (0.5 * 10.5));
});

test("a new column can be computed and made the exposure, and a mistake in it loses nothing", async (app) => {
  await app.start();
  await app.tab("Data");
  await app.type(app.field("Add a new column"), "bmi = weight / hight");
  await assertText(app.alert, /“hight”/);
  await app.type(app.field("Add a new column"), "bmi = weight / (height / 100)^2");
  await app.choose("Exposure", "bmi");
  assert.deepEqual((await app.json()).variables, ["age", "height", "bmi"]);
});

test("rows of names can be combined by hand", async (app) => {
  await paste(app, "status,at,at\nof,visit,home\ncase,1.5,2\ncase,2.5,7\ncontrol,1,3\ncontrol,3,4");
  await app.press("Another column");
  await app.press(/^More: design/);
  await app.button("Details of home").waitFor();
  await app.type(app.field("Lines above the table"), "0");
  await app.type(app.field("Rows of names to combine"), "1");
  await app.type(app.field("Rows to skip below the names"), "1");
  await app.button("Details of at (2)").waitFor();
  await app.type(app.field("Rows to skip below the names"), "0");
  await app.type(app.field("Rows of names to combine"), "2");
  await app.button("Details of at home").waitFor();
});

test("on the growth data the summary holds the true difference, and the linear tilt's fault is named", async (app) => {
  await app.open("#simulation/6");
  const summary = app.card("Summary");
  await assertText(summary, /splines, which fit better \(p < 0\.001\), mainly for x/);
  await app.press("Use the paper's tilt");
  await assertText(summary, /x is not linear\. Use splines/);
  await summary.getByText(/lower \(difference/).waitFor();
  const [, low, high] = /lower \(difference −[\d.]+, 95% CI −([\d.]+) to −([\d.]+)\)/.exec(await summary.textContent());
  assert.ok(Number(high) < 5 && 5 < Number(low), `−${low} to −${high}`);
  await app.tab("Compare");
  await app.card("Difference in mean").getByText(/disagree.*Trust the direct one/).waitFor();
  await app.press("Use splines");
  assert.doesNotMatch(await app.results.textContent(), /Use splines/);
});
