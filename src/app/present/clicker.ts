import { useEffect } from "react";
import { useStore } from "../store/state.ts";
import { stepBy } from "./steps.ts";

interface Moves {
  /** Shows more of the page that is open, where it holds something back. */
  reveal?(): void;
  /** Where there are saved steps, those take the place of these two. */
  back(): void;
  forward(): void;
}

let moves: Moves | undefined;

/** Gives the clicker a page's own moves, for as long as that page is open. */
export function useClicker(own: Moves): void {
  useEffect(() => {
    moves = own;
    return () => (moves = undefined);
  });
}

/** Brings the next screenful into view, starting from a card that was cut off. False at the page's end. */
function turnPage(by: number): boolean {
  const before = scrollY;
  const foot = document.querySelector(".top")!.getBoundingClientRect().top;
  const cut = [...document.querySelectorAll("main :is(.card, tr)")]
    .map((card) => card.getBoundingClientRect())
    .filter(({ top, bottom }) => by > 0 && top > foot / 4 && top < foot && bottom > foot);
  scrollBy(0, by * Math.min(0.9 * foot, ...cut.map(({ top }) => top - 8)));
  // A few pixels of margin are not worth a click.
  return Math.abs(scrollY - before) > 8;
}

/** In Present, a clicker goes through all of a page and then on. It sends Page Down and Page Up, or the arrow keys. */
export function onClicker(event: KeyboardEvent): void {
  const { presenting, steps } = useStore.getState();
  if (!presenting || event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]")) return;
  // A field keeps the arrows for itself.
  const inField = event.target instanceof Element && event.target.matches("input, select, textarea, .scroller");
  const by = { PageDown: 1, PageUp: -1, ...(!inField && { ArrowRight: 1, ArrowLeft: -1 }) }[event.key];
  if (by === undefined || event.defaultPrevented) return;
  event.preventDefault();
  if (turnPage(by)) return;
  if (by > 0 && moves?.reveal) moves.reveal();
  else if (steps.length > 0) stepBy(by);
  else moves?.[by > 0 ? "forward" : "back"]();
}
