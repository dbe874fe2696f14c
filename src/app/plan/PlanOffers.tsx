import type { ReactNode } from "react";
import type { Plan } from "../../plan/schema.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { answerTo, shownScenario } from "../share/answers.ts";
import { download } from "../share/download.ts";
import { ExportButton } from "../share/Offer.tsx";
import { showPlan } from "./openPlan.ts";

const planOf = async (scenario: Scenario): Promise<Plan> => answerTo("plan", await shownScenario(scenario));

async function savePlan(scenario: Scenario): Promise<void> {
  const { printPlan } = await import("../../plan/load.ts");
  download("plan.json", [printPlan(await planOf(scenario))], "application/json");
}

export function PlanOffers({ scenario }: { scenario: Scenario }): ReactNode {
  return (
    <>
      <ExportButton
        title="Plan"
        about="A small file that prices tomorrow's customers, with no customer rows. Drop it on this page to use it."
        button="Download plan"
        subject={scenario}
        make={() => savePlan(scenario)}
      />
      <ExportButton
        title="New customers"
        about="Price another file with this plan, or take the SQL that does it in your own database."
        button="Price a file or get SQL"
        subject={scenario}
        make={async () => showPlan({ plan: await planOf(scenario) })}
      />
    </>
  );
}
