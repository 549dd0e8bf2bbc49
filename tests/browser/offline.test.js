/* global BUILD */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cp, mkdir, readdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DIABETES, file, rowsOf, textOf } from "./expected.js";
import { assertDiabetesShown, assertMainJob } from "./main-job.js";
import { assertText, chromiumTests, inFolder } from "./page.js";
import { ROOT } from "./site.js";
import { xlsx } from "./workbook.js";

const test = chromiumTests();
const runningVersion = (app) => app.page.evaluate("BUILD.version");
const policyHash = (page) => createHash("sha256").update(/<script>(.*)<\/script>/s.exec(page)[1]).digest("base64");

/** Copies a site, with another version and other names for its programs. */
async function rebuild(source, folder, from, to) {
  await cp(source, folder, { recursive: true, dereference: true });
  const renamed = (text) => text.replaceAll(from, to).replace(/\b(app|worker|reader)-\w{16}\.bin/g, `$1-${to}.bin`);
  for (const name of await readdir(folder)) await rename(join(folder, name), join(folder, renamed(name)));
  const [page, keeper] = ["index.html", "service-worker.js"].map((name) => join(folder, name));
  const old = textOf(page);
  await writeFile(page, renamed(old).replace(policyHash(old), policyHash(renamed(old))));
  await writeFile(keeper, renamed(textOf(keeper)));
}

function onlyStored(app, version) {
  return app.until(() => app.page.evaluate(async (version) => {
    const names = await caches.keys();
    return navigator.serviceWorker.controller?.state === "activated" && names.length === 1 && names[0].endsWith(version);
  }, version));
}

/** With the server gone, nothing depends on the browser's imitation of being offline. */
async function reloadOffline(app) {
  app.site.close();
  await app.after(app.page.reload());
  await app.load();
}

test("the single file, as the page offers it, works from disk with no network", (app) =>
  inFolder(async (folder) => {
    await app.open("#simulation/1");
    await app.press("Export");
    const [download] = await Promise.all([app.page.waitForEvent("download"), app.dialog.getByRole("link", { name: "Tiltlab as one file" }).click()]);
    const path = join(folder, download.suggestedFilename());
    await download.saveAs(path);
    app.site.close();
    await app.page.context().setOffline(true);
    await app.open(pathToFileURL(path).href);
    await app.load();
    await assertMainJob(app);
    await app.press("Examples");
    await app.press("Diabetes", app.dialog);
    await app.tab("Fit");
    await app.type(app.field("Bootstrap samples"), "100");
    await app.press("Run bootstrap");
    await assertText(app.card("Does the model hold?"), /From 100 bootstrap samples/);
  }));

test("the hosted page reloads offline after one visit", async (app) => {
  await app.open();
  await onlyStored(app, await runningVersion(app));
  await reloadOffline(app);
  await assertMainJob(app);
});

for (const [host, detours, address] of [
  ["sends the folder on to index.html", { "": [302, "index.html"] }, ""],
  ["sends index.html on to the folder", { "index.html": [308, "./"] }, "index.html"],
  ["has no directory index", { "": [403] }, "index.html"],
]) {
  test(`the page reloads offline from a host that ${host}`, { tolerate: /403/ }, async (app) => {
    app.site.detours = detours;
    await app.open(address);
    await onlyStored(app, await runningVersion(app));
    await reloadOffline(app);
    await assertDiabetesShown(app);
  });
}

for (const [lost, pattern] of [["its whole cache", ""], ["one program", "worker-"]]) {
  test(`one more visit restores offline use after the browser has dropped ${lost}`, async (app) => {
    await app.open();
    await onlyStored(app, await runningVersion(app));
    await app.page.evaluate(async (pattern) => {
      const [name] = await caches.keys();
      if (!pattern) return caches.delete(name);
      const cache = await caches.open(name);
      return cache.delete((await cache.keys()).find((request) => request.url.includes(pattern)));
    }, pattern);
    await app.after(app.page.reload());
    await app.until(() => app.page.evaluate(async () => {
      const stored = await Promise.all(["./", BUILD.app, BUILD.worker, BUILD.reader].map((address) => caches.match(address)));
      return stored.every(Boolean);
    }));
    await reloadOffline(app);
    await assertDiabetesShown(app);
  });
}

test("a page assembled from sources with Windows line ends runs its script", (app) =>
  inFolder(async (folder) => {
    const windows = (text) => text.replaceAll("\n", "\r\n");
    await cp(join(ROOT, "scripts/lib"), join(folder, "scripts/lib"), { recursive: true });
    await Promise.all(["public", "staged"].map((name) => mkdir(join(folder, name))));
    await writeFile(join(folder, "public/boot.js"), windows('// Stands in for the program.\ndocument.title = "started";\n'));
    await writeFile(join(folder, "public/service-worker.js"), "");
    await writeFile(join(folder, "staged/index.html"), windows(textOf(join(ROOT, "index.html"))));
    for (const name of ["app", "worker", "reader"].flatMap((program) => [`${program}.js`, `${program}_bg.wasm`])) {
      await writeFile(join(folder, "staged", name), "");
    }
    app.site.folder = join(folder, "staged");
    execFileSync("bash", [join(ROOT, "scripts/lib/assemble.sh")], { env: { ...process.env, TRUNK_SOURCE_DIR: folder, TRUNK_STAGING_DIR: app.site.folder } });
    for (const name of ["index.html", "tiltlab.html"]) {
      await app.page.goto(app.site.address + name);
      assert.equal(await app.page.title(), "started");
    }
  }));

/** Opens and stores the page, and then serves a new build of it from `folder`. Gives both versions. */
async function openAndDeploy(app, folder) {
  await app.open();
  const [old, next] = [await runningVersion(app), "0123456789abcdef"];
  await onlyStored(app, old);
  await rebuild(app.site.folder, folder, old, next);
  app.site.folder = folder;
  return { old, next };
}

test("the hosted page picks up a new build, and then keeps only that one", (app) =>
  inFolder(async (folder) => {
    const { next } = await openAndDeploy(app, folder);
    await app.after(app.page.reload());
    assert.equal(await runningVersion(app), next);
    await onlyStored(app, next);
    await reloadOffline(app);
    assert.equal(await runningVersion(app), next);
    await assertDiabetesShown(app);
  }));

test("a tab that is open during a deploy still reads a workbook, and keeps its set-up into the new build", (app) =>
  inFolder(async (folder) => {
    const { next } = await openAndDeploy(app, folder);
    await app.page.evaluate(() => void (window.takenOver = new Promise((resolve) => navigator.serviceWorker.addEventListener("controllerchange", resolve))));
    const second = await app.newTab();
    assert.equal(await runningVersion(second), next);
    await app.page.evaluate(() => window.takenOver.then(() => {}));
    await second.after(second.page.reload());
    const files = [file("cases.xlsx", xlsx([["age", "height", "weight"], ...rowsOf(DIABETES[0])])), DIABETES[1]];
    await app.load(files);
    await assertDiabetesShown(app);
    await app.tab("Fit");
    await second.page.close();
    await app.after(app.page.reload());
    await onlyStored(app, next);
    await app.load(files);
    assert.equal(await app.currentTab(), "Fit");
  }));
