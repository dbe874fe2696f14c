import type { ReactNode } from "react";
import type { Plan } from "../../plan/schema.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief } from "../../support/format.ts";
import { Select } from "../controls/Choice.tsx";
import { answerTo, shownScenario } from "../share/answers.ts";
import { download } from "../share/download.ts";
import { Offer } from "../share/Export.tsx";
import { update } from "../store/state.ts";
import { showPlan } from "./openPlan.ts";

const planOf = async (scenario: Scenario): Promise<Plan> => answerTo("plan", await shownScenario(scenario));

async function savePlan(scenario: Scenario): Promise<void> {
  const { printPlan } = await import("../../plan/load.ts");
  download("plan.json", [printPlan(await planOf(scenario))], "application/json");
}

export function PlanOffers({ scenario }: { scenario: Scenario }): ReactNode {
  const shares = [...new Set([0.05, 0.1, 0.2, 0.5, scenario.holdout ?? 0.1])].sort((a, b) => a - b);
  const controlGroup = (
    <Select
      label="Control group"
      value={String(scenario.holdout ?? "")}
      options={[["", "None"], ...shares.map((share) => [String(share), `${brief(100 * share)}%`] as const)]}
      onChange={(share) => update({ holdout: Number(share) || undefined })}
    />
  );
  const open = async (): Promise<void> => showPlan({ use: "price", plan: await planOf(scenario) });
  return (
    <>
      <Offer title="Plan" button="Download plan" make={savePlan} fields={controlGroup}>
        A small file that prices tomorrow's customers, with no customer rows. Drop it on this page to use it.
      </Offer>
      <Offer title="New customers" button="Price a file or get SQL" make={open}>
        Price another file with this plan, or take the SQL that does it in your own database.
      </Offer>
    </>
  );
}

export function ReviewOffer(): ReactNode {
  return (
    <div className="offer">
      <p>Prices already in use? See whether they earned what was promised, and stayed fair.</p>
      <button onClick={() => showPlan({ use: "review" })}>Review prices in use</button>
    </div>
  );
}
