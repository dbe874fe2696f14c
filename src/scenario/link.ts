import { refusal } from "../support/refusal.ts";
import { digest } from "./digest.ts";
import { parseScenario } from "./load.ts";
import type { Scenario } from "./schema.ts";

const CHECK_LENGTH = 6;

const checkOf = (body: string): string => digest(new TextEncoder().encode(body)).slice(0, CHECK_LENGTH);

/** The scenario's JSON in base64url, then a checksum: one wrong character must not pass for other numbers. */
export function encodeScenario(scenario: Scenario): string {
  const bytes = new TextEncoder().encode(JSON.stringify(scenario));
  const body = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  return body + checkOf(body);
}

export function decodeScenario(code: string): Scenario {
  const body = code.slice(0, -CHECK_LENGTH);
  if (!/^[\w-]+$/.test(body) || body.length % 4 === 1 || checkOf(body) !== code.slice(-CHECK_LENGTH)) {
    throw refusal(
      "bad-scenario",
      "This link is damaged or cut short.",
      "Copy the whole address again, or ask for a fresh link.",
    );
  }
  const binary = atob(body.replaceAll("-", "+").replaceAll("_", "/"));
  return parseScenario(new TextDecoder().decode(Uint8Array.from(binary, (char) => char.charCodeAt(0))));
}
