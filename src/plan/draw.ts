import { md5 } from "@noble/hashes/legacy.js";
import type { Lottery, Plan } from "./schema.ts";

/**
 * The forms in which spreadsheets and databases show one id, as patterns that JavaScript and each engine read alike.
 * Two ids that come out the same only share a ticket, which does no harm.
 */
export const ID_FORMS = {
  /** 0042, 42.0 and 42,00 are 42: the first two groups. */
  whole: "^(-?)0*([0-9]+)([.]0+|,00?)?$",
  /** 1,001 and 1 001.00 are 1001: what is left without the `separators`. */
  grouped: "^[0-9]{1,3}([^0-9A-Za-z_-][0-9]{3})+([.,]00?)?$",
  separators: "[.,]00?$|[^0-9]",
  /** A large double: 1.5e+15 is what is left without its `exponent` and point, padded with zeros. */
  scientific: "^[1-9]([.,][0-9]+)?[eE][+][0-9][0-9]$",
  exponent: "[.,]|[eE].*",
  /** A UUID goes in lower case, without `punctuation`. */
  uuid: "^[{]?([0-9A-Fa-f]{4}-?){8}[}]?$",
  punctuation: "[{}-]",
};

const forms = Object.fromEntries(
  Object.entries(ID_FORMS).map(([name, pattern]) => [name, new RegExp(pattern, pattern.startsWith("^") ? "u" : "gu")]),
) as Record<keyof typeof ID_FORMS, RegExp>;

function plainId(id: string): string {
  if (/^[1-9]\d*$/.test(id)) return id;
  if (forms.whole.test(id)) return id.replace(forms.whole, "$1$2");
  if (forms.grouped.test(id)) return id.replace(forms.separators, "");
  if (forms.scientific.test(id)) {
    const length = Number(id.slice(-2)) + 1;
    return id.replace(forms.exponent, "").padEnd(length, "0").slice(0, length);
  }
  return forms.uuid.test(id) ? id.replace(forms.punctuation, "").toLowerCase() : id;
}

/** An id as it is hashed. Only spaces are trimmed, because that is all that SQL's `trim` does. */
export function idIn(cell: string, form: Plan["ids"]): string {
  const typed = cell.includes(" ") ? cell.replace(/^ +| +$/g, "") : cell;
  return form === "plain" ? plainId(typed) : typed;
}

export const isScientific = (id: string): boolean => forms.scientific.test(id.trim());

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
export const drawn = (lottery: Lottery, ticket: number, thresholds: number[]): number =>
  lottery[thresholds.findIndex((threshold) => ticket < threshold)][0];
