/** Contracts in the notation of `maude/index-kernel.maude`. */
import { present } from "../../base/errors.js";
import { COST, recurrenceNamed, type RecurrenceSystem } from "../../relations/system.js";
import type { Refutation } from "../object.js";
import { list, plain, printCondition, printTerm, quoted, type Spelling, withOutputs } from "../syntax.js";
import type { Clause, Contract, Guide, IndexProof, Shown } from "./object.js";
import { printIndices } from "./term.js";

export interface PrintedIndexProof {
  /** Declarations and equations of the proof's module. */
  readonly statements: readonly string[];
  /** The first arguments of `judgeIndex`. */
  readonly arguments: string;
}

export function printIndexProof(
  { entry, contracts }: IndexProof,
  system: RecurrenceSystem,
  spell: Spelling,
  printRefutation: (refutation: Refutation, indent: string) => string,
): PrintedIndexProof {
  const printGuide = (guide: Guide, indent: string): string => {
    const inner = `${indent}  `;
    const next = (rest: Guide, at = indent): string => `\n${at}${printGuide(rest, at)}`;
    const proofs = (all: readonly Refutation[]): string =>
      list(
        all.map((refutation) => printRefutation(refutation, inner)),
        "noRefutations",
      );
    const shown = (all: readonly Shown[]): string => proofs(all.flatMap(({ refutation }) => refutation ?? []));
    switch (guide.kind) {
      case "return":
        return `onReturn(${shown(guide.shown)})`;
      case "branch":
        return `onBranch(${next(guide.yes, inner)},${next(guide.no, inner)})`;
      case "cases":
        return `byCases(${printCondition(guide.test, spell)},${next(guide.yes, inner)},${next(guide.no, inner)})`;
      case "call":
        return `onCall(${printIndices(guide.paths)}, ${shown(guide.shown)},${next(guide.next)})`;
      case "again": {
        const cost = plain(present(guide.call.binds[COST]));
        return `again(${cost}, ${printIndices(guide.paths)}, ${shown(guide.shown)},${next(guide.next)})`;
      }
      case "since":
        return `since(${printCondition(guide.test, spell)}, ${proofs([guide.refutation])},${next(guide.next)})`;
    }
  };

  const printContract = (contract: Contract): string => {
    const { recurrence, context, variables, aliases, needs, gives, cost, offset, guide } = contract;
    const own = withOutputs(recurrenceNamed(system, recurrence));
    const printClause = (clause: Clause): string =>
      `${clause.kind}(${clause.index.text}${clause.kind === "isDefined" ? "" : `, ${printTerm(clause.value, own)}`})`;
    const clauses = (all: readonly Clause[], first: readonly string[] = []): string =>
      list([...first, ...all.map(printClause)], "noClauses", " &&\n    ");
    const parts = [
      clauses(
        needs,
        aliases.map(({ left, right }) => `alias(${left.text}, ${right.text})`),
      ),
      clauses(gives),
      `${cost.text}, ${printTerm(offset, own)}`,
      printGuide(guide, "    "),
    ];
    return `contract(${quoted(recurrence)}, ${printIndices([...context, ...variables])},\n    ${parts.join(",\n    ")})`;
  };

  const names = contracts.map((_, position) => `description(${position + 1})`);
  return {
    statements: [
      "  op description : Nat ~> Contract .",
      "  op throughEntry : ~> Guide .",
      ...contracts.map((contract, position) => `  eq ${names[position]} = ${printContract(contract)} .`),
      `  eq throughEntry =\n    ${printGuide(entry.guide, "    ")} .`,
      "",
    ],
    arguments: `Read:[Reading], ${quoted(entry.recurrence)}, throughEntry, ${list(names, "noContracts", " && ")}`,
  };
}
