import { onceEach } from "../../../support/once.ts";
import type { Refusal } from "../../../support/refusal.ts";
import type { DecimalMark } from "../../parse/number.ts";
import type { CellStore } from "../cellStore.ts";
import { notATable } from "../fileType.ts";
import type { ProgressThrottle } from "../rowSource.ts";
import {
  type Attributes,
  damaged,
  decodeEntities,
  isTrue,
  parseXml,
  readSharedStrings,
  zipEntries,
  type ZipEntry,
} from "./archive.ts";
import { builtInPattern, numberFormat, type NumberFormat } from "./numberFormat.ts";

export interface Sheet {
  name: string;
  hidden: boolean;
  entry: ZipEntry;
}

/** A workbook's sheets, and what they share. */
export interface Workbook {
  sheets: Sheet[];
  strings: CellStore;
  /** The format of a cell's style. An ISO date counts from 1900 even in a workbook whose numbers count from 1904. */
  formatOf(style: number, isoDate?: boolean): NumberFormat;
  /** Whether the program that wrote the workbook left its formulas to be calculated when it is opened. */
  calculatesOnOpening: boolean;
}

/** The attributes of a part's elements, by the names of parent and element, as in "sheets/sheet". */
type Elements = (path: string) => Attributes[];

function otherArchive(names: string[]): Refusal {
  if (names.includes("xl/workbook.bin")) return notATable("a binary Excel workbook (.xlsb)");
  if (names.includes("content.xml")) return notATable("an OpenDocument file (such as .ods)");
  if (names.some((name) => name.endsWith(".iwa"))) return notATable("an Apple Numbers or Pages file");
  if (names.some((name) => /^(?:word|ppt)\//.test(name))) return notATable("a Word or PowerPoint document");
  return notATable("a zip archive", "Unpack it and use the CSV or .xlsx file inside.");
}

async function elementsOf(entry: ZipEntry | undefined, throttle: ProgressThrottle): Promise<Elements> {
  const found = new Map<string, Attributes[]>();
  const parents: string[] = [];
  function open(name: string, attributes: () => Attributes): void {
    const path = `${parents.at(-1)}/${name}`;
    if (!found.has(path)) found.set(path, []);
    found.get(path)?.push(attributes());
    parents.push(name);
  }
  await parseXml(entry, "other", { open, close: () => parents.pop() }, throttle);
  return (path) => found.get(path) ?? [];
}

function formatFinder(styles: Elements, mark: DecimalMark, from1904: boolean): Workbook["formatOf"] {
  const custom = new Map(styles("numFmts/numFmt").map((each) => [each.numFmtId, decodeEntities(each.formatCode)]));
  const patterns = styles("cellXfs/xf").map(
    ({ numFmtId = "0" }) => custom.get(numFmtId) || builtInPattern(Number(numFmtId)),
  );
  const ofNumbers = onceEach((pattern: string) => numberFormat(pattern, mark, from1904));
  const ofIsoDates = onceEach((pattern: string) => numberFormat(pattern, mark, false));
  return (style, isoDate) => (isoDate ? ofIsoDates : ofNumbers)(patterns[style] ?? "General");
}

/** Numbers are shown with `mark` as their decimal mark. */
export async function openWorkbook(
  bytes: Uint8Array,
  mark: DecimalMark,
  throttle: ProgressThrottle,
): Promise<Workbook> {
  const entries = zipEntries(bytes);
  const byName = new Map(entries.map((entry) => [entry.name.toLowerCase().replace(/^\//, ""), entry]));
  const find = (pattern: RegExp): ZipEntry | undefined => [...byName].find(([name]) => pattern.test(name))?.[1];
  /** The parts that a file of relationships lists. Their paths start from `folder`. */
  async function linked(links: string, folder: string): Promise<{ id?: string; type?: string; entry?: ZipEntry }[]> {
    const elements = await elementsOf(byName.get(links), throttle);
    return elements("Relationships/Relationship").map(({ Id, Type = "", Target }) => {
      const target = decodeEntities(Target).toLowerCase().replaceAll("\\", "/");
      const path = /^(?:\.\.)?\//.test(target) ? target.replace(/^\.*\//, "") : folder + target.replace(/^\.\//, "");
      return { id: Id, type: Type.split("/").at(-1), entry: byName.get(path) ?? byName.get(target) };
    });
  }
  const document = (await linked("_rels/.rels", "")).find(({ type }) => type === "officeDocument")?.entry;
  const main = document ?? find(/^xl\/workbook\d*\.xml$/);
  const [, folder = "", name] = /^\/?(.*\/)?(.*\.xml)$/.exec(main?.name.toLowerCase() ?? "") ?? [];
  if (!name || /^(?:word|ppt)\//.test(folder)) throw otherArchive(entries.map((entry) => entry.name));
  const workbook = await elementsOf(main, throttle);
  const parts = await linked(`${folder}_rels/${name}.rels`, folder);
  const partOfType = (wanted: string): ZipEntry | undefined => parts.find(({ type }) => type === wanted)?.entry;

  const worksheets = new Map(parts.filter(({ type }) => type === "worksheet").map(({ id, entry }) => [id, entry]));
  const sheets = workbook("sheets/sheet").flatMap((sheet): Sheet[] => {
    const id = Object.entries(sheet).find(([name]) => /(?:^|:)id$/.test(name))?.[1];
    if (!worksheets.has(id)) return [];
    const entry = worksheets.get(id);
    if (!entry) throw damaged();
    return [{ name: decodeEntities(sheet.name), hidden: /hidden/i.test(sheet.state ?? ""), entry }];
  });
  if (sheets.length === 0) throw damaged();

  const strings = partOfType("sharedStrings") ?? find(/^xl\/sharedstrings\d*\.xml$/);
  const styles = await elementsOf(partOfType("styles") ?? find(/^xl\/styles\d*\.xml$/), throttle);
  return {
    sheets,
    strings: await readSharedStrings(strings, throttle),
    formatOf: formatFinder(styles, mark, isTrue(workbook("workbook/workbookPr")[0]?.date1904)),
    calculatesOnOpening: isTrue(workbook("workbook/calcPr")[0]?.fullCalcOnLoad),
  };
}
