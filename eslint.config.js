import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders of src/. Each may import only from those before it. */
const LAYERS = [
  ...["base", "logic", "core", "frontend", "dlpcf", "relations", "proof", "search", "analysis", "output"],
  ...["system", "lsp", "cli"],
];
const EDGE = ["system", "lsp", "cli"];
const PURE = "Only src/system, src/lsp and src/cli touch files, processes and the clock.";

function layerRules(layer, position) {
  const later = [...LAYERS.slice(position + 1), "index\\.js"].join("|");
  const patterns = [{ regex: `^(\\.\\./)+(${later})(/|$)`, message: "Imports run one way: see docs/architecture.md." }];
  const pure = !EDGE.includes(layer);
  if (pure) patterns.push({ regex: `^(node:.*|tmp|z3-solver|${builtinModules.join("|")})$`, message: PURE });
  const globals = pure ? ["process", "console", "fetch", "performance", "Date", "setTimeout", "setInterval"] : [];
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", ...globals.map((name) => ({ name, message: PURE }))],
    },
  };
}

export default defineConfig(
  { ignores: ["dist/", ".tap/", "**/*.generated.*"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: "error",
      "max-lines": ["error", 500],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: "Output is deterministic." },
      ],
    },
  },
  LAYERS.map(layerRules),
  { files: ["test/**/*.ts"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
);
