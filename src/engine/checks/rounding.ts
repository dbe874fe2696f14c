import { greatest, mean } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { isRoundingStep } from "../../model/rounding.ts";
import { tidy } from "../../support/format.ts";
import { amountsOf, gapNoun } from "../amounts.ts";
import { charged } from "../exports/charged.ts";
import { stepText } from "../exports/roundingText.ts";
import type { Assessment, PairResult } from "../result.ts";
import { failed, passed } from "./check.ts";
import type { Checker } from "./checker.ts";

/** Rounding may add this share of a measure's scale to a gap, as the draw of whole customers does. */
const SLIGHT = 0.005;

/** Fails where rounding takes a pair of groups clearly past its limit. */
export const roundedLimits: Checker = async (_, scenario, job) => {
  const { roundTo } = scenario;
  if (roundTo === undefined || scenario.charge === "today") return undefined;
  const { outcome, outcomeAt } = await charged(scenario, job);
  const { measure, unit } = traitsOf(scenario.rule);
  const figure = unit === "sales" ? "takeUp" : unit === "surplus" ? "benefit" : "meanPrice";
  const slight = SLIGHT * (unit === "share" ? 1 : mean(outcome().compared, (set) => set[figure])!);
  const isOver = ({ distance, limit }: PairResult): boolean => distance > limit + slight;
  const before = outcome().pairs.some(isOver) ? outcomeAt(undefined).pairs : [];
  const brokenIn = ({ pairs }: Assessment): PairResult[] =>
    pairs.filter((pair, at) => isOver(pair) && pair.distance > before[at].distance + slight);
  const worst = greatest(brokenIn(outcome()), ({ distance, limit }) => distance - limit);
  const amounts = amountsOf(scenario);
  const step = stepText(roundTo, amounts);
  if (!worst) return passed("limit-exceeded", `Rounding to ${step} takes no gap clearly past its limit.`);
  const finer = [1, 2, 3, 4]
    .map((places) => tidy(10 ** (Math.ceil(Math.log10(roundTo)) - places)))
    .find((own) => isRoundingStep(own) && brokenIn(outcomeAt(own)).length === 0);
  const [size, limit] = [worst.distance, worst.limit].map((gap) => amounts.gap(measure, gap));
  const fix =
    finer === undefined ? undefined : { label: `Round to ${stepText(finer, amounts)}`, changes: { roundTo: finer } };
  const finding = `Rounded to ${step}, the ${gapNoun(measure, amounts)} is ${size}, against a limit of ${limit}.`;
  return failed("limit-exceeded", { finding, remedy: "Round to a smaller step." }, worst, fix);
};
