// The page as a user meets it, and tests that fail on any error or request to another origin.

import assert from "node:assert/strict";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { DIABETES } from "./expected.js";
import { launchChromium, serve } from "./site.js";

/** Generous, for a busy machine: only a failing test waits this long. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);
const exact = true;

export class Tiltlab {
  constructor(page, site) {
    Object.assign(this, { page, site, alert: page.getByRole("alert"), dialog: page.getByRole("dialog"), results: page.getByRole("tabpanel") });
  }

  idle() {
    return this.page.locator("main[aria-busy=false]").waitFor();
  }

  /** Waits for an action and for the work that it starts. */
  async after(action) {
    await action;
    await this.idle();
  }

  /** `address` is relative to the site. */
  open(address = "") {
    return this.after(this.page.goto(new URL(address, this.site.address).href));
  }

  /** The same browser's next tab. */
  async newTab(address) {
    const other = new Tiltlab(await this.page.context().newPage(), this.site);
    await other.open(address);
    return other;
  }

  field(label, within = this.page) {
    return within.getByLabel(label, { exact }).first();
  }

  button(name, within = this.page) {
    return within.getByRole("button", { name, exact }).first();
  }

  card(title) {
    return this.results.locator("section").filter({ has: this.page.getByRole("heading", { name: title }) }).first();
  }

  /** A group's bandwidth slider, or with the role "textbox" its typed value. */
  bandwidth(group, variable, role = "slider") {
    return this.page.getByRole("group", { name: group, exact }).getByRole(role, { name: `Bandwidth for ${variable}` });
  }

  press(name, within) {
    return this.after(this.button(name, within).click());
  }

  choose(label, option, within) {
    return this.after(this.field(label, within).selectOption({ label: option }));
  }

  async type(box, text) {
    await box.fill(text);
    await this.after(box.blur());
  }

  upload(label, files) {
    return this.after(this.page.getByLabel(label, { exact }).and(this.page.locator("[type=file]")).setInputFiles(files));
  }

  async load([cases, controls] = DIABETES) {
    await this.upload("Cases", cases);
    await this.upload("Controls", controls);
  }

  /** Opens the page and gives it two files. */
  async start(files) {
    await this.open();
    await this.load(files);
  }

  /** Most of NumPy's and R's values are for the paper's linear tilt. */
  useLinearTilt() {
    return this.choose("Shape of the tilt (basis)", "Linear");
  }

  async startLinear(files) {
    await this.start(files);
    await this.useLinearTilt();
  }

  tab(name) {
    return this.after(this.page.getByRole("tab", { name, exact }).click());
  }

  currentTab() {
    return this.page.getByRole("tab", { selected: true }).textContent();
  }

  /** Calls `visit` on every tab in turn. */
  async eachTab(visit) {
    const names = await this.page.getByRole("tab").allTextContents();
    assert.ok(names.length > 1, "there are no tabs");
    for (const name of names) {
      await this.tab(name);
      await visit(name);
    }
  }

  /** A card's table: an object for each row, keyed by the headings. Of equal headings the first counts. */
  table(title) {
    return this.card(title).getByRole("table").first().evaluate((table) => {
      const [header, ...rows] = [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent.replace(/\s+/g, " ").trim()));
      return rows.map((row) => Object.fromEntries(row.map((text, index) => [header[index], text]).reverse()));
    });
  }

  /** Lets the browser lay out and draw. */
  frames() {
    return this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  }

  /** For each plot, a hash of its pixels and the share of them that have a colour and not a grey. */
  async plots(within = this.results) {
    await this.frames();
    return within.getByRole("img").evaluateAll((canvases) =>
      canvases.map((canvas) => {
        // Reading a canvas often would move it off the GPU, and change how it draws.
        const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        pen.drawImage(canvas, 0, 0);
        const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
        let [hash, coloured] = [0, 0];
        for (let at = 0; at < data.length; at += 4) {
          hash = (Math.imul(hash, 31) + data[at] + data[at + 2] * 256 + data[at + 3] * 65536) | 0;
          coloured += Math.max(Math.abs(data[at] - data[at + 2]), Math.abs(data[at] - data[at + 1])) > 40;
        }
        return { hash, coloured: (4 * coloured) / data.length };
      }),
    );
  }

  /** Presses a button, and gives the file that it saves. */
  async download(name, within) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name, within).click()]);
    await this.idle();
    return readFile(await download.path());
  }

  async jsonWithBootstrap() {
    return JSON.parse(await this.export("Download JSON"));
  }

  /** The document without the bootstrap's results, which come unasked and in their own time. */
  async json() {
    const drawn = /^(model_test|differences|constancy_p_value|(pooled|direct)_(interval|simultaneous)|\w*intervals)$/;
    return JSON.parse(await this.export("Download JSON"), (key, value) => (drawn.test(key) ? undefined : value));
  }

  /** Chooses the exposure on the Data tab, unticks some adjustments, and comes back. */
  async expose(column, ...leftOut) {
    const tab = await this.currentTab();
    await this.tab("Data");
    await this.choose("Exposure", column);
    for (const name of leftOut) await this.tick(`Adjust for ${name}`);
    await this.tab(tab);
  }

  async chooseControls(group) {
    const menu = this.field("The controls are");
    await this.choose("The controls are", await menu.getByRole("option", { name: new RegExp(`^${group} \\(`) }).textContent());
  }

  tick(label) {
    return this.after(this.field(label).click());
  }

  /** Answers the set-up's second and third questions. */
  async setUp(exposure, ...adjustments) {
    await this.choose("Exposure", exposure);
    for (const name of adjustments) await this.tick(`Adjust for ${name}`);
  }

  /** Changes the number of bootstrap samples, and asks for the whole bootstrap before the part on show can run unasked. */
  runBootstrap(draws) {
    return this.after(this.field("Bootstrap samples").evaluate(async (box, value) => {
      Object.assign(box, { value }).dispatchEvent(new Event("change", { bubbles: true }));
      const button = () => [...document.querySelectorAll("main[aria-busy=false] button")].find((button) => button.textContent === "Run bootstrap");
      do await new Promise(requestAnimationFrame);
      while (!button());
      button().click();
    }, String(draws)));
  }

  /** Waits for the bootstrap that the overview starts, after which its layout holds still. */
  checked() {
    return this.card("Summary").getByText(/goodness-of-fit test (rejects|does not)/).waitFor();
  }

  /** Presses a button in the dialog, and gives what it puts on the clipboard. */
  async copy(name, type = "text/plain") {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.press(name, this.dialog);
    await this.dialog.getByText("Copied.").waitFor();
    return this.until(() => this.page.evaluate(async (type) => {
      const [item] = await navigator.clipboard.read();
      return item?.types.includes(type) && (await item.getType(type)).text();
    }, type).catch(() => ""));
  }

  /** Saves a file from the Export dialog. */
  async export(name) {
    await this.press("Export");
    const contents = await this.download(name, this.dialog);
    await this.press("Close");
    return contents;
  }

  /** For what the page gives no sign of: asks once a frame until the answer is truthy. */
  async until(ask) {
    for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await this.frames()) {
      const answer = await ask();
      if (answer) return answer;
    }
    assert.fail(`never true: ${ask}`);
  }
}

/** Runs `body` in a new profile. Errors that match `tolerate` are those that the test provokes. */
export async function inProfile(browser, { tolerate, ...options }, body) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
  const [site, faults] = [await serve(), []];
  context.setDefaultTimeout(PATIENCE_MS);
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("request", (request) => {
    const { protocol, origin } = new URL(request.url());
    if (!["file:", "blob:", "data:"].includes(protocol) && origin !== new URL(site.address).origin) faults.push(`request to ${request.url()}`);
  });
  const unexpected = () => faults.filter((fault) => !tolerate?.test(fault));
  try {
    await body(new Tiltlab(await context.newPage(), site));
  } catch (error) {
    unexpected().forEach((fault) => console.error(`The page reported: ${fault}`));
    throw error;
  } finally {
    site.close();
    await context.close();
  }
  assert.deepEqual(unexpected(), []);
}

export async function inFolder(body) {
  const folder = await mkdtemp(join(tmpdir(), "tiltlab-"));
  await body(folder).finally(() => rm(folder, { recursive: true }));
}

/** Gives a file its `test(name, [options], body)`. Its tests share one Chromium, and nothing else. */
export function chromiumTests() {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());
  return (name, ...rest) => test(name, () => inProfile(browser, rest.at(-2) ?? {}, rest.at(-1)));
}

export async function assertText(locator, pattern) {
  assert.match(await locator.textContent(), pattern);
}

/** There must be `count` plots, each with something drawn in colour, and no two the same. */
export function assertDrawn(plots, count) {
  assert.equal(new Set(plots.map((plot) => plot.hash)).size, count);
  assert.ok(plots.length === count && plots.every((plot) => plot.coloured > 0), "a plot is blank");
}
