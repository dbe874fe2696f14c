import { defineConfig } from "@playwright/test";
import { launchOptions } from "./e2e/browser.js";

const APART = ["install.spec.ts", "firefox.spec.ts"];

export default defineConfig({
  testDir: "e2e",
  fullyParallel: true,
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    serviceWorkers: "block",
    actionTimeout: 30_000,
    launchOptions: await launchOptions(),
  },
  projects: [
    { name: "journeys", testIgnore: APART, grep: /@main/ },
    { name: "slow", testIgnore: APART, grepInvert: /@main/, timeout: 600_000 },
    { name: "firefox", testMatch: "firefox.spec.ts", fullyParallel: false },
    // These install the package from scratch, so they need the registry and a few minutes.
    { name: "install", testMatch: "install.spec.ts", timeout: 900_000, fullyParallel: false },
  ],
});
