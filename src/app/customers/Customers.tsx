import type { ReactNode } from "react";
import { forgetEverything } from "../store/autosave.ts";
import { fileFor, useStore } from "../store/state.ts";
import { Intake } from "./Intake.tsx";
import { Workspace } from "./Workspace.tsx";

export default function Customers(): ReactNode {
  const working = useStore(({ draft, scenario, files }) =>
    [draft, scenario].find((one) => one && (one.source.kind === "sample" || fileFor(one.source, files))),
  );
  return (
    <div className="sheet stack">
      {working && (
        <Workspace
          key={working.source.kind === "file" ? working.source.digest : JSON.stringify(working.source)}
          scenario={working}
        />
      )}
      <Intake another={working !== undefined} />
      <div className="row apart">
        <p className="fine">
          Files never leave this browser. It keeps your settings and your file so that a reload restores them.
        </p>
        <button onClick={() => void forgetEverything()}>Forget my file and settings</button>
      </div>
    </div>
  );
}
