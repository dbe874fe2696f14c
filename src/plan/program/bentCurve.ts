import type { Model } from "../../model/demandModels.ts";
import { type LinkPiece, piecesOf } from "../../prepare/fit/bentLink.ts";
import { NEAR_UNIT_ELASTICITY } from "../../prepare/fit/curves.ts";
import type { BentLink } from "../../prepare/fit/fittedDemand.ts";
import type { PlanDemandOf } from "../schema.ts";
import { type CurveExpressions, levelOf, softplusExpression } from "./curves.ts";
import {
  abs,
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
import { bounded, type Reader } from "./reader.ts";

type Spec = PlanDemandOf<"fit">;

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
  const pieces = piecesOf(link);
  return (height) => {
    const own = (part: keyof LinkPiece): Expression =>
      pieces.reduceRight<Expression>(
        (above, piece, k) =>
          k === pieces.length - 1 ? piece[part] : when(below(height, piece.to), piece[part], above),
        NaN,
      );
    const slope = own("slope");
    const odds = plus(own("level"), times(slope, height));
    return { units: logistic(odds), mass: plus(own("area"), over(softplusExpression(odds), slope)) };
  };
}

const scaled = (value: Expression, by: Expression): Expression => (by === 0 ? 0 : times(value, by));

/** A fit whose line bends. At a listed price in money, all that involves only the knots is worked out here, not in SQL. */
export function bentCurve(
  read: Reader,
  spec: Spec,
  { pivot, flattest, bends, ceiling = 1, link }: NonNullable<Spec["curve"]>,
): CurveExpressions {
  const logged = spec.model === "loglog";
  const respond = link ? bentLogistic(link) : LINKS[spec.model];
  const sumOf = (sum: Spec["level"]): Expression => bounded(read.sum(sum), "fitted demand");
  const changes = [sumOf(spec.slope), ...bends.map(({ by }) => sumOf(by))];
  const atPivot = named(
    "level",
    plus(
      levelOf(read, spec),
      plus(times(changes[0], pivot), ...bends.map(({ at }, k) => scaled(changes[k + 1], Math.max(0, pivot - at)))),
    ),
  );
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
