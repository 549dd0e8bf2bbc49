// Inputs, and the values that the page's numbers are held to.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./site.js";

export const dataFile = (name) => join(ROOT, "data", `${name}.csv`);
export const fixture = (name) => join(ROOT, "tests/fixtures", name);
export const DIABETES = [dataFile("diabetes_cases"), dataFile("diabetes_controls")];

export const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);

export const textOf = (path) => readFileSync(path, "utf8");

/** From NumPy or R; scripts/expected makes these. */
export const expected = (name) => JSON.parse(textOf(join(ROOT, "tests/expected", `${name}.json`)));

/** A file for a file input. */
export const file = (name, contents) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });

/** The rows of a plain CSV file of numbers. */
export const rowsOf = (path) => textOf(path).trim().split("\n").slice(1).map((line) => line.split(",").map(Number));

export const csv = (header, rows, separator = ",") => [header, ...rows].map((row) => row.join(separator)).join("\n");

/** The document that `tiltlab ... --json` prints. */
export function command(...parts) {
  assert.ok(process.env.TILTLAB, "TILTLAB must name the built command; scripts/test sets it");
  return JSON.parse(execFileSync(process.env.TILTLAB, [...parts, "--json"], { maxBuffer: 1e8 }));
}

/** Kernel sums are in single precision, and the GAM's smoothness comes from a search. */
const toleranceAt = (path) => (/bandwidth|criteria|density|differences|regression(?!\/least_squares)/.test(path) ? 1e-5 : 1e-8);

/** Every value in `wanted` must be in `found`. An object `{every, values}` stands for an array with only some values kept. */
export function assertAgrees(found, wanted, tolerance = toleranceAt, path = "") {
  if (typeof wanted === "number") {
    assert.ok(typeof found === "number" && Math.abs(found - wanted) <= tolerance(path) * Math.abs(wanted), `${path}: ${found}, not ${wanted}`);
  } else if (wanted === null || typeof wanted !== "object") {
    assert.equal(found, wanted, `${path}: ${found}, not ${wanted}`);
  } else if (wanted.values && typeof wanted.every === "number") {
    assertAgrees(found.filter((_, index) => index % wanted.every === 0), wanted.values, tolerance, path);
  } else {
    if (Array.isArray(wanted)) assert.equal(found?.length, wanted.length, `${path} has another length`);
    for (const [key, value] of Object.entries(wanted)) assertAgrees(found?.[key], value, tolerance, `${path}/${key}`);
  }
}

/** A number as the page prints it. */
export const numberIn = (text) => parseFloat(text.replace("−", "-").replaceAll(",", ""));

/** `text` must be `value`, rounded to the digits that it has. */
export function assertShows(text, value) {
  const decimals = /\.(\d+)/.exec(text)?.[1].length ?? 0;
  assert.ok(Math.abs(numberIn(text) - value) <= 0.501 * 10 ** -decimals, `the page shows ${text} for ${value}`);
}
