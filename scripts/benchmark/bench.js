// What every part of the benchmark works with: the page in Chromium, a folder of data, and the peers.

import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { launchChromium, ROOT, serve } from "../../tests/browser/site.js";
import { dropFiles } from "./page.js";

/** @typedef {Awaited<ReturnType<typeof openBench>>} Bench */
/** @typedef {{ ms: number, error?: number }} Verdict A peer's time, and the page's error. */

/** The largest error that the check of each work allows. */
const TOLERANCES = {
  integral: 1e-3,
  curve: 1e-3,
  search: 1e-6,
  bootstrap: 1e-6,
  "read-and-fit": 1e-6,
  // R's standard errors are from before its last step.
  independent: 1e-3,
  counts: 1e-3,
  survey: 1e-3,
  firth: 1e-3,
  matched: 1e-3,
  exposure: 1e-3,
};

/** @typedef {keyof typeof TOLERANCES} Work */

export async function openBench() {
  const folder = mkdtempSync(join(tmpdir(), "tiltlab-bench-"));
  const [site, browser] = await Promise.all([serve(), launchChromium()]);

  /**
   * @param {string} script
   * @param {string} command
   * @param {(number | string)[]} more
   * @returns {[program: string, words: string[]]}
   */
  function commandLine(script, command, ...more) {
    return [script.endsWith(".R") ? "Rscript" : "python3", [join(ROOT, "scripts/benchmark", script), command, folder, ...more.map(String)]];
  }

  return {
    folder,
    site,
    browser,

    /**
     * @param {"measurements" | "designs" | "awkward"} kind
     * @param {number} rows
     */
    makeData(kind, rows) {
      console.error(`${kind}: ${rows} rows`);
      execFileSync(...commandLine("data.py", kind, rows));
    },

    /**
     * Runs the peer of some work. Fails if the answer that the page left in the folder is wrong.
     * @param {"peers.py" | "peers.R"} script
     * @param {Work} work
     */
    peer(script, work) {
      /** @type {Verdict} */
      const verdict = JSON.parse(execFileSync(...commandLine(script, work), { encoding: "utf8" }));
      if (!((verdict.error ?? NaN) <= TOLERANCES[work])) throw new Error(`the answer of “${work}” is off by ${verdict.error}`);
      return verdict;
    },

    /**
     * Starts R on some work, or else the integral estimator's peer. It keeps the data that the folder has now,
     * and runs whenever it is timed.
     * @param {Work} [work]
     */
    async startRival(work) {
      const [program, words] = work ? commandLine("peers.R", "rival", work) : commandLine("peers.py", "rival");
      const child = spawn(program, words, { stdio: ["pipe", "pipe", "inherit"] });
      const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
      async function nextLine() {
        const line = await lines.next();
        if (line.done) throw new Error(`the peer in ${program} stopped`);
        return line.value;
      }
      return {
        name: await nextLine(),
        time() {
          child.stdin.write("\n");
          return nextLine().then(Number);
        },
        stop: () => child.stdin.end(),
      };
    },

    /**
     * A new page, with these files of the folder dropped on it.
     * @param {string[]} names
     * @param {(page: import("playwright-core").Page) => Promise<void>} [beforeDrop]
     */
    async openPage(names, beforeDrop) {
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
      await page.goto(site.address);
      await beforeDrop?.(page);
      await dropFiles(page, names.map((name) => join(folder, name)));
      return page;
    },

    async close() {
      await browser.close();
      site.close();
      rmSync(folder, { recursive: true });
    },
  };
}
