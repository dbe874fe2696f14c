import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

/** A folder may import only from those before it. */
const layers = [
  "support",
  "model",
  "solver",
  "stats",
  "table",
  "scenario",
  "prepare",
  "plan",
  "engine",
  "lessons",
  "worker",
  "app",
  "cli",
];
const portable = layers.slice(0, layers.indexOf("worker"));
const tests = ["**/*.test.ts", "**/*.fixtures.ts"];
const workersOwn = {
  regex: "/(solver/.*|engine/(index|queries|session|snapshot)\\.ts)$",
  allowTypeImports: true,
  message: "The page asks the worker, and takes only types from the solver and the engine's entry points.",
};

function layerRules(layer, index) {
  const patterns = layers
    .slice(index + 1)
    .map((later) => ({ regex: `^(\\.\\./)+${later}/`, message: `${layer}/ comes before ${later}/.` }));
  if (portable.includes(layer)) {
    patterns.push({ regex: "^(node:|react|zustand|recharts|comlink)", message: "This layer runs anywhere." });
  }
  if (layer !== "solver") patterns.push({ regex: "^highs$", message: "Only solver/ touches HiGHS." });
  if (layer === "plan") patterns.push({ regex: "^(\\.\\./)+solver/", message: "A plan is applied with no solver." });
  const globals = portable.includes(layer) ? ["window", "document", "self", "navigator", "process", "Buffer"] : [];
  return {
    files: [`src/${layer}/**`],
    ignores: tests,
    rules: { "no-restricted-imports": ["error", { patterns }], "no-restricted-globals": ["error", ...globals] },
  };
}

export default defineConfig(
  { ignores: ["dist", "test-results"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: tests,
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createNodeResolver()],
    },
    rules: { "import-x/no-cycle": ["error", { ignoreExternal: true, includeTypes: true }] },
  },
  {
    files: ["src/app/**"],
    ignores: [...tests, "src/app/opening/openingPlugin.ts"],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [workersOwn] }] },
  },
  { files: ["src/app/**"], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ["**/*.js"],
    languageOptions: {
      globals: {
        process: "readonly",
        console: "readonly",
        URL: "readonly",
        Buffer: "readonly",
        performance: "readonly",
      },
    },
  },
  layers.map(layerRules),
);
