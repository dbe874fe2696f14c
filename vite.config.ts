import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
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

export default defineConfig({
  base: "./",
  plugins: [
    react(),
    contentSecurity,
    woff2Only,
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
        globPatterns: ["**/*.{html,js,css,wasm,woff2}"],
        maximumFileSizeToCacheInBytes: 8e6,
        // The first visit is offline-ready without a reload.
        clientsClaim: true,
        navigateFallback: null,
      },
    }),
  ],
  worker: { format: "es" },
  build: { outDir: "dist/site", assetsInlineLimit: 0, chunkSizeWarningLimit: 800 },
});
