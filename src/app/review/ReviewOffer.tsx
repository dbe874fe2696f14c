import type { ReactNode } from "react";
import { showPlan } from "../plan/openPlan.ts";

export function ReviewOffer(): ReactNode {
  return (
    <div className="offer">
      <p>Prices already in use? See whether they earned what was promised, and stayed fair.</p>
      <button onClick={() => showPlan({ use: "review" })}>Review prices in use</button>
    </div>
  );
}
