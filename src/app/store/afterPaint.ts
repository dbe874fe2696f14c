export function afterPaint(run: () => void): void {
  // A hidden tab paints no frames.
  if (document.hidden) setTimeout(run);
  else requestAnimationFrame(() => setTimeout(run, 4));
}

const waiting: (() => void)[] = [];

function runOldest(): void {
  waiting.shift()!();
  if (waiting.length > 0) requestAnimationFrame(runOldest);
}

/** Runs one task in each frame. Where tasks come faster than frames, all but the newest two are dropped. */
export function inNextFrame(run: () => void): void {
  if (waiting.push(run) === 1) requestAnimationFrame(runOldest);
  waiting.splice(0, waiting.length - 2);
}
