import { max } from "d3-array";
import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { groupNotes } from "../../engine/explore/groupNotes.ts";
import type { Measured } from "../../engine/result.ts";
import type { Setup } from "../../engine/setup.ts";
import { LIMITS } from "../../support/limits.ts";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER } from "../charts/Histogram.tsx";
import { ghostLegend, groupLook, type LegendItem, MUTED } from "../charts/look.ts";
import { sharesTable } from "../charts/stacks.tsx";
import { crowdSize, People } from "../charts/people/People.tsx";
import { useStore } from "../store/state.ts";
import { canOverlay, type Explored, setLabel } from "./measures.ts";

/** With a longer list, a stack is too narrow for people. Classes may make more crowds than groups can. */
const MOST_PRICES = 30;
const MOST_CROWDS = 6;

/** A set that is no group, as when each attribute is compared separately, takes a colour that no group has. */
function coloursOf({ groups, compared }: Setup): number[] {
  const labels = [...new Set(compared.map(({ label }) => label))];
  return compared.map(({ group, label }) => group ?? (groups.length + labels.indexOf(label)) % LIMITS.groups);
}

/** The mix of prices in each of the sets that the rule compares. A pinned result takes the place of no rule behind it. */
export function Offered({ snapshot, curve, pinned, bars, onExplain, explained }: Explored): ReactNode {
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
  const home = curve && sharesOf(unconstrained);
  // Demand is known only by group.
  const fades = home && compared.every(({ group }) => group !== undefined);
  const bought = fades ? compared.map(({ group }) => demandCurves[group!]) : undefined;
  const roomForPeople =
    labels.length <= (inClasses ? MOST_CROWDS : MOST_TOGETHER) && setup.prices.length <= MOST_PRICES;
  const asPeople = roomForPeople && !bars;
  const swap = (): void => useStore.setState({ bars: !bars });
  const legend: LegendItem[] = [];
  if (asPeople) legend.push({ label: `${100 / crowdSize(labels.length)}% of a group`, mark: "person", ...MUTED });
  if (asPeople && fades) legend.push({ label: "Buys less", mark: "outlined person", ...MUTED });
  if (!asPeople && labels.length <= MOST_TOGETHER && !inClasses)
    legend.push(...labels.map((label, u): LegendItem => ({ label, mark: "bar", ...groupLook(shares.colours[u]) })));
  if (ghost) legend.push(ghostLegend(beforeName));
  return (
    <Figure
      title={shares.units.withProduct("Prices offered", "for")}
      about="the mix of prices"
      className="offered"
      cue={onExplain && (asPeople ? "Click anyone" : "Click a bar")}
      legend={legend}
      table={() => sharesTable(shares)}
      actions={
        bars !== undefined && roomForPeople && <button onClick={swap}>Show as {bars ? "people" : "bars"}</button>
      }
    >
      {asPeople ? <People {...shares} notes={notes} home={home} bought={bought} /> : <Histogram {...shares} />}
    </Figure>
  );
}
