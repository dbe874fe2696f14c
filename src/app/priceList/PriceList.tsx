import { type ReactNode, useState } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import {
  FINEST_LIST,
  LONGEST_STUDIED,
  type PriceStudy,
  shortestList,
  shortestPlaced,
} from "../../engine/priceList/priceStudy.ts";
import { describeEnough, describeMissing, describeOwnList, describeShortest } from "../../engine/priceList/text.ts";
import { evenPrices } from "../../model/priceList.ts";
import { axisFrom, axisOver } from "../charts/axis.ts";
import { Figure, Stale } from "../charts/Figure.tsx";
import { LinePlot } from "../charts/LinePlot.tsx";
import { INK, MUTED } from "../charts/look.ts";
import { Notice } from "../controls/Notice.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { type Total, TOTAL_TERMS, totalName, TOTALS } from "../explore/measures.ts";
import { type Query, useQuery } from "../store/queries.ts";
import { update, useScenario } from "../store/state.ts";
import { GapChart } from "./GapChart.tsx";

const PLACED = { colour: "var(--accent)", variant: 2 };

/** A list that the study holds. */
interface List {
  count: number;
  placed: boolean;
}

const adopt = ({ min, max }: PriceStudy, { count, placed }: List): void =>
  update({ prices: { kind: "even", min, max, count }, bestPrices: placed || undefined });

function TotalChart({ study, total, inUse }: { study: PriceStudy; total: Total; inUse: List }): ReactNode {
  const title = totalName(total, study.cost);
  const { money } = unitsOf(study.units);
  const finest = study.points.at(-1)![total];
  const guide = { label: `${FINEST_LIST} even prices`, ...MUTED };
  const kinds = [
    { label: "Evenly spaced", ...INK, placed: false, lists: study.points },
    { label: "Well placed", ...PLACED, placed: true, lists: study.placed },
  ].map(({ lists, ...kind }) => ({ ...kind, all: lists.map((list): [number, number] => [list.count, list[total]]) }));
  const lines = kinds.map(({ all, ...kind }) => ({
    ...kind,
    points: all.filter(([count]) => count <= LONGEST_STUDIED),
  }));
  return (
    <Figure
      title={`${title} by length of list`}
      term={TOTAL_TERMS[total]}
      legend={[...lines.map((line) => ({ ...line, mark: "line" as const })), { ...guide, mark: "guide" }]}
      table={() => ({
        columns: ["Prices", "List", title],
        rows: kinds.flatMap(({ label, all }) =>
          all.map(([count, value]) => [count, label, { value, text: money(value) }]),
        ),
      })}
    >
      <LinePlot
        label={`Line chart of ${title} against how many prices are listed, evenly spaced and well placed`}
        x={{ ...axisFrom("Prices on the list", 2, LONGEST_STUDIED), ticks: [2, 5, 10, 15, 20] }}
        y={{
          ...axisOver(
            `${study.units.currency ?? "Money"}, in total`,
            kinds.flatMap(({ all }) => all.map(([, value]) => value)),
          ),
          exact: money,
        }}
        series={[{ ...guide, style: "guide", points: [2, LONGEST_STUDIED].map((end) => [end, finest]) }, ...lines]}
        markers={lines.flatMap(({ points, placed, colour, variant }) =>
          points.map(([x, y]) => ({
            colour,
            variant,
            x,
            y,
            size: x === inUse.count && placed === inUse.placed ? 5 : 2.5,
          })),
        )}
        at={inUse.count <= LONGEST_STUDIED ? inUse.count : undefined}
        onPick={(picked) => adopt(study, { ...inUse, count: Math.round(picked) })}
      />
    </Figure>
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
    const used = count === inUse.count && placed === inUse.placed;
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

/** The study depends on the list's range but not on its length or its spacing. */
function usePriceStudy(): Query<PriceStudy> {
  const scenario = useScenario();
  const prices = scenario.prices.kind === "even" ? { ...scenario.prices, count: 2 } : scenario.prices;
  return useQuery("priceStudy", { ...scenario, prices, bestPrices: undefined });
}

/** The paper's Figure 3 and Theorems 1 and 2. */
export function PriceList(): ReactNode {
  const scenario = useScenario();
  const { value: study, current, complete, failure } = usePriceStudy();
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
