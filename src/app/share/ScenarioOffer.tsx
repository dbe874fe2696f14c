import type { ReactNode } from "react";
import type { Scenario } from "../../scenario/schema.ts";
import { printWithSteps, type Step } from "../../scenario/steps.ts";
import { plural } from "../../support/format.ts";
import { useStore } from "../store/state.ts";
import { download } from "./download.ts";
import { ExportButton } from "./Offer.tsx";

/** The scenario file. It holds all the saved steps, unless others are given. */
export function ScenarioOffer({ scenario, steps }: { scenario: Scenario; steps?: Step[] }): ReactNode {
  const held = useStore((state) => steps ?? state.steps);
  return (
    <ExportButton
      title="Scenario"
      about={`Your settings${held.length > 0 ? ` and ${plural(held.length, "step")}` : ""} as JSON, with no customer rows. This page and the command line both open it.`}
      button="Download scenario"
      subject={scenario}
      make={async () => download("scenario.json", [printWithSteps(scenario, held)], "application/json")}
    />
  );
}
