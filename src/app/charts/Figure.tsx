import { createContext, type ReactNode, use, useId, useRef, useState } from "react";
import { Icon } from "../controls/Icon.tsx";
import { Popover } from "../controls/Popover.tsx";
import { meaningOf, GlossaryTerm, type TermName } from "../controls/Term.tsx";
import { whileBusy, useStore } from "../store/state.ts";
import { type DataTable, TableView } from "./DataTable.tsx";
import type { LegendItem } from "./look.ts";
import { Swatch } from "./Swatch.tsx";

export interface FigureProps {
  title: string;
  /** A term to explain: by a button beside the title, or in the chart's menu. */
  term?: TermName;
  about?: TermName;
  /** The headline number, and what it is compared with. */
  value?: string;
  detail?: string;
  note?: string;
  /** What can be done with the chart, in a few words in the corner. A saved image leaves it out. */
  cue?: string;
  legend?: LegendItem[];
  /** The page shows this legend once for several figures, so here it goes only into a saved image. */
  legendElsewhere?: boolean;
  /** Whether the chart shows earlier settings. */
  stale?: boolean;
  className?: string;
  tools?: ReactNode;
  /** Further buttons for the menu. */
  actions?: ReactNode;
  table(): DataTable;
  children: ReactNode;
}

/** Marks all figures within as showing earlier settings. Only their frames redraw when it changes, not their charts. */
export const Stale = createContext(false);

/** Lets the figures within be enlarged, one at a time. */
export const Enlargeable = createContext(false);

/** A title may end in the δ that it shows, and is the same chart's at any δ. */
const nameOf = (title = ""): string => title.replace(/, at δ = .*/, "");

export function Legend({ items, unseen }: { items: LegendItem[]; unseen?: boolean }): ReactNode {
  return (
    <ul className={unseen ? "legend unseen" : "legend"}>
      {items.map(({ label, ...swatch }, index) => (
        <li key={index}>
          <Swatch {...swatch} />
          <span>{label}</span>
        </li>
      ))}
    </ul>
  );
}

/** A chart with its caption and legend, which can be read as a table and saved. */
export function Figure(props: FigureProps): ReactNode {
  const { title, term, about, value, detail, note, cue, legend = [], className = "", table } = props;
  const ref = useRef<HTMLElement>(null);
  const stale = use(Stale) || props.stale;
  const enlargeable = use(Enlargeable);
  const enlarged = useStore((state) => nameOf(state.enlarged) === nameOf(title)) && enlargeable;
  const presenting = useStore((state) => state.presenting);
  const toggleSize = (): void => useStore.setState({ enlarged: enlarged ? undefined : title });
  const captionId = useId();
  const [asTable, setAsTable] = useState(false);
  const save = (format: "svg" | "png" | "csv"): void =>
    void whileBusy(
      import("../share/saveFigure.ts").then(({ saveFigure }) => saveFigure(ref.current!, title, format, table)),
    );
  return (
    <figure
      ref={ref}
      className={`card figure stack tight ${className}`}
      data-stale={stale || undefined}
      data-behind={props.stale || undefined}
      data-enlarged={enlarged || undefined}
      aria-labelledby={captionId}
    >
      <figcaption>
        <span className="figure-title">
          <span id={captionId} data-export="title">
            {title}
          </span>
          {term && <GlossaryTerm name={term} />}
        </span>
        <span className="figure-tools">
          {cue && <span className="fine">{cue}</span>}
          {enlargeable && (enlarged || presenting) && (
            <button
              className="icon enlarge"
              aria-label={`${enlarged ? "Shrink" : "Enlarge"}: ${title}`}
              onClick={toggleSize}
            >
              <Icon name={enlarged ? "shrink" : "enlarge"} />
            </button>
          )}
          <Popover className="icon" label={`Table and downloads: ${title}`} face={<Icon name="more" />} menu>
            {about && <span className="fine">{meaningOf(about)}</span>}
            {props.actions}
            {enlargeable && !enlarged && <button onClick={toggleSize}>Enlarge</button>}
            <button onClick={() => setAsTable(!asTable)}>{asTable ? "Show as a chart" : "Show as a table"}</button>
            {(["svg", "png", "csv"] as const).map((format) => (
              <button key={format} disabled={stale} onClick={() => save(format)}>
                Download {format.toUpperCase()}
              </button>
            ))}
          </Popover>
        </span>
        {value && (
          <span className="headline" data-export="text">
            <b>{value}</b> <span>{detail}</span>
          </span>
        )}
      </figcaption>
      {note && (
        <p className="fine" data-export="text">
          {note}
        </p>
      )}
      {props.tools}
      {legend.length > 0 && <Legend items={legend} unseen={props.legendElsewhere && !enlarged} />}
      <div className="figure-body" data-covered={asTable || undefined}>
        {props.children}
        {asTable && <TableView label={`${title}, as a table`} {...table()} />}
      </div>
    </figure>
  );
}
