import { quoted } from "../support/format.ts";
import { type Refusal, refusal } from "../support/refusal.ts";
import { bandCutsOf } from "./drift.ts";
import { currencyAsCells } from "./program/cells.ts";
import { PLAN_FORMAT } from "./recognise.ts";
import { type NumberForm, type Plan, PLAN_VERSION, planSchema } from "./schema.ts";

function isSoundPricing({ prices, groups, pricing }: Plan): boolean {
  const listed = (place: number): boolean => place < prices.length;
  if (pricing.kind === "today") return true;
  if (pricing.kind === "one-price") return listed(pricing.place);
  if (pricing.kind === "table") {
    const { segments, lotteries, unconstrained = lotteries.map(() => 0) } = pricing;
    const isWhole = [lotteries, unconstrained].every(({ length }) => length === segments.combinations.length);
    return isWhole && unconstrained.every(listed) && lotteries.flat().every(([place]) => listed(place));
  }
  const { adjustments, bonuses, ties } = pricing;
  const perPrice = [...adjustments.map(({ price }) => price), ...(bonuses ? [bonuses, ...bonuses] : [])];
  return (
    adjustments.length === groups.combinations.length &&
    perPrice.every(({ length }) => length === prices.length) &&
    new Set(ties.map((tie) => `${tie.group} ${tie.prices.join()}`)).size === ties.length &&
    ties.every((tie) => tie.group < adjustments.length && tie.prices.every(listed)) &&
    ties.every((tie) => tie.lottery.every(([place]) => tie.prices.includes(place)))
  );
}

/** The first part of a plan that does not fit the others, if any. The schema has checked each part alone. */
function inconsistentPart(plan: Plan): string | undefined {
  const { prices, base, demand, groups, pricing, holdout, fairness, origin } = plan;
  const sound: Record<string, boolean> = {
    base: base !== undefined || !(demand.kind === "fit" && demand.inMultiples),
    today: plan.today !== undefined || (pricing.kind !== "today" && (!holdout || holdout.price !== undefined)),
    demand: !("columns" in demand) || demand.columns.length === prices.length,
    pricing: isSoundPricing(plan),
    fairness:
      fairness.sets.every((set) => set.groups.every((group) => group < groups.combinations.length)) &&
      fairness.pairs.every(({ sets }) => sets.every((set) => set < fairness.sets.length)),
    origin: origin.profiles.every(
      (profile) =>
        profile.shares.length === ("labels" in profile ? profile.labels.length : bandCutsOf(profile).length) + 1,
    ),
  };
  return Object.keys(sound).find((part) => !sound[part]);
}

type Stored = Record<string, unknown>;

/** For each earlier format, what turns a plan into one of the next. It must keep every price that was right. */
const MIGRATIONS: Record<number, (stored: Stored) => Stored> = {
  1: (stored) => ({ ...stored, ids: "typed", numbers: formsFromProfiles(stored) }),
  2: (stored) => ({
    ...stored,
    numbers: Array.isArray(stored.numbers) && stored.numbers.map((form?: NumberForm) => settled(form)),
  }),
};

/** Formats 1 and 2 read dates in their own file's order, and 1.055 as a decimal. That holds where numbers stay under 100. */
const settled = (form?: NumberForm, high = form?.range?.[1] ?? Infinity): Partial<NumberForm> => ({
  ...form,
  ...(form?.date && { date: { ...form.date, settled: true } }),
  ...(high <= 100 && { decimal: ".", settled: ["."] }),
});

/** Format 1 knew no ranges, and one currency. Its profiles tell which columns held 1 and 0: their variance is m (1 − m). */
function formsFromProfiles({ origin, currency }: Stored): Partial<NumberForm>[] {
  const profiles = planSchema.shape.origin.safeParse(origin).data?.profiles ?? [];
  const unit = typeof currency === "string" ? currencyAsCells(currency) : "";
  return profiles
    .filter((own) => "mean" in own)
    .map(({ column, mean, deviation }) => {
      const yesNo = deviation > 0 && Math.abs(mean * (1 - mean) - deviation ** 2) < 1e-12;
      return settled({ column, ...(unit && { unit }), ...(yesNo && { yesNo }) }, Math.abs(mean) + 5 * deviation);
    });
}

const migrate = (stored: Stored, version: number): Stored =>
  version in MIGRATIONS ? migrate({ ...MIGRATIONS[version](stored), version: version + 1 }, version + 1) : stored;

const damaged = (fault: string): Refusal =>
  refusal("bad-plan", `This plan is damaged: ${fault}.`, "Save it again from its scenario, or ask for a fresh copy.");

/** The one way in for plans, from files and from scripts. */
export function loadPlan(value: unknown): Plan {
  const stored = (typeof value === "object" && value !== null ? value : {}) as Stored;
  if (stored.format !== PLAN_FORMAT) {
    throw refusal(
      "bad-plan",
      "source" in stored && "rule" in stored ? "This is a scenario, not a plan." : "This is not a plan.",
      "Save a plan from Decide in the page, or with fair-pricing solve --plan.",
    );
  }
  const { version } = stored;
  if (typeof version !== "number") throw damaged("it has no format version");
  if (version > PLAN_VERSION) {
    throw refusal(
      "newer-format",
      `This plan comes from a newer release (format version ${version}; this one reads up to ${PLAN_VERSION}).`,
      "Reload the page or update the package, and open it again.",
    );
  }
  const parsed = planSchema.safeParse(migrate(stored, version));
  const issue = parsed.error?.issues[0];
  if (issue && issue.code !== "custom") {
    const unknown = issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [];
    const part = quoted([...issue.path, ...unknown].join("."));
    throw damaged(`its part ${part} is ${unknown.length > 0 ? "unknown" : "missing or not valid"}`);
  }
  const part = issue ? String(issue.path[0]) : inconsistentPart(parsed.data!);
  if (part !== undefined) throw damaged(`its part ${quoted(part)} does not fit together, or does not fit the rest`);
  return parsed.data!;
}

export function parsePlan(text: string): Plan {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw damaged("it is not complete JSON");
  }
  return loadPlan(value);
}

/** JSON with each innermost list on one line. A string holds no line break in JSON, so no label is touched. */
export const printPlan = (plan: Plan): string =>
  `${JSON.stringify(plan, null, 2).replace(/\[\n((?: *(?:"|[-\dn]).*\n)+) *\]/g, (_, items: string) => `[${items.trim().replace(/\n */g, " ")}]`)}\n`;
