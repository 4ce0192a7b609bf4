/** The sections that `--at` adds: the values of the symbols, and the forests of recursive calls. */
import { present } from "../../base/errors.js";
import type { Value } from "../../core/value.js";
import { callOf, type IndexSymbol } from "../inference/index-term.js";
import { printIndex } from "../inference/print.js";
import { type CallForest, callForestsAt, type CallNode } from "./calls.js";
import { columnFor, counted, fold, paragraph } from "./layout.js";
import { entriesOf, type Semantics } from "./semantics.js";
import { type Derived, placeOf } from "./subject.js";
import { shown } from "./wording.js";

const MAX_VALUES = 12;
const MAX_DIGITS = 40;

export function concreteSections(subject: Derived, at: readonly Value[], semantics: Semantics): string[][] {
  const { program } = subject.inference;
  const answers = [program.result, program.weight].filter((symbol) => symbol !== null);
  const potentials = [...program.symbols, ...subject.inference.derivation().auxiliary]
    .filter(({ sort }) => sort === "copies")
    .sort((a, b) => a.origin.span.start.offset - b.origin.span.start.offset);
  const forests = callForestsAt(subject, at, undefined, semantics);
  const reached = new Set(forests.map(({ recursion }) => recursion));
  const idle = subject.inference.forests.filter(({ recursion }) => !reached.has(recursion));
  return [
    [whereOf(subject, at), ...valueLines(answers, semantics)],
    potentials.length === 0
      ? []
      : ["Potentials", "  A list gives the values at copies 0, 1, 2, …", ...valueLines(potentials, semantics)],
    ...forests.map((forest, position) => forestLines(forest, forests, position)),
    idle.map(({ recursion }) => `${recursion.name} at ${placeOf(recursion.span)} is never called.`),
  ];
}

export function whereOf({ inference: { program } }: Derived, at: readonly Value[]): string {
  const inputs = program.inputs.map(
    (name, position) => `${name} = ${shorten(shown(present(at[position]), program.inputTypes[position]))}`,
  );
  return inputs.length === 0 ? "Values" : `At ${inputs.join(", ")}`;
}

/** Cuts the middle out of each long numeral. */
export function shorten(text: string): string {
  return text.replace(/\d+/g, (digits) =>
    digits.length <= MAX_DIGITS ? digits : `${digits.slice(0, 8)}…${digits.slice(-8)}(${digits.length} digits)`,
  );
}

function valueLines(symbols: readonly IndexSymbol[], semantics: Semantics): string[] {
  const heads = symbols.map((symbol) => printIndex(callOf(symbol)));
  const width = columnFor(heads, 30);
  return symbols.flatMap((symbol, position) =>
    fold(`${heads[position]?.padEnd(width)} = ${shorten(valuesOf(symbol, semantics))}`, "  ", " ".repeat(width + 5)),
  );
}

/** A plain list where the copies are 0, 1, 2, …, and otherwise each value with its copies. */
function valuesOf(symbol: IndexSymbol, semantics: Semantics): string {
  const points = [...semantics.points(symbol.domain)].map((point) => {
    const args = entriesOf(point).map(({ value }) => value);
    return { args, value: shown(semantics.symbols.at(symbol, args)) };
  });
  const [first] = points;
  if (first === undefined) return "nothing: its domain is empty here";
  if (first.args.length === 0) return first.value;
  if (points.length > 3 && points.every(({ value }) => value === first.value))
    return `${first.value} at all ${points.length} points of its domain`;
  const isList = points.every(({ args }, position) => args.length === 1 && args[0] === BigInt(position));
  const listed = points.slice(0, MAX_VALUES).map(({ args, value }) => (isList ? value : `(${args.join()})↦${value}`));
  const text = [...listed, ...(points.length > listed.length ? [`… ${points.length - listed.length} more`] : [])].join(
    ", ",
  );
  return isList ? `[${text}]` : text;
}

function forestLines(forest: CallForest, all: readonly CallForest[], position: number): string[] {
  const { recursion, symbol, size, trees, nodes, outOf } = forest;
  const labels = nodes.map((node) => `${branchOf(node, nodes)}${node.number}  ${shorten(labelOf(node))}`);
  const width = columnFor(labels, 80);
  const isLast = all[position + 1]?.recursion !== recursion;
  const hidden = isLast ? outOf - all.filter((other) => other.recursion === recursion).length : 0;
  return [
    `Calls of ${recursion.name} at ${placeOf(recursion.span)}: ${symbol} = ${size}, in ${counted(trees, "tree")}`,
    ...nodes.map(({ weight }, row) => `  ${labels[row]?.padEnd(width)}   body weighs ${weight}`),
    ...(size > nodes.length ? [`  … and ${counted(size - nodes.length, "more node")}`] : []),
    ...(hidden > 0 ? paragraph(`… and ${counted(hidden, "more forest")}, for the other copies of this fix`) : []),
  ];
}

function labelOf({ call, result, uses }: CallNode): string {
  return `${call} = ${result ?? `‹fn, applied ${uses} times›`}`;
}

function branchOf(node: CallNode, nodes: readonly CallNode[]): string {
  const parentOf = ({ parent }: CallNode): CallNode | undefined => (parent === null ? undefined : nodes[parent]);
  if (node.parent === null) return "";
  let branch = node.isLast ? "└ " : "├ ";
  for (let above = parentOf(node); above !== undefined && above.parent !== null; above = parentOf(above))
    branch = (above.isLast ? "  " : "│ ") + branch;
  return branch;
}
