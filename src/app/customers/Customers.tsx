import type { ReactNode } from "react";
import type { Shape } from "../../scenario/mapping.ts";
import { sampleCsv } from "../../scenario/samples.ts";
import { download } from "../share/download.ts";
import { forgetEverything } from "../store/autosave.ts";
import { fileFor, useStore } from "../store/state.ts";
import { chooseFile, examine } from "../store/upload.ts";
import "./customers.css";
import { KindPicture, KINDS } from "./Kinds.tsx";
import { Workspace } from "./Workspace.tsx";

const SAMPLES = "What a file may hold, with a simulated sample of each";

function Samples(): ReactNode {
  return (
    <>
      <ul className="columns kinds">
        {Object.entries(KINDS).map(([shape, { title, sample }]) => (
          <li key={sample} className="card">
            <KindPicture shape={shape as Shape} />
            <div className="row">
              <button
                aria-label={`Try the sample: ${title}`}
                onClick={() => void examine({ kind: "sample", name: sample }).then(() => scrollTo(0, 0))}
              >
                Try
              </button>
              <button
                aria-label={`Download the sample: ${title}`}
                onClick={() => download(`${sample}.csv`, [sampleCsv(sample)], "text/csv")}
              >
                Download
              </button>
            </div>
          </li>
        ))}
      </ul>
      <p className="fine">
        The tutorial uses an insurer's simulated renewals.{" "}
        <button className="link" onClick={() => download("insurer.csv", [sampleCsv("insurer")], "text/csv")}>
          Download insurer.csv
        </button>
      </p>
    </>
  );
}

export default function Customers(): ReactNode {
  const working = useStore(({ draft, scenario, files }) =>
    [draft, scenario].find((one) => one && (one.source.kind === "sample" || fileFor(one.source, files))),
  );
  return (
    <div className="sheet stack customers">
      {working ? (
        <>
          <Workspace
            key={working.source.kind === "file" ? working.source.digest : JSON.stringify(working.source)}
            scenario={working}
          />
          <details>
            <summary className="fine">{SAMPLES}</summary>
            <Samples />
          </details>
        </>
      ) : (
        <>
          <section className="drop-zone stack tall">
            <h2>Bring your own customers</h2>
            <p>
              A CSV or Excel file with one row for each customer or offer, and a column for the group. Drop it anywhere
              on this page, or copy cells from a spreadsheet and paste them here.
            </p>
            <button className="primary" onClick={chooseFile}>
              Choose a file…
            </button>
          </section>
          <h2 className="card-title">{SAMPLES}</h2>
          <Samples />
        </>
      )}
      <div className="row apart">
        <p className="fine">
          Files never leave this browser. It keeps your settings and your file so that a reload restores them.
        </p>
        <button onClick={() => void forgetEverything()}>Forget my file and settings</button>
      </div>
    </div>
  );
}
