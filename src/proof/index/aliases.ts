/** Equations between indices at every copy, which a contract may need (part 1 of `maude/index-kernel.maude`). */
import type { IndexModule, Rewrite } from "./module.js";
import { any, type Index, pairing, replace } from "./term.js";

/** Stands for every copy. It is the last argument of the left side, or the last argument of that, and so on. */
export const HOLE = any("*");

/** The steps that the kernel takes from each of two indices, to see whether they meet. */
const TRAIL = 8;

/** The right side of an alias for the index. */
export function aliased(term: Index, aliases: readonly Rewrite[]): Index | null {
  for (const { left, right } of term.kind === "symbol" ? aliases : []) {
    const copy = atHole(left, term);
    const filled = pairing([HOLE], [copy ?? HOLE]);
    if (copy !== null && replace(left, filled).text === term.text) return replace(right, filled);
  }
  return null;
}

/** Whether aliases and steps lead from both indices to the same one. */
export function meet(one: Index, other: Index, aliases: readonly Rewrite[], module: IndexModule): boolean {
  const trail = (start: Index): string[] => {
    const texts = [];
    let term: Index | null = start;
    for (; term !== null && texts.length <= TRAIL; term = aliased(term, aliases) ?? module.step(term))
      texts.push(term.text);
    return texts;
  };
  const reached = trail(one);
  return trail(other).some((text) => reached.includes(text));
}

function atHole(pattern: Index | undefined, term: Index | undefined): Index | null {
  if (pattern === undefined || term === undefined) return null;
  if (pattern.text === HOLE.text) return term;
  return "args" in pattern && "args" in term ? atHole(pattern.args.at(-1), term.args.at(-1)) : null;
}
