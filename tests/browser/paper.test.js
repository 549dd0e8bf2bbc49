// What goes into a paper: figures, the methods, the report and tables.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as nodeTest } from "node:test";
import axe from "axe-core";
import { DIABETES, assertAgrees, expected, file, textOf } from "./expected.js";
import { assertText, chromiumTests, inProfile } from "./page.js";
import { launchChromium } from "./site.js";

const test = chromiumTests();
const TAKE_AWAY = "Save, copy or embed";
const HAS_LATEX = !spawnSync("pdflatex", ["--version"]).error;
const HEIGHT_SLOPE = expected("diabetes").tilts[0].beta[1];

async function openFigure(app) {
  await app.start();
  await app.press(TAKE_AWAY, app.card("Mean weight"));
}

async function openTable(app, files) {
  await app.startLinear(files);
  await app.tab("Model");
  await app.press(TAKE_AWAY, app.results.locator("section.tilt"));
}

const tick = (app, label, on = true) => app.dialog.getByLabel(label).setChecked(on);

/** The browser's own decoding of a PNG file: its size, and the shares of its pixels that are coloured, dark or not opaque. */
function decode(app, png) {
  return app.page.evaluate(async (text) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    const share = (holds) => data.reduce((count, _, at) => count + (at % 4 === 0 && holds(at)), 0) / (data.length / 4);
    return {
      width: image.width,
      coloured: share((at) => data[at] !== data[at + 1] || data[at] !== data[at + 2]),
      dark: share((at) => data[at] < 100),
      clear: share((at) => data[at + 3] < 255),
    };
  }, png.toString("base64"));
}

test("a figure has the chosen width and resolution, in colour or in grey", async (app) => {
  await openFigure(app);
  await app.press("One column", app.dialog);
  await app.type(app.field("PNG dpi"), "300");
  await assertText(app.dialog, /85 × \d+ mm, with 8 pt text\. The PNG has 1,004 × /);
  assert.match(String(await app.download("Download SVG")), /^<svg width="85mm"/);
  const png = await app.download("Download PNG");
  // 85 mm at 300 dpi are 1,004 dots, and 300 dpi are 11,811 to the metre.
  const resolution = png.indexOf("pHYs") + 4;
  assert.deepEqual([png.readUInt32BE(resolution), png.readUInt32BE(resolution + 4), png[resolution + 8]], [11811, 11811, 1]);
  const inColour = await decode(app, png);
  assert.ok(inColour.width === 1004 && inColour.coloured > 0.005 && inColour.clear === 0, JSON.stringify(inColour));

  await tick(app, "Greyscale");
  const inGrey = await decode(app, await app.download("Download PNG"));
  assert.ok(inGrey.coloured === 0 && inGrey.dark > 0.005, JSON.stringify(inGrey));
  const svg = String(await app.download("Download SVG"));
  for (const part of [/<polygon/, /<circle/, /Cases/, /Controls/]) assert.match(svg, part);
});

test("the title and caption can be left out and copied, and the choices last", async (app) => {
  await openFigure(app);
  assert.match(String(await app.download("Download SVG")), /Mean weight.*A curve fades/s);
  await tick(app, "Title", false);
  await tick(app, "Caption", false);
  await app.press("Close");
  await app.press(TAKE_AWAY, app.card("Mean weight"));
  assert.doesNotMatch(String(await app.download("Download SVG")), /Mean weight|A curve fades/);
  assert.match(await app.copy("Copy the caption"), /^Mean weight.*\. A curve fades/);
});

test("a size that cannot be drawn is corrected or refused", async (app) => {
  await openFigure(app);
  const width = app.field("Width in mm");
  for (const [typed, kept] of [["-5", "60"], ["wide", "60"], ["NaN", "60"], ["88,5", "88.5"], ["1e9", "300"]]) {
    await app.type(width, typed);
    assert.equal(await width.inputValue(), kept);
  }
  await app.type(app.field("PNG dpi"), "1200");
  await app.press("Download PNG", app.dialog);
  await app.dialog.getByText("too large for the browser").waitFor();
});

test("the methods name the parts of the bootstrap that have run, and no others", async (app) => {
  await app.start();
  await app.press("Export");
  // The overview runs two of the four parts unasked, and the open dialog follows them.
  await app.until(async () => /overall differences, 95%.*The model was tested/.test(await app.dialog.locator(".methods").textContent()));
  const methods = await app.copy("Copy methods");
  assert.match(methods, /^We fitted .* Cases \(n = 396\) and Controls \(n = 1,854\).*odds ratios.*overlap weights.*bootstrap samples \(seed 1\)/);
  assert.doesNotMatch(methods, /\n|A simultaneous band|joint probabilities/);
  await app.dialog.getByText("Read it").click();
  assert.deepEqual((await app.copy("Copy its references")).match(/^\w+/gm), ["DeLong", "Li", "Qin", "Voulgaraki", "Wood"]);
  await assertText(app.dialog, /quoted for sh, bash and zsh/);
});

test("the report holds individuals' values only when asked, each time", async (app) => {
  const dots = (report) => report.match(/<circle/g).length;
  await app.start();
  await app.press("Export");
  await assertText(app.dialog, /It shows no single subject/);
  const plain = String(await app.download("Report", app.dialog));
  assert.deepEqual([...plain.matchAll(/<h2>([\w ]+)/g)].slice(0, 5).map((found) => found[1]), ["Summary", "Table 1", "Odds ratios", "Does the answer hold", "Methods"]);
  assert.ok(dots(plain) < 100 && !plain.includes("Observed weight"));

  await tick(app, "Include individuals' values");
  await assertText(app.dialog, /It also shows single subjects/);
  const whole = String(await app.download("Report", app.dialog));
  assert.ok(dots(whole) > 1000 && whole.includes("Observed weight"));
  await app.press("Close");
  await app.press("Export");
  assert.equal(await app.dialog.getByLabel("Include individuals' values").isChecked(), false);
});

test("a negative number is a number in every table for a spreadsheet", async (app) => {
  const heightRow = (text, separator) => text.split("\n").find((line) => line.startsWith("β height")).split(separator).slice(1);
  await openTable(app);
  const [estimate, , low, high] = heightRow(await app.copy("Copy for Excel"), "\t").map(Number);
  assertAgrees(estimate, HEIGHT_SLOPE);
  assert.ok(low < estimate && estimate < high && high < 0);
  assert.match(await app.copy("Copy for Word", "text/html"), /β height<\/td><td[^>]*>-0\.0\d+</);

  await tick(app, "Decimal commas");
  for (const [text, separator] of [[String(await app.download("Download CSV")), ";"], [await app.copy("Copy for Excel"), "\t"]]) {
    const [cell] = heightRow(text, separator);
    assert.match(cell, /^-0,\d+$/);
    assertAgrees(Number(cell.replace(",", ".")), HEIGHT_SLOPE);
  }
  assert.match(await app.copy("Copy for Word", "text/html"), /β height<\/td><td[^>]*>-0,0\d+</);
  await app.press("Close");
  const rows = String(await app.export("Rows as CSV"));
  assert.match(rows, /^\uFEFFgroup_number;group;row;age;height;weight;/);
  assert.doesNotMatch(rows, /\./);
});

test("every copy of the predictions has all their lines", async (app) => {
  await app.start();
  await app.tab("Curves");
  await app.press(TAKE_AWAY, app.card("Predicted weight"));
  const lines = (text, pattern) => text.match(pattern).length;
  assert.equal(lines(await app.copy("Copy for Excel"), /^\d+\t/gm), 396 + 1854);
  assert.equal(lines(await app.copy("Copy as Markdown"), /^\| \d/gm), 396 + 1854);
  assert.equal(lines(String(await app.download("Download CSV")), /^\d+,/gm), 396 + 1854);
});

test("a dialog that is opened before the bootstrap ends exports its bands", async (app) => {
  await app.start();
  await app.tab("Compare");
  await app.type(app.field("Bootstrap samples"), "300");
  const difference = app.card("Difference in mean weight");
  await app.button(TAKE_AWAY, difference).click();
  assert.equal(await app.page.getByText(/From 300 bootstrap samples/).count(), 0);
  await app.page.locator("section.difference", { hasText: /From 300 bootstrap samples/ }).waitFor();
  assert.match(String(await app.download("Download SVG")), /<polygon.*300/s);
});

test("Table 1 leaves the page with its title, its notes and its numbers in full", async (app) => {
  const ages = textOf(DIABETES[0]).trim().split("\n").slice(1).map(parseFloat);
  await app.start();
  await app.tab("Groups");
  await app.press(TAKE_AWAY, app.card("Table 1"));
  const csv = String(await app.download("Download CSV"));
  assertAgrees(Number(/^age,mean \(SD\),([\d.]+),/m.exec(csv)[1]), ages.reduce((sum, age) => sum + age) / ages.length);
  for (const text of [csv, await app.copy("Copy as Markdown"), await app.copy("Copy as LaTeX")]) {
    assert.match(text, /Table 1: the groups.*often called an imbalance/s);
  }
});

test("no table of the report is wider than the screen or a sheet of A4", async (app) => {
  await app.open("#example/health-survey");
  const report = String(await app.export("Report"));
  const page = await app.page.context().newPage();
  await page.setContent(report);
  // A4 less its margins is 178 mm.
  for (const [media, width] of [["screen", 1366], ["print", 672]]) {
    await page.emulateMedia({ media });
    await page.setViewportSize({ width, height: 900 });
    const tooWide = (tables) => tables.filter((table) => table.offsetWidth > table.parentNode.clientWidth).map((table) => table.rows[0].textContent);
    assert.deepEqual(await page.locator("table").evaluateAll(tooWide), []);
  }
});

nodeTest("a LaTeX table with Greek and other names compiles", { skip: !HAS_LATEX && "pdflatex is not on PATH" }, async (context) => {
  const [browser, cwd] = [await launchChromium(), mkdtempSync(join(tmpdir(), "tiltlab-"))];
  context.after(() => browser.close());
  context.after(() => rmSync(cwd, { recursive: true }));
  await inProfile(browser, {}, async (app) => {
    const names = "TNF-α ΔΩ,Größe µm² ≥ 5%,Wiek_ą Ж 年";
    await openTable(app, DIABETES.map((path, index) => file(`${index}.csv`, textOf(path).replace(/.*/, names))));
    const table = await app.copy("Copy as LaTeX");
    assert.match(table, /TNF-\$\\alpha\$ \$\\Delta\$\$\\Omega\$/);
    writeFileSync(join(cwd, "table.tex"), `\\documentclass{article}\n\\begin{document}\n${table}\\end{document}\n`);
  });
  const { status, stdout } = spawnSync("pdflatex", ["-interaction=nonstopmode", "table.tex"], { cwd });
  assert.equal(status, 0, String(stdout));
});

test("both dialogs fit a phone and satisfy axe", { viewport: { width: 390, height: 664 } }, async (app) => {
  const assertSound = async () => {
    assert.ok(await app.dialog.evaluate((dialog) => dialog.scrollWidth <= dialog.clientWidth));
    assert.deepEqual(await app.page.evaluate(async () => (await window.axe.run("dialog")).violations.map((found) => found.id)), []);
  };
  await openFigure(app);
  await app.page.evaluate(axe.source);
  await assertSound();
  await app.press("Close");
  await app.press("Export");
  await assertSound();
});
