// How much room a chart's labels need, and which of them fit. recharts can find that out only by measuring each label
// in the page, which lays the page out again.
import { max } from "d3-array";
import { type RefObject, useLayoutEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { markBusy } from "../store/state.ts";
import { afterPaint } from "../store/timing.ts";
import type { Axis, Bands } from "./axis.ts";

export interface Box {
  width: number;
  height: number;
  /** The type size in pixels, which every distance in a chart follows. */
  em: number;
}

/** An element's size. A chart takes long to mount, so all but the `leading` one wait until that has been painted. */
export function useBox(leading: boolean): [RefObject<HTMLDivElement | null>, Box | undefined] {
  const ref = useRef<HTMLDivElement>(null);
  const [box, setBox] = useState<Box>();
  useLayoutEffect(() => {
    const element = ref.current!;
    const measure = (): void => {
      const em = parseFloat(getComputedStyle(element).fontSize);
      setBox({ width: element.clientWidth, height: element.clientHeight, em });
    };
    const observer = new ResizeObserver(measure);
    const start = (): void => {
      if (!element.isConnected) return;
      measure();
      observer.observe(element);
    };
    if (leading) start();
    else {
      const done = markBusy();
      afterPaint(() => {
        flushSync(start);
        done();
      });
    }
    return () => observer.disconnect();
  }, [leading]);
  return [ref, box];
}

export interface Axes {
  x: Axis | Bands;
  y: Axis | Bands;
  /** A title inside the chart, for one of several panels. */
  heading?: string;
}

export type Margin = Record<"top" | "right" | "bottom" | "left", number>;

/** An axis as plain data, for recharts. Named bands stand at 0, 1, 2 and so on. */
export interface AxisLayout {
  domain: [number, number];
  ticks: number[];
  labels: string[];
  scale: "linear" | "log";
  /** The number of named bands, on an axis of those. */
  bands?: number;
  labelled: boolean;
  title: string;
}

export interface Layout extends Box {
  margin: Margin;
  x: AxisLayout;
  y: AxisLayout;
  /** Whether the title above the chart is its heading. */
  headed: boolean;
  /** The middle of the title beneath the chart. */
  titleAt: number;
}

/** The widths of Latin letters in Inter, roughly, in type sizes. */
const WIDTHS = new Map([
  ...[..." .,:/()ijlftrI"].map((letter) => [letter, 0.32] as const),
  ...[..."mwMW%"].map((letter) => [letter, 1] as const),
]);

/** An estimate of a text's width in type sizes. */
export function textWidth(text: string): number {
  let width = 0;
  // East Asian scripts and emoji are square.
  for (const letter of text) width += WIDTHS.get(letter) ?? (letter >= "\u2e80" ? 1 : 0.63);
  return width;
}

/** Shortened in the middle to `room` type sizes, since long names often differ only at their ends. */
export function clipped(text: string, room: number): string {
  const width = textWidth(text);
  if (width <= room + 0.01) return text;
  const kept = Math.max(2, Math.floor(((room - 1) / width) * text.length));
  return `${text.slice(0, Math.ceil(kept / 2))}…${text.slice(-Math.floor(kept / 2))}`;
}

function withAllTicks(axis: Axis | Bands): AxisLayout {
  const { title } = axis;
  if ("labels" in axis) {
    const { labels } = axis;
    const [ticks, bands] = [[...labels.keys()], Math.max(1, labels.length)];
    return { title, domain: [-0.5, bands - 0.5], ticks, labels, scale: "linear", bands, labelled: ticks.length > 0 };
  }
  const { domain, ticks, log } = axis;
  const labels = ticks.map((tick) => axis.format(tick));
  return { title, domain, ticks, labels, scale: log ? "log" : "linear", labelled: ticks.length > 0 };
}

const widest = ({ labels }: AxisLayout): number => max(labels, textWidth) ?? 0;

/** Every nth tick, so that each has `room`, as a share of the axis. Zero is always among them. */
function thinned(axis: AxisLayout, room: number): AxisLayout {
  const { domain, ticks, labels } = axis;
  const apart = (low: number, high: number): number => (axis.scale === "log" ? Math.log(high / low) : high - low);
  const step = Math.min(...ticks.slice(1).map((tick, at) => apart(ticks[at], tick))) / apart(...domain);
  const every = Math.max(1, Math.ceil(room / step));
  const shown = (_: unknown, at: number): boolean => (at - Math.max(0, ticks.indexOf(0))) % every === 0;
  return { ...axis, ticks: ticks.filter(shown), labels: labels.filter(shown) };
}

function marginFor(x: AxisLayout, y: AxisLayout, { width, em }: Box): Margin {
  /** How far the label at one end sticks out. For bands it is in whole type sizes, so that it seldom changes with their number. */
  function overhang(label = ""): number {
    const half = textWidth(label) / 2;
    return em * (x.bands ? Math.ceil(half - width / em / x.labels.length / 2.5) : half);
  }
  const beside = widest(y) === 0 ? 0 : (widest(y) + 0.8) * em;
  return {
    top: (y.title ? 2.1 : 0.6) * em,
    right: Math.max(em / 2, overhang(x.labels.at(-1))),
    bottom: (x.title ? 3.2 : x.labels.length > 0 ? 1.8 : 0.2) * em,
    left: Math.max(0, overhang(x.labels[0]), y.bands ? Math.min(width * 0.5, beside) : beside),
  };
}

export function layoutOf(axes: Axes, box: Box, room?: Partial<Margin>): Layout {
  const { width, height, em } = box;
  const x = withAllTicks({ ...axes.x, title: clipped(axes.x.title, width / em) });
  const y = withAllTicks({ ...axes.y, title: clipped(axes.heading ?? axes.y.title, width / em + 1) });
  const margin = { ...marginFor(x, y, box), ...room };
  const { top, right, bottom, left } = margin;
  return {
    ...box,
    margin,
    x: thinned(x, ((widest(x) + 0.6) * em) / (width - left - right)),
    y: y.bands
      ? { ...y, labels: y.labels.map((label) => clipped(label, left / em - 0.6)) }
      : thinned(y, (1.25 * em) / (height - top - bottom)),
    titleAt: Math.min((left + width - right) / 2, width - (textWidth(x.title) * em) / 2),
    headed: axes.heading !== undefined,
  };
}
