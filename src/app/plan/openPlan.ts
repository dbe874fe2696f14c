import { create } from "zustand";
import { isPlanText } from "../../plan/recognise.ts";
import type { Plan } from "../../plan/schema.ts";
import { quoted } from "../../support/format.ts";
import { say } from "../store/state.ts";

export interface Opened {
  plan: Plan;
  /** The file that it was saved in, if it was opened from one. */
  name?: string;
  customers?: File;
}

/** The plan whose dialog is open. It changes nothing else in the page. */
export const useOpenedPlan = create<{ opened?: Opened }>(() => ({}));

export const showPlan = (opened?: Opened): void => useOpenedPlan.setState({ opened });

/** Takes a file that is a plan, or that is chosen while a plan is open. False if it is neither. */
export async function takenByPlan(files: File | File[]): Promise<boolean> {
  const [file] = [files].flat();
  const { opened } = useOpenedPlan.getState();
  const start = await file
    .slice(0, 1000)
    .text()
    .catch(() => "");
  if (!isPlanText(start)) {
    if (opened) showPlan({ ...opened, customers: file });
    return opened !== undefined;
  }
  try {
    const { parsePlan } = await import("../../plan/load.ts");
    showPlan({ plan: parsePlan(await file.text()), name: file.name });
    say();
  } catch (error) {
    showPlan();
    say({ tone: "error", text: `${quoted(file.name)} was not opened. ${(error as Error).message}` });
  }
  return true;
}
