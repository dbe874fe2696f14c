// Each reader settles the roles that one shape of file has.
import { sum } from "d3-array";
import { smallestUnit } from "../../model/rounding.ts";
import type { Mapping } from "../../scenario/mapping.ts";
import { tidy } from "../../support/format.ts";
import { referenceTo } from "../../table/formula.ts";
import { answersIn } from "../demand/answers.ts";
import { type ColumnSummary as Column, columnNames } from "./columnSummary.ts";
import type { Known } from "./evidence.ts";
import type { Interview } from "./interview.ts";
import { among, sampledLabels } from "./kinds.ts";
import { chooseBought } from "./outcome.ts";
import { screenOf, upperEnd } from "./proofs.ts";
import type { Signs } from "./shape.ts";

export interface Reading extends Partial<Mapping> {
  demand: Mapping["demand"];
  /** The columns that it gives a role, and its features among those that are left. */
  used: (Column | undefined)[];
  features?: (free: Column[]) => Column[];
  /** For a survey, a number that grows with what each sampled row would pay. */
  worth?: number[];
  /** Whether every row is a purchase; and a yes-or-no question after which those who said no gave no amount. */
  purchasesOnly?: boolean;
  screen?: string;
}

type Money = { base?: Column; cost?: Column; money: Partial<Mapping> };

const FEW_ANSWERS = 40;
const formulaOf = (one?: Column): string | undefined => one && referenceTo(one.name);

/** A base price and a cost. `amounts` are the prices in money, where the file has them. */
export function proposeMoney(known: Known, amounts: number[] | undefined, interview: Interview): Money {
  const base = interview.column("basePrice", known, "optional");
  const offered = base?.values ?? amounts;
  const cost = interview.column("cost", { columns: known.columns.filter((one) => one !== base), offered }, "rare");
  const [roundTo, currency] = [offered && smallestUnit(offered), known.price?.currency ?? base?.currency];
  return { base, cost, money: { basePrice: formulaOf(base), costFormula: formulaOf(cost), roundTo, currency } };
}

/** Without columns named a and c, the formula for c is left for the user to write. */
export function readFormula({ columns, parameters }: Signs, interview: Interview): Reading {
  const [a = "1", b = "2", c = ""] = parameters.map(formulaOf);
  const { cost, money } = proposeMoney({ columns }, undefined, interview);
  const model = parameters.every(Boolean) ? "logistic" : "linear";
  return { ...money, used: [...parameters, cost], demand: { kind: "formula", model, a, b, c } };
}

export function readLadder({ columns, ladder }: Signs, interview: Interview): Reading {
  if (!ladder) return { used: [], demand: { kind: "predicted", prefix: "demand_" } };
  const { prefix, prices: listed, members, answers: levels = [] } = ladder;
  const [{ name, rows, currency }, labels] = [
    members[0],
    members.map((one) => (ladder.answers ? sampledLabels(one) : [])),
  ];
  const prices = listed.flatMap((price) => rows.map(() => price));
  const inWords = members.some(({ form, numeric }) => form === "yes or no" || (form === "scale" && !numeric));
  const asked = { labels: labels.flat(), prices, levels, scale: levels.length > 3, about: name };
  const bought = inWords ? undefined : chooseBought(asked, interview);
  const yeses = members.map((one, at) => (bought ? among(labels[at], bought) : one.units));
  const worth = ladder.answers && rows.map((_, i) => sum(yeses, (yes) => yes[i]));
  const { base, cost, money } = proposeMoney({ columns, listed }, prices.slice(-rows.length), interview);
  const [demand, roundTo] = [{ kind: "predicted", prefix, bought } as const, base && money.roundTo];
  return { ...money, used: [...members, base, cost], demand, currency, roundTo, worth };
}

export function readValuations({ table, columns, valuations, bids }: Signs, interview: Interview): Reading {
  const answer = bids?.offers[0] ?? interview.column("valuation", valuations);
  if (!answer) return { used: [], demand: { kind: "valuation", column: "" } };
  const [upper, screen] = bids ? [] : [upperEnd(answer, columns), screenOf(answer, columns)];
  const amounts = bids?.offers ?? (upper ? [answer, upper] : [answer]);
  const ends = amounts.map(({ column }) => answersIn(table, column)).flatMap(({ low, high }) => [low, high]);
  const [low, ...others] = ends.map((end) => answer.rows.map((row) => end[row]));
  const known = { columns: columns.filter((one) => !amounts.includes(one)), price: answer };
  const { base, cost, money } = proposeMoney(known, low, interview);
  // Between few round answers no other price would sell more.
  const given = [...new Set([low, ...others].flat())].filter((value) => value > 0 && value < Infinity);
  const few = given.length > 2 && given.length <= Math.min(FEW_ANSWERS, table.rowCount / 2);
  const observed = few && !base && given.every((value) => value === tidy(value, 4) && tidy(value * 100) % 1 === 0);
  const followed = bids && { followUps: columnNames(bids.offers.slice(1)), answers: columnNames(bids.answers) };
  return {
    ...money,
    used: [...amounts, ...(bids?.answers ?? []), screen, base, cost],
    demand: { kind: "valuation", column: answer.name, upTo: upper?.name, bids: followed, bought: bids?.bought },
    prices: { kind: observed ? "observed" : "auto" },
    // On a scale of logarithms one wild answer cannot choose the table's columns.
    worth: bids ? bids.answers[0].units : low.map(Math.log1p),
    screen: answer.values.includes(0) ? undefined : screen?.name,
  };
}
