import { isOutcomeRule, traitsOf } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Gaps } from "./ranges.ts";

type Found = Gaps & { scenario: Scenario };

/** Whether the gap that the rule limits stands out from noise. A gap in average price is one for every rule on prices. */
export const limitedGapIsClear = ({ scenario: { rule }, pairs, ruleGapClear }: Found): boolean =>
  (ruleGapClear && traitsOf(rule).measure !== "mean") || (!isOutcomeRule(rule) && pairs.some(({ clear }) => clear));

/** Whether the rule's true effect may be nothing at all. One price per group has a cost even between like groups. */
export const mayDoNothing = (found: Found): boolean =>
  !traitsOf(found.scenario.rule).onePricePerGroup && !limitedGapIsClear(found);
