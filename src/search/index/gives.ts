/** Recognises the indices that a call gives: the outputs of its node, and the sums over all that is below that. */
import { present } from "../../base/errors.js";
import { HOLE, meet } from "../../proof/index/aliases.js";
import { member, treeOf, treeTerm } from "../../proof/index/module.js";
import {
  fixed,
  type Index,
  operandsOf,
  pairing,
  pathVariables,
  printIndices,
  replace,
  symbol,
} from "../../proof/index/term.js";
import type { Placed } from "./draft.js";
import { unwrapped } from "./frame.js";
import { Refusal } from "./refusal.js";

/** The index over the callee's variables, or null if it is not the callee's to give. */
export function givenBy(index: Index, placed: Placed): Index | null {
  const { callee, paths, context, scope } = placed;
  const { forests } = scope.setting;
  const isAt = (args: readonly Index[]): boolean => printIndices(args) === printIndices(paths);
  if (index.kind === "symbol") {
    const isOwn = forests.fixOfSymbol(index.name) === forests.fixOfFamily(present(callee.family));
    return isOwn && isAt(index.args) && forests.isOutput(index.name) ? symbol(index.name, callee.node) : null;
  }
  const [potential, each] = operandsOf(index, "sum");
  if (potential?.kind === "symbol" && callee.frame?.wrappings.has(potential.name) && isAt(potential.args))
    return overCopies(potential.name, present(each), placed);

  const tree = treeOf(index);
  if (tree?.family !== callee.family || !isAt(tree.paths)) return null;
  const named = replace(tree.summand, pairing(paths.slice(0, -1), callee.node));
  const fits = (summand: Index): boolean =>
    pathVariables(summand).every(({ text }) => callee.variables.some((one) => one.text === text)) &&
    callee.at(summand, placed).text === tree.summand.text;
  const summand = [named, present(callee.frame).withVariables(tree.summand, context)].find(fits);
  if (summand === undefined) throw new Refusal(`a sum over ${tree.family} depends on the caller`);
  return treeTerm({ family: tree.family, paths: callee.node, summand });
}

/** A sum over the copies of a function. Its summand speaks of them as the root does, or else as the calling node does. */
function overCopies(name: string, summand: Index, placed: Placed): Index {
  const { callee, context, scope } = placed;
  const frame = present(callee.frame);
  const wrapping = present(frame.wrappings.get(name));
  const sumOf = (each: Index): Index => fixed("sum", symbol(name, callee.node), each);
  const inner = unwrapped(summand, callee.at(wrapping, placed));
  const general = inner && frame.generalised(inner, context);
  if (general !== null) return sumOf(fixed("under", wrapping, general));

  let own = summand;
  for (let [, rest] = operandsOf(own, "under"); rest !== undefined; [, rest] = operandsOf(own, "under")) own = rest;
  const [here, there] = [member(summand, HOLE), member(callee.at(own, placed), HOLE)];
  if (scope.draft === callee && meet(here, there, frame.aliases, scope.setting.module)) return sumOf(own);
  throw new Refusal(`a sum over ${name} depends on the caller`);
}
