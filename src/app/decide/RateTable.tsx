import { min, sum } from "d3-array";
import type { CSSProperties, ReactElement, ReactNode } from "react";
import { amountsOf, columnTitle, offersIn } from "../../engine/amounts.ts";
import type { Options } from "../../engine/decide/options.ts";
import { cell } from "../../engine/document.ts";
import type { Measured } from "../../engine/result.ts";
import { moneyByRow } from "../../model/rounding.ts";
import { count, percent, plural } from "../../support/format.ts";
import { TableView } from "../charts/DataTable.tsx";

const MOST_ACROSS = 8;
/** A table of more segments than this scrolls. */
const MOST_WHOLE = 60;

/** Whether the table has two columns, and one of them has few enough labels to run across a page. */
export const fitsGrid = ({ setup: { rateTable } }: Options): boolean =>
  rateTable?.columns.length === 2 && min(rateTable.columns, ({ labels }) => labels.length)! <= MOST_ACROSS;

interface Props {
  options: Options;
  asList?: boolean;
  /** Makes each price a button. */
  onPick?(segment: number): void;
}

/** Each segment's price, shaded by how high it stands on the list. */
export function RateTableGrid({ options, asList, onPick }: Props): ReactNode {
  const { scenario, setup, result } = options;
  const { prices, groups, unconstrained } = setup;
  const { columns, segments } = setup.rateTable!;
  const [amounts, titles] = [amountsOf(scenario), columns.map(({ name }) => columnTitle(scenario, name))];
  // A multiple is not money, so with a base price it is each customer's price that is rounded.
  const rounded = moneyByRow({}, scenario.basePrice === undefined ? scenario.roundTo : undefined);
  const quote = (price: number): string => amounts.quote(rounded(0, price));
  const pricesIn = (outcome: Measured, s: number): string =>
    offersIn(outcome.segments![s].shares, prices)
      .map(({ price }) => quote(price))
      .join(" or ");

  function rate(s: number, note?: string): ReactElement {
    const offers = offersIn(result.segments![s].shares, prices);
    const shade = (sum(offers, ({ price, chance }) => price * chance) - prices[0]) / (prices.at(-1)! - prices[0]);
    const quoted = offers.map(({ price, chance }) => (
      <span key={price} className="rate">
        <b>{quote(price)}</b>
        {offers.length > 1 && ` (${percent(chance)} chance)`}{" "}
      </span>
    ));
    return (
      <div className="shaded" style={{ "--shade": shade } as CSSProperties}>
        {onPick ? (
          <button title={`Explain the price of ${segments[s].name}`} onClick={() => onPick(s)}>
            {quoted}
          </button>
        ) : (
          quoted
        )}
        {note && <small>{note}</small>}
      </div>
    );
  }

  function grid(): ReactNode {
    const [down, across] = columns[0].labels.length >= columns[1].labels.length ? [0, 1] : [1, 0];
    const places = new Map(segments.map(({ labels }, s) => [JSON.stringify([labels[down], labels[across]]), s]));
    const rateAt = (row: string, column: string): ReactElement => {
      const s = places.get(JSON.stringify([row, column]));
      if (s === undefined) return <small className="fine">nobody</small>;
      const noRule = pricesIn(unconstrained, s);
      const moved = noRule === pricesIn(result, s) ? "" : ` · no rule: ${noRule}`;
      return rate(s, plural(segments[s].customers, "customer") + moved);
    };
    const { labels } = columns[across];
    const rows = columns[down].labels.map((row) => [row, ...labels.map((column) => rateAt(row, column))]);
    return (
      <div className="grid">
        <p className="spanner fine">{titles[across]}</p>
        <TableView label="The rate table" columns={[titles[down], ...labels]} rows={rows} />
      </div>
    );
  }

  function list(): ReactNode {
    // Of two groups, one share tells both.
    const named = groups.length === 2 ? [groups[0]] : groups.length <= 4 ? groups : [];
    const heads = [...titles, "With the rule", "No rule", "Customers", ...named.map(({ label }) => `Share: ${label}`)];
    const rows = segments.map(({ labels, customers, groupShares }, s) => [
      ...labels,
      rate(s),
      <>{pricesIn(unconstrained, s)}</>,
      cell(customers, count),
      ...named.map((_, u) => cell(groupShares[u], percent)),
    ]);
    return <TableView label="The rate table" columns={heads} rows={rows} />;
  }

  return (
    <div className={segments.length > MOST_WHOLE ? "rates" : "rates whole"}>
      {fitsGrid(options) && !asList ? grid() : list()}
      <p className="fine shades" aria-hidden="true">
        {amounts.listed(prices[0])} <span /> {amounts.listed(prices.at(-1)!)}
      </p>
    </div>
  );
}
