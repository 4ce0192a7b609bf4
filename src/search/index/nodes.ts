/** Finds the node of a forest that a call of a recurrence stands for. */
import { present } from "../../base/errors.js";
import type { Condition } from "../../logic/formula.js";
import type { Term } from "../../logic/terms.js";
import { zeroTest } from "../../proof/index/arithmetic.js";
import { type Tree, treeOf } from "../../proof/index/module.js";
import { argumentsOf, type Index, printIndices, symbol } from "../../proof/index/term.js";
import { polynomialOf } from "../../proof/normal.js";
import { type Body, type Call, callsOf, type Recurrence } from "../../relations/system.js";
import type { Draft, Placed } from "./draft.js";
import { LIMITS } from "./limits.js";
import { Refusal } from "./refusal.js";
import type { Scope } from "./scope.js";

/** The nodes that fit the call best, in the order of the potentials. `known` is the callee's draft, if it has one. */
export function nodesFor(call: Call, callee: Recurrence, known: Draft | undefined, scope: Scope): Tree[] {
  const { forests } = scope.setting;
  const nodes = liveNodes(scope).filter(({ family }) =>
    known ? family === known.family : callee.origin.fixes.includes(forests.fixOfFamily(family) ?? -1),
  );
  if (nodes.length <= 1) return nodes;
  const scores = nodes.map((node) => score(node, call, known, scope));
  const best = Math.max(...scores);
  return nodes.filter((_, position) => scores[position] === best);
}

/** Another node for a call that has returned: one with the same inputs, that no call in the rest of the body is for. */
export function twinOf(scope: Scope, rest: Body): Placed | null {
  const { calls, setting } = scope;
  const keyOf = ({ callee, args }: Call): string => `${callee} ${args.map((one) => polynomialOf(one).key).join()}`;
  const later = new Set(calls.length === 0 ? [] : callsOf(rest).map(keyOf));
  const open = calls.filter(({ call }) => !later.has(keyOf(call)));
  for (const node of open.length === 0 ? [] : liveNodes(scope)) {
    const inputs = setting.forests.inputsOf(present(setting.forests.fixOfFamily(node.family)));
    const isAlike = ({ callee, paths }: Placed): boolean =>
      callee.family === node.family &&
      (callee === scope.draft || callee.frame?.wrappings.size === 0) &&
      inputs.every((name) => {
        const [here, there] = [node.paths, paths].map((at) => ifKnown(symbol(name, at), scope));
        return here && there && scope.equality(here, there) !== null;
      });
    const twin = open.find(isAlike);
    if (twin !== undefined)
      return { ...twin, paths: node.paths, context: present(twin.callee.frame).at(node.paths), scope };
  }
  return null;
}

/** How many of the node's inputs are arguments of the call. One that waits for another call cannot be this one. */
function score({ family, paths }: Tree, { args }: Call, known: Draft | undefined, scope: Scope): number {
  const { forests } = scope.setting;
  const keys = args.map((argument) => polynomialOf(argument).key);
  let total = 0;
  for (const name of forests.inputsOf(present(forests.fixOfFamily(family)))) {
    const value = ifKnown(symbol(name, paths), scope);
    if (value === null) return -1;
    const { key } = polynomialOf(value);
    const [expected] = known?.needs.get(symbol(name, known.node).text)?.values ?? [];
    if (keys.includes(key)) total += 2;
    else if (args.some((argument) => scope.equality(value, argument) !== null)) total += 2;
    if (known && expected && polynomialOf(known.valued(expected, args)).key === key) total += 1;
  }
  return total;
}

/** The first test that keeps a node from being known to be live. */
export function openTest(scope: Scope): Condition | null {
  const tests: Term[] = [];
  liveNodes(scope, tests);
  return tests[0] === undefined ? null : zeroTest(tests[0]);
}

/** The nodes that the sums of the body's contract reach by the tests settled so far, and that no call has taken. */
function liveNodes(scope: Scope, unsettled: Term[] = []): Tree[] {
  const { draft, setting } = scope;
  const keyOf = (family: string | null, paths: readonly Index[]): string => `${family} ${printIndices(paths)}`;
  const taken = new Set(scope.calls.map(({ callee, paths }) => keyOf(callee.family, paths)));
  const nodes = new Map<string, Tree>();
  const seen = new Set<string>();
  const visit = (index: Index | null | undefined): void => {
    if (!index || index.kind !== "fixed" || seen.has(index.text)) return;
    seen.add(index.text);
    if (++setting.work > LIMITS.work) throw new Refusal("the equations are too long");
    const tree = treeOf(index);
    if (tree !== null && tree.paths.at(-1)?.kind !== "any") {
      const key = keyOf(tree.family, tree.paths);
      if (taken.has(key)) return;
      nodes.set(key, tree);
    }
    if (scope.isBlocked(index)) return;
    if (index.name !== "ifz") {
      const next = setting.module.step(index);
      return next === null ? argumentsOf(index).forEach(visit) : visit(next);
    }
    const [test, zero, nonzero] = index.args;
    const value = ifKnown(present(test), scope);
    const isZero = value && scope.isZero(value);
    if (isZero !== null) visit(isZero ? zero : nonzero);
    else if (value !== null) unsettled.push(value);
  };
  const finite = new Set(
    setting.module.inference.obligations.flatMap(({ id, kind }) => (kind === "finite" ? [id] : [])),
  );
  for (const { index } of draft.gives.values())
    if (index.kind !== "symbol") visit(index);
    else if (finite.has(index.name)) visit(setting.module.step(index));
  return [...nodes.values()];
}

function ifKnown(index: Index, scope: Scope): Term | null {
  try {
    return scope.valueOf(index);
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
