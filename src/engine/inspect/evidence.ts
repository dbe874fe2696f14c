// What the columns that have roles so far show, so that a wrong column looks wrong.
import { maxIndex, mean, median, range, sum } from "d3-array";
import { answersIn, yesOrNo } from "../../prepare/demand/answers.ts";
import { ladderUnits, pricedColumns } from "../../prepare/demand/predicted.ts";
import { explained } from "../../prepare/propose/columnSummary.ts";
import type { Proposal } from "../../prepare/propose/propose.ts";
import { crossGroups } from "../../prepare/rows/crossGroups.ts";
import { type GroupSize, groupSizes, readAttributes } from "../../prepare/rows/groups.ts";
import { readOutcome } from "../../prepare/rows/outcomeColumn.ts";
import { readPrices } from "../../prepare/rows/priceColumn.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { salesAmong } from "../../prepare/rows/trials.ts";
import type { Role } from "../../scenario/mapping.ts";
import { calibration, type CalibrationPoint } from "../../stats/calibration.ts";
import { correlation, ranked } from "../../stats/describe.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { percent, quoted, tidy } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { bindFormula, ofAmounts, predictAll } from "../../table/predictor.ts";
import { binsFor } from "../audit/charges.ts";

export interface Evidence {
  groups: Omit<GroupSize, "customers">[];
  /** How many rows the charts are drawn from, where that is a sample. */
  sampled?: number;
  /** What the amounts on the horizontal axis are. */
  amounts?: string;
  /** For each group, its share at each amount. */
  spread?: { prices: number[]; shares: number[][] };
  /** What each group bought at each price: a share of offers, or else units. */
  response?: { shares: boolean; points: CalibrationPoint[] };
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

/** The roles so far, the rows that are drawn, and the doubts that have come up. */
type Look = Proposal & Pick<Evidence, "doubts"> & { rows: number[] };

const nameOf = ({ fields }: Look, role: Role): string => fields[role]!.chosen[0];
const shareOf = ({ rows }: Look, holds: (row: number) => boolean): number =>
  mean(rows, (row) => Number(holds(row))) ?? 0;

/** What a role gives, unless it is empty. A refusal becomes a doubt about it. */
function read<Found>({ fields, doubts }: Look, role: Role, work: () => Found): Found | undefined {
  try {
    return fields[role]?.chosen.length ? work() : undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return void doubts.push({ role, text: error.finding });
  }
}

/** Likewise, for a role that needs a number in most rows. */
function amountsOf(look: Look, role: Role, work?: () => Float64Array): Float64Array | undefined {
  const { table, doubts } = look;
  const values = read(look, role, work ?? (() => predictAll(bindFormula(table, nameOf(look, role)), table.rowCount)));
  const known = values ? shareOf(look, (row) => !Number.isNaN(values[row])) : 1;
  const held = known > 0 ? `an amount in only ${percent(known)} of rows` : "no amounts";
  if (known < 0.5) doubts.push({ role, text: `${quoted(nameOf(look, role))} holds ${held}.` });
  return known > 0 ? values : undefined;
}

/** The amounts in each row, as the charts will have them, and what they are. */
function pricesOf(look: Look, role: Role): { prices?: Float64Array; amounts?: string } {
  const { table, columns, values, rows, doubts } = look;
  const [base, per, cost, today] = (["basePrice", "per", "cost", "today"] as const).map((one) => amountsOf(look, one));
  const money = amountsOf(look, role, () => {
    if (role === "valuation") return answersIn(table, ofAmounts(columns.valuation[0].column)).low;
    const spec = { price: nameOf(look, role), discount: Boolean(values.discount), discountIn: values.discountIn };
    return readPrices(table, spec, base).column.numbers();
  });
  if (!money) return {};
  const name = nameOf(look, role);
  /** Doubts a column that is not typically between these multiples of the amounts. */
  function compare(other: Role, own: Float64Array | undefined, least: number, most: number): void {
    const ratio = (own && median(rows, (row) => own[row] / money![row])) ?? 1;
    if (ratio >= least && ratio <= most) return;
    const text = `${quoted(nameOf(look, other))} is typically ${tidy(ratio, 2)} times ${quoted(name)}.`;
    doubts.push({ role: other, text });
  }
  compare("cost", cost, -Infinity, 1);
  compare("basePrice", base, 1 / 5, 5);
  compare("today", today, 1 / 5, 5);
  const divisor = base && nameOf(look, "basePrice") !== name ? base : per;
  const over = divisor ? ` ÷ ${nameOf(look, divisor === base ? "basePrice" : "per")}` : "";
  const prices = divisor ? money.map((amount, row) => amount / divisor[row]) : money;
  return { prices, amounts: `${values.discount ? "Price after " : ""}${name}${over}` };
}

/** What each row bought, out of how many offers. */
function outcomesOf(look: Look): { at(row: number): number; offers?: Float64Array } | undefined {
  const { fields, columns, values } = look;
  if (fields.bought?.open ?? fields.trials?.open) return undefined;
  const role = fields.answers ? "answers" : "outcome";
  const [[outcome], [trials]] = [columns[role], columns.trials].map((own) => own.map(({ column }) => column));
  return read(look, role, () => {
    if (columns.bids.length > 1 && columns.answers.length === 1 && !fields.answers!.open) return yesOrNo([outcome])[0];
    if (!trials) return readOutcome(outcome, "linear", values.bought).variable;
    const [sales, offers] = [salesAmong(ofAmounts(outcome), ofAmounts(trials)), trials.numbers()];
    if (shareOf(look, (row) => sales[row] >= 0 && sales[row] <= offers[row]) < 0.5)
      look.doubts.push({ role: "trials", text: `In most rows the sales are no part of ${quoted(trials.name)}.` });
    return { at: (row: number) => sales[row] / offers[row], offers };
  });
}

/** A follow-up bid is higher after a yes and lower after a no. */
function checkFollowUp({ columns, rows, doubts }: Look, saidYes: (row: number) => number): void {
  const [first, ...later] = columns.bids.map(({ column }) => column.numbers());
  const asked = rows.filter((row) => !Number.isNaN(saidYes(row)) && later.some((bids) => bids[row] >= 0));
  const follows = (row: number): boolean =>
    later.some((bids) => Math.sign(bids[row] - first[row]) === 2 * saidYes(row) - 1);
  const astray = mean(asked, (row) => Number(!follows(row))) ?? 0;
  const text = `In ${percent(astray)} of rows the second bid ignores the first answer. It should rise after a yes and fall after a no.`;
  if (astray >= 0.1) doubts.push({ role: "bids", text });
}

function offersOf(look: Look, groupOf: (i: number) => number): ReturnType<typeof pricesOf> & { offers: Offer[] } {
  const { table, rows, fields, values } = look;
  if (values.prefix !== undefined) {
    const priced = pricedColumns(table, values.prefix);
    const columns = priced.map(({ column }) => column);
    const units = fields.bought?.open ? [] : read(look, "prefix", () => ladderUnits(columns, values.bought).units);
    const offers = (units ?? []).flatMap((bought, j) =>
      rows.map((row, i) => ({ group: groupOf(i), price: priced[j].price, bought: bought[row], count: 1 })),
    );
    return { offers, amounts: "Price in the column's name" };
  }
  const { prices, amounts } = pricesOf(look, fields.bids ? "bids" : fields.valuation ? "valuation" : "price");
  const outcome = outcomesOf(look);
  if (outcome) checkFollowUp(look, outcome.at);
  const offers = rows.map((row, i) => ({
    group: groupOf(i),
    price: prices?.[row] ?? NaN,
    bought: outcome?.at(row) ?? NaN,
    count: outcome?.offers?.[row] ?? 1,
  }));
  return { offers: offers.filter(({ price }) => Number.isFinite(price)), prices, amounts };
}

function spreadOf(offers: Offer[], groups: number): Evidence["spread"] {
  const { prices, binOf } = binsFor(ranked(Float64Array.from(offers, ({ price }) => price)).distinct, 2 * MOST_POINTS);
  const counts = range(groups).map(() => prices.map(() => 0));
  for (const { group: u, price, count } of offers) counts[u][binOf(price)] += count;
  const shares = counts.map((own) => own.map((size) => size / (sum(own) || 1)));
  return { prices: prices.map((price) => tidy(price, 4)), shares };
}

function responseOf(offers: Offer[], groupNames: readonly string[]): Evidence["response"] {
  const each = (key: keyof Offer): Float64Array => Float64Array.from(offers, (offer) => offer[key]);
  const [group, prices, units] = [each("group"), each("price").map((price) => tidy(price, 6)), each("bought")];
  const points = calibration({ groupNames, group, prices, units, weight: each("count"), counts: true });
  return { shares: units.every((bought) => bought <= 1), points };
}

/** The label that went furthest to set the prices. Unless the fit knows it too, keener customers may seem to like them high. */
function priceSetter({ all, columns }: Look, prices: Float64Array): string | undefined {
  const used = Object.values({ ...columns, features: [] }).flat();
  const labelled = all.filter((one) => one.distinct <= MOST_POINTS && !used.includes(one));
  const sampled = all[0].rows.map((row) => prices[row]);
  const shares = labelled.map((one) => explained(one, sampled).share);
  // A column that is the price in other words, such as a test's arm, would leave the price no effect.
  return labelled[maxIndex(shares, (share) => (share > 0.1 && share < 0.95 ? share : NaN))]?.name;
}

/** Less should be bought at higher prices. */
function checkSlope(look: Look, answered: Offer[], prices?: Float64Array): void {
  const [offered, bought] = (["price", "bought"] as const).map((key) => answered.map((offer) => offer[key]));
  const slope = correlation(offered, bought) * Math.sqrt(sum(answered, ({ count }) => count));
  if (!(slope > -CLEAR)) return;
  const role = (["answers", "prefix"] as const).find((one) => look.fields[one]) ?? "outcome";
  const feature = prices && role === "outcome" ? priceSetter(look, prices) : undefined;
  const seen = `${slope > CLEAR ? "More" : "It is not clear that less"} is bought at higher prices.`;
  const advice = feature
    ? `But the prices follow ${quoted(feature)}: if that was known before quoting, the fit needs it.`
    : "Check the columns, and which answer means that they bought.";
  if (!look.values.features?.includes(feature!)) look.doubts.push({ role, feature, text: `${seen} ${advice}` });
}

export function evidenceOf(selection: RowSelection, proposal: Proposal): Evidence {
  const look: Look = { ...proposal, rows: [], doubts: [] };
  const own = selection.copy();
  const grouped = read(look, "group", () => crossGroups(own, readAttributes(own, proposal.groups)));
  const used = grouped?.rows ?? selection.used();
  const places = evenlySpread(used.length, MOST_ROWS);
  look.rows = places.map((at) => used[at]);
  const groups = grouped ? groupSizes(grouped) : [{ name: "", label: "Everyone", size: used.length }];
  const { offers, prices, amounts } = offersOf(look, (i) => grouped?.group[places[i]] ?? 0);
  const answered = offers.filter(({ bought, count }) => bought >= 0 && count > 0);
  const found = { groups, amounts, sampled: used.length > MOST_ROWS ? MOST_ROWS : undefined, doubts: look.doubts };
  if (answered.length === 0) return offers.length > 0 ? { ...found, spread: spreadOf(offers, groups.length) } : found;
  // An audit needs no response to price.
  if (look.values.shape !== "charged") checkSlope(look, answered, prices);
  return { ...found, response: responseOf(answered, grouped?.groupNames ?? [""]) };
}
