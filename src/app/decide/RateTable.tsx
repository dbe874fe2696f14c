import { min, sum } from "d3-array";
import type { ReactNode } from "react";
import { amountsOf, columnTitle, offersIn, type QuotedOffer } from "../../engine/amounts.ts";
import type { Options } from "../../engine/decide/options.ts";
import { moneyByRow } from "../../model/rounding.ts";
import { count, percent, plural } from "../../support/format.ts";
import "./tables.css";

const MOST_ACROSS = 8;

/** Whether the table has two columns, and one of them has few enough labels to run across a page. */
export const fitsGrid = ({ setup: { rateTable } }: Options): boolean =>
  rateTable?.columns.length === 2 && min(rateTable.columns, ({ labels }) => labels.length)! <= MOST_ACROSS;

interface Rate {
  /** From 0 at the lowest listed price to 1 at the highest. */
  style: React.CSSProperties;
  price: ReactNode;
  noRule: string;
  moved: boolean;
}

interface Props {
  options: Options;
  /** Makes each price a button. */
  onPick?(segment: number): void;
}

function ratesOf({ options, onPick }: Props): Rate[] {
  const { scenario, setup, result } = options;
  const { prices, unconstrained } = setup;
  // A multiple is not money, so with a base price it is each customer's price that is rounded.
  const rounded = moneyByRow({}, scenario.basePrice === undefined ? scenario.roundTo : undefined);
  const quote = (price: number): string => amountsOf(scenario).quote(rounded(0, price));
  const names = (offers: QuotedOffer[]): string => offers.map(({ price }) => quote(price)).join(" or ");
  return result.segments!.map(({ shares }, s) => {
    const [offers, free] = [shares, unconstrained.segments![s].shares].map((own) => offersIn(own, prices));
    const average = sum(offers, ({ price, chance }) => price * chance);
    const quoted = offers.map(({ price, chance }) => (
      <span key={price} className="rate">
        <b>{quote(price)}</b>
        {offers.length > 1 && ` (${percent(chance)} chance)`}{" "}
      </span>
    ));
    return {
      style: { "--shade": (average - prices[0]) / (prices.at(-1)! - prices[0]) } as React.CSSProperties,
      price: onPick ? (
        <button title={`Explain the price of ${setup.rateTable!.segments[s].name}`} onClick={() => onPick(s)}>
          {quoted}
        </button>
      ) : (
        quoted
      ),
      noRule: names(free),
      moved: names(free) !== names(offers),
    };
  });
}

function Grid({ options, onPick }: Props): ReactNode {
  const { columns, segments } = options.setup.rateTable!;
  const rates = ratesOf({ options, onPick });
  const [down, across] = columns[0].labels.length >= columns[1].labels.length ? [0, 1] : [1, 0];
  const places = new Map(segments.map(({ labels }, s) => [JSON.stringify([labels[down], labels[across]]), s]));
  const cell = (row: string, column: string): ReactNode => {
    const s = places.get(JSON.stringify([row, column]));
    if (s === undefined)
      return (
        <td key={column}>
          <small>nobody</small>
        </td>
      );
    return (
      <td key={column} className="shaded" style={rates[s].style}>
        {rates[s].price}
        <small>
          {plural(segments[s].customers, "customer")}
          {rates[s].moved && ` · no rule: ${rates[s].noRule}`}
        </small>
      </td>
    );
  };
  return (
    <table className="rates grid">
      <thead>
        <tr>
          <th scope="col" rowSpan={2}>
            {columnTitle(options.scenario, columns[down].name)}
          </th>
          <th scope="colgroup" colSpan={columns[across].labels.length} className="spanner">
            <span>{columnTitle(options.scenario, columns[across].name)}</span>
          </th>
        </tr>
        <tr>
          {columns[across].labels.map((label) => (
            <th key={label} scope="col">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {columns[down].labels.map((row) => (
          <tr key={row}>
            <th scope="row">{row}</th>
            {columns[across].labels.map((column) => cell(row, column))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function List({ options, onPick }: Props): ReactNode {
  const { groups, rateTable } = options.setup;
  const { columns, segments } = rateTable!;
  const rates = ratesOf({ options, onPick });
  // Of two groups, one share tells both.
  const named = groups.length === 2 ? [groups[0]] : groups.length <= 4 ? groups : [];
  return (
    <table className="rates">
      <thead>
        <tr>
          {columns.map(({ name }) => (
            <th key={name} scope="col">
              {columnTitle(options.scenario, name)}
            </th>
          ))}
          {["With the rule", "No rule", "Customers", ...named.map(({ label }) => `Share: ${label}`)].map((name, at) => (
            <th key={at} scope="col" className="number">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {segments.map(({ labels, customers, groupShares }, s) => (
          <tr key={s}>
            {labels.map((label, at) => (
              <th key={at} scope="row">
                {label}
              </th>
            ))}
            <td className="number shaded" style={rates[s].style}>
              {rates[s].price}
            </td>
            <td className="number">{rates[s].noRule}</td>
            <td className="number">{count(customers)}</td>
            {named.map((_, u) => (
              <td key={u} className="number">
                {percent(groupShares[u])}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Each segment's price, shaded by how high it stands on the list. */
export function RateTableGrid({ options, onPick, asList }: Props & { asList?: boolean }): ReactNode {
  const { listed } = amountsOf(options.scenario);
  const { prices, rateTable } = options.setup;
  return (
    <>
      <div
        className={rateTable!.segments.length > 60 ? "scroller" : "scroller whole"}
        tabIndex={0}
        role="group"
        aria-label="The rate table"
      >
        {fitsGrid(options) && !asList ? (
          <Grid options={options} onPick={onPick} />
        ) : (
          <List options={options} onPick={onPick} />
        )}
      </div>
      <p className="fine shades" aria-hidden="true">
        {listed(prices[0])} <span /> {listed(prices.at(-1)!)}
      </p>
    </>
  );
}
