import { type ReactNode, useId, useRef, useState } from "react";
import { flushSync } from "react-dom";

interface Props {
  label: string;
  face: ReactNode;
  className: string;
  /** A menu closes once something in it is chosen. */
  menu?: boolean;
  children: ReactNode;
}

const EDGE = 8;

/** A button and the small panel that it opens. The browser closes it on Escape or a click elsewhere. */
export function Popover({ label, face, className, menu, children }: Props): ReactNode {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  // A closed panel has no contents, so that a chart that redraws on every frame does not pay for its menu.
  const [open, setOpen] = useState(false);
  const place = ({ currentTarget: panel, newState }: React.ToggleEvent<HTMLElement>): void => {
    panel.style.visibility = newState === "open" ? "visible" : "";
    if (newState !== "open") return setOpen(false);
    const anchor = button.current!.getBoundingClientRect();
    const below = anchor.bottom + panel.offsetHeight + EDGE < innerHeight;
    const left = Math.min(
      menu ? anchor.right - panel.offsetWidth : anchor.left,
      document.documentElement.clientWidth - panel.offsetWidth - EDGE,
    );
    panel.style.left = `${scrollX + Math.max(EDGE, left)}px`;
    panel.style.top = `${scrollY + (below ? anchor.bottom + 4 : anchor.top - panel.offsetHeight - 4)}px`;
    panel.focus({ preventScroll: true });
  };
  return (
    <>
      <button ref={button} type="button" className={className} aria-label={label} popoverTarget={id}>
        {face}
      </button>
      <span
        id={id}
        popover="auto"
        tabIndex={-1}
        className={menu ? "popover menu" : "popover"}
        onBeforeToggle={({ newState }) => newState === "open" && flushSync(() => setOpen(true))}
        onToggle={place}
        onClick={({ currentTarget }) => menu && currentTarget.hidePopover()}
      >
        {open && children}
      </span>
    </>
  );
}
