import { change } from "../../model/outcome.ts";
import { defineWarning, PRICE_TEST } from "../../prepare/warning.ts";
import { list } from "../../support/format.ts";
import { rivalNames } from "../amounts.ts";
import { moneyUnit, span, written } from "../certainty/rangeText.ts";
import { choiceOf } from "../decide/choice.ts";
import { failed, passed } from "./check.ts";
import type { Checker } from "./checker.ts";

const CODE = "gain-in-noise";

const notShown = defineWarning(CODE, ({ rival, why }: { rival: string; why?: string }) => ({
  finding: `These prices are not shown to earn more than ${rival}${why ? `: ${why}` : ""}.`,
  remedy: "Keep to the simpler prices until a price test gives more data.",
}));

/** Fails where the prices charged are not shown to earn more than simpler ones that meet the rule. */
export const gain: Checker = async (_, scenario, job) => {
  const { setup, result, gains, today, refuted, simpler } = await choiceOf(scenario, job);
  if (!gains) return undefined;
  const { charge } = scenario;
  if (charge === "today") return passed(CODE, "Today's prices claim no gain.");
  const rival = simpler === "today" ? today : setup.baselines.anyPrice;
  if (!charge && simpler && change(result.profit, rival!.profit) === 0)
    return passed(CODE, "These prices claim no gain.");
  const names = rivalNames(scenario);
  const [overOne, overToday] = (
    charge ? [undefined, gains.onePriceOverToday] : [gains.overOnePrice, gains.overToday]
  ).map((range) => range && span(written(range, moneyUnit(scenario), true)));
  if (simpler === undefined || simpler === charge) {
    const ranges = [
      overOne && `${overOne} over ${names.onePrice}`,
      today && overToday && `${overToday} over ${names.today}`,
    ];
    const known = ranges.filter((text) => typeof text === "string");
    return passed(CODE, known.length > 0 ? `The gain's 95% range is ${list(known)}.` : "These prices claim no gain.");
  }
  const ranged = (range?: string): string | undefined => range && `the gain's 95% range is ${range}`;
  const [label, facts] =
    simpler === "today"
      ? [`Keep ${names.today}`, { rival: names.today, why: ranged(overToday) }]
      : [
          `Use ${names.onePrice}`,
          { rival: names.onePrice, why: refuted ? "a replay rules out the gain that the fit claims" : ranged(overOne) },
        ];
  return failed(CODE, notShown(facts, { label, changes: { charge: simpler } }, PRICE_TEST));
};
