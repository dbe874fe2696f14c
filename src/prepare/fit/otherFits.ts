import { stage } from "../../scenario/stage.ts";
import type { Average } from "../../stats/averaging.ts";
import { picked, positionsWhere } from "../../stats/sample.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { refusal } from "../../support/refusal.ts";
import type { Roster } from "../roster.ts";
import { demandOf, fitPlain } from "./fit.ts";
import type { FittedDemand } from "./fittedDemand.ts";
import type { FittedSource } from "./fittedSource.ts";
import { demandSource } from "./lines.ts";
import { type FitInput, someOffers } from "./offers.ts";
import { LINE } from "./priceShape.ts";
import { search } from "./search/search.ts";
import { fitWeighed } from "./weighing.ts";

/** The offers with other weights, which go by the table's rows and may be 0. */
function reweighed(input: FitInput, weights: Float64Array): FitInput {
  const { rows } = input.offers;
  const offers = someOffers(
    input.offers,
    positionsWhere(rows.length, (i) => weights[rows[i]] > 0),
  );
  offers.weight = picked(weights, offers.rows);
  if ([offers.prices, offers.units].some((values) => values.every((value) => value === values[0])))
    throw refusal("cannot-fit", "The price or the outcome never varies among these offers.", "Gather more offers.");
  return { ...input, offers };
}

/** The fit with other weights. An automatic one keeps its terms, unless it is to search `afresh`. */
export async function refit(
  { input, fit: { model }, automatic }: FittedSource,
  weights: Float64Array,
  checkpoint: Checkpoint,
  afresh = false,
): Promise<FittedDemand> {
  const part = reweighed(input, weights);
  if (!automatic) return (await fitPlain(model, part, checkpoint)).demand;
  const { additions } = afresh ? await search(model, part, checkpoint) : automatic;
  return (await fitWeighed(model, part, additions, checkpoint)).demand;
}

/** The demands that the offers leave plausible. A plain fit believes every column, so it need not lie in their middle. */
export interface Plausible {
  average: Average;
  demandAt(coefficients: number[]): FittedDemand;
  /** The k-th of them. It takes no column's effect to be exactly 0. */
  draw(k: number): FittedDemand;
  /** What some of the table's rows buy at a price in money. */
  unitsOf(demand: FittedDemand, rows: Int32Array): (row: number, price: number) => number;
}

const plausibleStage = stage(
  { reads: [] },
  async (source: FittedSource, _, checkpoint: Checkpoint): Promise<Plausible> => {
    const { input, automatic, fit } = source;
    const { model } = fit;
    const plain = { terms: [], slopes: input.timesPrice, scale: LINE };
    const { terms, average } = automatic ?? (await fitWeighed(model, input, plain, checkpoint));
    const demandAt = (coefficients: number[]): FittedDemand =>
      demandOf(model, input, terms, coefficients, automatic?.additions.limits);
    return {
      average,
      demandAt,
      draw: (k) => demandAt(average.drawWithAll(seeded(0, k))),
      unitsOf(demand, rows) {
        const { units } = demandSource(input.table, demand, rows).demand(0);
        return (row, price) => units(row, price / (input.divisor?.[row] ?? 1));
      },
    };
  },
);

export const plausibleOf = ({ source }: Roster, checkpoint: Checkpoint): Promise<Plausible> =>
  plausibleStage(source as FittedSource, {}, checkpoint);
