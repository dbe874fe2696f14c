import { create } from "zustand";
import type { Choices, Use } from "../../engine/plans/upload.ts";
import { checkDocumentSize, isPlanText } from "../../plan/recognise.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { say } from "../store/state.ts";

export interface Opened {
  use: Use;
  /** A review may be opened before its plan is chosen. */
  plan?: Plan;
  /** The file that it was saved in, if it was opened from one. */
  name?: string;
  customers?: File;
  /** How that file is to be read. */
  choices?: Choices;
}

/** The plan whose dialog is open. It changes nothing else in the page. */
export const useOpenedPlan = create<{ opened?: Opened }>(() => ({}));

export const showPlan = (opened?: Opened): void => useOpenedPlan.setState({ opened });

const isPlan = (file: File): Promise<boolean> =>
  file
    .slice(0, 1000)
    .text()
    .then(isPlanText, () => false);

/** Takes files among which is a plan, or that are chosen while the dialog is open. A plan with a file is a review. */
export async function takenByPlan(files: File[]): Promise<boolean> {
  const { opened } = useOpenedPlan.getState();
  const kinds = await Promise.all(files.map(isPlan));
  const [saved, customers = opened?.customers] = [true, false].map(
    (kind): File | undefined => files[kinds.indexOf(kind)],
  );
  if (!saved) {
    if (opened) showPlan({ ...opened, customers, choices: {} });
    return opened !== undefined;
  }
  try {
    checkDocumentSize(saved.size, "plan");
    const { parsePlan } = await import("../../plan/load.ts");
    const use = opened?.use ?? (customers ? "review" : "price");
    showPlan({ use, plan: parsePlan(await saved.text()), name: saved.name, customers });
    say();
  } catch (error) {
    showPlan();
    say({ tone: "error", text: `${quoted(saved.name)} was not opened. ${(error as Error).message}` });
  }
  return true;
}
