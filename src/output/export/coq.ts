/** An analysis as one file for `coqc`. */
import type { Analysis } from "../../analysis/analysis.js";
import { type Headline, headlinesOf } from "./claims.js";
import { printGroup, printHalting, SUFFIXES } from "./coq/definitions.js";
import { Development } from "./coq/development.js";
import { INDEX_LANGUAGE, INDEX_RULES } from "./coq/index-library.js";
import { printIndexProgram } from "./coq/index-program.js";
import { IMPORTS, libraryFor, RESERVED } from "./coq/library.js";
import { indexTheorems } from "./coq/obligations.js";
import { print } from "./coq/syntax.js";
import { printTheorem, type Theorem } from "./coq/theorem.js";
import { indexProofOf } from "./contracts.js";
import { Relations } from "./relations.js";
import { comment, Identifiers, indent, titleOf, whyNoSystem, wordsIn } from "./text.js";

const READING =
  "Each recurrence is a relation between a call's arguments and its outputs, which holds only where the call returns. " +
  "Coq checks what follows from these relations.";
const ON_INDEX =
  "It then checks that they describe the paper's index program, and so proves the obligations, and the formulas for " +
  "weight and result. That the index program is the one of the source is taken on trust.";
const ON_RECURRENCES =
  "That they describe the program is taken on trust: this file holds no proof on the index program, and does " +
  "not state the obligations.";

/** The theorems of a file, and the claims that it only spells out. */
interface Contents {
  readonly theorems: readonly Theorem[];
  /** These come last. */
  readonly onIndex: readonly Theorem[];
  readonly unclaimed: readonly { readonly name: string; readonly text: string; readonly why: string }[];
}

export function emitCoq(analysis: Analysis, file: string): string {
  const { system } = analysis;
  const title = titleOf(analysis, file);
  if (system === null) return `${comment(title, "", `${whyNoSystem(analysis)} This file states nothing.`)}\n`;
  const identifiers = new Identifiers(RESERVED);
  const relations = new Relations(system, identifiers, SUFFIXES, print);
  const contents = develop(analysis, headlinesOf(analysis, system), relations, identifiers, file);
  const { theorems, onIndex, unclaimed } = contents;
  const headlines = theorems.filter(({ keyword }) => keyword === "Theorem");
  const recurrences = relations.groups.flatMap((group) => [
    printGroup(group, relations, file),
    ...(relations.deterministic ? [] : [printHalting(group, relations)]),
  ]);
  const lemmas = theorems.filter(({ keyword }) => keyword === "Lemma").map(printTheorem);
  const ending = [
    ...unclaimed.map(({ text }) => text),
    ...headlines.map(printTheorem),
    headlines.map(({ name }) => `Print Assumptions ${name}.`).join("\n"),
  ];
  const index = onIndex.length === 0 ? null : indexProofOf(analysis);
  const equations = index === null ? [] : [INDEX_LANGUAGE, printIndexProgram(index.module, file)];
  const obligations = index === null ? [] : [INDEX_RULES, ...onIndex.map(printTheorem), printAssumptionsOfAll(onIndex)];
  const code = [...recurrences, ...lemmas, ...ending, ...equations, ...obligations].join("\n");
  const { definitions, support } = libraryFor(code);
  const section = (heading: string, parts: readonly string[]): string[] =>
    parts.length === 0 ? [] : [`(** * ${heading} *)`, ...parts.filter((part) => part !== "")];
  return `${[
    comment(title, "", `${READING} ${index === null ? ON_RECURRENCES : ON_INDEX}`, "", ...summaryOf(contents)),
    IMPORTS,
    ...section("The functions of the formula language", definitions.length === 0 ? [] : [definitions.join("\n")]),
    ...section("The recurrences", recurrences),
    ...section("Tools for the proofs", support),
    ...section("Lemmas", lemmas),
    ...section("The program", ending),
    ...section("The index program", equations),
    ...section("The obligations", obligations),
  ].join("\n\n")}\n`;
}

/** One question for all, since Coq goes through the whole proof for each. */
function printAssumptionsOfAll(theorems: readonly Theorem[]): string {
  const names = theorems.flatMap(({ keyword, name }) => (keyword === "Theorem" ? [name] : []));
  return `Definition On_index := (${names.join(", ")}).\nPrint Assumptions On_index.`;
}

function develop(
  analysis: Analysis,
  headlines: readonly Headline[],
  relations: Relations,
  identifiers: Identifiers,
  file: string,
): Contents {
  const { proof, obligations } = analysis;
  const named = headlines.map((headline) => ({
    ...headline,
    name: identifiers.fresh(`${relations.entry.name}_${headline.role}`),
  }));
  const development = new Development(relations, identifiers, proof.checked?.object.lemmas ?? []);
  const theorems = [...development.theorems];
  const unclaimed: Contents["unclaimed"][number][] = [];
  for (const headline of named) {
    const { name, status, remark } = headline;
    const theorem = development.headline(name, headline);
    const text = [comment(remark), `Definition ${name} : Prop :=`, ...indent([`${theorem.statement}.`])].join("\n");
    if (status === "proved" || status === "open") theorems.push(theorem);
    else
      unclaimed.push({
        name,
        text,
        why: status === "refuted" ? status : "proved of the program, but not of its recurrences",
      });
  }
  const index = indexProofOf(analysis);
  const endings = named.filter(({ fact }) => fact.claim.kind === "terminates");
  const ends = endings.find(({ status }) => status === "proved") ?? endings.find(({ status }) => status === "open");
  const onIndex =
    index === null || ends === undefined
      ? []
      : indexTheorems(index, obligations, ends, named, { relations, identifiers, file });
  return { theorems, onIndex, unclaimed };
}

const WHY_ADMITTED = {
  open: "open, and perhaps false",
  assumed: "a step of it is taken on Z3's word",
  "too large": "checked by the kernel, but this run is not replayed here",
};

/** Lists what Coq does not check. A file that has no such thing does not use the word for it. */
function summaryOf(contents: Contents): string[] {
  const { unclaimed } = contents;
  const theorems = [...contents.theorems, ...contents.onIndex];
  const admitted = theorems.filter(({ proof }) => typeof proof === "string");
  const unsure = new Set(admitted.map(({ name }) => name));
  const resting = theorems.filter(
    ({ name, proof }) =>
      typeof proof !== "string" &&
      admitted.length > 0 &&
      [...wordsIn(proof.join(" "))].some((word) => unsure.has(word)) &&
      unsure.add(name),
  );
  const why = ({ proof }: Theorem): string => (typeof proof === "string" ? WHY_ADMITTED[proof] : "");
  const list = (heading: string, items: readonly string[]): string[] =>
    items.length === 0 ? [] : [heading, ...items.map((item) => `  - ${item}`)];
  return [
    ...(admitted.length === 0 ? ["Every theorem has a proof."] : []),
    ...list(
      "Admitted:",
      admitted.map((theorem) => `${theorem.name}: ${why(theorem)}`),
    ),
    ...list(
      "Proved from these:",
      resting.map(({ name }) => name),
    ),
    ...list(
      "Defined, and not claimed:",
      unclaimed.map(({ name, why }) => `${name}: ${why}`),
    ),
  ];
}
