import { extent } from "d3-array";
import type { DemandOf } from "../../scenario/schema.ts";
import { givesAway } from "../../stats/leak.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { brief, listQuoted } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import type { DemandContext } from "../demand/source.ts";
import { defineWarning, type Fix, type Warning } from "../warning.ts";
import type { Fit } from "./fit.ts";
import type { FitInput } from "./offers.ts";
import type { Factor } from "./terms.ts";

const RARE_CATEGORY = 10;
const LEAK_SAMPLE = 20_000;

type FitSpec = DemandOf<"fit">;

export function fitWarnings({ base }: DemandContext, spec: FitSpec, input: FitInput, fit: Fit): Warning[] {
  const leaks = leakingFeatures(input);
  const categories = categoriesOf(input);
  const separating = fit.separated.length > 0 ? categories.filter(({ settled }) => settled) : [];
  const rare = categories.filter((category) => category.offers < RARE_CATEGORY && !separating.includes(category));
  const dropped = fit.regression.dropped.map((t) => fit.terms[t].name);
  return [
    leaks.length > 0 && outcomeLeak({ columns: namesOf(leaks) }, fitWithout(spec, leaks)),
    weakPriceEffect(fit),
    dropped.length > 0 && termsDropped({ names: dropped }),
    separation(input, fit, separating, leaks),
    ...rareCategories(spec, input, rare),
    !base && sameSensitivity(spec, fit) && oneBestPrice({}),
  ].filter((warning) => warning !== false);
}

/** The offers with one label of a factor. */
interface Category {
  factor: Factor;
  name: string;
  offers: number;
  /** Whether nobody bought, or, where the outcome is a yes or no, everybody did. */
  settled: boolean;
}

function categoriesOf({ alone, offers: { rows, units, weight, counts } }: FitInput): Category[] {
  const yesNo = units.every((value) => value === 0 || value === 1);
  return alone.flatMap((factor) => {
    if (!factor.labels) return [];
    const { codes, levels } = factor.labels;
    const [offers, sales] = [new Float64Array(levels.length), new Float64Array(levels.length)];
    rows.forEach((row, i) => {
      offers[codes[row]] += counts ? weight[i] : 1;
      if (units[i] > 0) sales[codes[row]] += counts ? weight[i] : 1;
    });
    return levels
      .map((label, code) => ({
        factor,
        name: `${factor.column.name}=${label}`,
        offers: offers[code],
        settled: sales[code] === 0 || (yesNo && sales[code] === offers[code]),
      }))
      .filter((category) => category.offers > 0);
  });
}

function leakingFeatures({ features, divisor, offers: { rows, units, prices } }: FitInput): Factor[] {
  const sample = evenlySpread(units.length, LEAK_SAMPLE);
  const outcome = sample.map((i) => units[i]);
  const money = sample.map((i) => prices[i] * (divisor ? divisor[rows[i]] : 1));
  return features.filter(({ column, labels }) => {
    const values = labels?.codes ?? column.numbers();
    const feature = sample.map((i) => values[rows[i]]);
    return givesAway(feature, outcome, money, !labels);
  });
}

const namesOf = (factors: Factor[]): string[] => [...new Set(factors.map(({ column }) => column.name))];

function fitWithout(spec: FitSpec, factors: Factor[]): Fix | undefined {
  const names = namesOf(factors);
  const keep = (name: string): boolean => !names.some((dropped) => foldLabel(dropped) === foldLabel(name));
  return {
    label: names.length > 1 ? "Fit without them" : "Fit without it",
    changes: { demand: { ...spec, features: spec.features.filter(keep), sensitivity: spec.sensitivity.filter(keep) } },
  };
}

const outcomeLeak = defineWarning("outcome-leak", ({ columns }: { columns: string[] }) => ({
  finding: `The outcome is all but given away by ${listQuoted(columns, 6)}.`,
  remedy:
    "A column that is filled in after the offer cannot be used to set its price; if that is the case here, leave it out.",
}));

const weakEffect = defineWarning("weak-price-effect", ({ estimate, standardError }: Fit["priceEffect"]) => ({
  finding: `The effect of price (${brief(estimate, 3)}, standard error ${brief(standardError, 3)}) may be noise, and the prices found rest on it.`,
  remedy: "Gather more offers, over a wider range of prices.",
}));

/** Where nobody buys beyond a bend, the effect has no finite error, and is anything but weak. */
const weakPriceEffect = ({ priceEffect, separated }: Fit): Warning | false =>
  !separated.some(({ added }) => added?.price) &&
  Math.abs(priceEffect.estimate) < 2 * priceEffect.standardError &&
  weakEffect(priceEffect);

const termsDropped = defineWarning("terms-dropped", ({ names }: { names: string[] }) => ({
  finding: `The fit drops ${listQuoted(names, 20)}: a term adds nothing if it never varies, or if other terms determine it.`,
}));

const separated = defineWarning(
  "separation",
  ({ labels = [], dividers = [], held }: { labels?: string[]; dividers?: string[]; held: boolean }) => {
    const effect = held
      ? "The estimates have no finite best value and are held back by a weak prior, so treat the prices that rest on them as rough."
      : "Customers like those who never bought are taken not to buy at any price.";
    if (labels.length > 0)
      return { finding: `The outcome never varies among the offers with ${listQuoted(labels, 6)}. ${effect}` };
    if (dividers.length > 0)
      return {
        finding: `Those who bought and those who did not lie on opposite sides of one value of ${listQuoted(dividers, 6)}. ${effect}`,
      };
    return {
      finding: `Taken together, the terms predict some outcomes exactly. ${effect}`,
      remedy: "Use fewer features or more offers.",
    };
  },
);

/** Many estimates run away together, so the cause is sought in the offers and not among the estimates. */
function separation(input: FitInput, fit: Fit, categories: Category[], leaks: Factor[]): Warning | false {
  if (fit.separated.length === 0) return false;
  const unexplained = categories.filter(({ factor }) => !leaks.includes(factor));
  if (leaks.length > 0 && unexplained.length === 0) return false;
  if (unexplained.length > 0) return separated({ labels: unexplained.map(({ name }) => name), held: fit.held });
  const { offers, features, priceName } = input;
  const divides = (at: (i: number) => number): boolean => {
    const [[sold, soldTo], [unsold, unsoldTo]] = [true, false].map(
      (bought) => extent(offers.units, (units, i) => (units > 0 === bought ? at(i) : NaN)) as [number, number],
    );
    return soldTo <= unsold !== unsoldTo <= sold;
  };
  const numbers = features.filter(({ column, labels }) => !labels && divides((i) => column.numbers()[offers.rows[i]]));
  const dividers = [...(divides((i) => offers.prices[i]) ? [priceName] : []), ...namesOf(numbers)];
  return separated({ dividers, held: fit.held });
}

const rareCategory = defineWarning(
  "rare-category",
  ({ names, isFeature }: { names: string[]; isFeature: boolean }) => ({
    finding: `Fewer than ${RARE_CATEGORY} offers lie behind ${names.length > 1 ? "each of " : ""}${listQuoted(names, 6)}, so those customers' prices are rough.`,
    remedy: isFeature
      ? "Consider leaving the feature out."
      : "Merge so small a group with another, or leave its rows out.",
    coveredBy: isFeature ? undefined : "small-group",
  }),
);

/**
 * A feature can be left out of the fit, but a sensitive column cannot. A small group has a warning of its own, unless new
 * customers make it look larger.
 */
function rareCategories(spec: FitSpec, { features, warnings }: FitInput, rare: Category[]): Warning[] {
  const hasNew = warnings.some(({ code }) => code === "new-customers");
  return (hasNew ? [false, true] : [true]).flatMap((isFeature): Warning[] => {
    const found = rare.filter(({ factor }) => features.includes(factor) === isFeature);
    if (found.length === 0) return [];
    const factors = found.map(({ factor }) => factor);
    const remedy = isFeature ? fitWithout(spec, factors) : undefined;
    return [rareCategory({ names: found.map(({ name }) => name), isFeature }, remedy)];
  });
}

const oneBestPrice = defineWarning("same-sensitivity", () => ({
  finding: "Under this model everyone has the same best price unless sensitivity to price varies.",
  remedy: "Choose a column that it varies with.",
}));

/** Customers' own base prices give them different best prices under any model. */
const sameSensitivity = ({ model }: FitSpec, { terms }: Fit): boolean =>
  (model === "exponential" || model === "loglog") && !terms.some(({ factor, price }) => factor && price);
