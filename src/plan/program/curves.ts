import type { Model } from "../../model/demandModels.ts";
import { type LinkPiece, piecesOf } from "../../prepare/fit/bentLink.ts";
import { NEAR_UNIT_ELASTICITY } from "../../prepare/fit/curves.ts";
import { type BentLink, slopeLimit } from "../../prepare/fit/fittedDemand.ts";
import type { PlanDemandOf } from "../schema.ts";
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
  scaled,
  times,
  when,
} from "./expression.ts";
import { bounded, provided, type Reader } from "./reader.ts";

/** What a customer buys at a price, and their surplus. These are the curves of model/demandModels.ts and of a fit. */
export interface Purchase {
  units: Expression;
  surplus: Expression;
}

type Fit = PlanDemandOf<"fit">;

export type Curve = (price: Expression) => Purchase;

/** ln(1 + e^x), which never forms a large power. */
const softplusExpression = (x: Expression): Expression => plus(greatest(x, 0), ln(plus(1, exp(minus(0, abs(x))))));

export function formulaCurve(read: Reader, spec: PlanDemandOf<"formula">): Curve {
  const parameter = (name: "a" | "b" | "c"): Expression =>
    named(name, bounded(read.sum(spec[name]), `the parameter ${name}`));
  const above = (least: number, name: string, value: Expression): Expression =>
    provided(below(least, value), value, `the parameter ${name} is not above ${least}`);
  const a = greatest(parameter("a"), 0);
  const curves: Record<Model, () => Curve> = {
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

const fitted = (value: Expression): Expression => bounded(value, "fitted demand");

/** The height of a customer's fitted line where x is 0. */
function levelOf(read: Reader, { level, products = [] }: Fit): Expression {
  const multiplied = products.map(([first, second]) => times(fitted(read.sum(first)), fitted(read.sum(second))));
  return fitted(plus(read.sum(level), ...multiplied));
}

export function fittedCurve(read: Reader, spec: Fit): Curve {
  const { model } = spec;
  const level = named("level", levelOf(read, spec));
  const anySlope = fitted(read.sum(spec.slope));
  const falling = provided(below(anySlope, 0), anySlope, "fitted demand does not fall with price");
  const steep = provided(below(falling, slopeLimit(model)), falling, "the parameter b is not above 1");
  const slope = named("slope", model === "loglog" ? steep : falling);
  const decay = minus(model === "loglog" ? -1 : 0, slope);
  return (price) => {
    const x = model === "loglog" ? ln(price) : price;
    const { units, mass } = LINKS[model](plus(level, times(slope, x)), x);
    return { units, surplus: over(mass, decay) };
  };
}

/** The amounts between which a valuation lies. An open top counts at the lower end. */
export interface Bracket {
  low: Expression;
  high: Expression;
}

/** One unit, with a valuation spread evenly over the bracket. */
export function bracketCurve(bracket: Bracket): Curve {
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

/** The units and the mass at a height and an x, as in prepare/fit/curves.ts. */
const LINKS: Record<Model, (height: Expression, x: Expression) => { units: Expression; mass: Expression }> = {
  linear(height) {
    const units = greatest(0, height);
    return { units, mass: over(times(units, units), 2) };
  },
  exponential: (height) => ({ units: exp(height), mass: exp(height) }),
  logistic: (height) => ({ units: logistic(height), mass: softplusExpression(height) }),
  loglog: (height, x) => ({ units: exp(height), mass: exp(plus(height, x)) }),
};

function bentLogistic(link: BentLink): (typeof LINKS)[Model] {
  const lower = piecesOf(link);
  const top = lower.pop()!;
  return (height) => {
    const own = (part: keyof LinkPiece): Expression =>
      lower.reduceRight<Expression>((above, piece) => when(below(height, piece.to), piece[part], above), top[part]);
    const slope = own("slope");
    const odds = plus(own("level"), times(slope, height));
    return { units: logistic(odds), mass: plus(own("area"), over(softplusExpression(odds), slope)) };
  };
}

/** A fit whose line bends. At a listed price in money, all that involves only the knots is worked out here, not in SQL. */
export function bentCurve(read: Reader, spec: Fit): Curve {
  const { pivot, flattest, bends, ceiling = 1, link } = spec.curve!;
  const logged = spec.model === "loglog";
  const respond = link ? bentLogistic(link) : LINKS[spec.model];
  const changes = [spec.slope, ...bends.map(({ by }) => by)].map((sum) => fitted(read.sum(sum)));
  const bent = bends.map(({ at }, k) => scaled(changes[k + 1], Math.max(0, pivot - at)));
  const atPivot = named("level", plus(levelOf(read, spec), plus(times(changes[0], pivot), ...bent)));
  let unheld: Expression = 0;
  const pieces = changes.map((change, k) => {
    unheld = plus(unheld, change);
    const held = least(unheld, k === 0 ? flattest : bends[k - 1].flattest);
    const slope = logged
      ? when(below(abs(plus(held, 1)), NEAR_UNIT_ELASTICITY), -1 - NEAR_UNIT_ELASTICITY, held)
      : held;
    const [from, to] = [k === 0 ? undefined : bends[k - 1].at, bends.at(k)?.at];
    const within = (x: Expression): Expression => {
      const above = from === undefined ? x : greatest(x, from);
      return to === undefined ? above : least(above, to);
    };
    return { slope: named(`slope_${k}`, slope), within };
  });
  const at = (x: Expression): { units: Expression; mass: Expression } => {
    const moves = pieces.map(({ slope, within }) => scaled(slope, minus(within(x), within(pivot))));
    return respond(plus(atPivot, plus(...moves)), x);
  };

  // At the end of each piece: the mass, and the area beyond. The last piece has no end.
  const masses = [...bends.map((bend, k) => named(`mass_${k}`, at(bend.at).mass)), 0];
  const areas: Expression[] = masses.map(() => 0);
  const decays = pieces.map(({ slope }) => minus(logged ? -1 : 0, slope));
  const areaFrom = (mass: Expression, k: number): Expression => plus(over(minus(mass, masses[k]), decays[k]), areas[k]);
  for (let k = bends.length; k > 0; k--) areas[k - 1] = named(`area_${k - 1}`, areaFrom(masses[k - 1], k));
  return (price) => {
    const x = logged ? ln(price) : price;
    const { units, mass } = at(x);
    const surplus = bends.reduceRight(
      (beyond, bend, k) => when(below(x, bend.at), areaFrom(mass, k), beyond),
      areaFrom(mass, bends.length),
    );
    return { units: times(ceiling, units), surplus: times(ceiling, surplus) };
  };
}
