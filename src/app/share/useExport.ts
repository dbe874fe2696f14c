import { useState } from "react";
import { whileBusy } from "../store/state.ts";

export interface ExportOutcome {
  tone: "note" | "warning" | "error";
  text: string;
}

/** Makes a file on demand. What is said of it is dropped once `subject`, which it is of, changes. */
export function useExport(
  subject: unknown,
  make: () => Promise<ExportOutcome | void>,
): { button: { "aria-disabled": boolean; onClick(): void }; outcome?: ExportOutcome } {
  const [running, setRunning] = useState(false);
  const [made, setMade] = useState<{ subject: unknown; outcome?: ExportOutcome }>();
  const run = async (): Promise<void> => {
    setRunning(true);
    const outcome = await whileBusy(make()).catch((error: Error): ExportOutcome => ({
      tone: "error",
      text: error.message,
    }));
    setMade({ subject, outcome: outcome || undefined });
    setRunning(false);
  };
  return {
    button: { "aria-disabled": running, onClick: () => void (running || run()) },
    outcome: made?.subject === subject ? made?.outcome : undefined,
  };
}
