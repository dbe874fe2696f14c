import { min, pairs, sort } from "d3-array";
import { memo, type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import { amountsOf, columnTitle, unitsOf } from "../../engine/amounts.ts";
import type { Dots } from "../../engine/explain/explain.ts";
import type { LikeForLike } from "../../engine/explain/likeForLike.ts";
import type { Subject } from "../../engine/explain/subject.ts";
import { describeMoves, NO_TWINS, twinsExample, twinsMethod, twinsVerdict } from "../../engine/explain/text.ts";
import { axisOver, priceAxis } from "../charts/axis.ts";
import { type Area, Chart } from "../charts/Chart.tsx";
import { cellOf, type TableCell, TableView } from "../charts/DataTable.tsx";
import { Figure, Stale } from "../charts/Figure.tsx";
import { groupLegend, groupLook, markerPath, SAMPLE } from "../charts/look.ts";
import { Select } from "../controls/Choice.tsx";
import { Icon } from "../controls/Icon.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { useQuery } from "../store/queries.ts";
import { explainPrice, useScenario } from "../store/state.ts";
import { OneCustomer } from "./OneCustomer.tsx";
import { pairsTable } from "./pairsTable.ts";

interface DotProps {
  sample: Dots;
  picked?: number;
  onPick(customer: number): void;
  onFeature(feature: string): void;
}

/** Groups sit a few pixels apart at each price, so that one does not hide another. */
const LANE = 4;

/** With fewer values than this across, dots would pile up, so each is spread a little around its own. */
const FEW_VALUES = 40;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** How far a dot may stand to either side of its value. */
function spreadOf({ dots }: Dots): number {
  const values = sort(new Set(dots.map(({ x }) => x)));
  return values.length < FEW_VALUES ? 0.3 * (min(pairs(values, (low, high) => high - low)) ?? 0) : 0;
}

const DotPlot = memo(function DotPlot({ sample, picked, onPick, onFeature }: DotProps): ReactNode {
  const { scenario, feature, features, labels, prices, dots } = sample;
  const [units, spread, lane] = [unitsOf(scenario), spreadOf(sample), Math.min(LANE, 12 / labels.length)];
  const name = columnTitle(scenario, feature);
  const reached = dots.flatMap(({ x }) => [x - spread, x + spread]);
  const pad = (prices.at(-1)! - prices[0]) * 0.04;
  const marks = (area: Area): ReactNode =>
    dots.map(({ customer, group, x, from, to, lottery }) => {
      const look = groupLook(group);
      const shift = ((labels.length - 1) / 2 - group) * lane;
      const aside = spread * (2 * ((customer * GOLDEN) % 1) - 1);
      const [left, start, end] = [area.x(x + aside), area.y(from) + shift, area.y(to) + shift];
      const paint = lottery
        ? { fill: "var(--surface)", stroke: look.colour }
        : { fill: look.colour, stroke: "transparent", strokeWidth: 4 };
      return (
        <g key={customer} className="pickable" onClick={() => onPick(customer)}>
          {from !== to && <path d={`M${left},${start}V${end}`} stroke={look.colour} strokeOpacity={0.45} />}
          <path
            d={markerPath(look, left, end, from === to ? 2.2 : 3.2)}
            fillOpacity={from === to ? 0.45 : 1}
            {...paint}
          />
          {customer === picked && <circle cx={left} cy={end} r={8} fill="none" stroke="var(--ink)" strokeWidth={2} />}
        </g>
      );
    });
  const legend = groupLegend(labels, "dot");
  if (dots.some(({ lottery }) => lottery)) legend.push({ label: "The average of a lottery", mark: "ring", ...SAMPLE });
  const priceCell = (price: number): TableCell => cellOf(price, units.average);
  const options = features.map((each) => [each, columnTitle(scenario, each)] as const);
  return (
    <Figure
      title="Who was moved"
      className="dots"
      note={describeMoves(sample)}
      cue="Click a dot"
      legend={[...legend, { label: "A tail leads from the price with no rule", mark: "guide", ...SAMPLE }]}
      tools={options.length > 1 && <Select label="Lay out by" value={feature} options={options} onChange={onFeature} />}
      table={() => ({
        columns: ["Customer", "Group", name, "Price with no rule", "Price with the rule"],
        rows: dots.map((dot) => [dot.customer + 1, labels[dot.group], dot.x, priceCell(dot.from), priceCell(dot.to)]),
      })}
    >
      <Chart
        label={`Dot plot of customers by ${name} and price`}
        x={axisOver(spread > 0 ? `${name} (dots are spread around each value)` : name, reached, { count: 6 })}
        y={{ ...priceAxis(prices, units), domain: [prices[0] - pad, prices.at(-1)! + pad] }}
        marks={marks}
      />
    </Figure>
  );
});

function Twins({ twins, onPick }: { twins: LikeForLike; onPick(customer: number): void }): ReactNode {
  const { scenario, unconstrained, ruled } = twins;
  const { gap } = amountsOf(scenario);
  const sides = [unconstrained, ruled];
  return (
    <>
      <p className="answer">{twinsVerdict(twins, scenario)}</p>
      <TableView
        label="Price gaps between like customers"
        columns={["Policy", "Typical gap", "Largest gap", "A pair at the largest gap"]}
        rows={sides.map((side) => [
          side === ruled ? "With the rule" : "No rule",
          ...[side.typical, side.largest].map((value) => ({ value, text: gap("mean", value) })),
          twinsExample(side, scenario),
        ])}
        action={(row) => sides[row].largest > 0 && <button onClick={() => onPick(sides[row].customer)}>Explain</button>}
      />
      <p className="fine">{twinsMethod(twins)}</p>
    </>
  );
}

/** A panel beside the view. It takes the focus when it opens, and gives it back when it closes. */
export default function Explain({ subject }: { subject: Subject }): ReactNode {
  const scenario = useScenario();
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    // Embedded in another page, it must not take the focus from that page.
    if (document.hasFocus()) panel.current!.focus({ preventScroll: true });
    return () => (opener instanceof HTMLElement ? opener.focus({ preventScroll: true }) : undefined);
  }, []);
  const pick = useCallback((customer: number) => {
    explainPrice({ customer });
    panel.current!.scrollTo(0, 0);
  }, []);
  const [feature, setFeature] = useState<string>();
  const explanation = useQuery("explain", { scenario, ...subject });
  // From here on the panel follows this customer, wherever the rule moves them.
  const found = explanation.current && subject.customer === undefined ? explanation.value?.customer : undefined;
  useEffect(() => void (found !== undefined && explainPrice({ customer: found })), [found]);
  const dots = useQuery("dots", { scenario, feature });
  const twins = useQuery("likeForLike", scenario);
  const snapshot = useQuery("snapshot", scenario);
  const limits = snapshot.value?.result.pairs ?? [];
  const binding = limits.filter(({ binds }) => binds).length;
  return (
    <section ref={panel} className="explanation" aria-label="Explain a price" tabIndex={-1}>
      <div className="row apart">
        <h2>Why this price?</h2>
        <button className="icon" aria-label="Close the explanation" onClick={() => explainPrice()}>
          <Icon name="close" />
        </button>
      </div>
      <Stale value={!explanation.current}>
        {explanation.value && <OneCustomer explanation={explanation.value} wanted={subject.customer} onPick={pick} />}
      </Stale>
      <Stale value={!dots.current}>
        {dots.value && (
          <DotPlot sample={dots.value} picked={explanation.value?.customer} onPick={pick} onFeature={setFeature} />
        )}
      </Stale>
      {twins.value !== undefined && (
        <section className="card stack tight" data-stale={!twins.current || undefined}>
          <h2 className="card-title">
            Like for like
            <GlossaryTerm name="like for like" />
          </h2>
          {twins.value ? <Twins twins={twins.value} onPick={pick} /> : <p>{NO_TWINS}</p>}
        </section>
      )}
      {limits.length > 1 && (
        <section className="card stack tight" data-stale={!snapshot.current || undefined}>
          <h2 className="card-title">Which limits bind</h2>
          <p>{`The gap is held right at its limit for ${binding} of ${limits.length} pairs of groups.`}</p>
          <TableView label="Each pair's distance and limit" {...pairsTable(snapshot.value!)} />
        </section>
      )}
    </section>
  );
}
