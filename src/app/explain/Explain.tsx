import { min, pairs, sort } from "d3-array";
import { memo, type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import { amountsOf, columnTitle, unitsOf } from "../../engine/amounts.ts";
import type { Dots } from "../../engine/explain/explain.ts";
import type { Subject } from "../../engine/explain/subject.ts";
import { describeMoves, NO_TWINS, twinsExample, twinsMethod, twinsVerdict } from "../../engine/explain/text.ts";
import { type Axis, axisOver, priceAxis } from "../charts/axis.ts";
import { type Area, Chart } from "../charts/Chart.tsx";
import { TableView } from "../charts/DataTable.tsx";
import { Figure, Stale } from "../charts/Figure.tsx";
import { groupLegend, groupLook, legendOf, markerPath, SAMPLE } from "../charts/look.ts";
import { Select } from "../controls/Choice.tsx";
import { Icon } from "../controls/Icon.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { useQuery } from "../store/queries.ts";
import { explainPrice, useScenario } from "../store/state.ts";
import { BindingPairs } from "./BindingPairs.tsx";
import { OneCustomer } from "./OneCustomer.tsx";

interface DotProps {
  dots: Dots;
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

function DotLayer({ area, dots: layer, picked, onPick }: Omit<DotProps, "onFeature"> & { area: Area }): ReactNode {
  const [{ dots, labels }, spread] = [layer, spreadOf(layer)];
  const lane = Math.min(LANE, 12 / labels.length);
  return dots.map(({ customer, group, x, from, to, lottery }) => {
    const look = groupLook(group);
    const shift = ((labels.length - 1) / 2 - group) * lane;
    const aside = spread * (2 * ((customer * GOLDEN) % 1) - 1);
    const [left, start, end] = [area.x(x + aside), area.y(from) + shift, area.y(to) + shift];
    return (
      <g key={customer} className="pickable" onClick={() => onPick(customer)}>
        {from !== to && <path d={`M${left},${start}V${end}`} stroke={look.colour} strokeOpacity={0.45} />}
        <path
          d={markerPath(look, left, end, from === to ? 2.2 : 3.2)}
          fill={lottery ? "var(--surface)" : look.colour}
          fillOpacity={from === to ? 0.45 : 1}
          stroke={lottery ? look.colour : "transparent"}
          strokeWidth={lottery ? 1 : 4}
        />
        {customer === picked && <circle cx={left} cy={end} r={8} fill="none" stroke="var(--ink)" strokeWidth={2} />}
      </g>
    );
  });
}

const DotPlot = memo(function DotPlot({ onFeature, ...layer }: DotProps): ReactNode {
  const { scenario, feature, features, labels, prices, dots } = layer.dots;
  const spread = spreadOf(layer.dots);
  const titleOf = (name: string): string => columnTitle(scenario, name);
  const x = axisOver(
    spread > 0 ? `${titleOf(feature)} (dots are spread around each value)` : titleOf(feature),
    dots.flatMap((dot) => [dot.x - spread, dot.x + spread]),
    { count: 6 },
  );
  const units = unitsOf(scenario);
  const pad = (prices.at(-1)! - prices[0]) * 0.04;
  const y: Axis = { ...priceAxis(prices, units), domain: [prices[0] - pad, prices.at(-1)! + pad] };
  return (
    <Figure
      title="Who was moved"
      className="dots"
      note={describeMoves(layer.dots)}
      hint="Click a dot to explain its price."
      legend={[
        ...groupLegend(labels, "dot"),
        ...(dots.some(({ lottery }) => lottery)
          ? legendOf([{ label: "The average of a lottery", ...SAMPLE }], "ring")
          : []),
        { label: "A tail leads from the price with no rule", mark: "guide", ...SAMPLE },
      ]}
      tools={
        features.length > 1 && (
          <div className="row">
            <Select
              label="Lay out by"
              value={feature}
              options={features.map((name) => [name, titleOf(name)])}
              onChange={onFeature}
            />
          </div>
        )
      }
      table={() => ({
        columns: ["Customer", "Group", titleOf(feature), "Price with no rule", "Price with the rule"],
        rows: dots.map((dot) => [
          dot.customer + 1,
          labels[dot.group],
          dot.x,
          ...[dot.from, dot.to].map((value) => ({ value, text: units.average(value) })),
        ]),
      })}
    >
      <Chart
        label={`Dot plot of customers by ${titleOf(feature)} and price`}
        x={x}
        y={y}
        marks={(area) => <DotLayer {...layer} area={area} />}
      />
    </Figure>
  );
});

function LikeForLikePanel({ onPick }: { onPick(customer: number): void }): ReactNode {
  const asked = useScenario();
  const { value, current } = useQuery("likeForLike", asked);
  // An earlier answer keeps the units that it was given in.
  const [scenario, setScenario] = useState(asked);
  if (current && scenario !== asked) setScenario(asked);
  if (value === undefined) return null;
  const { gap } = amountsOf(scenario);
  const sides = value ? [value.unconstrained, value.ruled] : [];
  return (
    <section className="card stack tight" data-stale={!current || undefined}>
      <h2 className="card-title">
        Like for like
        <GlossaryTerm name="like for like" />
      </h2>
      {value === null ? (
        <p>{NO_TWINS}</p>
      ) : (
        <>
          <p className="answer">{twinsVerdict(value, scenario)}</p>
          <TableView
            label="Price gaps between like customers"
            columns={["Policy", "Typical gap", "Largest gap", "A pair at the largest gap"]}
            rows={sides.map((side, at) => [
              at === 0 ? "No rule" : "With the rule",
              ...[side.typical, side.largest].map((value) => ({ value, text: gap("mean", value) })),
              twinsExample(side, scenario),
            ])}
            action={(row) =>
              sides[row].largest > 0 && <button onClick={() => onPick(sides[row].example.customer)}>Explain</button>
            }
          />
          <p className="fine">{twinsMethod(value)}</p>
        </>
      )}
    </section>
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
  const snapshot = useQuery("snapshot", scenario);
  return (
    <section ref={panel} className="explanation" aria-label="Explain a price" tabIndex={-1}>
      <div className="row apart">
        <h2>Why this price?</h2>
        <button className="icon" aria-label="Close the explanation" onClick={() => explainPrice()}>
          <Icon name="close" />
        </button>
      </div>
      <Stale value={!explanation.current}>
        {explanation.value && (
          <OneCustomer
            explanation={explanation.value}
            wanted={subject.customer}
            stale={!explanation.current}
            onPick={pick}
          />
        )}
      </Stale>
      <Stale value={!dots.current}>
        {dots.value && (
          <DotPlot dots={dots.value} picked={explanation.value?.customer} onPick={pick} onFeature={setFeature} />
        )}
      </Stale>
      <LikeForLikePanel onPick={pick} />
      {snapshot.value && snapshot.value.result.pairs.length > 1 && (
        <BindingPairs snapshot={snapshot.value} stale={!snapshot.current} />
      )}
    </section>
  );
}
