/**
 * Has `maude/index-reader.maude` read the index module. A proof file does that inside `check`. An analysis does it
 * apart, while the search runs, and hands the term on: a module that imports META-LEVEL takes Maude 25 ms to set up.
 */
import type { Deadline, Maude } from "../../base/tools.js";
import { printModule } from "../../dlpcf/maude/module.js";
import { endTurn, orUnknown } from "../../dlpcf/maude/session.js";
import { quoted } from "../syntax.js";
import type { IndexModule } from "./module.js";

/** The files of maude/ that a proof on the index program needs after the kernel, but for the index module's own. */
export const INDEX_FILES = ["index-term", "index-reader", "index-kernel"];

/** Maude compiles a module when it is first used. This command uses one, and prints nothing. */
const COMPILE = "do clear memo INDEX-READER .\ndo clear memo INDEX-KERNEL .";

const readings = new WeakMap<IndexModule, Promise<string | null>>();

/** A term of the sort `Reading`. Null if the reader refuses the module, or the time runs out. */
export function readingOf(module: IndexModule, maude: Maude, deadline: Deadline): Promise<string | null> {
  let reading = readings.get(module);
  if (reading === undefined) {
    for (const file of [...INDEX_FILES, "index"]) void maude.include(file);
    endTurn(maude);
    // A second request would not be sent until the search lets go of this thread.
    const modules = [...module.modules.map(printModule), COMPILE].join("\n");
    const request = maude.reduce("INDEX-READER", [readTerm(module)], deadline, modules);
    reading = orUnknown(request).then((answers) => (answers?.[0]?.sort === "Reading" ? answers[0].term : null));
    // A fault of Maude's shows again in the next request, if no one waits for this one.
    reading.catch(() => undefined);
    readings.set(module, reading);
  }
  return reading;
}

/** The last module of a proof file. The kernel and META-LEVEL have three names of sorts in common. */
export function printCheck(module: IndexModule, proofModule: string): string {
  return `fmod CHECK is
  including ${proofModule} .
  including INDEX-READER * (sort Variable to MetaVariable, sort Context to MetaContext, sort Condition to MetaCondition) .
  op check : ~> Outcome .
  eq check = checkAgainst(${readTerm(module)}) .
endfm
`;
}

function readTerm({ name, inference }: IndexModule): string {
  return `read(${quoted(name)}, ${inference.program.inputs.length})`;
}
