/** Builds dist/bundle: the library as modules with lazy chunks, and the command as one script with its bytecode. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type BuildOptions, type OutputFile } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { bytecodeFile, labelled } from "../src/system/bytecode.js";
import { noticesFor } from "./notices.js";

const FOLDER = "dist/bundle";
const COMMAND = "command.cjs";
const GRAMMAR = "node_modules/tree-sitter-ocaml/tree-sitter-ocaml.wasm";
/**
 * The command holds these: the parser because every run needs it, and d3 because not every Node can `require` an ES
 * module. It reads the other dependencies from node_modules when they are asked for.
 */
const INLINED = /^(moo|nearley|d3-.*)$/;

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  outdir: FOLDER,
  write: false,
  metafile: true,
  // Modules are named by their paths, which must not lead out of the checkout.
  preserveSymlinks: true,
} as const;

const library = {
  ...common,
  entryPoints: {
    index: "src/index.ts",
    worker: "src/system/worker.ts",
    "z3-server": "src/system/z3-server.ts",
    analyser: "src/lsp/analyser.ts",
  },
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
  external: Object.keys(manifest.dependencies).filter((name) => !INLINED.test(name)),
  // Help is in ASCII, and the real string-width takes longer to load than a small program takes to analyse.
  alias: { "string-width": "./scripts/ascii-width.ts" },
  // Code that comes from a cache cannot call import(), so lazy modules are loaded with require().
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl", "import.meta.resolve": "undefined" },
  banner: { js: '(function (require, bundleUrl) {\n"use strict";' },
  footer: { js: "})" },
} satisfies BuildOptions;

const launcher = { ...script, entryPoints: { "pcf-maude": "src/cli/launch.ts" } } satisfies BuildOptions;

/** The command lines whose bytecode is saved. */
const WARM_UPS = [
  ["analyze", ...["mult", "twice", "iterate", "textbook"].map((name) => `examples/${name}.pcf`)],
  ["analyze", ...readdirSync("examples").flatMap((name) => (name.endsWith(".ml") ? [`examples/${name}`] : []))],
];

/** V8's bytecode for what small analyses run. Without Maude they end early, and there is less of it. */
function bytecodeOf(words: readonly string[]): Uint8Array {
  const { output } = spawnSync(process.execPath, ["scripts/warm-up.js", join(FOLDER, COMMAND), ...words], {
    stdio: ["ignore", "ignore", "ignore", "pipe"],
    maxBuffer: Infinity,
  });
  return labelled(output[3] ?? new Uint8Array());
}

/**
 * A script in ASCII is read without decoding and kept in half the memory. esbuild leaves other characters only in
 * templates and regular expressions, where an escape means the same. In `String.raw` that holds only of a pattern.
 */
function inAscii(script: string): Uint8Array {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return Buffer.from(script.replace(/[\u0080-\uffff]/g, escape));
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
for (const words of WARM_UPS) put(bytecodeFile(words), new Uint8Array());
const sources = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const written = [
  ...files.map((file) =>
    put(basename(file.path), basename(file.path) === COMMAND ? inAscii(file.text) : file.contents),
  ),
  put(basename(GRAMMAR), readFileSync(GRAMMAR)),
  put("NOTICES.txt", Buffer.from(noticesFor([...sources, GRAMMAR]))),
  ...WARM_UPS.map((words) => put(bytecodeFile(words), bytecodeOf(words))),
];
for (const name of readdirSync(FOLDER)) if (!written.includes(name)) rmSync(join(FOLDER, name), { force: true });
