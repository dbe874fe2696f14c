import { type ReactNode, useState } from "react";
import type { Decision } from "../../engine/decide/document.ts";
import { describeRateTable, PROXY_CAVEAT, tableFigures } from "../../engine/decide/rateTable.ts";
import { optionsOf, Segmented } from "../controls/Choice.tsx";
import { LotteryChoice, OrderControls, TableColumns } from "../settings/TableControls.tsx";
import { explainPrice, useScenario } from "../store/state.ts";
import { KeyFigures } from "./Parts.tsx";
import { fitsGrid, RateTableGrid } from "./RateTable.tsx";

interface Props {
  decision: Decision;
  stale: boolean;
  editable: boolean;
}

/** The height that the columns and the start of their table need beneath the button, in pixels. */
const ROOM = 240;

/** The rate table, or where there is none the way to make one. */
export function RateTableCard({ decision: options, stale, editable }: Props): ReactNode {
  const scenario = useScenario();
  const [layout, setLayout] = useState<"grid" | "list">("grid");
  const [choosing, setChoosing] = useState(false);
  const { rateTable } = options.setup;
  if (options.scenario.charge || (!rateTable && !editable)) return null;
  const toggle = ({ currentTarget }: React.MouseEvent): void => {
    // `scrollIntoView` would also scroll the host of an embedded page.
    if (!choosing) scrollBy(0, Math.max(0, currentTarget.getBoundingClientRect().bottom + ROOM - innerHeight));
    setChoosing(!choosing);
  };
  return (
    <section className="card stack snug">
      <div className="row apart">
        <h2 className="card-title">{rateTable ? "The rate table" : "Must the price ignore the group?"}</h2>
        <div className="row">
          {editable && Boolean(scenario.priceBy?.length) && <LotteryChoice label="No lotteries" />}
          {fitsGrid(options) && (
            <Segmented<typeof layout>
              label="Show the rate table as"
              value={layout}
              options={optionsOf({ grid: "Grid", list: "List" })}
              onChange={setLayout}
            />
          )}
          {editable && (
            <button aria-expanded={choosing} onClick={toggle}>
              {choosing ? "Hide the columns" : rateTable ? "Change its columns" : "Make a rate table"}
            </button>
          )}
        </div>
      </div>
      {editable && choosing && <TableColumns label="Price only by" scenario={scenario} />}
      {rateTable && (
        <div className="stack snug" data-stale={stale || undefined}>
          <p>{describeRateTable(options)}</p>
          {editable && (
            <div className="row">
              <OrderControls scenario={scenario} setup={options.setup} />
            </div>
          )}
          <RateTableGrid options={options} asList={layout === "list"} onPick={(segment) => explainPrice({ segment })} />
          <details className="fine">
            <summary>What the table costs, and what it reveals</summary>
            <KeyFigures figures={tableFigures(options)} />
            {rateTable.blind && <p className="fine">{PROXY_CAVEAT}</p>}
          </details>
        </div>
      )}
    </section>
  );
}
