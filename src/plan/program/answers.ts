import { quoted } from "../../support/format.ts";
import type { PlanDemandOf } from "../schema.ts";
import {
  all,
  atMost,
  below,
  equal,
  type Expression,
  greatest,
  known,
  least,
  named,
  orElse,
  pick,
  plus,
  required,
  when,
} from "./expression.ts";
import { provided, type Reader } from "./reader.ts";

/** The amounts between which a valuation lies. An open top counts at the lower end. */
export interface BracketExpressions {
  low: Expression;
  high: Expression;
}

/** Stands for an open top. It is above every cell. */
const OPEN = 1e200;
const INFINITIES = ["inf", "infinity", "∞"].flatMap((word) => [word, `+${word}`, `-${word}`]);

const closed = (low: Expression, high: Expression): BracketExpressions => ({
  low,
  high: when(below(high, OPEN), high, low),
});

export function amountOrBracket(read: Reader, { column, brackets }: PlanDemandOf<"valuation">): BracketExpressions {
  if (brackets.length === 0) return { low: read.requiredNumber(column), high: read.requiredNumber(column) };
  const place = read.label(
    column,
    brackets.map(([label]) => label),
  );
  const end = (side: 1 | 2): Expression =>
    orElse(
      pick(
        place,
        brackets.map((own) => own[side]),
      ),
      read.number(column),
    );
  return { low: required(end(1), { column, expected: "label" }), high: end(2) };
}

export function twoEnds(read: Reader, { lower, upper }: PlanDemandOf<"between">): BracketExpressions {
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
export function answersToBids(read: Reader, { first, followUps, answers }: PlanDemandOf<"bids">): BracketExpressions {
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
export function ladderAnswers(read: Reader, { columns, labels, ticks }: PlanDemandOf<"ladder">): Expression[] {
  const given = columns.map((column) => read.byLabel({ column, labels }));
  const lastYes = named("last_yes", greatest(...given.map((answer, j) => when(equal(answer, 1), j, -1))));
  const firstNo = ticks ? -1 : least(...given.map((answer, j) => when(equal(answer, 0), j, columns.length)));
  return columns.map((column, j) => {
    const settled = when(below(j, lastYes), 1, when(below(named("first_no", firstNo), j), 0));
    return required(orElse(given[j], when(equal(read.blank(column), 1), settled)), { column, expected: "label" });
  });
}
