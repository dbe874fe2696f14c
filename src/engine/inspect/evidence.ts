// What the columns that have roles so far show, so that a wrong column looks wrong.
import { bisectRight, group, maxIndex, mean, median, quantile, range, sum } from "d3-array";
import { answersIn, yesOrNo } from "../../prepare/demand/answers.ts";
import { ladderUnits, pricedColumns } from "../../prepare/demand/predicted.ts";
import type { ColumnSummary } from "../../prepare/propose/columnSummary.ts";
import type { Proposal } from "../../prepare/propose/propose.ts";
import { explained } from "../../prepare/propose/rateTable.ts";
import { crossGroups } from "../../prepare/rows/crossGroups.ts";
import { groupSizes, readAttributes } from "../../prepare/rows/groups.ts";
import { readOutcome } from "../../prepare/rows/outcomeColumn.ts";
import { readPrices } from "../../prepare/rows/priceColumn.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { salesAmong } from "../../prepare/rows/trials.ts";
import type { Role } from "../../scenario/mapping.ts";
import { correlation, ranked } from "../../stats/describe.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { percent, quoted, tidy } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { bindFormula, ofAmounts, predictAll } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import { binsFor } from "../audit/charges.ts";

export interface Evidence {
  groups: { label: string; size: number }[];
  /** How many rows the charts are drawn from, where that is a sample. */
  sampled?: number;
  /** What the amounts on the horizontal axis are. */
  amounts?: string;
  /** For each group, its share at each amount. */
  spread?: { prices: number[]; shares: number[][] };
  /** For each group, what was bought at each price: a share of offers, or else units. */
  response?: { shares: boolean; points: { price: number; bought: number; offers: number }[][] };
  /** Where the values contradict a role. */
  doubts: { role: Role; text: string; /** A column that may belong among the features. */ feature?: string }[];
}

const MOST_ROWS = 20_000;
const MOST_POINTS = 12;
/** A slope of this many standard errors is no accident. */
const CLEAR = 2;

/** One price put to someone. `bought` is NaN where nothing says what they did. */
interface Offer {
  group: number;
  price: number;
  bought: number;
  count: number;
}

class Looking {
  readonly doubts: Evidence["doubts"] = [];
  readonly selection: RowSelection;
  readonly proposal: Proposal;
  rows: number[] = [];

  constructor(selection: RowSelection, proposal: Proposal) {
    [this.selection, this.proposal] = [selection, proposal];
  }

  chosen(role: Role): string[] {
    return this.proposal.fields.find((field) => field.role === role)?.chosen ?? [];
  }

  isOpen(role: Role): boolean {
    return this.proposal.fields.some((field) => field.role === role && field.open);
  }

  columns(role: Role): Column[] {
    return this.chosen(role).map((name) => findColumn(this.selection.table, name));
  }

  /** What a role gives, unless it is empty. A refusal becomes a doubt about it. */
  read<Found>(role: Role, work: () => Found): Found | undefined {
    try {
      return this.chosen(role).length > 0 ? work() : undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return void this.doubts.push({ role, text: error.finding });
    }
  }

  /** Likewise, for a role that needs a number in most rows. */
  amounts(role: Role, work?: () => Float64Array): Float64Array | undefined {
    const { table } = this.selection;
    const [name] = this.chosen(role);
    const values = this.read(role, work ?? (() => predictAll(bindFormula(table, name), table.rowCount)));
    const known = values ? this.shareOf((row) => !Number.isNaN(values[row])) : 1;
    const held = known > 0 ? `an amount in only ${percent(known)} of rows` : "no amounts";
    if (known < 0.5) this.doubts.push({ role, text: `${quoted(name)} holds ${held}.` });
    return known > 0 ? values : undefined;
  }

  shareOf(holds: (row: number) => boolean): number {
    return mean(this.rows, (row) => Number(holds(row))) ?? 0;
  }
}

/** The amounts in each row, as the charts will have them, and what they are. */
function pricesOf(look: Looking, role: Role): { prices?: Float64Array; amounts?: string } {
  const { table } = look.selection;
  const [column] = look.columns(role);
  const discount = look.chosen("discount").length > 0;
  const [base, per, cost, today] = (["basePrice", "per", "cost", "today"] as const).map((one) => look.amounts(one));
  const money = look.amounts(role, () => {
    if (role === "valuation") return answersIn(table, ofAmounts(column)).low;
    const discountIn = look.chosen("discountIn")[0] as "money" | undefined;
    return readPrices(table, { price: column.name, discount, discountIn }, base).column.numbers();
  });
  if (!money) return {};
  /** Doubts a column that is not typically between these multiples of the amounts. */
  function compare(other: Role, values: Float64Array | undefined, least: number, most: number): void {
    const ratio = (values && median(look.rows, (row) => values[row] / money![row])) ?? 1;
    if (ratio >= least && ratio <= most) return;
    const text = `${quoted(look.chosen(other)[0])} is typically ${tidy(ratio, 2)} times ${quoted(column.name)}.`;
    look.doubts.push({ role: other, text });
  }
  compare("cost", cost, -Infinity, 1);
  compare("basePrice", base, 1 / 5, 5);
  compare("today", today, 1 / 5, 5);
  const divisor = look.chosen("basePrice")[0] === column.name ? per : (base ?? per);
  const over = divisor && look.chosen(divisor === base ? "basePrice" : "per")[0];
  return {
    prices: divisor ? money.map((amount, row) => amount / divisor[row]) : money,
    amounts: `${discount ? "Price after " : ""}${column.name}${over ? ` ÷ ${over}` : ""}`,
  };
}

/** What each row bought, out of how many offers. */
function outcomesOf(look: Looking, role: Role): { at(row: number): number; offers?: Float64Array } | undefined {
  const columns = look.columns(role);
  const bought = look.proposal.fields.find((field) => field.role === "bought");
  if (bought?.open ?? look.isOpen("trials")) return undefined;
  const [trials] = look.columns("trials");
  return look.read(role, () => {
    if (!trials) return readOutcome(columns[0], "linear", bought?.replied ? bought.chosen : undefined).variable;
    const [sales, offers] = [salesAmong(ofAmounts(columns[0]), ofAmounts(trials)), trials.numbers()];
    if (look.shareOf((row) => sales[row] >= 0 && sales[row] <= offers[row]) < 0.5)
      look.doubts.push({ role: "trials", text: `In most rows the sales are no part of ${quoted(trials.name)}.` });
    return { at: (row: number) => sales[row] / offers[row], offers };
  });
}

/** A follow-up bid is higher after a yes and lower after a no. */
function checkFollowUp(look: Looking, saidYes: (row: number) => number): void {
  const [first, ...later] = look.columns("bids").map((column) => column.numbers());
  const asked = look.rows.filter((row) => !Number.isNaN(saidYes(row)) && later.some((bids) => bids[row] >= 0));
  const follows = (row: number): boolean =>
    later.some((bids) => Math.sign(bids[row] - first[row]) === 2 * saidYes(row) - 1);
  const astray = mean(asked, (row) => Number(!follows(row))) ?? 0;
  if (astray < 0.1) return;
  const text = `In ${percent(astray)} of rows the second bid ignores the first answer. It should rise after a yes and fall after a no.`;
  look.doubts.push({ role: "bids", text });
}

function offersOf(
  look: Looking,
  groupOf: (i: number) => number,
): { offers: Offer[]; prices?: Float64Array; amounts?: string } {
  const { rows, selection } = look;
  if (look.chosen("prefix").length > 0) {
    const priced = pricedColumns(selection.table, look.chosen("prefix")[0]);
    const columns = priced.map(({ column }) => column);
    const units = look.isOpen("bought")
      ? undefined
      : look.read("prefix", () => ladderUnits(columns, look.chosen("bought")).units);
    const offers = units?.flatMap((bought, j) =>
      rows.map((row, i) => ({ group: groupOf(i), price: priced[j].price, bought: bought[row], count: 1 })),
    );
    return { offers: offers ?? [], amounts: "Price in the column's name" };
  }
  const role = (["bids", "valuation"] as const).find((one) => look.chosen(one).length > 0) ?? "price";
  const { prices, amounts } = pricesOf(look, role);
  const paired = look.chosen("bids").length > 1 && look.chosen("answers").length === 1 && !look.isOpen("answers");
  const outcome = paired
    ? yesOrNo(look.columns("answers"))[0]
    : outcomesOf(look, role === "bids" ? "answers" : "outcome");
  if (outcome && role === "bids") checkFollowUp(look, outcome.at);
  const counts = outcome && "offers" in outcome ? outcome.offers : undefined;
  const offers = rows.map((row, i) => ({
    group: groupOf(i),
    price: prices?.[row] ?? NaN,
    bought: outcome?.at(row) ?? NaN,
    count: counts?.[row] ?? 1,
  }));
  return { offers: offers.filter(({ price }) => Number.isFinite(price)), prices, amounts };
}

function spreadOf(offers: Offer[], groups: number): Evidence["spread"] {
  const { prices, binOf } = binsFor(ranked(Float64Array.from(offers, ({ price }) => price)).distinct, 2 * MOST_POINTS);
  const counts = range(groups).map(() => prices.map(() => 0));
  for (const { group: u, price, count } of offers) counts[u][binOf(price)] += count;
  return {
    prices: prices.map((price) => tidy(price, 4)),
    shares: counts.map((own) => own.map((size) => size / (sum(own) || 1))),
  };
}

/** Prices that are many are taken together, in up to eight ranges of as many offers each. */
function responseOf(offers: Offer[], groups: number): Evidence["response"] {
  const prices = offers.map(({ price }) => tidy(price, 6));
  const distinct = [...new Set(prices)].sort((a, b) => a - b);
  const cuts = distinct.length <= MOST_POINTS ? distinct : range(1, 8).map((part) => quantile(prices, part / 8)!);
  const binned = group(
    offers,
    ({ group: u }) => u,
    ({ price }) => bisectRight(cuts, tidy(price, 6)),
  );
  const points = range(groups).map((u) =>
    [...(binned.get(u)?.values() ?? [])]
      .map((own) => {
        const total = sum(own, ({ count }) => count);
        const average = (key: "price" | "bought"): number => sum(own, (one) => one[key] * one.count) / total;
        return { price: tidy(average("price"), 4), bought: average("bought"), offers: total };
      })
      .sort((a, b) => a.price - b.price),
  );
  return { shares: offers.every(({ bought }) => bought <= 1), points };
}

/** The label that went furthest to set the prices. Unless the fit knows it too, keener customers may seem to like them high. */
function priceSetter(look: Looking, columns: ColumnSummary[], prices: Float64Array): string | undefined {
  const used = look.proposal.fields.flatMap(({ role, chosen }) => (role === "features" ? [] : chosen));
  const labelled = columns.filter(({ name, distinct }) => distinct <= MOST_POINTS && !used.includes(name));
  const sampled = columns[0].rows.map((row) => prices[row]);
  const shares = labelled.map((one) => explained(one, sampled).share);
  // A column that is the price in other words, such as a test's arm, would leave the price no effect.
  const strongest = maxIndex(shares, (share) => (share > 0.1 && share < 0.95 ? share : NaN));
  return labelled[strongest]?.name;
}

export function evidenceOf(selection: RowSelection, columns: ColumnSummary[], proposal: Proposal): Evidence {
  const look = new Looking(selection, proposal);
  const grouped = look.read("group", () => {
    const own = selection.copy();
    return crossGroups(own, readAttributes(own, proposal.groups));
  });
  const used = grouped?.rows ?? selection.used();
  const places = evenlySpread(used.length, MOST_ROWS);
  look.rows = places.map((at) => used[at]);
  const groups = grouped ? groupSizes(grouped) : [{ label: "Everyone", size: used.length }];
  const { offers, prices, amounts } = offersOf(look, (i) => grouped?.group[places[i]] ?? 0);
  const answered = offers.filter(({ bought, count }) => bought >= 0 && count > 0);
  const found = { groups, amounts, sampled: used.length > MOST_ROWS ? MOST_ROWS : undefined, doubts: look.doubts };
  if (answered.length === 0)
    return { ...found, spread: offers.length > 0 ? spreadOf(offers, groups.length) : undefined };

  const [offered, bought] = (["price", "bought"] as const).map((key) => answered.map((offer) => offer[key]));
  const slope = correlation(offered, bought) * Math.sqrt(sum(answered, ({ count }) => count));
  const role = (["answers", "prefix"] as const).find((one) => look.chosen(one).length > 0) ?? "outcome";
  // An audit needs no response to price.
  if (slope > -CLEAR && look.chosen("shape")[0] !== "charged") {
    const feature = prices && role === "outcome" ? priceSetter(look, columns, prices) : undefined;
    const seen =
      slope > CLEAR ? "More is bought at higher prices." : "It is not clear that less is bought at higher prices.";
    const advice =
      feature === undefined
        ? "Check the columns, and which answer means that they bought."
        : `But the prices follow ${quoted(feature)}: if that was known before quoting, the fit needs it.`;
    if (!look.chosen("features").includes(feature!)) look.doubts.push({ role, feature, text: `${seen} ${advice}` });
  }
  return { ...found, response: responseOf(answered, groups.length) };
}
