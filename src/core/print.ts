import type { Case, SimpleType, Term } from "./term.js";
import {
  APPLICATION,
  ATOM,
  layOut,
  type Layout,
  OPEN,
  operation,
  type Piece,
  PRODUCT,
  separated,
  COMPARISON,
} from "./layout.js";
import { constructorLayout, scalarLayout } from "./print-value.js";

/** A core term on one line, with the source's names. Beyond `maxLength` characters it is cut with `…`. */
export function printTerm(term: Term, options: { readonly maxLength?: number } = {}): string {
  return layOut(term, termLayout, options.maxLength);
}

/** A type in OCaml's notation, with PCF's `Nat`. */
export function printType(type: SimpleType, maxLength = Infinity): string {
  return layOut(type, typeLayout, maxLength);
}

function typeLayout(type: SimpleType): Layout<SimpleType> {
  if (type.kind === "arrow") return [OPEN, [type.from, PRODUCT], " -> ", [type.to, OPEN]];
  if (type.kind === "nat") return [ATOM, "Nat"];
  if (type.kind !== "data") return [ATOM, type.kind === "int" && type.character ? "char" : type.kind];
  const { name, parameters, notation } = type;
  if (notation === "tuple") return [PRODUCT, ...separated(parameters, " * ", ATOM)];
  if (parameters.length > 1) return [ATOM, "(", ...separated(parameters, ", "), `) ${name}`];
  return [ATOM, ...separated(parameters, "", ATOM), parameters.length === 0 ? name : ` ${name}`];
}

/** `C (x, y)` */
export function printPattern({ head, variables }: Case): string {
  const names = variables.map(({ name }) => name);
  return layOut<string | null>(null, (name) => (name === null ? constructorLayout(head, names) : [ATOM, name]));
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
    case "raise":
      return [APPLICATION, `${term.kind} `, [term.operand, ATOM]];
    case "tick":
      return [APPLICATION, (term.amount ?? 1) === 1 ? "tick " : `tick[${term.amount}] `, [term.operand, ATOM]];
    case "binary":
      return operation(term.left, term.operator, term.right);
    case "define":
      return [OPEN, `let ${term.variable.name} = `, [term.value, OPEN], " in ", [term.body, OPEN]];
    case "literal":
      return scalarLayout(term.value, term.type);
    case "primitive":
      return term.operands.length === 2 && !/_|compare/.test(term.operator)
        ? [COMPARISON, ...separated(term.operands, ` ${term.operator} `, APPLICATION)]
        : [APPLICATION, `${term.operator} `, ...separated(term.operands, " ", ATOM)];
    case "construct":
      return constructorLayout(term.head, term.operands);
    case "match": {
      const arms = term.cases.map((arm) => [printPattern(arm), arm.body] as const);
      if (term.otherwise !== null) arms.push(["_", term.otherwise]);
      const pieces = arms.flatMap<Piece<Term>>(([pattern, body], position) => [
        `${position === 0 ? "" : " |"} ${pattern} -> `,
        [body, position === arms.length - 1 ? OPEN : COMPARISON],
      ]);
      return [OPEN, "match ", [term.scrutinee, OPEN], " with", ...pieces];
    }
    case "try":
      return [OPEN, "try ", [term.body, OPEN], ` with ${term.variable.name} -> `, [term.handler, OPEN]];
    case "mutual": {
      const pieces = term.functions.flatMap<Piece<Term>>(({ self, body }, position) => [
        `${position === 0 ? "let rec" : " and"} ${self.name} = `,
        [body, OPEN],
      ]);
      return [OPEN, ...pieces, " in ", [term.body, OPEN]];
    }
  }
}
