import type { MaudeLibrary } from "../../base/tools.js";
import type { Inference } from "../inference/derivation.js";
import { maudeGuide } from "./guide.js";
import { type Established, lemmasModule, provedModule, Termination } from "./lemmas.js";
import { type MaudeModule, printComment, printModule } from "./module.js";
import { obligationsModule, programModules, symbolicModule } from "./program.js";
import { Vocabulary } from "./vocabulary.js";

/** The files of maude/ that the index program needs, its own modules, and last that of its obligations. */
export function indexModules(
  inference: Inference,
  words = new Vocabulary(inference.program),
): { files: string[]; modules: MaudeModule[] } {
  const { files, modules } = programModules(inference.program, words);
  return { files, modules: [...modules, obligationsModule(inference, words)] };
}

/** One file that needs only Maude's prelude. Its last module includes the others, so no `select` is needed. */
export function emitMaude(inference: Inference, library: MaudeLibrary, lemmas?: Established): string {
  const { program } = inference;
  const words = new Vocabulary(program);
  const { files, modules } = indexModules(inference, words);
  if (lemmas !== undefined) {
    files.push("symbolic", "verdict", "formula");
    if (lemmas.equations?.length) modules.push(provedModule(inference, words, lemmas.equations));
    modules.push(
      symbolicModule(program, words),
      new Termination(inference, words, lemmas).module(inference.obligations),
      lemmasModule(inference, words, lemmas),
    );
  }
  const head = [
    `Written by pcf-maude for ${program.entry}. The program's own modules follow the fixed ones. After loading, try`,
    ...maudeGuide(inference, lemmas).commands.map(({ command }) => command),
  ];
  return [
    `${head.map(printComment).join("\n")}\n`,
    ...files.map((file) => library(file)),
    ...modules.map(printModule),
  ].join("\n");
}
