import { defineConfig } from "vitest/config";

const SLOW = "src/**/*.slow.test.ts";
/** These stub globals and modules, or change the store. */
const APART = "src/{app,worker,cli}/**/*.test.ts";

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: "100%",
    projects: [
      // These files share their modules, so each worker loads and compiles the engine once.
      {
        test: {
          name: "quick",
          include: ["src/**/*.test.ts"],
          exclude: [SLOW, APART],
          isolate: false,
          testTimeout: 120_000,
        },
      },
      { test: { name: "apart", include: [APART], testTimeout: 120_000 } },
      { test: { name: "slow", include: [SLOW], testTimeout: 900_000 } },
      { test: { name: "sql", include: ["sql-tests/*.test.js"], testTimeout: 300_000, hookTimeout: 300_000 } },
    ],
  },
});
