/** tree-sitter's grammar of OCaml, in WebAssembly. Nothing of it is loaded until an OCaml source needs it. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Parser } from "web-tree-sitter";
import { isBundled, packagePath } from "./paths.js";

/** The grammar's package is 200 MB, so only the build needs it, and copies this one file into the bundle. */
const GRAMMAR = "tree-sitter-ocaml.wasm";

/**
 * How long WebAssembly runs before V8 optimises it. With the usual budget V8 sets about the grammar's huge lexer at
 * once, which gains nothing and holds up the end of the process for half a second.
 */
const TIERING_BUDGET = 2 ** 31 - 1;

let loading: Promise<Parser> | null = null;

/** The one parser of this thread. Its trees live outside the JavaScript heap: `delete` each when it has been read. */
export function loadOcamlParser(): Promise<Parser> {
  return (loading ??= load());
}

async function load(): Promise<Parser> {
  const { Language, Parser } = await import("web-tree-sitter");
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  await Parser.init();
  const path = isBundled
    ? packagePath(`dist/bundle/${GRAMMAR}`)
    : createRequire(import.meta.url).resolve(`tree-sitter-ocaml/${GRAMMAR}`);
  return new Parser().setLanguage(await Language.load(readFileSync(path)));
}
