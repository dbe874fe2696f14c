import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, it } from "vitest";
import { TableView } from "./DataTable.tsx";

it("aligns a long table's columns without reading every row for each cell", () => {
  let reads = 0;
  const counted = { get: (row, key) => (reads++, row[key]) };
  const rows = Array.from({ length: 1000 }, (_, at) => new Proxy([`row ${at}`, "a label", at], counted));
  const html = renderToStaticMarkup(createElement(TableView, { label: "Rates", columns: ["A", "B", "C"], rows }));
  expect(html).toContain('<td data-label="B">a label</td><td class="number" data-label="C">999</td>');
  expect(reads).toBeLessThan(20 * rows.length);
});
