import type { Model } from "../../model/demandModels.ts";
import { slopeLimit } from "../../prepare/fit/fittedDemand.ts";
import type { PlanDemandOf } from "../schema.ts";
import type { BracketExpressions } from "./answers.ts";
import {
  abs,
  atMost,
  below,
  exp,
  type Expression,
  greatest,
  least,
  ln,
  logistic,
  minus,
  named,
  over,
  plus,
  times,
  when,
} from "./expression.ts";
import { bounded, provided, type Reader } from "./reader.ts";

/** What a customer buys at a price, and their surplus. These are the curves of model/demandModels.ts and of a fit. */
export interface Purchase {
  units: Expression;
  surplus: Expression;
}

export type CurveExpressions = (price: Expression) => Purchase;

/** ln(1 + e^x), which never forms a large power. */
export const softplusExpression = (x: Expression): Expression =>
  plus(greatest(x, 0), ln(plus(1, exp(minus(0, abs(x))))));

export function formulaCurve(read: Reader, spec: PlanDemandOf<"formula">): CurveExpressions {
  const parameter = (name: "a" | "b" | "c"): Expression =>
    named(name, bounded(read.sum(spec[name]), `the parameter ${name}`));
  const above = (least: number, name: string, value: Expression): Expression =>
    provided(below(least, value), value, `the parameter ${name} is not above ${least}`);
  const a = greatest(parameter("a"), 0);
  const curves: Record<Model, () => CurveExpressions> = {
    linear() {
      const c = parameter("c");
      return (price) => {
        const [buys, room] = [below(price, c), minus(c, price)];
        return {
          units: when(buys, times(a, minus(1, over(price, c))), 0),
          surplus: when(buys, over(times(a, times(room, room)), times(2, c)), 0),
        };
      };
    },
    exponential() {
      const c = above(0, "c", parameter("c"));
      const slope = minus(0, c);
      return (price) => {
        const units = times(a, exp(times(slope, price)));
        return { units, surplus: over(units, c) };
      };
    },
    logistic() {
      // Only b's logarithm is used, so b itself may be of any size.
      const [level, c] = [named("ln_b", ln(above(0, "b", read.sum(spec.b)))), above(0, "c", parameter("c"))];
      return (price) => {
        const logOdds = minus(level, times(c, price));
        return { units: times(a, logistic(logOdds)), surplus: times(over(a, c), softplusExpression(logOdds)) };
      };
    },
    loglog() {
      const [b, c] = [above(1, "b", parameter("b")), parameter("c")];
      const [buys, lnC, excess] = [below(0, c), ln(c), minus(b, 1)];
      return (price) => {
        const units = when(buys, times(a, exp(times(b, least(0, minus(lnC, ln(price)))))), 0);
        const capped = times(a, plus(minus(c, price), over(c, excess)));
        return { units, surplus: when(atMost(c, price), over(times(units, price), excess), capped) };
      };
    },
  };
  return curves[spec.model]();
}

/** The height of a customer's fitted line where x is 0. */
export function levelOf(read: Reader, { level, products = [] }: PlanDemandOf<"fit">): Expression {
  const held = (value: Expression): Expression => bounded(value, "fitted demand");
  const multiplied = products.map(([first, second]) => times(held(read.sum(first)), held(read.sum(second))));
  return held(plus(read.sum(level), ...multiplied));
}

export function fittedCurve(read: Reader, spec: PlanDemandOf<"fit">): CurveExpressions {
  const { model } = spec;
  const level = named("level", levelOf(read, spec));
  const anySlope = bounded(read.sum(spec.slope), "fitted demand");
  const falling = provided(below(anySlope, 0), anySlope, "fitted demand does not fall with price");
  const slope = named(
    "slope",
    model === "loglog"
      ? provided(below(falling, slopeLimit(model)), falling, "the parameter b is not above 1")
      : falling,
  );
  const steepness = minus(0, slope);
  return (price) => {
    const line = plus(level, times(slope, model === "loglog" ? ln(price) : price));
    if (model === "logistic") return { units: logistic(line), surplus: over(softplusExpression(line), steepness) };
    const units = model === "linear" ? greatest(0, line) : exp(line);
    if (model === "linear") return { units, surplus: over(times(units, units), times(2, steepness)) };
    return {
      units,
      surplus: model === "loglog" ? over(times(units, price), minus(steepness, 1)) : over(units, steepness),
    };
  };
}

/** One unit, with a valuation spread evenly over the bracket. */
export function bracketCurve(bracket: BracketExpressions): CurveExpressions {
  const low = named("valuation", bounded(bracket.low, "the valuation"));
  if (bracket.high === bracket.low)
    return (price) => ({ units: when(atMost(price, low), 1, 0), surplus: greatest(0, minus(low, price)) });
  const high = named("valuation_up_to", bounded(bracket.high, "the valuation"));
  const width = minus(high, low);
  return (price) => {
    const units = when(atMost(price, low), 1, when(atMost(high, price), 0, over(minus(high, price), width)));
    return { units, surplus: times(units, minus(over(plus(greatest(low, price), high), 2), price)) };
  };
}
