import { max } from "d3-array";
import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import type { Explanation } from "../../engine/explain/explain.ts";
import type { CurvePoint } from "../../engine/explore/deltaCurve.ts";
import { groupNotes } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Measured } from "../../engine/result.ts";
import type { Setup } from "../../engine/setup.ts";
import { LIMITS } from "../../support/limits.ts";
import type { ShareSeries } from "../charts/bars/shares.ts";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER, sharesTable } from "../charts/Histogram.tsx";
import { ghostLegend, groupLook, type LegendItem, MUTED } from "../charts/look.ts";
import { crowdSize, People } from "../charts/people/People.tsx";
import { canOverlay, setLabel } from "./measures.ts";

export interface OfferedProps {
  snapshot: Snapshot;
  /** Without a curve there is no rule in play, and so no ghost to compare with. */
  curve?: CurvePoint[];
  /** Takes the place of no rule as the ghost. */
  pinned?: Snapshot;
  bars?: boolean;
  onBars?(bars: boolean): void;
  onExplain?: ShareSeries["onExplain"];
  /** The customer who is being explained. */
  explained?: Pick<Explanation, "group" | "offers">;
}

/** With a longer list, a stack is too narrow for people. Classes may make more crowds than groups can. */
const MOST_PRICES = 30;
const MOST_CROWDS = 6;

/** A set that is no group, as when each attribute is compared separately, takes a colour that no group has. */
function coloursOf({ groups, compared }: Setup): number[] {
  const labels = [...new Set(compared.map(({ label }) => label))];
  return compared.map(({ group, label }) => group ?? (groups.length + labels.indexOf(label)) % LIMITS.groups);
}

/** The mix of prices in each of the sets that the rule compares. */
export function Offered({ snapshot, curve, pinned, bars, onBars, onExplain, explained }: OfferedProps): ReactNode {
  const { scenario, setup, result } = snapshot;
  const { compared, unconstrained, demandCurves } = setup;
  const labels = compared.map(setLabel);
  const inClasses = compared[0].within !== undefined;
  const ghost = pinned && canOverlay(pinned, snapshot, "prices") ? pinned.result : curve && unconstrained;
  const beforeName = pinned && ghost === pinned.result ? "pinned" : "with no rule";
  const sharesOf = (measured: Measured): number[][] => measured.compared.map((set) => set.shares);
  const shares = {
    prices: setup.prices,
    labels,
    colours: coloursOf(setup),
    units: unitsOf(scenario),
    shares: sharesOf(result),
    before: ghost && sharesOf(ghost),
    beforeName,
    onExplain,
    // Within classes, a group is several sets, and the customer's own is not known here.
    marked: explained && {
      set: inClasses ? -1 : compared.findIndex(({ group }) => group === explained.group),
      prices: explained.offers.map(({ price }) => setup.prices.indexOf(price)),
    },
    peak: max(curve ?? [], ({ peakShare }) => peakShare),
  };
  const notes = result.compared.map((set, u) => groupNotes(scenario, setup, set, ghost?.compared[u]));
  // Demand is known only by group.
  const fades = curve !== undefined && compared.every(({ group }) => group !== undefined);
  const roomForPeople =
    labels.length <= (inClasses ? MOST_CROWDS : MOST_TOGETHER) && setup.prices.length <= MOST_PRICES;
  const asPeople = roomForPeople && !bars;
  const key: LegendItem[] = asPeople
    ? [
        { label: `${100 / crowdSize(labels.length)}% of a group`, mark: "person", ...MUTED },
        ...(fades ? [{ label: "Buys less", mark: "outlined person", ...MUTED } as const] : []),
      ]
    : labels.length > MOST_TOGETHER || inClasses
      ? []
      : labels.map((label, u) => ({ label, mark: "bar", ...groupLook(shares.colours[u]) }));
  return (
    <Figure
      title={shares.units.withProduct("Prices offered", "for")}
      about="the mix of prices"
      className="offered"
      cue={onExplain && (asPeople ? "Click anyone" : "Click a bar")}
      legend={[...key, ...(ghost ? [ghostLegend(beforeName)] : [])]}
      table={() => sharesTable(shares)}
      actions={
        onBars && roomForPeople && <button onClick={() => onBars(!bars)}>Show as {bars ? "people" : "bars"}</button>
      }
    >
      {asPeople ? (
        <People
          {...shares}
          notes={notes}
          home={curve && sharesOf(unconstrained)}
          bought={fades ? compared.map(({ group }) => demandCurves[group!]) : undefined}
        />
      ) : (
        <Histogram {...shares} />
      )}
    </Figure>
  );
}
