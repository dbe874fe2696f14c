import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

/** The service worker is written after the bundle, from these. */
const IN_SERVICE_WORKER = ["workbox-core", "workbox-precaching", "workbox-routing", "workbox-strategies"];

function noticeOf(folder: string): string {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as {
    [field in "name" | "version" | "license"]: string;
  } & { author?: string | { name: string } };
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  const holder = typeof author === "object" ? author.name : author;
  if (texts.length === 0 && !(license && holder)) throw new Error(`${name} is bundled, and states no licence.`);
  return `${name} ${version} (${license})\n\n${texts.join("\n\n") || `Copyright ${holder}. It has no licence file; its terms are those of the ${license} licence.`}`;
}

/** HiGHS has cuPDLP-C compiled in, which its package does not mention. Both have the terms of the MIT licence. */
function cupdlpNotice(): string {
  const licence = readFileSync(join(process.cwd(), "node_modules/highs/LICENSE"), "utf8").trim();
  const terms = licence.slice(licence.indexOf("Permission"));
  return `cuPDLP-C (MIT), which is part of HiGHS\n\nCopyright (c) 2023 COPT-Public\n\n${terms}`;
}

/**
 * Writes `licences.txt`, with the notice of every package that the site takes code, styles or fonts from.
 * Vite's own `build.license` sees neither a worker's packages nor the service worker's.
 */
export function licences(): { inWorker(): Plugin; inPage: Plugin } {
  const folders = new Set(IN_SERVICE_WORKER.map((name) => join(process.cwd(), "node_modules", name)));
  const collect = (ids: string[]): void => {
    for (const id of ids) {
      const folder = /^\0?(.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+)/.exec(id)?.[1];
      if (folder) folders.add(join(folder));
    }
  };
  const inWorker = (): Plugin => ({
    name: "licences-collect",
    renderChunk: (_code, chunk) => void collect(chunk.moduleIds),
  });
  return {
    inWorker,
    inPage: {
      ...inWorker(),
      // A stylesheet's imports are no modules, but the fonts that they bring name their packages.
      generateBundle(_options, bundle) {
        for (const file of Object.values(bundle))
          if (file.type === "asset") collect(file.originalFileNames.map((name) => join(process.cwd(), name)));
        const notices = [process.cwd(), ...[...folders].sort()].map(noticeOf).concat(cupdlpNotice());
        // The mark tells a browser that the file is in UTF-8, which not every host does.
        this.emitFile({
          type: "asset",
          fileName: "licences.txt",
          source: `\uFEFF${notices.join(`\n\n${"=".repeat(78)}\n\n`)}\n`,
        });
      },
    },
  };
}
