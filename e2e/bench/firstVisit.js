/* global window */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { median, sum, transpose } from "d3-array";
import { freshPage } from "./freshPage.js";
import { under, within } from "./measure.js";

const RUNS = 15;

/** The time until `ready` has a value, with an empty cache. The scripts fetched by then are added to `scripts`. */
async function visit(browser, url, ready, scripts = new Set()) {
  const page = await freshPage(browser);
  page
    .context()
    .on("request", (request) => request.url().endsWith(".js") && scripts.add(request.url().slice(url.length)));
  await page.goto(url, { waitUntil: "commit" });
  const ms = await (await page.waitForFunction(ready, null, { polling: 100 })).jsonValue();
  await page.context().close();
  return ms;
}

/** The visits take turns, so that a slow minute on the machine slows them all. */
async function medians(...visits) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    runs.push([]);
    for (const next of visits) runs[run].push(await next());
  }
  return transpose(runs).map((times) => median(times));
}

export async function* firstVisitLines(browser, local, remote) {
  const scripts = new Set();
  const chart = (site) => () => visit(browser, site.url, () => window.firstChart);
  const ready = (site, loaded) => () => visit(browser, site.url, () => window.ready, loaded);
  const bare = (hosts, name) => () => visit(browser, hosts.bare.url + name, () => window.readyAt);

  const [ours, whole, baseline, floor, released, releasedWhole] = await medians(
    chart(local.site),
    ready(local.site, scripts),
    bare(local, "highs.html"),
    bare(local, "solve.html"),
    ...(local.released ? [chart(local.released), ready(local.released)] : []),
  );
  yield within("first visit to first chart, with no network", ours, baseline, 2);
  if (local.released) {
    yield within("first visit to first chart, against the released build", ours, released);
    yield within("first visit to every chart confirmed, against the released build", whole, releasedWhole);
  }
  yield within("its first solve alone, with nothing drawn", floor, baseline);
  yield within(
    "first visit to first chart, at 20 Mbit/s and 20 ms",
    ...(await medians(chart(remote.site), bare(remote, "highs.html"))),
    2,
  );
  yield under(
    "first-load script, gzipped, worker included",
    sum(scripts, (name) => gzipSync(readFileSync(join("dist/site", name))).length),
    4e5,
  );
}
