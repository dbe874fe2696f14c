import { type ComponentProps, type ReactNode, useState } from "react";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { printWithSteps, type Step } from "../../scenario/steps.ts";
import { plural } from "../../support/format.ts";
import { Notice } from "../controls/Notice.tsx";
import { useStore, whileBusy } from "../store/state.ts";
import { answerTo } from "./answers.ts";
import { download } from "./download.ts";

export interface ExportOutcome {
  tone: "note" | "warning" | "error";
  text: string;
}

/** Makes a file of the settings on screen. */
type Make = (scenario: Scenario) => Promise<ExportOutcome | void>;

/** The settings on screen: under Customers, those of the file being set up. */
export const useExported = (): Scenario =>
  useStore(({ view, draft, scenario }) => (view === "customers" && draft) || scenario);

/** Makes a file on demand. What is said of it is dropped once the settings change. */
export function ExportButton({ make, ...button }: ComponentProps<"button"> & { make: Make }): ReactNode {
  const scenario = useExported();
  const [running, setRunning] = useState(false);
  const [made, setMade] = useState<{ scenario: Scenario; outcome: ExportOutcome | void }>();
  const run = async (): Promise<void> => {
    setRunning(true);
    const failure = ({ message }: Error): ExportOutcome => ({ tone: "error", text: message });
    setMade({ scenario, outcome: await whileBusy(make(scenario)).catch(failure) });
    setRunning(false);
  };
  return (
    <>
      <button {...button} aria-disabled={running} onClick={() => void (running || run())} />
      {made?.scenario === scenario && made.outcome && <Notice tone={made.outcome.tone}>{made.outcome.text}</Notice>}
    </>
  );
}

type OfferProps = Record<"title" | "button" | "children", string> & { make: Make; fields?: ReactNode };

/** A file to download, with a sentence about it and any fields that shape it. */
export function Offer({ title, button, make, fields, children: about }: OfferProps): ReactNode {
  return (
    <div className="offer" aria-live="polite">
      <hgroup>
        <h3>{title}</h3>
        <p className="fine">{about}</p>
      </hgroup>
      <ExportButton title={about} make={make}>
        {button}
      </ExportButton>
      {fields}
    </div>
  );
}

export function ScenarioOffer({ scenario, steps }: { scenario: Scenario; steps: Step[] }): ReactNode {
  const save = async (): Promise<void> =>
    download("scenario.json", [printWithSteps(scenario, steps)], "application/json");
  return (
    <Offer title="Scenario" button="Download scenario" make={save}>
      {`Your settings${steps.length > 0 ? ` and ${plural(steps.length, "step")}` : ""} as JSON, with no customer rows. This page and the command line both open it.`}
    </Offer>
  );
}

export async function savePriceTest(scenario: Scenario): Promise<ExportOutcome> {
  const test = await answerTo("priceTestFile", scenario);
  download(`price-test.${test.extension}`, test.chunks, "text/csv");
  return { tone: "note", text: describePriceTest(scenario, test) };
}
