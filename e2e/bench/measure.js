import { median } from "d3-array";

/** The median time of `runs` calls in milliseconds, and the last call's value. */
export async function timed(work, runs = 1) {
  const times = [];
  let value;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    value = await work();
    times.push(performance.now() - start);
  }
  return { ms: median(times), value };
}

/** A time means nothing unless the answers agree. */
export function agree(what, ours, theirs, tolerance = 2e-9) {
  if (!(Math.abs(ours - theirs) <= tolerance * Math.abs(theirs)))
    throw new Error(`${what}: ${ours} against ${theirs}.`);
}

const round = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumSignificantDigits: 3 });

export const time = (ms) => (ms < 1000 ? `${round(ms)} ms` : `${round(ms / 1000)} s`);
export const size = (bytes) => (bytes < 1e6 ? `${round(bytes / 1e3)} kB` : `${round(bytes / 1e6)} MB`);

export const faster = (work, ours, baseline, target) => [
  work,
  time(ours),
  time(baseline),
  `${round(baseline / ours)}× as fast`,
  `≥ ${target}×`,
  baseline / ours >= target,
];
export const within = (work, ours, baseline, target) => [
  work,
  time(ours),
  time(baseline),
  `${round(ours / baseline)}× the time`,
  ...(target ? [`≤ ${target}×`, ours / baseline <= target] : ["", undefined]),
];
export const under = (work, bytes, most) => [work, size(bytes), "", "", `< ${size(most)}`, bytes < most];

/** For `node --import`: prints the most memory used, in kB, as the last line of standard error. */
export const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
