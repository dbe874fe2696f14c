import Papa from "papaparse";
import { asText } from "../../engine/exports/spreadsheet.ts";
import type { DataTable, TableCell } from "../charts/DataTable.tsx";
import { describeSetting } from "../customers/names.ts";
import { useStore } from "../store/state.ts";
import { download } from "./download.ts";
import { figureSvg, svgText } from "./figureSvg.ts";

const PNG_SCALE = 3;

/** Written as this browser's spreadsheet expects it: with semicolons where the comma is the decimal mark. */
function csvOf({ columns, rows }: DataTable): string {
  const comma = (0.5).toLocaleString(navigator.language).includes(",");
  const text = (cell: TableCell): string =>
    typeof cell === "string"
      ? asText(cell)
      : String(typeof cell === "number" ? cell : cell.value).replace(".", comma ? "," : ".");
  const lines = [columns, ...rows].map((row) => row.map(text));
  return `\uFEFF${Papa.unparse(lines, { delimiter: comma ? ";" : "," })}\r\n`;
}

async function pngOf(svg: SVGElement): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svgText(svg))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function saveFigure(
  figure: HTMLElement,
  title: string,
  format: "svg" | "png" | "csv",
  table: () => DataTable,
): Promise<void> {
  const name = `${(title.toLowerCase().match(/[a-z0-9]+/g) ?? []).join("-")}.${format}`;
  const { scenario, view } = useStore.getState();
  // A lesson has settings of its own.
  const own = figure.closest<HTMLElement>("[data-setting]")?.dataset.setting;
  const footer = own ?? (view === "customers" ? "" : describeSetting(scenario));
  if (format === "csv") download(name, [csvOf(table())], "text/csv");
  else if (format === "svg") download(name, [svgText(figureSvg(figure, footer))], "image/svg+xml");
  else download(name, [await pngOf(figureSvg(figure, footer))], "image/png");
}
