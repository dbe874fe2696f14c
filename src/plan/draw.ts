import { md5 } from "@noble/hashes/legacy.js";
import type { Lottery, Plan } from "./schema.ts";

/** A ticket is a whole number below this: the first eight hex digits of a digest. */
export const TICKETS = 2 ** 32;

/** What comes before the id in the text that is hashed. */
export const saltOf = (seed: number): string => `${seed}:`;
/** The control group is drawn with a salt of its own, so that it has nothing to do with the lotteries. */
export const armSaltOf = (seed: number): string => `arm:${seed}:`;

const encoder = new TextEncoder();
// Allocating these for each customer would take four times as long as the hashing.
const [empty, hash, digest] = [md5.create(), md5.create(), new Uint8Array(16)];
let bytes = new Uint8Array(0);

/** A customer's ticket depends on the salt and their id, and on nothing else. */
export function ticketOf(salt: string, id: string): number {
  const text = salt + id;
  if (bytes.length < 3 * text.length) bytes = new Uint8Array(3 * text.length);
  const { written } = encoder.encodeInto(text, bytes);
  empty._cloneInto(hash).update(bytes.subarray(0, written)).digestInto(digest);
  return ((digest[0] << 24) | (digest[1] << 16) | (digest[2] << 8) | digest[3]) >>> 0;
}

export type Arm = "plan" | "control";

/** Tickets below this are in the control group. */
export const controlTickets = (share: number): number => Math.round(share * TICKETS);

export const isControl = ({ seed, holdout }: Plan, id: string): boolean =>
  holdout !== undefined && ticketOf(armSaltOf(seed), id) < controlTickets(holdout.share);

/** For each of a lottery's prices in turn, the first ticket that is too high to win it. */
export function thresholdsOf(lottery: Lottery): number[] {
  let reached = 0;
  return lottery.map(([, chance], at) =>
    at === lottery.length - 1 ? TICKETS : Math.round((reached += chance) * TICKETS),
  );
}

/** The place in the price list that a ticket wins. */
export const drawn = (lottery: Lottery, ticket: number, thresholds = thresholdsOf(lottery)): number =>
  lottery[thresholds.findIndex((threshold) => ticket < threshold)][0];
