import { extent, range } from "d3-array";
import { type ReactNode, useState } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import {
  FINEST_LIST,
  LONGEST_STUDIED,
  type PriceStudy,
  shortestList,
  shortestPlaced,
} from "../../engine/priceList/priceStudy.ts";
import {
  describeEnough,
  describeGaps,
  describeMissing,
  describeOwnList,
  describeShortest,
} from "../../engine/priceList/text.ts";
import { change } from "../../model/outcome.ts";
import { evenPrices } from "../../model/priceList.ts";
import { brief, signedPercent } from "../../support/format.ts";
import { axisFrom, axisOver } from "../charts/axis.ts";
import { Stale } from "../charts/Figure.tsx";
import { LineFigure, type Series } from "../charts/LinePlot.tsx";
import { INK, type LegendItem, legendOf, MUTED } from "../charts/look.ts";
import { Notice } from "../controls/Notice.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { type Total, TOTAL_TERMS, totalName, TOTALS } from "../explore/measures.ts";
import { useQuery } from "../store/queries.ts";
import { update, useScenario } from "../store/state.ts";

const BETTER = { colour: "var(--rule-emd)", variant: 2 };
const isDrawn = ({ count }: { count: number }): boolean => count <= LONGEST_STUDIED;

/** A log axis has no place for zero or a negative gap, so those are drawn apart and named. */
function GapChart({ study }: { study: PriceStudy }): ReactNode {
  const finest = study.points.at(-1)!.profit;
  const gaps = study.points.filter(isDrawn).map(({ count, profit }) => ({ count, gap: -change(profit, finest) || 0 }));
  const [positive, negative, zero] = [1, -1, 0].map((sign) => gaps.filter(({ gap }) => Math.sign(gap) === sign));
  const anchor = positive.at(0);
  const guides = [1, 2].map((power): Series => ({
    label: power === 1 ? "Falling as 1/ℓ" : "Falling as 1/ℓ²",
    ...MUTED,
    variant: power,
    style: "guide",
    points: anchor
      ? [anchor.count, LONGEST_STUDIED].map((count) => [count, anchor.gap * (anchor.count / count) ** power])
      : [],
  }));
  const sizes = [
    ...[...positive, ...negative].map(({ gap }) => Math.abs(gap)),
    ...guides.flatMap(({ points }) => points.map(([, gap]) => gap)),
  ];
  const [low = 1e-4, high = 1e-2] = extent(sizes);
  const powers = range(
    Math.floor(Math.log10(low)) - Number(zero.length > 0),
    Math.ceil(Math.log10(high) + 1e-9) + 1,
  ).map((power) => 10 ** power);
  const legend: LegendItem[] = [
    { label: `Earns less than ${FINEST_LIST} prices`, mark: "dot", ...INK },
    ...(negative.length > 0 ? [{ label: "Earns more, by this much", mark: "ring" as const, ...BETTER }] : []),
    ...(zero.length > 0 ? [{ label: "Earns the same", mark: "ring" as const, ...INK }] : []),
    ...legendOf(guides, "guide"),
  ];
  return (
    <LineFigure
      title={`Gap to ${FINEST_LIST} prices`}
      className="gap"
      note={describeGaps(study, gaps)}
      legend={legend}
      table={() => ({
        columns: ["Prices", `Gap to ${FINEST_LIST} prices`],
        rows: gaps.map(({ count, gap }) => [count, { value: gap, text: signedPercent(gap) }]),
      })}
      x={{ title: "Prices, ℓ (log scale)", domain: [1.9, 21], ticks: [2, 3, 5, 10, 20], format: String, log: true }}
      y={{
        title: `Share of ${unitsOf(study.units).earnings} (log scale)`,
        domain: [powers[0], powers.at(-1)!],
        ticks: powers,
        format: (value) => (zero.length > 0 && value === powers[0] ? "zero" : `${brief(value * 100, 1)}%`),
        log: true,
      }}
      series={guides}
      markers={gaps.map(({ count, gap }) => ({
        ...(gap < 0 ? BETTER : INK),
        x: count,
        y: Math.abs(gap) || powers[0],
        size: 4,
        hollow: gap <= 0,
        title: `${count} prices: ${brief(gap * 100, 2)}%`,
      }))}
    />
  );
}

const PLACED = { colour: "var(--accent)", variant: 2 };

/** A list that the study holds. */
interface List {
  count: number;
  placed: boolean;
}

const isSame = (one: List, other: List): boolean => one.count === other.count && one.placed === other.placed;

const adopt = ({ min, max }: PriceStudy, { count, placed }: List): void =>
  update({ prices: { kind: "even", min, max, count }, bestPrices: placed || undefined });

function TotalChart({ study, total, inUse }: { study: PriceStudy; total: Total; inUse: List }): ReactNode {
  const title = totalName(total, study.cost);
  const { money } = unitsOf(study.units);
  const finest = study.points.at(-1)![total];
  const guide = { label: `${FINEST_LIST} even prices: ${money(finest)}`, ...MUTED };
  const kinds = [
    { label: "Evenly spaced", look: INK, placed: false, lists: study.points.filter(isDrawn) },
    { label: "Well placed", look: PLACED, placed: true, lists: study.placed.filter(isDrawn) },
  ];
  const lines = kinds.map(({ label, look, lists }): Series => ({
    label,
    ...look,
    points: lists.map((at) => [at.count, at[total]]),
  }));
  const markers = kinds.flatMap(({ look, placed, lists }) =>
    lists.map((at) => ({ ...look, x: at.count, y: at[total], size: isSame({ ...at, placed }, inUse) ? 5 : 2.5 })),
  );
  const amounts = [...study.points, ...study.placed].map((list) => list[total]);
  return (
    <LineFigure
      title={`${title} by length of list`}
      term={TOTAL_TERMS[total]}
      x={{ ...axisFrom("Prices on the list", 2, LONGEST_STUDIED), ticks: [2, 5, 10, 15, 20] }}
      y={{ ...axisOver(`${study.units.currency ?? "Money"}, in total`, amounts), exact: money }}
      series={[...lines, { ...guide, style: "guide", points: [2, LONGEST_STUDIED].map((end) => [end, finest]) }]}
      markers={markers.toSorted((one, other) => one.size - other.size)}
      at={isDrawn(inUse) ? inUse.count : undefined}
      onPick={(picked) => adopt(study, { ...inUse, count: Math.round(picked) })}
    />
  );
}

interface RecommendationProps {
  study: PriceStudy;
  inUse: List;
  /** The list in use, where the study holds no such list. */
  own?: { count: number; profit: number };
  ready: boolean;
}

function Recommendation({ study, inUse, own, ready }: RecommendationProps): ReactNode {
  const [percentage, setPercentage] = useState(0.5);
  const [even, few] = [shortestList(study, percentage / 100), shortestPlaced(study, percentage / 100)];
  const missing = ready && describeMissing(study);
  const { earnings } = unitsOf(study.units);
  const offer = (count: number, placed: boolean): ReactNode => {
    const used = isSame({ count, placed }, inUse);
    const shortest = placed === (few !== undefined && few.count < even.count);
    return (
      <button
        className={shortest ? "primary" : undefined}
        disabled={!ready || used}
        onClick={() => adopt(study, { count, placed })}
      >
        {`${used ? "Using" : "Use"} ${count} ${placed ? "well-placed " : ""}prices`}
      </button>
    );
  };
  return (
    <section className="card stack">
      <h2 className="card-title">How many prices are enough?</h2>
      <div className="row">
        Stay within{" "}
        <NumberField
          label={`Tolerance, in percent of the best ${earnings}`}
          value={percentage}
          least={0}
          most={100}
          percent
          onChange={setPercentage}
        />{" "}
        % of the best {earnings} from evenly spaced prices.
      </div>
      <div className="row apart" data-stale={!ready || undefined}>
        <p className="answer">
          {describeShortest(study, even)} {own && describeOwnList(study, even, own)}
        </p>
        {offer(even.count, false)}
      </div>
      {(few || (ready && study.placed.length > 0)) && (
        <div className="row apart" data-stale={!ready || undefined}>
          <p className="answer">{describeEnough(study, few)}</p>
          {few && offer(few.count, true)}
        </div>
      )}
      {missing && <p className="fine">{missing}</p>}
    </section>
  );
}

/** The paper's Figure 3 and Theorems 1 and 2. */
export function PriceList(): ReactNode {
  const scenario = useScenario();
  // The study depends on the list's range but not on its length or its spacing.
  const span = scenario.prices.kind === "even" ? { ...scenario.prices, count: 2 } : scenario.prices;
  const input = { ...scenario, prices: span, bestPrices: undefined };
  const { value: study, current, complete, failure } = useQuery("priceStudy", input);
  const snapshot = useQuery("snapshot", scenario);
  if (failure?.status === "refused" && !snapshot.failure)
    return <Notice tone="note">Other lists cannot be compared. {failure.message}</Notice>;
  if (!study) return <div className="placeholder" />;
  const { value } = snapshot;
  const prices = value?.setup.prices;
  const even = prices && String(prices) === String(evenPrices(prices[0], prices.at(-1)!, prices.length));
  const placed = scenario.bestPrices === true;
  const count =
    scenario.prices.kind === "even" ? scenario.prices.count : prices && (even || placed) ? prices.length : Infinity;
  const own =
    value && snapshot.current && count === Infinity
      ? { count: value.setup.prices.length, profit: value.result.profit }
      : undefined;
  return (
    <Stale value={!current}>
      <Recommendation study={study} inUse={{ count, placed }} own={own} ready={complete} />
      <div className="columns thirds sizes">
        {TOTALS.map((total) => (
          <TotalChart key={total} study={study} total={total} inUse={{ count, placed }} />
        ))}
      </div>
      <GapChart study={study} />
    </Stale>
  );
}
