import type { Binder, Binding, Definitions, Item, Parameter, Phrase } from "./ast.js";
import { APPLICATION, ATOM, layOut, type Layout, OPEN, operation, type Piece, separated } from "../../core/layout.js";

/** The items of a file, one a line. Parsing the text gives them back, but for their spans. */
export function printItems(items: readonly Item[]): string {
  return items.map((item) => `${layOut<Phrase>(item, phraseLayout)};;\n`).join("");
}

function phraseLayout(phrase: Phrase): Layout<Phrase> {
  switch (phrase.kind) {
    case "name":
      return [ATOM, phrase.text];
    case "numeral":
      return [ATOM, String(phrase.value)];
    case "lambda":
      return [OPEN, "fun ", ...parameterPieces(phrase.parameter), " -> ", [phrase.body, OPEN]];
    case "fix":
      return [OPEN, "fix ", ...parameterPieces(phrase.parameter), ". ", [phrase.body, OPEN]];
    case "fixpointOf":
      return [APPLICATION, "fix ", [phrase.functional, ATOM]];
    case "application":
      return [APPLICATION, [phrase.callee, APPLICATION], " ", [phrase.argument, ATOM]];
    case "binary":
      return operation(phrase.left, phrase.operator, phrase.right);
    case "ifz":
    case "if": {
      const { kind, test, consequent, alternative } = phrase;
      return [OPEN, `${kind} `, [test, OPEN], " then ", [consequent, OPEN], " else ", [alternative, OPEN]];
    }
    case "match": {
      const { test, zero, predecessor, nonzero } = phrase;
      const successor = ` | succ ${predecessor.text} -> `;
      return [OPEN, "match ", [test, OPEN], " with 0 -> ", [zero, OPEN], successor, [nonzero, OPEN]];
    }
    case "and":
    case "or":
      return [OPEN, [phrase.left, APPLICATION], phrase.kind === "and" ? " && " : " || ", [phrase.right, APPLICATION]];
    case "tuple":
      return [ATOM, "(", ...separated<Phrase>(phrase.parts, ", "), ")"];
    case "nil":
      return [ATOM, "[]"];
    case "cons":
      return [OPEN, ...separated<Phrase>(phrase.parts, " :: ", APPLICATION)];
    case "product":
    case "juxtaposed":
      return [APPLICATION, ...separated<Phrase>(phrase.parts, phrase.kind === "product" ? " * " : " ", ATOM)];
    case "matchList": {
      const { test, empty, head, tail, nonempty } = phrase;
      const cons = ` | ${printBinder(head)} :: ${printBinder(tail)} -> `;
      return [OPEN, "match ", [test, OPEN], " with [] -> ", [empty, OPEN], cons, [nonempty, OPEN]];
    }
    case "unpack":
      return [OPEN, `let ${printBinder(phrase.binder)} = `, [phrase.test, OPEN], " in ", [phrase.body, OPEN]];
    case "let":
      return [OPEN, [phrase.definitions, OPEN], " in ", [phrase.body, OPEN]];
    case "annotated":
      return [ATOM, "(", [phrase.expression, OPEN], " : ", [phrase.type, OPEN], ")"];
    case "definitions":
      return [OPEN, ...phrase.bindings.flatMap((binding, index) => bindingPieces(phrase, binding, index))];
    case "alias":
      return [OPEN, `type ${phrase.name.text} = `, [phrase.type, OPEN]];
    case "arrow":
      return [OPEN, [phrase.from, ATOM], " -> ", [phrase.to, OPEN]];
  }
}

function bindingPieces({ recursive }: Definitions, { name, value }: Binding, index: number): Piece<Phrase>[] {
  const keyword = index > 0 ? " and" : recursive ? "let rec" : "let";
  return [`${keyword} ${name.text} = `, [value, OPEN]];
}

function parameterPieces({ name, type }: Parameter): Piece<Phrase>[] {
  return type === null ? [printBinder(name)] : [`(${printBinder(name)} : `, [type, OPEN], ")"];
}

function printBinder(binder: Binder): string {
  return binder.kind === "name" ? binder.text : `(${binder.parts.map(printBinder).join(", ")})`;
}
