import { change } from "../../model/outcome.ts";
import { PRICE_TEST } from "../../prepare/warning.ts";
import { list } from "../../support/format.ts";
import { rivalNames } from "../amounts.ts";
import { moneyUnit, span, written } from "../certainty/rangeText.ts";
import { choiceOf } from "../decide/choice.ts";
import { failed, passed } from "./check.ts";
import type { Checker } from "./checker.ts";

const CODE = "gain-in-noise";
const NO_CLAIM = "These prices claim no gain over simpler ones.";

/** Fails where the prices charged are not shown to earn more than simpler ones that meet the rule. */
export const gain: Checker = async (_, scenario, job) => {
  const { setup, result, gains, today, refuted, simpler } = await choiceOf(scenario, job);
  if (!gains) return undefined;
  const { charge } = scenario;
  if (charge === "today") return passed(CODE, "Today's prices claim no gain.");
  const other = simpler === "today" ? today : setup.baselines.anyPrice;
  if (!charge && simpler && change(result.profit, other!.profit) === 0) return passed(CODE, NO_CLAIM);
  const names = rivalNames(scenario);
  const [overOne, overToday] = (
    charge ? [undefined, gains.onePriceOverToday] : [gains.overOnePrice, gains.overToday]
  ).map((range) => range && span(written(range, moneyUnit(scenario), true)));
  if (simpler === undefined || simpler === charge) {
    const ranges = [
      overOne && `${overOne} over ${names.onePrice}`,
      today && overToday && `${overToday} over ${names.today}`,
    ].filter((text) => typeof text === "string");
    return passed(CODE, ranges.length > 0 ? `The gain's 95% range is ${list(ranges)}.` : NO_CLAIM);
  }
  const [verb, rival, range] =
    simpler === "today" ? ["Keep", names.today, overToday] : ["Use", names.onePrice, overOne];
  const why =
    refuted && simpler !== "today"
      ? "a replay rules out the gain that the fit claims"
      : range && `the gain's 95% range is ${range}`;
  const finding = `These prices are not shown to earn more than ${rival}${why ? `: ${why}` : ""}.`;
  const remedy = "Keep to the simpler prices until a price test gives more data.";
  const fix = { label: `${verb} ${rival}`, changes: { charge: simpler } };
  return failed(CODE, { finding, remedy }, { rival, why }, fix, PRICE_TEST);
};
