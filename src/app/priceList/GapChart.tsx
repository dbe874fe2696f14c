import { extent, range } from "d3-array";
import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import { FINEST_LIST, LONGEST_STUDIED, type PriceStudy } from "../../engine/priceList/priceStudy.ts";
import { describeGaps } from "../../engine/priceList/text.ts";
import { change } from "../../model/outcome.ts";
import { brief, signedPercent } from "../../support/format.ts";
import { Figure } from "../charts/Figure.tsx";
import { LinePlot, type Series } from "../charts/LinePlot.tsx";
import { INK, type LegendItem, MUTED } from "../charts/look.ts";

const BETTER = { colour: "var(--rule-emd)", variant: 2 };

/** A log axis has no place for zero or a negative gap, so those are drawn apart and named. */
export function GapChart({ study }: { study: PriceStudy }): ReactNode {
  const finest = study.points.at(-1)!.profit;
  const gaps = study.points
    .filter(({ count }) => count <= LONGEST_STUDIED)
    .map(({ count, profit }) => ({ count, gap: -change(profit, finest) || 0 }));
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
    ...guides.map(({ label, colour, variant }) => ({ label, colour, variant, mark: "guide" as const })),
  ];
  return (
    <Figure
      title={`Gap to ${FINEST_LIST} prices`}
      className="gap"
      note={describeGaps(study, gaps)}
      legend={legend}
      table={() => ({
        columns: ["Prices", `Gap to ${FINEST_LIST} prices`],
        rows: gaps.map(({ count, gap }) => [count, { value: gap, text: signedPercent(gap) }]),
      })}
    >
      <LinePlot
        label={`Chart of the gap to ${FINEST_LIST} prices on logarithmic axes`}
        x={{
          title: "Prices on the list, ℓ (log scale)",
          domain: [1.9, 21],
          ticks: [2, 3, 5, 10, 20],
          format: String,
          log: true,
        }}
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
    </Figure>
  );
}
