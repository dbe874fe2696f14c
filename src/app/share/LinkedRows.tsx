import { type ReactNode, useState } from "react";
import { LARGEST_LINKED_FILE, packFile } from "../../scenario/linkedFile.ts";
import { quoted } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { Checkbox } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";

interface Props {
  name: string;
  /** Absent where this browser does not have the file either. */
  file?: Blob;
  /** The packed file, once the sender has agreed to send it. */
  rows?: string;
  onChange(rows?: string): void;
}

/** Says whether a link holds a file's rows, and puts them in only when the sender asks. */
export function LinkedRows({ name, file, rows, onChange }: Props): ReactNode {
  const [fault, setFault] = useState<string>();
  const pack = async (blob: Blob): Promise<void> => {
    try {
      onChange(packFile(new Uint8Array(await blob.slice(0, LARGEST_LINKED_FILE + 1).arrayBuffer())));
    } catch (error) {
      setFault(error instanceof Refusal ? error.message : "The file could not be read. Choose it again.");
    }
  };
  return (
    <>
      {rows ? (
        <Notice tone="warning">
          The link holds every row and column of {quoted(name)}. Anyone who gets the link can read them, and it cannot
          be taken back.
        </Notice>
      ) : (
        <Notice tone="note">
          It names {quoted(name)} and its columns but holds none of its rows. Whoever opens it is asked for the file.
        </Notice>
      )}
      {file && (
        <Checkbox
          label="Put the file's rows in the link, for anyone who has it to read"
          checked={rows !== undefined}
          onChange={(wanted) => (wanted ? void pack(file) : onChange())}
        />
      )}
      {fault && <Notice tone="error">{fault}</Notice>}
    </>
  );
}
