import { DECOY_SHARE } from "../../model/guardrails.ts";
import type { OutcomeExpressions } from "./demand.ts";
import {
  abs,
  all,
  atMost,
  type Expression,
  firstTied,
  greatest,
  minus,
  named,
  equal,
  plus,
  times,
  when,
} from "./expression.ts";
import { isWithin, type OwnAmounts } from "./money.ts";
import { provided } from "./reader.ts";

/** Values this close to the best, relatively, differ only by rounding. The solver's `bestPrice` uses the same. */
const ROUNDING = 1e-12;
/** The worth of a forbidden price. It is a number, because engines differ on the greatest of values with a NULL. */
const FORBIDDEN = -1e200;

export function nearBest(worths: Expression[], name: string): Expression {
  const best = named(name, greatest(...worths));
  return named(`near_${name}`, minus(best, times(ROUNDING, abs(best))));
}

/** The place of the lowest price that is as good as any. */
export const lowestBest = (worths: Expression[], name: string): Expression =>
  named(name, firstTied(nearBest(worths, `best_${name}`), 0, ...worths));

/** The prices that one customer may have. */
export interface Allowed {
  /** The same worths, but for those of forbidden prices, which no other can lose to. */
  only(worths: Expression[]): Expression[];
  /** Absent, with a reason, if the bounds leave them none. */
  some: Expression;
}

/** The plan's side of `guarded` in the model. */
export function allowedPrices(
  prices: number[],
  amounts: OwnAmounts,
  outcomes: OutcomeExpressions[],
  noDecoys = false,
): Allowed {
  const onlyWhere =
    (conditions: Expression[]) =>
    (worths: Expression[]): Expression[] =>
      worths.map((worth, j) => when(conditions[j], worth, FORBIDDEN));
  const inside = prices.map((listed, j) =>
    named(`in_bounds_${j}`, isWithin(times(amounts.base ?? 1, listed), amounts)),
  );
  const most = greatest(...inside.map((condition) => when(condition, 1, 0)));
  const some = provided(equal(most, 1), 1, "no listed price lies within this customer's bounds");
  if (!noDecoys) return { only: onlyWhere(inside), some };
  const own = lowestBest(onlyWhere(inside)(outcomes.map(({ profit }) => profit)), "own_price");
  const bought = plus(...outcomes.map(({ units }, j) => when(equal(own, j), units, 0)));
  const fewest = named("fewest_units", times(DECOY_SHARE, bought));
  return {
    only: onlyWhere(outcomes.map(({ units }, j) => named(`allowed_${j}`, all(inside[j], atMost(fewest, units))))),
    some,
  };
}
