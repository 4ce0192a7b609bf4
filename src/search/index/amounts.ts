/** A parameter may stand for a value that the index program spells out again at each use, such as `n * n`. */
import { type Formula, variable } from "../../logic/formula.js";
import { fixed, type Index, literal, pairing, pathVariables, replace } from "../../proof/index/term.js";
import { polynomialOf } from "../../proof/normal.js";
import { COST, outputVariable } from "../../relations/system.js";
import type { Draft } from "./draft.js";
import type { Scope } from "./scope.js";

const NAMES: Partial<Record<string, string>> = {
  ...{ "+": "_+_", "*": "_*_" },
  ...{ monus: "monus", div: "div", mod: "mod", ifz: "ifz" },
};

/** Guesses of each parameter that no need stands for that it keeps its first value. True if that is a new guess. */
export function addAmounts(draft: Draft): boolean {
  const { origin, recurrence, amounts, node } = draft;
  if (origin === null) return false;
  const taken = new Set([...draft.needs.values()].flatMap(({ values: [value] }) => (value ? [keyOf(value)] : [])));
  const before = amounts.size;
  for (const [position, argument] of origin.call.args.entries()) {
    const name = recurrence.parameters[position];
    if (name === undefined || amounts.has(name) || taken.has(keyOf(variable(name)))) continue;
    const spelt = indexOf(argument, meaningsIn(origin.scope));
    const index = spelt && replace(spelt, pairing(origin.paths.slice(0, -1), node));
    const isGeneral = (general: Index): boolean =>
      draft.at(general, origin).text === spelt?.text &&
      pathVariables(general).every(({ text }) => node.slice(0, -1).some((one) => one.text === text));
    if (index && isGeneral(index)) amounts.set(name, { index, values: [variable(name)] });
  }
  return amounts.size > before;
}

function keyOf(value: Formula): string {
  return polynomialOf(value).key;
}

/** An index for each variable of the scope that has one. */
function meaningsIn({ draft, calls }: Scope): Map<string, Index> {
  const meanings = new Map<string, Index>();
  for (const { index, values } of [...draft.amounted, ...draft.needs.values()])
    if (values[0]?.kind === "variable") meanings.set(values[0].name, index);
  for (const placed of calls)
    for (const [output, name] of placed.call.binds.entries()) {
      const { callee } = placed;
      const own = keyOf(variable(outputVariable(callee.recurrence, output)));
      const give = [...callee.gives.values()].find(({ values: [value] }) => value && keyOf(value) === own);
      if (output !== COST && give) meanings.set(name, callee.at(give.index, placed));
    }
  return meanings;
}

function indexOf(formula: Formula, meanings: ReadonlyMap<string, Index>): Index | null {
  if (formula.kind === "number") return formula.value.sign < 0 ? null : literal(formula.value.numerator);
  if (formula.kind === "variable") return meanings.get(formula.name) ?? null;
  const name = NAMES[formula.operator];
  const args = formula.args.map((argument) => indexOf(argument, meanings));
  return name !== undefined && args.every((argument) => argument !== null) ? fixed(name, ...args) : null;
}
