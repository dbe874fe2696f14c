/**
 * A stretch where the log odds do not move one for one with the sum of a regression's terms, which is called the height.
 * One end may be infinite.
 */
export interface LinkBend {
  from: number;
  to: number;
}

/** A bend with the place of its term, whose estimate is added to the slope within it. */
export type BendTerm = LinkBend & { term: number };

/** The height at which a bend adds nothing: its one end, or its middle. */
export const anchorOf = ({ from, to }: LinkBend): number =>
  from === -Infinity ? to : to === Infinity ? from : (from + to) / 2;

/** What a bend's estimate is multiplied by. */
export const travelled = (bend: LinkBend, height: number): number =>
  Math.min(Math.max(height, bend.from), bend.to) - anchorOf(bend);

export function linkSlope(bends: readonly BendTerm[], estimates: readonly number[], height: number): number {
  let slope = 1;
  for (const { from, to, term } of bends) if (from <= height && height < to) slope += estimates[term];
  return slope;
}
