import { Refusal } from "../../support/refusal.ts";
import { say, type State, useStore, whileBusy } from "./state.ts";

// A file that came in a link. It is kept apart from the rest of the address, so that a link or a step made from this
// page holds no rows unless its sender asks for them.

/** The packed file of the link that was opened last. It starts with the file's digest. */
let received: string | undefined;

export const withRows = (address: string, rows?: string): string => (rows ? `${address}&rows=${rows}` : address);

/** The rows that the address bar keeps, so that a reload finds them. It lets them go with the settings that use them. */
export function rowsInUse({ scenario: { source }, steps }: State): string | undefined {
  const used = steps.length > 0 || (source.kind === "file" && received?.startsWith(`${source.digest}.`));
  return used ? received : undefined;
}

async function unpack(code: string): Promise<void> {
  try {
    const { digest, bytes } = (await import("../../scenario/linkedFile.ts")).unpackFile(code);
    useStore.setState(({ files }) => ({ files: { [digest]: new Blob([bytes]), ...files } }));
  } catch (error) {
    const text =
      error instanceof Refusal ? error.message : "The file in this link could not be opened. Reload the page.";
    say({ tone: "error", text });
  }
}

/** Makes the file in the page's address available, if there is one. */
export function receiveRows(): void {
  received = /[?&]rows=([^&]+)/.exec(location.hash)?.[1];
  if (received) void whileBusy(unpack(received));
}
