// Timings that are compared take turns, since a shared machine's speed drifts from one minute to the next.

import { median } from "./page.js";

const ROUNDS = 5;

/**
 * Does a round of timings several times, and returns the median of each.
 * @template {string} Name
 * @param {() => Promise<Record<Name, number>>} round
 */
export async function inTurns(round) {
  /** @type {Record<Name, number>[]} */
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round());
  const medians = { ...rounds[0] };
  for (const name in medians) medians[name] = median(rounds.map((times) => times[name]));
  return medians;
}
