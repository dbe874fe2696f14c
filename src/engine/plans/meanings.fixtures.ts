import { customers } from "./plans.fixtures.ts";

const FIT = { kind: "fit", model: "logistic", price: "price", outcome: "bought", features: [], sensitivity: [] };
const AGES = { column: "years", cuts: [25, 45, 60] };
const MONTHS = ["Jan", "February", "Mar", "Apr", "May", "June", "Jul", "Aug", "Sept", "Oct", "Nov", "Dec"];
const DATES = {
  iso: (y, m, d) => `${y}-${String(m).padStart(2, "0")}-${String(d).padStart(2, "0")}`,
  german: (y, m, d) => `${d}.${m}.${y} 10:30`,
  american: (y, m, d) => `${m}/${d}/${y - 2000}`,
  named: (y, m, d) => (d % 2 ? `${d} ${MONTHS[m - 1]} ${y}` : `${MONTHS[m - 1]} ${d} ${y}`),
};

/** Simulated customers with columns that mean something other than their plain number. */
export const wordedCustomers = (seed) =>
  customers(400, seed).map((row, i) => ({
    ...row,
    years: row.age >= 60 ? "60+" : row.age < 25 ? "under 25" : String(row.age),
    section: ["1.1", "1.10", "2"][Math.floor(3 * row.x)],
    zip: ["02134", "10027", "94110"][Math.floor(3 * row.x)],
    score: row.x < 0.25 ? ["", "NA"][i % 2] : String(row.age + 500),
    channel: row.x > 0.7 ? "" : ["web", "shop"][i % 2],
    market: ["EU", "NA", "APAC"][Math.floor(3 * row.x)],
    said: ["Not over $8", "$8-$14", "no lower than $14"][Math.floor(3 * row.x)],
    ...Object.fromEntries(
      Object.entries(DATES).map(([name, write]) => [
        name,
        write(2016 + Math.floor(9 * row.x), 1 + (i % 12), 1 + (i % 28)),
      ]),
    ),
  }));

const fitOn = (...features) => ({ demand: { ...FIT, features } });
const declared = { source: { kind: "file", name: "customers.csv", reading: { types: [["section", "label"]] } } };

/** Changes to a scenario, for each of which a plan must read `wordedCustomers` as the solve does. */
export const MEANINGS = {
  "declared labels in a fit": { ...fitOn("section"), ...declared },
  "declared labels in a table": { ...fitOn("x"), ...declared, priceBy: [{ column: "section" }] },
  "postcodes in a fit": fitOn("zip"),
  "blank features in a fit": {
    demand: { ...FIT, features: ["score", "channel"], sensitivity: ["score"], fit: "plain" },
  },
  "blank features in an automatic fit": fitOn("score", "channel"),
  "NA among codes": fitOn("market"),
  "open ends among groups": { ...fitOn("x"), groups: [AGES] },
  "open ends in a table": { demand: { kind: "valuation", column: "worth" }, priceBy: [AGES] },
  "negated brackets": { demand: { kind: "valuation", column: "said" } },
  ...Object.fromEntries(Object.keys(DATES).map((name) => [`${name} dates in a fit`, fitOn(name)])),
  "bands of dates in a table": { ...fitOn("x"), priceBy: [{ column: "iso", cuts: [2019, 2022.5] }] },
};
