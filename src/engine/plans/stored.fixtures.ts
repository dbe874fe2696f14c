import { readFileSync } from "node:fs";
import Papa from "papaparse";

/** Simulated customers, with ids in many forms and some cells that are missing, unknown or far out of range. */
export const CUSTOMERS = readFileSync("e2e/fixtures/plans-customers.csv");
export const ROWS = Papa.parse(CUSTOMERS.toString(), { header: true, skipEmptyLines: true }).data;

/** A plan of each kind as one format stored it, with the price that the same release gave each of those customers. */
export const storedPlans = (version) =>
  readFileSync(`e2e/fixtures/plans-v${version}.jsonl`, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
