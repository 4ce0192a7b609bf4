/**
 * `npm run bench [-- PART…]` runs the named parts, or all of them. Speed and memory are ratios within one run.
 * `npm run bench -- --score FOLDER --known TABLE [--only PATTERN] [--timeout SECONDS]` scores any other programs.
 */
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { corpusTable } from "./bench/corpus.js";
import { editorTable } from "./bench/editor.js";
import { ocamlTable } from "./bench/ocaml.js";
import { score } from "./bench/score.js";
import { speedTable } from "./bench/speed.js";

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({
  options: { score: text, known: text, only: text, timeout: text },
  allowPositionals: true,
});

function scoreOf(folder: string, known = `${folder}/expected.json`): Promise<string[]> {
  const timeout = values.timeout === undefined ? undefined : Number(values.timeout);
  return score({ folder, known, only: new RegExp(values.only ?? ""), timeout });
}

const PARTS: Record<string, () => Promise<string[]>> = {
  cbv: () => corpusTable("cbv"),
  cbn: () => corpusTable("cbn"),
  data: () => scoreOf("test/data"),
  speed: speedTable,
  ocaml: ocamlTable,
  editor: editorTable,
};

if (positionals.some((name) => !(name in PARTS))) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
if (values.score !== undefined) console.log(`\n${(await scoreOf(values.score, values.known)).join("\n")}`);
for (const [name, part] of Object.entries(PARTS)) {
  const isAsked = positionals.length > 0 ? positionals.includes(name) : values.score === undefined;
  if (isAsked) console.log(`\n${(await part()).join("\n")}`);
}
