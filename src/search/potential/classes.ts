/** Sorts the results of a recurrence into a few classes, each of which gets an invariant of its own. */
import { reachable } from "../../base/graph.js";
import { type Formula, sortOf } from "../../logic/formula.js";
import { bodiesIn, callsOf, type Recurrence } from "../../relations/system.js";
import type { Knowledge } from "../knowledge.js";
import { LIMITS } from "./limits.js";
import { axis, type Frame, opposite } from "./linear/polyhedron.js";

/** `flags` tells apart the values of outputs that are only ever numerals. `zeros` also asks if the first size is 0. */
export type Fineness = "flags" | "zeros";

/** Constraints over the parameters and then the outputs. Together the classes cover all values, and do not overlap. */
export function classesOf(
  knowledge: Knowledge,
  recurrence: Recurrence,
  outputs: readonly number[],
  fineness: Fineness,
): Frame[] {
  const columns = outputs.map((output, at) => ({
    index: recurrence.parameters.length + 1 + at,
    signed: sortOf(recurrence.outputs[output] ?? "") === "Int",
    top: largestFlag(knowledge, recurrence, output),
  }));
  const flags = columns.filter(({ top }) => top > 0);
  const sizes = fineness === "zeros" ? columns.filter(({ top, signed }) => top === 0 && !signed) : [];
  let classes: Frame[] = [{ lines: [], rays: [] }];
  for (const { index, signed, top } of [...flags, ...sizes.slice(0, 1)]) {
    const count = Math.max(top, 1);
    if (classes.length * (count + (signed ? 2 : 1)) > LIMITS.pieces) continue;
    const parts: Frame[] = [
      ...(signed ? [{ lines: [], rays: [opposite(axis(index)).with(0, -1)] }] : []),
      ...Array.from({ length: count }, (_, value) => ({ lines: [opposite(axis(index)).with(0, value)], rays: [] })),
      { lines: [], rays: [axis(index).with(0, -count)] },
    ];
    classes = classes.flatMap(({ lines, rays }) =>
      parts.map((part) => ({ lines: [...lines, ...part.lines], rays: [...rays, ...part.rays] })),
    );
  }
  return classes;
}

/** The largest numeral that can reach an output, or 0 if a sum or a product can. */
export function largestFlag(knowledge: Knowledge, first: Recurrence, firstOutput: number): number {
  const returned = ({ body }: Recurrence, output: number): Formula[] =>
    [...bodiesIn(body)].flatMap((part) => (part.kind === "return" ? part.values.slice(output, output + 1) : []));
  const makers = new Map<Formula, Recurrence>();
  const made = (recurrence: Recurrence, formulas: readonly Formula[]): readonly Formula[] => {
    for (const formula of formulas) makers.set(formula, recurrence);
    return formulas;
  };
  const sources = reachable(made(first, returned(first, firstOutput)), (value) => {
    const maker = makers.get(value) ?? first;
    if (value.kind === "apply") return value.operator === "ifz" ? made(maker, value.args.slice(1)) : [];
    if (value.kind === "number") return [];
    return callsOf(maker.body).flatMap(({ callee, binds }) => {
      const next = knowledge.recurrence(callee);
      return binds.includes(value.name) ? made(next, returned(next, binds.indexOf(value.name))) : [];
    });
  });
  let top = 0;
  for (const source of sources) {
    if (source.kind === "apply" && source.operator !== "ifz" && !isNegation(source.operator, source.args)) return 0;
    if (source.kind === "number") top = Math.max(top, Number(source.value.floor()));
    if (source.kind === "apply" && source.operator !== "ifz") top = Math.max(top, 1);
  }
  return top;
}

function isNegation(operator: string, [first]: readonly Formula[]): boolean {
  return operator === "monus" && first?.kind === "number" && first.value.floor() === 1n;
}
