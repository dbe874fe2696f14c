import type { Rule } from "../../model/distance.ts";

/** How a series is drawn. Each has a shape, a dash and a texture, so that colour is never the only cue. */
export interface Look {
  colour: string;
  /** Picks the marker's shape, the line's dash and the bar's texture. */
  variant: number;
}

export interface LegendItem extends Look {
  label: string;
  mark: "line" | "bar" | "ghost" | "person" | "pale person" | "outlined person" | "dot" | "ring" | "guide" | "stripes";
}

export const INK: Look = { colour: "var(--ink)", variant: 0 };
export const MUTED: Look = { colour: "var(--muted)", variant: 1 };
/** For a legend's sample that stands for every group: grey, with the first shape and no dash. */
export const SAMPLE: Look = { ...MUTED, variant: 0 };
/** A pinned line. */
export const GHOST: Look = { colour: "var(--axis)", variant: 0 };

/** A head and shoulders, within 10 × 14. */
export const PERSON =
  "M2.7,3.5a2.3,2.3 0 1 0 4.6,0a2.3,2.3 0 1 0 -4.6,0M1.1,13.4v-3.5a3.4,3.4 0 0 1 3.4,-3.4h1a3.4,3.4 0 0 1 3.4,3.4v3.5z";

export const ghostLegend = (name: string): LegendItem => ({
  label: name[0].toUpperCase() + name.slice(1),
  mark: "ghost",
  ...GHOST,
});

export const groupLook = (index: number): Look => ({ colour: `var(--group-${index})`, variant: index });

export const RULE_LOOKS: Record<Rule, Look> = {
  tvd: { colour: "var(--ink)", variant: 0 },
  emd: { colour: "var(--rule-emd)", variant: 1 },
  mean: { colour: "var(--rule-mean)", variant: 2 },
  single: { colour: "var(--rule-single)", variant: 3 },
  sales: { colour: "var(--rule-sales)", variant: 4 },
  surplus: { colour: "var(--rule-surplus)", variant: 5 },
};

export const legendOf = (lines: Omit<LegendItem, "mark">[], mark: LegendItem["mark"] = "line"): LegendItem[] =>
  lines.map(({ label, colour, variant }) => ({ label, colour, variant, mark }));

export const groupLegend = (labels: readonly string[], mark: LegendItem["mark"]): LegendItem[] =>
  labels.map((label, u) => ({ label, mark, ...groupLook(u) }));

const DASHES = [undefined, "6 3", "2 3", "9 3 2 3", "12 4"];
export const dashOf = ({ variant }: Look): string | undefined => DASHES[variant % DASHES.length];

/** A circle, a square, a triangle or a diamond around (x, y). */
export function markerPath({ variant }: Look, x: number, y: number, r: number): string {
  return [
    `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
    `M${x - 0.9 * r},${y - 0.9 * r}h${1.8 * r}v${1.8 * r}h${-1.8 * r}z`,
    `M${x},${y - 1.25 * r}l${1.15 * r},${2.1 * r}h${-2.3 * r}z`,
    `M${x},${y - 1.3 * r}l${1.3 * r},${1.3 * r}l${-1.3 * r},${1.3 * r}l${-1.3 * r},${-1.3 * r}z`,
  ][variant % 4];
}
