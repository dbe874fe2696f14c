import type { ReactNode } from "react";
import { sampleCsv } from "../../scenario/samples.ts";
import { download } from "../share/download.ts";
import { chooseFile, examine } from "../store/upload.ts";
import { SHAPES } from "./names.ts";

export function Intake({ another }: { another: boolean }): ReactNode {
  return (
    <>
      <section className={another ? "drop-zone stack" : "drop-zone stack tall"}>
        <h2>{another ? "Use another file" : "Bring your own customers"}</h2>
        <p>
          A CSV or Excel file with one row for each customer or offer, and a column for the group. Drop it anywhere on
          this page, or copy cells from a spreadsheet and paste them here.
        </p>
        <button className={another ? undefined : "primary"} onClick={chooseFile}>
          Choose a file…
        </button>
      </section>
      <h2 className="card-title">What a file may hold, with a simulated sample of each</h2>
      <ul className="columns shapes">
        {Object.values(SHAPES).map(({ title, needs, sample }) => (
          <li key={sample} className="card stack tight">
            <h3>{title}</h3>
            <p className="fine">{needs}</p>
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
