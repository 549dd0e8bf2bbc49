// Playwright asks for commands that Firefox ESR lacks, so Puppeteer drives this one test.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launch } from "puppeteer-core";
import { DIABETES, assertAgrees, expected, onPath } from "./expected.js";
import { serve } from "./site.js";

const executablePath = process.env.FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox");

/** Turns off Firefox's own traffic, and sends any that is left to a local dead end. Loopback addresses skip a proxy. */
function quietPreferences(deadEnd) {
  const { hostname, port } = new URL(deadEnd.address);
  return {
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.trr.mode": 5,
    "network.dns.disablePrefetch": true,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
  };
}

test("the main job works in Firefox", { skip: !executablePath && "Firefox is not on PATH, and FIREFOX is not set" }, async (t) => {
  const [site, deadEnd] = [await serve(), await serve()];
  t.after(() => [site, deadEnd].forEach((server) => server.close()));
  const browser = await launch({ browser: "firefox", executablePath, extraPrefsFirefox: quietPreferences(deadEnd), timeout: 90_000 });
  t.after(() => browser.close());
  const [page, faults] = [await browser.newPage(), []];
  page.setDefaultTimeout(90_000);
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("request", (request) => /^http/.test(request.url()) && !request.url().startsWith(site.address) && faults.push(request.url()));
  const idle = () => page.waitForSelector("main[aria-busy=false]");
  const look = () => page.$eval("[role=tabpanel]", (results) => [results.textContent, results.querySelector("canvas").toDataURL()]);

  await page.setViewport({ width: 1366, height: 768 });
  await page.goto(site.address);
  await idle();
  for (const [group, label] of ["Cases", "Controls"].entries()) {
    await (await page.$(`::-p-xpath(//input[@id=//label[.="${label}"]/@for])`)).uploadFile(DIABETES[group]);
    await page.waitForSelector(`::-p-text(Remove diabetes_${label.toLowerCase()}.csv)`);
    await idle();
  }
  await page.waitForSelector("::-p-text(goodness-of-fit test does not reject)");
  await page.click("::-p-text(Use the paper)");
  await page.waitForSelector("::-p-text(goodness-of-fit test rejects)");
  const before = await look();
  assert.match(before[0], /10\.3 higher.*0\.0764/s);

  await page.click("::-p-text(Export)");
  await page.waitForSelector("::-p-text(Download JSON)");
  const saved = await page.evaluate(() => new Promise((resolve) => {
    // Reads the file on its way out, and keeps it from the user's download folder.
    const address = URL.createObjectURL;
    URL.createObjectURL = (blob) => (resolve(blob.text()), address(blob));
    HTMLAnchorElement.prototype.click = () => {};
    [...document.querySelectorAll("button")].find((button) => button.textContent === "Download JSON").click();
  }));
  assertAgrees(JSON.parse(saved), expected("diabetes"));

  await page.keyboard.press("Escape");
  await page.waitForSelector("dialog:not([open])");
  await page.focus("[type=range][aria-label^='Bandwidth for height']");
  await page.keyboard.press("End");
  await idle();
  (await look()).forEach((part, index) => assert.ok(part !== before[index], "the slider changed nothing"));
  assert.deepEqual(faults, []);
});
