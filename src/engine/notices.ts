import { percent } from "../support/format.ts";
import type { Setup } from "./setup.ts";

const PARITY_NOTICE =
  "These prices may depend on each customer's group. Parity between groups does not mean the same price for " +
  "like customers, and the rule can widen that gap. Pricing by a protected attribute is unlawful in many places, " +
  "and nothing here certifies compliance.";

/** How far a rate table's segments give the group away. */
export function proxySentence({ guessedFromSegment, guessedWithout }: NonNullable<Setup["rateTable"]>): string {
  if (guessedFromSegment > 1 - 1e-9)
    return "Every segment holds only one group, so the segment gives the group away entirely.";
  if (percent(guessedFromSegment) === percent(guessedWithout))
    return `The segment hardly improves a guess at a customer's group, which is right for ${percent(guessedWithout)} either way.`;
  return `Guessing a customer's group from the others in their segment is right for ${percent(guessedFromSegment)}, against ${percent(guessedWithout)} without it.`;
}

/** What the prices do not promise. A blind table never looks at the group, so its caveat is about proxies. */
export function caveatOf({ rateTable }: Pick<Setup, "rateTable">): string {
  if (!rateTable?.blind) return PARITY_NOTICE;
  return (
    "This table never looks at a customer's group, but the groups were used to choose it, and its columns or a base price can stand in for the group. " +
    `${proxySentence(rateTable)} Pricing by a proxy can be unlawful too, and nothing here certifies compliance.`
  );
}

export const CAUSATION_NOTICE =
  "The fit takes the effect of price at face value. If past prices were not assigned at random (say, keen " +
  "customers were quoted more), it can mislead.";
