import type { Model } from "../../model/demandModels.ts";
import { type LinkPiece, NEAR_UNIT_ELASTICITY, piecesOf } from "../../prepare/fit/curves.ts";
import { type BentLink, slopeLimit } from "../../prepare/fit/fittedDemand.ts";
import { quoted } from "../../support/format.ts";
import type { Plan, PlanDemandOf } from "../schema.ts";
import {
  abs,
  all,
  atMost,
  below,
  equal,
  exp,
  type Expression,
  greatest,
  known,
  least,
  ln,
  logistic,
  minus,
  named,
  orElse,
  over,
  plus,
  required,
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

type Curve = (price: Expression) => Purchase;

/** ln(1 + e^x), which never forms a large power. */
const softplusExpression = (x: Expression): Expression => plus(greatest(x, 0), ln(plus(1, exp(minus(0, abs(x))))));

function formulaCurve(read: Reader, spec: PlanDemandOf<"formula">): Curve {
  const parameter = (name: "a" | "b" | "c"): Expression =>
    named(name, bounded(read.sum(spec[name]), `the parameter ${name}`));
  const above = (least: number, name: string, value: Expression): Expression =>
    provided(below(least, value), value, `the parameter ${name} is not above ${least}`);
  const a = greatest(parameter("a"), 0);
  function alongLine(model: Model, level: Expression): Curve {
    const c = above(0, "c", parameter("c"));
    return (price) => {
      const { units, mass } = LINKS[model](minus(level, times(c, price)), price);
      return { units: times(a, units), surplus: times(over(a, c), mass) };
    };
  }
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
    exponential: () => alongLine("exponential", 0),
    // Only b's logarithm is used, so b itself may be of any size.
    logistic: () => alongLine("logistic", named("ln_b", ln(above(0, "b", read.sum(spec.b))))),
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

function fittedCurve(read: Reader, spec: Fit): Curve {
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
type Bracket = Record<"low" | "high", Expression>;

/** One unit, with a valuation spread evenly over the bracket. */
function bracketCurve(bracket: Bracket): Curve {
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
  exponential(height) {
    const units = exp(height);
    return { units, mass: units };
  },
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
function bentCurve(read: Reader, spec: Fit): Curve {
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

const predicted = (read: Reader, { columns }: PlanDemandOf<"predicted">): Expression[] =>
  columns.map((column) => {
    const value = bounded(read.requiredNumber(column), quoted(column));
    return provided(atMost(0, value), value, `${quoted(column)} is negative`);
  });

/** Demand that is given at each listed price, and counts at the nearest. Surplus is the trapezoid area up to the top price. */
function givenCurve(units: Expression[], prices: number[]): Curve {
  const areas = prices.slice(1).map((price, j) => over(times(price - prices[j], plus(units[j + 1], units[j])), 2));
  const listed = units.map((own, j): Purchase => ({ units: own, surplus: plus(...areas.slice(j)) }));
  return (price) =>
    listed.reduceRight((above, own, j) => {
      const nearer = below(price, (prices[j] + prices[j + 1]) / 2);
      return { units: when(nearer, own.units, above.units), surplus: when(nearer, own.surplus, above.surplus) };
    });
}

function curveOf(read: Reader, { demand, prices }: Pick<Plan, "demand" | "prices">): Curve {
  switch (demand.kind) {
    case "formula":
      return formulaCurve(read, demand);
    case "fit":
      return (demand.curve ? bentCurve : fittedCurve)(read, demand);
    case "valuation":
      return bracketCurve(amountOrBracket(read, demand));
    case "between":
      return bracketCurve(twoEnds(read, demand));
    case "bids":
      return bracketCurve(answersToBids(read, demand));
    case "predicted":
      return givenCurve(predicted(read, demand), prices);
    case "ladder":
      return givenCurve(ladderAnswers(read, demand), prices);
  }
}

/** What a customer buys when charged some money, which is a `multiple` of any base price. Their surplus is in money. */
export function demandOf(
  read: Reader,
  plan: Pick<Plan, "demand" | "prices">,
  base: Expression = 1,
): (money: Expression, multiple?: Expression) => Purchase {
  const [{ demand, prices }, curve] = [plan, curveOf(read, plan)];
  const inMultiples = demand.kind === "fit" ? demand.inMultiples : "columns" in demand;
  return (money, multiple = over(money, base)) => {
    const purchase = curve(inMultiples ? multiple : money);
    // Demand is highest at the lowest price, so that is where it can be too large.
    if (demand.kind === "fit" && multiple === prices[0])
      purchase.units = required(purchase.units, { reason: "fitted demand is too large to compute with" });
    return { units: purchase.units, surplus: times(inMultiples ? base : 1, purchase.surplus) };
  };
}
