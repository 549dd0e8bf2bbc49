import assert from "node:assert/strict";
import { DIABETES, assertAgrees, assertShows, command, csv, dataFile, expected, file, fixture, rowsOf, textOf } from "./expected.js";
import { assertDiabetesDocument, assertDiabetesShown, assertSliderWorks } from "./main-job.js";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const HEADER = ["age", "height", "weight"];
const [CASES, CONTROLS] = DIABETES.map(rowsOf);
const sizes = async (app) => (await app.json()).groups.map((group) => [group.name, group.n]);

test("one file gives three groups, with a chosen reference and filter", async (app) => {
  await app.open();
  await app.upload("Cases", dataFile("self_reported"));
  await app.press(/^status \(/);
  await app.setUp("weight_lb", "age", "height_in");
  await app.press("Show results");
  await app.useLinearTilt();
  assertAgrees((await app.json()).tilts.map((tilt) => tilt.beta), expected("logistic").survey.beta, () => 1e-5);
  await app.tab("Data");
  await app.chooseControls("prediabetes");
  await app.type(app.field("Include only"), "sex = Male");
  const { tilts, groups } = command("fit", dataFile("self_reported"), "--group", "status", "--reference", "prediabetes", "--vars", "age,height_in,weight_lb", "--keep", "sex = Male", "--basis", "linear");
  assertAgrees(await app.json(), { tilts, groups });
  await app.results.getByText("Rename the groups").first().click();
  await app.type(app.field("Call “neither”"), "Healthy");
  const men = textOf(dataFile("self_reported")).match(/^neither,Male(,[\d.]+){3}$/gm).length;
  await app.tab("Groups");
  assertShows((await app.table("Subjects read, excluded and analysed")).at(-1).Healthy, men);
});

test("several case files are several groups", async (app) => {
  const part = (name, from, to) => file(name, csv(HEADER, CASES.slice(from, to)));
  await app.start([[part("early.csv", 0, 100), part("middle.csv", 100, 250)], DIABETES[1]]);
  await app.upload("Add a group", part("late.csv", 250));
  assert.deepEqual((await sizes(app)).map(([, rows]) => rows), [100, 150, 146, 1854]);
  await app.press("Remove middle.csv");
  assert.deepEqual((await sizes(app)).map(([, rows]) => rows), [100, 146, 1854]);
});

test("rows with a missing value are left out and counted", async (app) => {
  await app.start([file("gaps.csv", csv(HEADER, [[50, "NA", 80], [60, 170, ""], ...CASES])), DIABETES[1]]);
  await app.page.getByText("2 more left out for a missing value").waitFor();
  await assertDiabetesShown(app);
});

test("a bad file names its cause, and leaves the earlier data and results", async (app) => {
  await app.start();
  const before = await app.json();
  for (const [bad, cause] of [
    [file("paper.csv", "%PDF-1.7\n\0\0"), /paper.csv.*PDF/],
    [file("nothing.csv", ""), /nothing.csv.*empty/],
    [file("words.csv", "a,b\nx,y\nz,w\n"), /words.csv/],
    [file("other.csv", "p,q\n1,2\n3,5\n4,4\n"), /other.csv/],
    [file("apart.csv", csv(HEADER, CASES.map(([age, ...rest]) => [age + 100, ...rest]))), /age.*separat|separat.*age/],
  ]) {
    await app.upload("Cases", bad);
    await assertText(app.alert, cause);
    await assertDiabetesShown(app);
    await app.press("Dismiss");
  }
  assert.deepEqual(await app.json(), before);
  await assertSliderWorks(app);
});

test("a wrong table is held back, and starting afresh with it sets the analysis aside", async (app) => {
  await app.start();
  await app.upload("Cases", dataFile("penguins"));
  await assertText(app.alert, /penguins.csv.*still on show/);
  await assertDiabetesShown(app);
  await app.press("Start afresh with penguins.csv");
  await app.button(/^species \(/).waitFor();
  await app.press("Return to it");
  await assertDiabetesShown(app);
});

test("a corrected copy keeps its missing codes", async (app) => {
  await app.start();
  await app.tab("Data");
  await app.type(app.page.getByRole("textbox", { name: "Codes for missing values" }).first(), "57");
  await app.upload("Cases", file("corrected.csv", csv(HEADER, CASES.slice(1))));
  await app.page.getByText("corrected.csv is read with your earlier choices: missing = 57.").waitFor();
  await app.tab("Groups");
  assertShows((await app.table("Subjects read, excluded and analysed")).find((row) => /missing/i.test(row.Step)).Cases, CASES.slice(1).filter((row) => row.includes(57)).length);
});

test("both files can be replaced by ones with other columns", async (app) => {
  await app.start();
  await app.type(app.bandwidth("Cases", "age", "textbox"), "9");
  await app.expose("height");
  await app.load([CASES, CONTROLS].map((rows, group) => file(`new${group}.csv`, csv(["years", "cm", "kg"], rows))));
  assert.equal(await app.alert.count(), 0);
  await app.useLinearTilt();
  assertAgrees(await app.json(), { ...expected("diabetes"), variables: ["years", "cm", "kg"] });
});

test("a file in another dialect gives the same result, and a guess can be changed", async (app) => {
  const rows = CASES.map((row) => row.toReversed().map((value) => String(value).replace(".", ",")));
  await app.start([file("export.txt", Buffer.from(`\uFEFFVisit 1\r\n\r\n${csv(HEADER.toReversed(), rows, ";")}`, "utf16le")), DIABETES[1]]);
  await app.page.getByText("Which is the exposure (the paper's response)?").waitFor();
  await app.press("weight");
  await app.useLinearTilt();
  const [age, height, weight] = expected("diabetes").tilts[0].beta;
  assertAgrees((await app.json()).tilts[0].beta, [height, age, weight]);
  await app.tab("Data");
  assert.equal(await app.field("Separator").inputValue(), "Semicolon");
  await app.type(app.page.getByRole("textbox", { name: "Codes for missing values" }).first(), "57");
  await app.tab("Groups");
  assertShows((await app.table("Subjects read, excluded and analysed")).find((row) => /missing/i.test(row.Step)).Cases, CASES.filter((row) => row.includes(57)).length);
});

for (const kind of ["xlsx", "xls", "ods"]) {
  test(`an ${kind} workbook is read from its sheet of numbers`, async (app) => {
    await app.start([fixture(`table/survey.${kind}`), file("controls.csv", "ratio\n0.5\n1\n1.5\n2\n3\n0.7\n")]);
    await app.tab("Data");
    assert.equal(await app.field("Sheet").inputValue(), "Data");
    assertShows((await app.table(`survey.${kind}`)).find((row) => row.Row === "Mean").ratio, (1.234 + 2.345 + 0.8) / 3);
    assert.deepEqual(await sizes(app), [["Cases", 3], ["Controls", 6]]);
  });
}

test("cells can be pasted into the dialog, or onto the page", { permissions: ["clipboard-read", "clipboard-write"] }, async (app) => {
  await app.open();
  await app.press("paste cells");
  await app.dialog.getByRole("textbox").evaluate((box, text) => (box.value = text), csv(HEADER, CASES, "\t"));
  await app.press(/^Use as the whole/);
  await app.page.evaluate((text) => navigator.clipboard.writeText(text), csv(HEADER, CONTROLS, "\t"));
  await app.page.getByRole("heading", { level: 2 }).click();
  await app.page.keyboard.press("ControlOrMeta+V");
  await app.press("Use as controls");
  await assertDiabetesShown(app);
});

test("columns match despite case and spaces, and the user pairs the rest", async (app) => {
  await app.start([DIABETES[0], file("controls.csv", csv([" AGE", "Height ", "mass"], CONTROLS))]);
  await app.press("Yes: “mass” is “weight”");
  assertDiabetesDocument(await app.json());
});

test("names that hold HTML stay text, on the page and in its exports", async (app) => {
  const [column, group, name] = ["<img src=x onerror=alert(1)>", "<marquee>a</marquee>", "<marquee>.csv"];
  const rows = [...CASES.slice(0, 60).map((row) => [group, ...row]), ...CONTROLS.slice(0, 60).map((row) => ["=1+1", ...row])];
  await app.open();
  await app.upload("Cases", file(name, csv(["arm", "a_b & 5%", column, "<script>"], rows)));
  await app.press(/^arm \(/);
  await app.press("=1+1");
  await app.card(`Mean <script> by ${column}`).waitFor();
  await app.eachTab(async (tab) => {
    assert.equal(await app.page.locator("img, marquee, main script").count(), 0, tab);
    assert.ok((await app.results.textContent()).includes(group), tab);
  });
  await app.tab("Overview");
  const report = String(await app.export("Report"));
  await app.press("Save, copy or embed", app.card("Mean <script>"));
  for (const markup of [report, String(await app.download("Download SVG"))]) {
    assert.doesNotMatch(markup, /<(img src=x|marquee|script)/);
    assert.match(markup, /&lt;marquee/);
  }
});
