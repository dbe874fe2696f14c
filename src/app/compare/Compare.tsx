import type { ReactNode } from "react";
import { Segmented } from "../controls/Choice.tsx";
import { PriceList } from "../priceList/PriceList.tsx";
import { goTo, useShown, useStore } from "../store/state.ts";
import { Rules } from "./Rules.tsx";

/** Two studies, of which only the one in sight is computed. */
export default function Compare(): ReactNode {
  const study = useStore(({ page }) => (page === "prices" ? "price-list" : "compare"));
  return (
    <>
      {useShown("views") && (
        <div className="studies">
          <Segmented
            label="What to compare"
            value={study}
            options={[
              ["compare", "Which rule?"],
              ["price-list", "How many prices?"],
            ]}
            onChange={(name) => goTo(name)}
          />
        </div>
      )}
      {study === "compare" ? <Rules /> : <PriceList />}
    </>
  );
}
