// Safari's engine, as WebKitGTK has it. It is driven by plain WebDriver requests, on a display of its own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { DIABETES, assertAgrees, expected, onPath, textOf } from "./expected.js";
import { serve } from "./site.js";

const PATIENCE_MS = 90_000;
const skip = !(onPath("WebKitWebDriver") && onPath("Xvfb")) && "WebKitWebDriver or Xvfb is not on PATH";

async function until(ask) {
  for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await pause(100)) {
    const answer = await ask().catch(() => null);
    if (answer) return answer;
  }
  assert.fail(`never true: ${ask}`);
}

/** Gives a function that sends a command to a new browser. */
async function startWebKit(t) {
  const display = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const [number] = await once(display.stdout, "data");
  const spare = await serve();
  const { port } = new URL(spare.address);
  spare.close();
  const env = { ...process.env, DISPLAY: `:${String(number).trim()}` };
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore", detached: true });
  t.after(() => [process.kill(-driver.pid), display.kill()]);
  const send = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, body && { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  await until(() => send("/status"));
  const { sessionId } = await send("/session", { capabilities: {} });
  return (path, body) => send(`/session/${sessionId}${path}`, body);
}

test("the main job works in WebKit", { skip }, async (t) => {
  const [site, send] = [await serve(), await startWebKit(t)];
  t.after(() => site.close());
  const run = (body, ...args) => send("/execute/sync", { script: `return (${body})(...arguments)`, args });
  const shows = (text) => until(() => run((text) => document.querySelector("main[aria-busy=false]")?.textContent.includes(text), text));
  const press = (name) => until(() => run((name) => [...document.querySelectorAll("button")].find((button) => button.textContent === name).click() ?? true, name));
  const curves = () => run(() => document.querySelector("[role=tabpanel] canvas").toDataURL());

  await send("/window/rect", { width: 1366, height: 850 });
  await send("/url", { url: site.address });
  await shows("Cases");
  for (const [group, id] of ["cases", "controls"].entries()) {
    await run((id, name, text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      Object.assign(document.getElementById(id), { files: dataTransfer.files }).dispatchEvent(new Event("change", { bubbles: true }));
    }, id, basename(DIABETES[group]), textOf(DIABETES[group]));
    await shows(basename(DIABETES[group]));
  }
  await shows("splines, which fit better (p < 0.001), mainly for age");
  await press("Use the paper's tilt");
  await shows("0.0764");

  await run(() => {
    // Reads the file on its way out, and keeps it from the user's download folder.
    const address = URL.createObjectURL;
    URL.createObjectURL = (blob) => (blob.text().then((text) => (window.saved = text)), address(blob));
    HTMLAnchorElement.prototype.click = () => {};
  });
  await press("Export");
  await press("Download JSON");
  assertAgrees(JSON.parse(await until(() => run(() => window.saved))), expected("diabetes"));
  await press("Close");

  await shows("goodness-of-fit test rejects");
  const before = await curves();
  await run(() => Object.assign(document.querySelector("[type=range][aria-label^='Bandwidth for height']"), { value: 170 }).dispatchEvent(new Event("input", { bubbles: true })));
  await until(async () => (await curves()) !== before);
  assert.equal(await run(() => document.querySelectorAll("[role=alert]").length), 0);
});
