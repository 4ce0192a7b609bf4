/** An analysis as one file for `coqc`. */
import type { Analysis } from "../../analysis/analysis.js";
import { present } from "../../base/errors.js";
import type { Fact } from "../../search/findings.js";
import type { RecurrenceSystem } from "../../relations/system.js";
import { headlinesOf, keyOf, roleOf, speculates } from "./claims.js";
import { printGroup, SUFFIXES } from "./coq/definitions.js";
import { Development } from "./coq/development.js";
import { IMPORTS, libraryFor, RESERVED } from "./coq/library.js";
import { printTheorem, type Theorem } from "./coq/theorem.js";
import { Relations } from "./relations.js";
import { comment, Identifiers, indent, titleOf, whyNoSystem } from "./text.js";

const READING =
  "Each recurrence is a relation between a call's arguments and its outputs, which holds only where the call returns. " +
  "Coq checks what follows from these relations. That they describe the program is taken on trust.";

/** The theorems of a file, and the claims that it only spells out. */
interface Contents {
  readonly theorems: readonly Theorem[];
  readonly unclaimed: readonly { readonly name: string; readonly text: string; readonly why: string }[];
}

export function emitCoq(analysis: Analysis, file: string): string {
  const { system } = analysis;
  const title = titleOf(analysis, file);
  if (system === null) return `${comment(title, "", `${whyNoSystem(analysis)} This file states nothing.`)}\n`;
  const identifiers = new Identifiers(RESERVED);
  const relations = new Relations(system, identifiers, SUFFIXES);
  const contents = develop(analysis, system, relations, identifiers);
  const { theorems, unclaimed } = contents;
  const headlines = theorems.filter(({ keyword }) => keyword === "Theorem");
  const recurrences = relations.groups.map((group) => printGroup(group, relations, file));
  const lemmas = theorems.filter(({ keyword }) => keyword === "Lemma").map(printTheorem);
  const ending = [
    ...unclaimed.map(({ text }) => text),
    ...headlines.map(printTheorem),
    headlines.map(({ name }) => `Print Assumptions ${name}.`).join("\n"),
  ];
  const code = [...recurrences, ...lemmas, ...ending].join("\n");
  const { definitions, support } = libraryFor(code);
  const section = (heading: string, parts: readonly string[]): string[] =>
    parts.length === 0 ? [] : [`(** * ${heading} *)`, ...parts.filter((part) => part !== "")];
  return `${[
    comment(title, "", READING, "", ...summaryOf(contents)),
    IMPORTS,
    ...section("The functions of the formula language", definitions.length === 0 ? [] : [definitions.join("\n")]),
    ...section("The recurrences", recurrences),
    ...section("Tools for the proofs", support),
    ...section("Lemmas", lemmas),
    ...section("The program", ending),
  ].join("\n\n")}\n`;
}

function develop(
  analysis: Analysis,
  system: RecurrenceSystem,
  relations: Relations,
  identifiers: Identifiers,
): Contents {
  const development = new Development(relations, identifiers);
  const { entry } = relations;
  const headlines = headlinesOf(analysis, system).map((headline) => ({
    ...headline,
    name: identifiers.fresh(`${entry.name}_${headline.role}`),
  }));
  const headlined = new Set(headlines.map(({ fact }) => keyOf(fact)));
  for (const { id, source, facts } of analysis.proof.lemmas) {
    const rest = facts.filter((fact) => !headlined.has(keyOf(fact)));
    for (const together of relations.byGroup(rest)) {
      const first = present(together[0]);
      const { name, recurrence } = relations.of(first.recurrence);
      const remark = `${id}${source === "guess" ? "" : `, from ${source === "hint" ? "a hint" : "the bound"}`}`;
      const heading = {
        name: identifiers.fresh(`${name}_${roleOf(first, recurrence)}`),
        keyword: "Lemma",
        remark,
      } as const;
      development.add(development.replay(heading, together), together);
    }
  }

  const unclaimed: Contents["unclaimed"][number][] = [];
  for (const { name, fact, status, remark } of headlines) {
    const heading = { name, keyword: "Theorem", remark } as const;
    const { statement } = development.claimsOf([fact]);
    const theorem: Theorem =
      status === "proved"
        ? development.replay(heading, [fact])
        : { ...heading, statement, proof: "open", uses: new Set() };
    const doubtful = theorem.proof === "not replayed" && mayNotHold(fact, analysis, system);
    if (status !== "refuted" && !doubtful) {
      development.add(theorem, [fact]);
      continue;
    }
    const text = [comment(remark), `Definition ${name} : Prop :=`, ...indent([`${statement}.`])].join("\n");
    unclaimed.push({ name, text, why: doubtful ? "proved of the program, but not of its recurrences" : "refuted" });
  }
  return { theorems: development.theorems(), unclaimed };
}

/** Rewriting or a run can show that the program ends while a speculative call of its recurrences does not. */
function mayNotHold(fact: Fact, { proof }: Analysis, system: RecurrenceSystem): boolean {
  if (fact.claim.kind !== "terminates") return false;
  if (proof.lemmas.some(({ facts }) => facts.some((other) => keyOf(other) === keyOf(fact)))) return false;
  return speculates(system);
}

/** Lists what Coq does not check. A file that has no such thing does not use the word for it. */
function summaryOf({ theorems, unclaimed }: Contents): string[] {
  const admitted = theorems.filter(({ proof }) => typeof proof === "string");
  const unsure = new Set(admitted.map(({ name }) => name));
  const resting = theorems.filter(({ name, uses }) => [...uses].some((other) => unsure.has(other)) && unsure.add(name));
  const why = ({ proof }: Theorem): string =>
    proof === "open" ? "open, and perhaps false" : "proved by pcf-maude, but not replayed here";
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
