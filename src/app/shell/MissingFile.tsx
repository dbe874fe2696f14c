import type { ReactNode } from "react";
import { OPENING_SCENARIO } from "../../scenario/examples.ts";
import { quoted } from "../../support/format.ts";
import { useStore } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";

export function MissingFile({ name }: { name: string }): ReactNode {
  return (
    <section className="card stack prompt">
      <h2>These settings need the file {quoted(name)}</h2>
      <p>They came without its rows. Choose your copy of that file; it stays in this browser.</p>
      <div className="row">
        <button className="primary" onClick={chooseFile}>
          Choose the file…
        </button>
        <button onClick={() => useStore.setState({ scenario: OPENING_SCENARIO })}>Open an example instead</button>
      </div>
    </section>
  );
}
