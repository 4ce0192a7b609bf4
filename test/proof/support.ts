import { parseConditions, parseFormula } from "../../src/logic/parse.js";
import { substitute, substituteCondition, variable } from "../../src/logic/formula.js";
import { SUFFIXES, printGroup, printHalting } from "../../src/output/export/coq/definitions.js";
import { Development } from "../../src/output/export/coq/development.js";
import { IMPORTS, libraryFor, RESERVED } from "../../src/output/export/coq/library.js";
import { print } from "../../src/output/export/coq/syntax.js";
import { printTheorem } from "../../src/output/export/coq/theorem.js";
import { Relations } from "../../src/output/export/relations.js";
import { Identifiers } from "../../src/output/export/text.js";
import type { Fact } from "../../src/proof/claims.js";
import type { ProofObject } from "../../src/proof/object.js";
import { outputVariable, recurrenceNamed, type RecurrenceSystem } from "../../src/relations/system.js";
import { Arithmetic } from "../../src/search/arithmetic/arithmetic.js";
import { Checker } from "../../src/search/check/check.js";
import { Knowledge } from "../../src/search/knowledge.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { execute } from "../support/cli.js";

/** `f: cost <= n`, or `f: ranking m, n`, then perhaps `when` and conditions. */
export function factOf(system: RecurrenceSystem, text: string): Fact {
  const [, name, claim, conditions] = /^(\w+): (.*?)(?: when (.*))?$/.exec(text)!;
  const recurrence = recurrenceNamed(system, name!);
  const names = [...recurrence.parameters, ...recurrence.outputs];
  const outputs = new Map(recurrence.outputs.map((output, at) => [output, variable(outputVariable(recurrence, at))]));
  const read = (tests: string) => parseConditions(tests, names).map((test) => substituteCondition(test, outputs));
  const subject = { recurrence: name!, given: conditions === undefined ? [] : read(conditions) };
  if (!claim!.startsWith("ranking")) return { ...subject, claim: { kind: "relation", condition: read(claim!)[0]! } };
  const parts = claim!
    .slice("ranking".length)
    .split(/,(?![^(]*\))/)
    .filter((part) => part !== "");
  const ranking = parts.map((part) => substitute(parseFormula(part, names), outputs));
  return { ...subject, claim: { kind: "terminates", ranking } };
}

/** The proof of the lemmas, whose last is the theorem. Null if the search finds none. */
export async function argue(
  tools,
  system: RecurrenceSystem,
  lemmas: Fact[][],
  z3 = false,
): Promise<ProofObject | null> {
  const knowledge = new Knowledge(system);
  const checker = new Checker(knowledge, new Arithmetic(tools));
  for (const facts of lemmas) if ((await checker.check(facts, { z3 })) !== null) return null;
  return { system, lemmas: knowledge.lemmas, theorem: lemmas.at(-1)! };
}

/** What plain Maude answers to `check` after each module. A module that it cannot read has no answer. */
export function verdictsOf(modules: readonly string[]): string[] {
  const requests = modules.map((module) => `${module}\nred in PROOF : check .\nred in BOOL : true .`);
  const input = [maudeLibrary("kernel"), "set show command off . set show stats off .", ...requests].join("\n");
  const { stdout } = execute("maude", ["-no-banner", "-no-wrap", "-no-advise", "-batch"], { input });
  const answers = stdout.split(/^result Bool: true$/m).slice(0, -1);
  if (answers.length !== modules.length) throw new Error(`Maude answered ${answers.length} of ${modules.length}`);
  return answers.map((answer) => /^result \S+: (.*)/m.exec(answer)?.[1] ?? "no answer");
}

/** The relations and the lemmas of each proof in a module of its own, after one library. */
export function coqFileOf(proofs: readonly ProofObject[], mentioned = ""): string {
  const modules = proofs.map(({ system, lemmas }, index) => {
    const identifiers = new Identifiers(RESERVED);
    const relations = new Relations(system, identifiers, SUFFIXES, print);
    const definitions = relations.groups.flatMap((group) => [
      printGroup(group, relations, "p"),
      ...(relations.deterministic ? [] : [printHalting(group, relations)]),
    ]);
    const theorems = new Development(relations, identifiers, lemmas).theorems.map(printTheorem);
    return [`Module Proof${index}.`, ...definitions, ...theorems, `End Proof${index}.`].join("\n");
  });
  const { definitions, support } = libraryFor([mentioned, ...modules].join("\n"));
  return [IMPORTS, ...definitions, ...support, ...modules].join("\n");
}

const START = { offset: 0, line: 1, column: 1 };

/** The system with a place in some source for each relation. */
export function placed({ entry, recurrences }: RecurrenceSystem): RecurrenceSystem {
  const place = (one) => ({ ...one, origin: { name: one.name, fixes: [], span: { start: START, end: START } } });
  return { entry: place(entry), recurrences: new Map([...recurrences].map(([name, one]) => [name, place(one)])) };
}
