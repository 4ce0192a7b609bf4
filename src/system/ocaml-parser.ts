/** tree-sitter's grammar of OCaml, in WebAssembly. Nothing of it is loaded until an OCaml source needs it. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Parser } from "web-tree-sitter";
import { isBundled, packagePath } from "./paths.js";

/** The grammar's package is 200 MB, so only the build needs it, and copies this one file into the bundle. */
const GRAMMAR = "tree-sitter-ocaml.wasm";
/** A text that runs each of the grammar's lexers: of tokens, of keywords, and of comments and strings. */
const SAMPLE = 'let name = "text" (* comment *)';

let loading: Promise<Parser> | null = null;

/** The one parser of this thread. Its trees live outside the JavaScript heap: `delete` each when it has been read. */
export function loadOcamlParser(): Promise<Parser> {
  return (loading ??= load());
}

async function load(): Promise<Parser> {
  const { Language, Parser } = await import("web-tree-sitter");
  await Parser.init();
  const path = isBundled
    ? packagePath(`dist/bundle/${GRAMMAR}`)
    : createRequire(import.meta.url).resolve(`tree-sitter-ocaml/${GRAMMAR}`);
  return unoptimised(async () => {
    const parser = new Parser().setLanguage(await Language.load(readFileSync(path)));
    parser.parse(SAMPLE)?.delete();
    return parser;
  });
}

/**
 * V8 would optimise the grammar's huge lexer in the background, which gains nothing and holds up the end of the
 * process for half a second. It decides that when a function first runs, so other WebAssembly is left as it was.
 */
async function unoptimised<T>(firstRun: () => Promise<T>): Promise<T> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
  try {
    return await firstRun();
  } finally {
    setFlagsFromString("--wasm-dynamic-tiering --wasm-tier-up");
  }
}
