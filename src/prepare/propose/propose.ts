import { kindOf } from "../../scenario/demandKinds.ts";
import { NONE, type Replies, type Role, type Shape } from "../../scenario/mapping.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { listQuoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import type { Table } from "../../table/table.ts";
import { customerIdColumn } from "../rows/customerId.ts";
import { categoryOf, type ColumnSummary as Column, currencyNamed } from "./columnSummary.ts";
import { type Field, Interview, namesOf } from "./interview.ts";
import { findLadders } from "./ladder.ts";
import { TEST_COLUMNS } from "./priceTest.ts";
import { rateTable } from "./rateTable.ts";
import { READERS, type Reading } from "./readers.ts";
import { candidates, type ColumnRole, isOrdinaryFact, namedBids } from "./recognise.ts";

export interface Proposal {
  fields: Field[];
  groups: Scenario["groups"];
  /** What the roles come to. It is absent while any is open. */
  settings?: Pick<Scenario, "demand" | "prices"> & Partial<Scenario>;
}

const SHAPES = Object.keys(READERS) as Shape[];
const MOST_FACTS = 10;

/** The roles that tell the kinds of file apart. */
const TELLING: Record<Shape, Role[]> = {
  fit: ["price", "outcome", "trials"],
  valuation: ["valuation", "upTo", "bids", "answers"],
  predicted: ["prefix"],
  charged: ["price", "outcome", "trials", "per"],
  formula: ["a", "c"],
};

/** The kind follows from the roles: from those that were replied, or else from those that are plainly named. */
function shapeOf({ table, all, free, replies }: Interview): Shape | undefined {
  const telling = Object.values(TELLING).flat();
  const given = (Object.keys(replies) as Role[]).filter((role) => replies[role] !== NONE && telling.includes(role));
  const allowed = SHAPES.filter((shape) => given.every((role) => TELLING[shape].includes(role)));
  if (replies.shape !== undefined) return allowed[0];
  if (allowed.length === 0)
    throw refusal(
      "bad-flag",
      `The roles ${listQuoted(given)} belong to different kinds of file.`,
      "Keep those of one kind.",
    );
  if (given.some((role) => role !== "price")) return allowed[0];
  if (replies.outcome === NONE) return "charged";
  const named = (role: ColumnRole): Column[] => candidates(role, free).named;
  const prices: (Column | undefined)[] = given.includes("price") ? [undefined] : named("price");
  const signs: Record<Shape, unknown> = {
    fit: prices.length > 0 && named("outcome").length > 0 && !namedBids(free),
    valuation: namedBids(free) ?? named("valuation").length > 0,
    predicted: findLadders(table, all).some(({ plain }) => plain),
    formula: named("a").length > 0 && named("c").length > 0,
    charged: false,
  };
  const plain = allowed.filter((shape) => signs[shape]);
  if (plain.length > 0 || prices.length !== 1) return plain.length === 1 ? plain[0] : undefined;
  // Prices are all that a file holds only if they were paid, or every other column is named as something else.
  const explained = [...prices, ...named("group"), ...named("per")];
  const alone = free.every((one) => explained.includes(one) || isOrdinaryFact(one) || one.distinct <= 1);
  const paid = /paid|charged/.test(prices[0]?.words ?? "") && named("outcome").length === 0;
  return paid || (alone && !prices[0]?.says("bid")) ? "charged" : undefined;
}

/** A price test that has been filled in is about its own columns. The price beside them is today's. */
function priceTestReplies(table: Table, all: Column[], given: Replies): Replies {
  const { shape = "fit", price = TEST_COLUMNS.price } = given;
  const isFilled = (own: string): boolean => all.some(({ name, distinct }) => name === own && distinct > 0);
  if (!Object.values(TEST_COLUMNS).every(isFilled) || shape !== "fit" || price !== TEST_COLUMNS.price) return {};
  const { free } = new Interview(table, all, TEST_COLUMNS);
  const named = candidates("price", free).named.filter((one) => !one.says("discount"));
  const today = named.find(({ name }) => name === "fair_price") ?? (named.length === 1 ? named[0] : undefined);
  return { ...TEST_COLUMNS, today: today?.name };
}

/** `known` are groups that keep their bands and names if they are chosen. */
export function propose(table: Table, all: Column[], given: Replies = {}, known: Scenario["groups"] = []): Proposal {
  const discounted = given.discount === NONE ? undefined : given.discount;
  const merged = [priceTestReplies(table, all, given), { price: discounted }, given].flatMap(Object.entries);
  const interview = new Interview(table, all, Object.fromEntries(merged.filter(([, reply]) => reply !== undefined)));
  const plain = shapeOf(interview);
  const [shape] = interview.among("shape", SHAPES, plain && [plain]);
  const { price, worth, ...reading }: Reading = shape ? READERS[shape](interview) : {};
  const groups = interview
    .recognised("group", price, true)
    .map((one) => known.find(({ column }) => column === one.name) ?? categoryOf(one));
  const { fields } = interview;
  const { demand } = reading;
  if (!demand) return { fields, groups };

  const summed = "trials" in demand && demand.trials !== undefined;
  const [surveyWeight] =
    summed || given.weight ? interview.columns("surveyWeight") : interview.recognised("surveyWeight");
  // A row that names one customer stands for no others: its count is of visits or orders.
  const single = summed || surveyWeight || customerIdColumn(table);
  const [weight = surveyWeight] = single ? interview.columns("weight") : interview.recognised("weight");
  // A fit takes a blank as a value, but a rate table has no segment for it.
  const facts = interview.free.filter(
    (one) => isOrdinaryFact(one) && ("features" in demand || one.missingShare <= 0.05),
  );
  const features =
    worth || "features" in demand ? interview.columns("features", facts.slice(0, MOST_FACTS), facts) : [];
  if (fields.some(({ open }) => open)) return { fields, groups };

  const priceBy = demand.kind === "fit" ? undefined : worth && rateTable(features, worth);
  const named = all.find(({ words, levels }) => /^currency( code)?$/.test(words) && levels?.length === 1);
  const settings = {
    ...reading,
    demand: "features" in demand ? { ...demand, features: namesOf(features) } : demand,
    prices: reading.prices ?? { kind: "auto" },
    currency: reading.currency ?? (named && currencyNamed(named.levels![0])),
    weight: weight?.name,
    surveyWeight: (weight && weight === surveyWeight) || undefined,
    priceBy,
    noLottery: priceBy && true,
    noDecoys: kindOf(demand).solvable || undefined,
  };
  return { fields, groups, settings };
}
