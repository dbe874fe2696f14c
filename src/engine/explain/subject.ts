import { range } from "d3-array";
import { expectedPrice, offersTo } from "../../model/policy.ts";
import { byCustomer } from "../pricing/byCustomer.ts";
import type { Solved } from "../session.ts";

/** A place in the chart of prices: a compared set, a listed price, and from 0 to 1 how far up its stack. */
export type Stack = Record<"set" | "price" | "height", number>;

/** Whose price to explain. With nobody named, it is the first customer whose price the rule moves. */
export interface Subject {
  /** The customer's place among the rows used, from 0. */
  customer?: number;
  stack?: Stack;
  /** A place among a rate table's segments. */
  segment?: number;
}

/** The place of the customer that a subject stands for. */
export function customerOf(solved: Solved, { customer, stack, segment }: Subject): number {
  const { market, policy, unconstrained, pricedOut } = byCustomer(solved);
  const { prices, rows, atoms } = market;
  const { comparison, roster } = solved.pricing;
  const moved = (i: number): number =>
    Math.abs(expectedPrice(policy, i, prices) - expectedPrice(unconstrained, i, prices));
  const inStack = ({ set, price, height }: Stack): number | undefined => {
    // As in the chart, those whom the rule moves least stand lowest.
    const members = range(rows.length)
      .filter(
        (i) =>
          comparison.sets.at(set)?.atoms.includes(atoms.of[i]) &&
          offersTo(policy, i, prices.length).some(({ index }) => index === price),
      )
      .sort((one, other) => moved(one) - moved(other));
    return members.at(Math.round(height * (members.length - 1)));
  };
  const chosen =
    customer ??
    (stack && inStack(stack)) ??
    rows.findIndex((_, i) =>
      segment === undefined ? moved(i) > 0 && !pricedOut(i) : roster.segments?.crossing.of[i] === segment,
    );
  return Math.max(0, Math.min(rows.length - 1, chosen));
}
