import type { SimpleType, Term } from "./term.js";
import { APPLICATION, ATOM, layOut, type Layout, OPEN, operation } from "./layout.js";

/** A core term on one line, with the source's names. Beyond `maxLength` characters it is cut with `…`. */
export function printTerm(term: Term, options: { readonly maxLength?: number } = {}): string {
  return layOut(term, termLayout, options.maxLength);
}

export function printType(type: SimpleType): string {
  return layOut(type, (part) =>
    part.kind === "nat" ? [ATOM, "Nat"] : [OPEN, [part.from, ATOM], " -> ", [part.to, OPEN]],
  );
}

function termLayout(term: Term): Layout<Term> {
  switch (term.kind) {
    case "variable":
      return [ATOM, term.variable.name];
    case "numeral":
      return [ATOM, String(term.value)];
    case "lambda":
      return [OPEN, `λ${term.parameter.name}. `, [term.body, OPEN]];
    case "fix":
      return [OPEN, `fix ${term.self.name}. `, [term.body, OPEN]];
    case "application":
      return [APPLICATION, [term.callee, APPLICATION], " ", [term.argument, ATOM]];
    case "ifz": {
      const { test, zero, nonzero, predecessor } = term;
      if (predecessor === null) return [OPEN, "ifz ", [test, OPEN], " then ", [zero, OPEN], " else ", [nonzero, OPEN]];
      return [
        OPEN,
        "match ",
        [test, OPEN],
        " with 0 -> ",
        [zero, OPEN],
        ` | succ ${predecessor.name} -> `,
        [nonzero, OPEN],
      ];
    }
    case "succ":
    case "pred":
    case "tick":
      return [APPLICATION, `${term.kind} `, [term.operand, ATOM]];
    case "binary":
      return operation(term.left, term.operator, term.right);
    case "define":
      return [OPEN, `let ${term.variable.name} = `, [term.value, OPEN], " in ", [term.body, OPEN]];
  }
}
