import { quoted } from "../../support/format.ts";
import type { Plan } from "../schema.ts";
import { amountOrBracket, answersToBids, ladderAnswers, twoEnds } from "./answers.ts";
import { bentCurve } from "./bentCurve.ts";
import { bracketCurve, fittedCurve, formulaCurve, type Purchase } from "./curves.ts";
import { atMost, below, type Expression, minus, named, over, plus, required, times, when } from "./expression.ts";
import { charge } from "./money.ts";
import { bounded, provided, type Reader } from "./reader.ts";

/** A customer's purchase at one listed price. Surplus and profit are in money. */
export interface OutcomeExpressions extends Purchase {
  profit: Expression;
}

function predicted(read: Reader, column: string): Expression {
  const value = bounded(read.requiredNumber(column), quoted(column));
  return provided(atMost(0, value), value, `${quoted(column)} is negative`);
}

/** Demand that is given at each listed price. Surplus is the trapezoid area up to the top price. */
function givenPurchases(units: Expression[], prices: number[]): Purchase[] {
  const areas = prices.slice(1).map((price, j) => over(times(price - prices[j], plus(units[j + 1], units[j])), 2));
  return units.map((own, j) => ({ units: own, surplus: plus(...areas.slice(j)) }));
}

/** What a customer buys at each price, and whether the surplus is in multiples of their base price. */
function purchasesOf(
  read: Reader,
  { demand, prices }: Pick<Plan, "demand" | "prices">,
  charges: Expression[],
  multiples: Expression[],
): [purchases: Purchase[], inMultiples: boolean] {
  switch (demand.kind) {
    case "formula":
      return [charges.map(formulaCurve(read, demand)), false];
    case "fit": {
      const curve = demand.curve ? bentCurve(read, demand, demand.curve) : fittedCurve(read, demand);
      const purchases = (demand.inMultiples ? multiples : charges).map(curve);
      // Demand is highest at the lowest price, so that is where it can be too large.
      purchases[0].units = required(purchases[0].units, { reason: "fitted demand is too large to compute with" });
      return [purchases, demand.inMultiples];
    }
    case "valuation":
      return [charges.map(bracketCurve(amountOrBracket(read, demand))), false];
    case "between":
      return [charges.map(bracketCurve(twoEnds(read, demand))), false];
    case "bids":
      return [charges.map(bracketCurve(answersToBids(read, demand))), false];
    case "predicted":
      return [
        givenPurchases(
          demand.columns.map((column) => predicted(read, column)),
          prices,
        ),
        true,
      ];
    case "ladder":
      return [givenPurchases(ladderAnswers(read, demand), prices), true];
  }
}

type Demand = Pick<Plan, "demand" | "prices" | "cost">;

function outcomeOf(
  read: Reader,
  plan: Demand,
  scale: Expression,
): (purchase: Purchase, charged: Expression, name: string | number) => OutcomeExpressions {
  const anyCost = bounded(read.sum(plan.cost), "the unit cost");
  const cost = named("cost", provided(atMost(0, anyCost), anyCost, "the unit cost is negative"));
  return ({ units, surplus }, charged, name) => ({
    units: named(`units_${name}`, units),
    surplus: named(`surplus_${name}`, times(scale, surplus)),
    profit: named(`profit_${name}`, times(minus(charged, cost), units)),
  });
}

/** What a customer does at each listed price, or at the money that `rounded` makes of it. Given demand cannot follow that. */
export function outcomesOf(
  read: Reader,
  plan: Demand,
  base: Expression | undefined,
  rounded?: (listed: number) => Expression,
): OutcomeExpressions[] {
  const charges = plan.prices.map((price, j) => named(`charge_${j}`, rounded?.(price) ?? charge(base, price)));
  const multiples = rounded ? charges.map((own) => over(own, base ?? 1)) : plan.prices;
  const [purchases, inMultiples] = purchasesOf(read, plan, charges, multiples);
  const outcome = outcomeOf(read, plan, inMultiples ? (base ?? 1) : 1);
  return purchases.map((purchase, j) => outcome(purchase, charges[j], j));
}

/** What a customer does at any money. Demand that is given at each listed price counts at the nearest. */
export function outcomeAt(
  read: Reader,
  plan: Demand,
  base: Expression | undefined,
  money: Expression,
): OutcomeExpressions {
  const { prices } = plan;
  const multiple = over(money, base ?? 1);
  const [purchases, inMultiples] = purchasesOf(read, plan, [money], [multiple]);
  const nearest = purchases.reduceRight((above, own, j) => {
    const nearer = below(multiple, (prices[j] + prices[j + 1]) / 2);
    return { units: when(nearer, own.units, above.units), surplus: when(nearer, own.surplus, above.surplus) };
  });
  return outcomeOf(read, plan, inMultiples ? (base ?? 1) : 1)(nearest, money, "charged");
}
