import { type ReactNode, useState } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { FINEST_LIST, LONGEST_STUDIED, type PriceStudy, shortestList } from "../../engine/priceList/priceStudy.ts";
import { describeMissing, describeOwnList, describeShortest } from "../../engine/priceList/text.ts";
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

const adoptCount = ({ min, max: top }: PriceStudy, count: number): void =>
  update({ prices: { kind: "even", min, max: top, count } });

function TotalChart({ study, total, count }: { study: PriceStudy; total: Total; count: number }): ReactNode {
  const title = totalName(total, study.cost);
  const points = study.points.filter((point) => point.count <= LONGEST_STUDIED);
  const finest = study.points.at(-1)![total];
  const guide = { label: `With ${FINEST_LIST} prices`, ...MUTED };
  return (
    <Figure
      title={`${title} by length of list`}
      term={TOTAL_TERMS[total]}
      legend={[{ ...guide, mark: "guide" }]}
      table={() => ({ columns: ["Prices", title], rows: study.points.map((point) => [point.count, point[total]]) })}
    >
      <LinePlot
        label={`Line chart of ${title} against how many prices are listed`}
        x={{ ...axisFrom("Prices on the list", 2, LONGEST_STUDIED), ticks: [2, 5, 10, 15, 20] }}
        y={axisOver(
          `${study.units.currency ?? "Money"}, in total`,
          study.points.map((point) => point[total]),
        )}
        series={[
          { ...guide, style: "guide", points: [2, LONGEST_STUDIED].map((end) => [end, finest]) },
          { label: title, ...INK, points: points.map((point) => [point.count, point[total]]) },
        ]}
        markers={points.map((point) => ({
          ...INK,
          x: point.count,
          y: point[total],
          size: point.count === count ? 5 : 2.5,
        }))}
        at={count <= LONGEST_STUDIED ? count : undefined}
        onPick={(picked) => adoptCount(study, Math.round(picked))}
      />
    </Figure>
  );
}

interface RecommendationProps {
  study: PriceStudy;
  count: number;
  /** The list in use, where it is not an even one. */
  own?: { count: number; profit: number };
  ready: boolean;
}

function Recommendation({ study, count, own, ready }: RecommendationProps): ReactNode {
  const [percentage, setPercentage] = useState(0.5);
  const shortest = shortestList(study, percentage / 100);
  const missing = ready && describeMissing(study);
  const { earnings } = unitsOf(study.units);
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
          onChange={setPercentage}
        />{" "}
        % of the best {earnings}.
      </div>
      <div className="row apart" data-stale={!ready || undefined}>
        <p className="answer">
          {describeShortest(study, shortest)} {own && describeOwnList(study, shortest, own)}
        </p>
        <button
          className="primary"
          disabled={!ready || shortest.count === count}
          onClick={() => adoptCount(study, shortest.count)}
        >
          {shortest.count === count ? `Using ${count} prices` : `Use ${shortest.count} prices`}
        </button>
      </div>
      {missing && <p className="fine">{missing}</p>}
    </section>
  );
}

/** The study depends on the list's range but not on its length. */
function usePriceStudy(): Query<PriceStudy> {
  const scenario = useScenario();
  const prices = scenario.prices.kind === "even" ? { ...scenario.prices, count: 2 } : scenario.prices;
  return useQuery("priceStudy", { ...scenario, prices });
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
  const count = scenario.prices.kind === "even" ? scenario.prices.count : even ? prices.length : Infinity;
  const own =
    value && snapshot.current && count === Infinity
      ? { count: value.setup.prices.length, profit: value.result.profit }
      : undefined;
  return (
    <Stale value={!current}>
      <Recommendation study={study} count={count} own={own} ready={complete} />
      <div className="columns thirds sizes">
        {TOTALS.map((total) => (
          <TotalChart key={total} study={study} total={total} count={count} />
        ))}
      </div>
      <GapChart study={study} />
    </Stale>
  );
}
