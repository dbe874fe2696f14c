import { stage } from "../../scenario/stage.ts";
import type { Average } from "../../stats/averaging.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import type { Roster } from "../roster.ts";
import { demandOf } from "./fit.ts";
import type { FittedDemand } from "./fittedDemand.ts";
import type { FittedSource } from "./fittedSource.ts";
import { demandSource } from "./lines.ts";
import { LINE } from "./priceShape.ts";
import { fitWeighed } from "./weighing.ts";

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
