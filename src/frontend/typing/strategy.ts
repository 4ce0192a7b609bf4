import { requireStrategy, type Strategy } from "../../core/cost.js";
import { InputError } from "../../base/errors.js";
import { type Program, subterms } from "../../core/term.js";

/** Refuses a program that has no meaning under a strategy. By value a fixpoint unfolds only when it is applied. */
export function checkStrategy(program: Program, strategy: Strategy): void {
  requireStrategy(program, strategy);
  if (strategy === "cbn") return;
  const pending = [program.term];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    if (term.kind === "fix" && term.type.kind !== "arrow") {
      const message = `by value only a function can be recursive, and \`${term.self.name}\` is not a function`;
      throw new InputError("type", message, term.span, "Give it a parameter, or use `--strategy cbn`.");
    }
    pending.push(...subterms(term).toReversed());
  }
}
