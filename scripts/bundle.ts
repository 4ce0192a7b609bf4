/** Builds dist/bundle: the library as modules with lazy chunks, and the command as one script with its bytecode. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { build, type BuildOptions, type OutputFile } from "esbuild";
import manifest from "../package.json" with { type: "json" };

const FOLDER = "dist/bundle";
const GRAMMAR = "node_modules/tree-sitter-ocaml/tree-sitter-ocaml.wasm";
/** Every run of the command needs these. The other dependencies are read from node_modules when they are asked for. */
const INLINED = ["moo", "nearley", "yargs"];

const common = { bundle: true, platform: "node", target: "node20", outdir: FOLDER, write: false } as const;

const library = {
  ...common,
  entryPoints: { index: "src/index.ts", worker: "src/system/worker.ts", "z3-server": "src/system/z3-server.ts" },
  format: "esm",
  splitting: true,
  packages: "external",
} satisfies BuildOptions;

const script = { ...common, format: "cjs", outExtension: { ".js": ".cjs" } } satisfies BuildOptions;

const command = {
  ...script,
  entryPoints: { command: "src/cli/main.ts" },
  minifyWhitespace: true,
  minifySyntax: true,
  external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
  // Help is in ASCII, and the real string-width takes longer to load than a small program takes to analyse.
  alias: { "string-width": "./scripts/ascii-width.ts" },
  // Code that comes from a cache cannot call import(), so lazy modules are loaded with require().
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl", "import.meta.resolve": "undefined" },
  banner: { js: '(function (require, bundleUrl) {\n"use strict";' },
  footer: { js: "})" },
} satisfies BuildOptions;

const launcher = { ...script, entryPoints: { "pcf-maude": "src/cli/launch.ts" } } satisfies BuildOptions;

/** V8's bytecode for what small analyses run. Without Maude they end early, and there is less of it. */
function bytecodeOf(script: string): Uint8Array {
  const programs = ["mult", "twice", "iterate", "textbook"].map((name) => `examples/${name}.pcf`);
  const words = ["scripts/warm-up.js", resolve(script), "analyze", ...programs];
  const { output } = spawnSync(process.execPath, words, {
    stdio: ["ignore", "ignore", "ignore", "pipe"],
    maxBuffer: Infinity,
  });
  return output[3] ?? new Uint8Array();
}

/** A file appears whole, so a command that starts during a build never reads half of one. */
function put(name: string, contents: Uint8Array): string {
  const draft = join(FOLDER, `.${process.pid}`);
  writeFileSync(draft, contents, { mode: name === "pcf-maude.cjs" ? 0o755 : 0o644 });
  renameSync(draft, join(FOLDER, name));
  return name;
}

const builds = await Promise.all([build(library), build(command), build(launcher)]);
const files: OutputFile[] = builds.flatMap(({ outputFiles }) => outputFiles);
mkdirSync(FOLDER, { recursive: true });
// V8 tells bytecode of another script only by the script's length, so the old bytecode goes first.
put("command.cache", new Uint8Array());
const written = files.map(({ path, contents }) => put(basename(path), contents));
written.push(put(basename(GRAMMAR), readFileSync(GRAMMAR)));
written.push(put("command.cache", bytecodeOf(join(FOLDER, "command.cjs"))));
for (const name of readdirSync(FOLDER)) if (!written.includes(name)) rmSync(join(FOLDER, name), { force: true });
