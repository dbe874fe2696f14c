import { least, rollup, sort, sum } from "d3-array";
import { weightsAreCounts } from "../../prepare/fit/sampleOf.ts";
import type { Attribute } from "../../prepare/rows/groups.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { unlessRefused } from "../../support/refusal.ts";
import type { Job } from "../job.ts";

/** The price of a smaller segment all but gives away what its people answered. */
const FEWEST = 10;
const OTHER = "other";

/** The column with one label merged away: a band into a neighbour, and any other into "other", with all that are rare. */
function merged(
  spec: CategoryColumn,
  { banded, levels, edges }: Attribute,
  label: string,
  sizes: Map<string, number>,
): CategoryColumn {
  if (banded) return { ...spec, cuts: edges.toSpliced(Math.max(0, levels.indexOf(label) - 1), 1) };
  const named = sort(
    [...sizes.keys()].filter((own) => own.toLowerCase() !== OTHER),
    (own) => sizes.get(own),
    String,
  );
  const rare = named.filter((own) => own === label || sizes.get(own)! < FEWEST);
  const joining = rare.length > 0 ? rare : named.slice(0, 1);
  return { ...spec, rename: [...(spec.rename ?? []), ...joining.map((own): [string, string] => [own, OTHER])] };
}

/** Merges rare labels and bands until every segment of the rate table is large enough. A column that is left with one goes. */
export async function withoutSmallSegments(scenario: Scenario, job: Job): Promise<Scenario> {
  const { priceBy = [], noLottery } = scenario;
  const roster = priceBy.length > 0 ? await unlessRefused(job.session.roster(scenario, job.checkpoint)) : undefined;
  if (!roster) return scenario;
  const { crossing, table } = roster.segments!;
  const counted = weightsAreCounts(roster.customers) ? "customers" : "size";
  const smallest = least(table.segments, (segment) => segment[counted])!;
  const sizes = priceBy.map((_, at) =>
    rollup(
      table.segments,
      (same) => sum(same, (segment) => segment[counted]),
      ({ labels }) => labels[at],
    ),
  );
  const isUseless = sizes.some(({ size }) => size < 2);
  if (smallest[counted] >= FEWEST && !isUseless) return scenario;
  const at = least(priceBy.keys(), (own) => (sizes[own].size < 2 ? 0 : sizes[own].get(smallest.labels[own])))!;
  const kept =
    isUseless || (crossing.columns[at].banded && sizes[at].size === 2)
      ? priceBy.toSpliced(at, 1)
      : priceBy.with(at, merged(priceBy[at], crossing.columns[at], smallest.labels[at], sizes[at]));
  const isTable = kept.length > 0;
  return withoutSmallSegments(
    { ...scenario, priceBy: isTable ? kept : undefined, noLottery: isTable ? noLottery : undefined },
    job,
  );
}
