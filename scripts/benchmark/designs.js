// The fit with 30 columns of categories and splines, in each design.

import { timeWork } from "./page.js";
import { inTurns } from "./turns.js";

const ROWS = 100_000;

/** @type {[work: import("./bench.js").Work, label: string][]} */
const DESIGNS = [
  ["independent", "independent rows"],
  ["counts", "rows with counts"],
  ["survey", "a survey"],
  ["firth", "Firth's penalty"],
  ["matched", "matched sets of 1:4"],
];

/** @type {import("./run.js").Part} */
export async function designs(bench, table) {
  bench.makeData("designs", ROWS);
  for (const [work, label] of DESIGNS) {
    const [page, rival] = [await bench.openPage([`${work}.tiltlab.json`]), await bench.startRival(work)];
    const { ourMs, ms } = await inTurns(async () => ({ ourMs: await timeWork(page, bench.folder, "fit", 3), ms: await rival.time() }));
    rival.stop();
    await page.close();
    table.addRace([`Fit with 30 columns, ${label}`, ROWS, rival.name], ourMs, { ...bench.peer("peers.R", work), ms });
  }
}
