import { quoted } from "../../support/format.ts";
import type { Plan, PlanDemandOf } from "../schema.ts";
import { bentCurve, bracketCurve, type Bracket, fittedCurve, formulaCurve, type Purchase } from "./curves.ts";
import {
  all,
  atMost,
  below,
  equal,
  type Expression,
  greatest,
  known,
  least,
  minus,
  named,
  orElse,
  over,
  plus,
  required,
  times,
  when,
} from "./expression.ts";
import { charge } from "./money.ts";
import { bounded, provided, type Reader } from "./reader.ts";

/** Stands for an open top. It is above every cell. */
const OPEN = 1e200;
const INFINITIES = ["inf", "infinity", "∞"].flatMap((word) => [word, `+${word}`, `-${word}`]);

const closed = (low: Expression, high: Expression): Bracket => ({
  low,
  high: when(below(high, OPEN), high, low),
});

function amountOrBracket(read: Reader, { column, brackets }: PlanDemandOf<"valuation">): Bracket {
  if (brackets.length === 0) return { low: read.requiredNumber(column), high: read.requiredNumber(column) };
  const end = (side: 1 | 2): Expression =>
    orElse(read.byLabel({ column, labels: brackets.map((own) => [own[0], own[side]]) }), read.number(column));
  return { low: required(end(1), { column, expected: "label" }), high: end(2) };
}

function twoEnds(read: Reader, { lower, upper }: PlanDemandOf<"between">): Bracket {
  const end = (column: string, open: number): Expression => {
    const whereOpen = when(known(read.label(column, INFINITIES)), open, when(equal(read.blank(column), 1), open));
    return required(orElse(read.number(column), whereOpen), { column, expected: "number" });
  };
  const [low, high] = [end(lower, 0), end(upper, OPEN)];
  const [from, to] = [quoted(lower), quoted(upper)];
  const absent = plus(read.blank(lower), when(equal(high, OPEN), 1, 0));
  const answered = provided(below(absent, 2), low, `${from} and ${to} are both missing`);
  return closed(provided(atMost(answered, high), answered, `${to} is below ${from}`), high);
}

/** The valuation lies between the highest bid accepted and the lowest refused. */
function answersToBids(read: Reader, { first, followUps, answers }: PlanDemandOf<"bids">): Bracket {
  const firstBid = read.requiredNumber(first);
  const [firstYes, secondYes] = [read.term(answers[0]), read.byLabel(answers[1])];
  const [one, other = one] = followUps.map((column) => read.optionalNumber(column));
  const offered = [orElse(one, other), orElse(other, one)];
  // Of a higher and a lower follow-up, a yes leads to the first and a no to the second.
  const secondBid = one === other ? one : when(equal(firstYes, 1), greatest(...offered), least(...offered));
  const answered = (answer: number, otherwise: number): Expression[] => [
    when(equal(firstYes, answer), firstBid, otherwise),
    when(all(equal(secondYes, answer), known(secondBid)), secondBid, otherwise),
  ];
  const [low, high] = [greatest(0, ...answered(1, 0)), least(...answered(0, OPEN))];
  return closed(provided(below(low, high), low, "a bid was accepted that is no lower than one refused"), high);
}

/** Surveys skip what earlier answers settle: a blank below a yes is a yes, and one above a no is a no. */
function ladderAnswers(read: Reader, { columns, labels, ticks }: PlanDemandOf<"ladder">): Expression[] {
  const given = columns.map((column) => read.byLabel({ column, labels }));
  const lastYes = named("last_yes", greatest(...given.map((answer, j) => when(equal(answer, 1), j, -1))));
  const firstNo = ticks ? -1 : least(...given.map((answer, j) => when(equal(answer, 0), j, columns.length)));
  return columns.map((column, j) => {
    const settled = when(below(j, lastYes), 1, when(below(named("first_no", firstNo), j), 0));
    return required(orElse(given[j], when(equal(read.blank(column), 1), settled)), { column, expected: "label" });
  });
}

/** A customer's purchase at one listed price. Surplus and profit are in money. */
export interface Outcome extends Purchase {
  profit: Expression;
}

const predicted = (read: Reader, { columns }: PlanDemandOf<"predicted">): Expression[] =>
  columns.map((column) => {
    const value = bounded(read.requiredNumber(column), quoted(column));
    return provided(atMost(0, value), value, `${quoted(column)} is negative`);
  });

/** Demand that is given at each listed price. Surplus is the trapezoid area up to the top price. */
function givenPurchases(units: Expression[], prices: number[]): Purchase[] {
  const areas = prices.slice(1).map((price, j) => over(times(price - prices[j], plus(units[j + 1], units[j])), 2));
  return units.map((own, j) => ({ units: own, surplus: plus(...areas.slice(j)) }));
}

type Demand = Pick<Plan, "demand" | "prices" | "cost">;

/** What a customer buys at each of some charges, which are these multiples. Given demand has the listed prices alone. */
function purchasesOf(
  read: Reader,
  { demand, prices }: Demand,
  charges: Expression[],
  multiples: Expression[],
): Purchase[] {
  switch (demand.kind) {
    case "formula":
      return charges.map(formulaCurve(read, demand));
    case "fit": {
      const curve = (demand.curve ? bentCurve : fittedCurve)(read, demand);
      const purchases = (demand.inMultiples ? multiples : charges).map(curve);
      // Demand is highest at the lowest price, so that is where it can be too large.
      purchases[0].units = required(purchases[0].units, { reason: "fitted demand is too large to compute with" });
      return purchases;
    }
    case "valuation":
      return charges.map(bracketCurve(amountOrBracket(read, demand)));
    case "between":
      return charges.map(bracketCurve(twoEnds(read, demand)));
    case "bids":
      return charges.map(bracketCurve(answersToBids(read, demand)));
    case "predicted":
      return givenPurchases(predicted(read, demand), prices);
    case "ladder":
      return givenPurchases(ladderAnswers(read, demand), prices);
  }
}

function outcomeOf(
  read: Reader,
  { demand, cost: unitCost }: Demand,
  base: Expression = 1,
): (purchase: Purchase, charged: Expression, name: string | number) => Outcome {
  const anyCost = bounded(read.sum(unitCost), "the unit cost");
  const cost = named("cost", provided(atMost(0, anyCost), anyCost, "the unit cost is negative"));
  const inMultiples = demand.kind === "fit" ? demand.inMultiples : "columns" in demand;
  return ({ units, surplus }, charged, name) => ({
    units: named(`units_${name}`, units),
    surplus: named(`surplus_${name}`, times(inMultiples ? base : 1, surplus)),
    profit: named(`profit_${name}`, times(minus(charged, cost), units)),
  });
}

/** What a customer does at each listed price, or at the money that `rounded` makes of it. Given demand cannot follow that. */
export function outcomesOf(
  read: Reader,
  plan: Demand,
  base: Expression | undefined,
  rounded?: (listed: number) => Expression,
): Outcome[] {
  const charges = plan.prices.map((price, j) => named(`charge_${j}`, rounded?.(price) ?? charge(base, price)));
  const multiples = rounded ? charges.map((own) => over(own, base ?? 1)) : plan.prices;
  const outcome = outcomeOf(read, plan, base);
  return purchasesOf(read, plan, charges, multiples).map((purchase, j) => outcome(purchase, charges[j], j));
}

/** What a customer does at any money. Demand that is given at each listed price counts at the nearest. */
export function outcomeAt(read: Reader, plan: Demand, money: Expression, base: Expression = 1): Outcome {
  const [{ prices }, multiple] = [plan, over(money, base)];
  const nearest = purchasesOf(read, plan, [money], [multiple]).reduceRight((above, own, j) => {
    const nearer = below(multiple, (prices[j] + prices[j + 1]) / 2);
    return { units: when(nearer, own.units, above.units), surplus: when(nearer, own.surplus, above.surplus) };
  });
  return outcomeOf(read, plan, base)(nearest, money, "charged");
}
