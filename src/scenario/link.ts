import { type Refusal, refusal } from "../support/refusal.ts";
import { digest } from "./digest.ts";
import { parseScenario } from "./load.ts";
import type { Scenario } from "./schema.ts";

/** The most characters in a link that is handed out. Mail and course sites may cut a longer one. */
export const LONGEST_LINK = 8000;

const CHECK_LENGTH = 6;

/** Base64url, with no padding. */
export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");

export const fromBase64 = (text: string): Uint8Array =>
  Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));

export const damagedLink = (): Refusal =>
  refusal(
    "bad-scenario",
    "This link is damaged or cut short.",
    "Copy the whole address again, or ask for a fresh link.",
  );

const checkOf = (body: string): string => digest(new TextEncoder().encode(body)).slice(0, CHECK_LENGTH);

/** The scenario's JSON in base64url, then a checksum: one wrong character must not pass for other numbers. */
export function encodeScenario(scenario: Scenario): string {
  const body = toBase64(new TextEncoder().encode(JSON.stringify(scenario)));
  return body + checkOf(body);
}

/** Reads a link's `s=`. */
export function decodeScenario(code: string): Scenario {
  const body = code.slice(0, -CHECK_LENGTH);
  if (!/^[\w-]+$/.test(body) || body.length % 4 === 1 || checkOf(body) !== code.slice(-CHECK_LENGTH))
    throw damagedLink();
  return parseScenario(new TextDecoder().decode(fromBase64(body)));
}
