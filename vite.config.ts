import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { licences } from "./build/licences.ts";
import { openingResult } from "./src/app/opening/openingPlugin.ts";
import { CONTENT_SECURITY_POLICY } from "./src/worker/contentSecurity.ts";

/** In the page itself, so that it holds on any static host. The development server needs inline scripts. */
const contentSecurity: Plugin = {
  name: "content-security",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}" />`,
    ),
};

/** Every browser that runs the page reads WOFF2, so KaTeX's two older copies of each font stay out. */
const woff2Only: Plugin = {
  name: "woff2-only",
  enforce: "pre",
  transform: (code, id) =>
    /katex.*\.css$/.test(id) ? code.replace(/,\s*url\([^)]*\.(woff|ttf)\) format\("\w+"\)/g, "") : undefined,
};

/** recharts looks its scales up by name, which would bring in all of d3's, with their dates and calendars. */
const fewScales: Plugin = {
  name: "few-scales",
  load: (id) =>
    id.endsWith("victory-vendor/es/d3-scale.js")
      ? 'export { scaleBand, scaleLinear, scaleLog, scalePoint } from "d3-scale";'
      : undefined,
};

/** The page's code and its type are fetched from the start, although the entry script asks for them later. */
const preload: Plugin = {
  name: "preload",
  transformIndexHtml: (_html, { bundle = {} }) =>
    Object.keys(bundle).flatMap((file) => {
      const kind = /App-.*\.js$/.test(file)
        ? { rel: "modulepreload" }
        : /inter-(latin|greek)-wght/.test(file) && { rel: "preload", as: "font" };
      return kind
        ? [{ tag: "link", attrs: { ...kind, href: `./${file}`, crossorigin: true }, injectTo: "head" as const }]
        : [];
    }),
};

const notices = licences();

export default defineConfig({
  base: "./",
  plugins: [
    react(),
    contentSecurity,
    woff2Only,
    fewScales,
    preload,
    openingResult,
    notices.inPage,
    VitePWA({
      registerType: "prompt",
      injectRegister: false,
      manifest: {
        name: "Fair Pricing Explorer",
        short_name: "Fair Pricing",
        theme_color: "#1b2430",
        icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
      },
      workbox: {
        globPatterns: ["**/*.{html,js,css,wasm,woff2,txt}"],
        maximumFileSizeToCacheInBytes: 8e6,
        // The first visit is offline-ready without a reload.
        clientsClaim: true,
        navigateFallback: null,
        // The page reads no query string, and mail and course sites add their own.
        ignoreURLParametersMatching: [/./],
      },
    }),
  ],
  // HiGHS's loader imports this module only under Node.
  worker: { format: "es", plugins: () => [notices.inWorker()], rolldownOptions: { external: ["node:module"] } },

  build: {
    outDir: "dist/site",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 800,
    // Below the page nothing acts on being imported, so the page's doors bring in only what is used.
    rolldownOptions: {
      treeshake: { moduleSideEffects: [{ test: /src[\\/](?!app[\\/]|worker[\\/]).*\.ts$/, sideEffects: false }] },
    },
  },
});
