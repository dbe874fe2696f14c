import { extent } from "d3-array";
import type { DemandOf } from "../../scenario/schema.ts";
import { givesAway } from "../../stats/leak.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { brief, listQuoted } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import type { DemandContext } from "../demand/source.ts";
import { defineWarning, type Fix, remarked, type Warning } from "../warning.ts";
import { type Fit, METHODS } from "./fit.ts";
import type { FitInput } from "./offers.ts";
import { type Factor, levelSizes } from "./terms.ts";

const RARE_CATEGORY = 10;
const LEAK_SAMPLE = 20_000;

type FitSpec = DemandOf<"fit">;

export const isWeak = ({ priceEffect }: Fit): boolean => Math.abs(priceEffect.estimate) < 2 * priceEffect.standardError;

export function fitWarnings({ base }: DemandContext, spec: FitSpec, input: FitInput, fit: Fit): Warning[] {
  const leaks = leakingFeatures(input);
  const categories = categoriesOf(input);
  const separating = fit.separated.length > 0 ? categories.filter(({ settled }) => settled) : [];
  const rare = categories.filter((category) => category.offers < RARE_CATEGORY && !separating.includes(category));
  const settled = separating.filter(({ factor }) => !leaks.includes(factor)).map(({ name }) => name);
  const dropped = fit.regression.dropped.map((t) => fit.terms[t].name);
  return [
    leaks.length > 0 && outcomeLeak({ columns: namesOf(leaks) }, fitWithout(spec, leaks)),
    isWeak(fit) && weakEffect(fit.priceEffect),
    dropped.length > 0 && termsDropped({ names: dropped }),
    fit.separated.length > 0 && (settled.length > 0 || leaks.length === 0) && separation(input, fit, settled),
    ...rareCategories(spec, input, rare),
    // Customers' own base prices give them different best prices under any model.
    !base &&
      METHODS[spec.model].family === "poisson" &&
      !fit.terms.some(({ factor, price }) => factor && price) &&
      oneBestPrice({}),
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
  const counted = counts ? weight : weight.map(() => 1);
  const sold = counted.map((own, i) => (units[i] > 0 ? own : 0));
  return alone.flatMap((factor) => {
    if (!factor.labels) return [];
    const [offers, sales] = [counted, sold].map((own) => levelSizes(factor.labels!, rows, own));
    return factor.labels.levels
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

const termsDropped = defineWarning("terms-dropped", ({ names }: { names: string[] }) => ({
  finding: `The fit drops ${listQuoted(names, 20)}: a term adds nothing if it never varies, or if other terms determine it.`,
}));

/** The price and the numbers that have those who bought on one side of a value, and the rest on the other. */
function dividersOf({ offers: { rows, units, prices }, features, priceName }: FitInput): string[] {
  const divides = (at: (i: number) => number): boolean => {
    const [[sold, soldTo], [unsold, unsoldTo]] = [true, false].map(
      (bought) => extent(units, (own, i) => (own > 0 === bought ? at(i) : NaN)) as [number, number],
    );
    return soldTo <= unsold !== unsoldTo <= sold;
  };
  const numbers = features.filter(({ column, labels }) => !labels && divides((i) => column.numbers()[rows[i]]));
  return [...(divides((i) => prices[i]) ? [priceName] : []), ...namesOf(numbers)];
}

/** Many estimates run away together, so the cause is sought in the offers and not among the estimates. */
function separation(input: FitInput, { held }: Fit, labels: string[]): Warning {
  const dividers = labels.length > 0 ? [] : dividersOf(input);
  const cause =
    labels.length > 0
      ? `The outcome never varies among the offers with ${listQuoted(labels, 6)}.`
      : dividers.length > 0
        ? `Those who bought and those who did not lie on opposite sides of one value of ${listQuoted(dividers, 6)}.`
        : "Taken together, the terms predict some outcomes exactly, so use fewer features or more offers.";
  const effect = held
    ? "The estimates have no finite best value and are held back by a weak prior, so treat the prices that rest on them as rough."
    : "Customers like those who never bought are taken not to buy at any price.";
  return remarked("separation", { finding: `${cause} ${effect}` });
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
