import type { Input } from "../../core/term.js";
import { NAT, type SimpleType } from "../../core/type.js";
import type { Typed } from "./typed.js";
import { parametersOf } from "./types.js";

/** The parameters of an entry of this simple type. One that has no name of its own is named by its position. */
export function parametersOfEntry(entry: Typed, simple: SimpleType): Input[] {
  const types = parametersOf(entry.type);
  const written = parameterNames(entry).slice(0, types.length);
  const taken = new Set(written);
  // Of two parameters with one name, the body sees the later.
  const positions = new Map(written.map((name, index) => [name, index]));
  let rest = simple;
  return types.map(({ kind }, index) => {
    let name = written[index];
    if (name === undefined || name === "_" || positions.get(name) !== index) {
      const letter = kind === "tuple" ? "p" : kind === "list" ? "xs" : kind === "arrow" ? "f" : "n";
      for (name = `${letter}${index + 1}`; taken.has(name);) name += "'";
    }
    const type = rest.kind === "arrow" ? rest.from : NAT;
    if (rest.kind === "arrow") rest = rest.to;
    return { name, type, boolean: kind === "Bool" };
  });
}

/** The names of the leading parameters, looking through `fix`, `let`, `tick` and names of other definitions. */
function parameterNames(entry: Typed): string[] {
  const names: string[] = [];
  for (let term: Typed | null = entry; term !== null;) {
    if (term.kind === "lambda") names.push(term.parameter.name);
    if (term.kind === "lambda" || term.kind === "fix" || term.kind === "let") term = term.body;
    else if (term.kind === "tick") term = term.operand;
    else term = term.kind === "variable" ? term.binder.value : null;
  }
  return names;
}
