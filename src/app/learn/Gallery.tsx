import type { ReactNode } from "react";
import { CITATION, FIGURES, type Panel, STAND_IN } from "../../lessons/paper.ts";
import { Dialog, type DialogProps } from "../share/Dialog.tsx";
import { openExample } from "../shell/openExample.ts";

/** The paper's six figures, each a click away, and how ours differ. */
export default function Gallery({ onClose }: DialogProps): ReactNode {
  const open = ({ example, view, page, byGroup = false }: Panel): void => {
    onClose();
    // The paper plots surplus too, which Explore keeps under its details.
    openExample(example, view, { page, byGroup, detail: true });
  };
  return (
    <Dialog title="From the paper" onClose={onClose}>
      <p>
        {CITATION}. Figures 4 to 6 used JD.com's outcomes, which are not public. Ours run on simulated customers, so
        they draw the same charts and reproduce no numbers.
      </p>
      <ul className="columns gallery">
        {FIGURES.map(({ variant, ...figure }) => (
          <li key={figure.title} className="stack snug">
            <button className="wash" onClick={() => open(figure)}>
              <b>{figure.title}</b>
            </button>
            <p className="fine">
              {figure.example === STAND_IN && <b>Simulated customers. </b>}
              {figure.settings}
            </p>
            <p>
              {figure.difference}{" "}
              {variant && (
                <button className="link" onClick={() => open(variant)}>
                  {variant.label}
                </button>
              )}
            </p>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
