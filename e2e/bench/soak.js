import { soak } from "../soak.js";
import { freshPage } from "./freshPage.js";
import { size } from "./measure.js";

const CHANGES = Number(process.env.CHANGES ?? 2000);
/** Growth over the second half, as a share, that is taken for noise between two readings. */
const NOISE = 0.01;

/** Whole heaps have no target, since the browser goes on compiling code and sizing its tables as it runs. */
const PARTS = [
  { part: "pageData", name: "the page's live objects" },
  { part: "nodes", name: "its DOM nodes", show: (count) => count.toLocaleString("en-US") },
  { part: "workerData", name: "the worker's live objects" },
  { part: "solver", name: "HiGHS's memory" },
  { part: "page", name: "the page's whole heap", judged: false },
  { part: "worker", name: "the worker's whole heap", judged: false },
];

export async function* soakLines(browser, site) {
  const page = await freshPage(browser);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  const { stale, checked, memory } = await soak(page, site.url, CHANGES);
  await page.context().close();
  if (errors.length + stale.length > 0)
    throw new Error(`The soak found: ${JSON.stringify([...errors.map(String), ...stale])}`);
  const work = `soak of ${CHANGES.toLocaleString("en-US")} changes`;
  yield [work, `no error; ${checked} results checked, none stale`, "", "", "", true];
  for (const { part, name, show = size, judged = true } of PARTS) {
    const readings = memory.map((reading) => reading[part]);
    const growth = readings[3] / readings[1];
    yield [
      `${name}, at each quarter`,
      readings.map(show).join("; "),
      "",
      `${growth.toFixed(3)}× over the second half`,
      ...(judged ? [`≤ ${1 + NOISE}×`, growth <= 1 + NOISE] : ["", undefined]),
    ];
  }
}
