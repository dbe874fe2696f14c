import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const onPath = (...names) =>
  (process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));

const INSTALLED = [
  ...onPath("google-chrome", "chromium"),
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** Unpacks the Chromium that an npm package carries. It brings the libraries of a bare Linux only when it takes itself to be on Lambda. */
async function packagedChromium() {
  process.env.AWS_EXECUTION_ENV = "AWS_Lambda_nodejs20.x";
  return (await import("@sparticuz/chromium")).default.executablePath();
}

function playwrightChromium() {
  if (!existsSync(chromium.executablePath())) {
    execFileSync(
      process.execPath,
      [createRequire(import.meta.url).resolve("@playwright/test/cli"), "install", "chromium"],
      { stdio: "inherit" },
    );
  }
  return chromium.executablePath();
}

/** An installed Chrome if there is one, or else one that can be had without any step of the user's. `BROWSER_PATH` overrides. */
export async function launchOptions() {
  process.env.BROWSER_PATH ??=
    INSTALLED.find(existsSync) ??
    (process.platform === "linux" && process.arch === "x64" ? await packagedChromium() : playwrightChromium());
  return { executablePath: process.env.BROWSER_PATH };
}

/** `FIREFOX_PATH` overrides. */
export const firefoxPath = () =>
  process.env.FIREFOX_PATH ??
  [...onPath("firefox-esr", "firefox"), "/Applications/Firefox.app/Contents/MacOS/firefox"].find(existsSync);
