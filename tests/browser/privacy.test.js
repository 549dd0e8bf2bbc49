import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DIABETES, assertAgrees, expected, file, textOf } from "./expected.js";
import { assertText, chromiumTests } from "./page.js";
import { serve } from "./site.js";

const test = chromiumTests();
const PROGRAM = /^\/some\/where\/((app|worker|reader)-[0-9a-f]{16}\.bin|service-worker\.js)?$/;
const TAKE_AWAY = "Save, copy or embed";

async function exportFigure(app) {
  await app.press(TAKE_AWAY, app.card("Mean weight"));
  const svg = String(await app.download("Download SVG"));
  for (const words of ["height", "weight", "Cases", "Controls"]) assert.match(svg, new RegExp(`>\\s*${words}\\s*</text>`));
  const png = await app.download("Download PNG");
  assert.equal(png.toString("latin1", 1, 4), "PNG");
  assert.ok(png.readUInt32BE(16) >= 2400 && png.length > 50_000);
  await app.press("Close");
}

async function exportTable(app) {
  await app.press(TAKE_AWAY, app.results.locator("section.tilt"));
  assertAgrees(Number(/^β height,(-[\d.]+),/m.exec(await app.download("Download CSV"))[1]), expected("diabetes").tilts[0].beta[1]);
  assert.match(await app.copy("Copy for Word", "text/html"), /<table.*0\.0764/s);
  assert.match(await app.copy("Copy as Markdown"), /\| β age +\| +0\.0764/);
  assert.match(await app.copy("Copy as LaTeX"), /\\begin\{tabular\}.*0\.0764/s);
  await app.press("Close");
}

async function exportAnalysis(app) {
  const report = String(await app.export("Report"));
  for (const part of [/<svg/, /0\.0764/, /Voulgaraki/, /diabetes_cases\.csv/]) assert.match(report, part);
  assert.doesNotMatch(report, /<script|<link|src="http/);
  assert.equal(String(await app.export("Rows as CSV")).trim().split("\n").length, 1 + 396 + 1854);
  assert.match(String(await app.export("R script")), /tiltlab-rows\.csv/);
  for (const save of ["Save with data", "Save without data"]) assert.equal(JSON.parse(await app.export(save)).format, "tiltlab-analysis");
  await app.json();
  await app.press("Export");
  assert.match(await app.copy("Copy the command"), /^tiltlab fit diabetes_cases.csv diabetes_controls.csv/);
}

test("a whole analysis with every export asks only for the program, and stores only that and the settings", async (app) => {
  const context = app.page.context();
  const sent = [];
  context.on("request", (request) => request.postData() && sent.push(request.url()));
  await app.startLinear();
  await app.eachTab(async (tab) => {
    if (tab !== "Fit") return;
    await app.type(app.field("Bootstrap samples"), "100");
    await app.press("Run bootstrap");
  });
  await app.tab("Overview");
  await exportFigure(app);
  await exportTable(app);
  await exportAnalysis(app);
  assert.deepEqual([...sent, ...app.site.requests.filter((line) => !PROGRAM.test(line.replace(/^GET /, "")))], []);
  const { cached, ...stored } = await app.page.evaluate(async () => {
    await navigator.serviceWorker.ready;
    const requests = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return {
      cached: requests.flat().map((request) => request.url.slice(location.origin.length)),
      keys: [...Object.keys(localStorage), ...Object.keys(sessionStorage)],
      databases: await indexedDB.databases(),
      files: await Array.fromAsync((await navigator.storage.getDirectory()).keys()),
      address: location.search + location.hash,
    };
  });
  assert.deepEqual({ ...stored, cookies: await context.cookies() }, { keys: ["tiltlab-settings"], databases: [], files: [], address: "", cookies: [] });
  assert.deepEqual(cached.map((path) => PROGRAM.test(path)), [true, true, true, true]);
});

const reaches = (address) => fetch(address, { mode: "no-cors" }).then(() => true, () => false);

for (const kind of ["hosted page", "single file"]) {
  test(`neither the ${kind} nor its worker can connect to a second server`, { tolerate: /Content Security Policy|\/probe|404/ }, async (app) => {
    const second = await serve();
    try {
      const probe = `${second.address}probe`;
      // A page with no policy does reach it, so that a refusal below is the policy's doing.
      await app.page.goto(`${app.site.address}service-worker.js`);
      assert.ok(await app.page.evaluate(reaches, probe));
      second.requests.length = 0;
      await app.open(kind === "hosted page" ? "" : pathToFileURL(join(app.site.folder, "tiltlab.html")).href);
      await app.load();
      for (const scope of [app.page, app.page.workers()[0]]) assert.equal(await scope.evaluate(reaches, probe), false);
      await app.page.evaluate((src) => Object.assign(new Image(), { src }).decode().catch(() => {}), probe);
      assert.deepEqual(second.requests, []);
    } finally {
      second.close();
    }
  });
}

test("a shared link holds the settings and no data", async (app) => {
  await app.start([file("ward-7.csv", textOf(DIABETES[0])), DIABETES[1]]);
  await app.type(app.bandwidth("Cases", "age", "textbox"), "9.25");
  const before = await app.json();
  await app.press("Export");
  const link = await app.copy("Copy a link");
  const settings = Buffer.from(new URL(link).hash.split("/")[1], "base64url").toString();
  assert.match(settings, /9\.25/);
  assert.doesNotMatch(settings, /ward-7|167\.6|[0-9a-f]{16}/);
  assert.ok(link.length < 1000);
  const other = await app.newTab(link);
  await assertText(other.page.getByRole("main"), /came without their data/);
  await other.load();
  assert.deepEqual(await other.json(), before);
});

test("a link from the single file holds no folder", async (app) => {
  await app.open(`${pathToFileURL(join(app.site.folder, "tiltlab.html")).href}#simulation/1`);
  await app.press("Export");
  assert.equal(await app.copy("Copy a link"), "tiltlab.html#simulation/1");
});
