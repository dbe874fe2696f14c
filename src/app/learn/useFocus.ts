import { type RefObject, useEffect, useRef } from "react";

/** Moves the focus to an element when it appears, in place of the button that has just gone. An embedded page leaves the focus with its host. */
export function useFocus<Target extends HTMLElement>(): RefObject<Target | null> {
  const ref = useRef<Target>(null);
  useEffect(() => void (document.hasFocus() && ref.current?.focus({ preventScroll: true })), []);
  return ref;
}
