import type { Input } from "../../core/term.js";
import type { Typed } from "./typed.js";
import { parametersOf } from "./types.js";

/** The inputs of an entry; null when it takes a function. One that has no name of its own is named by its position. */
export function inputsOf(entry: Typed): Input[] | null {
  const types = parametersOf(entry.type);
  if (types.some(({ kind }) => kind === "arrow")) return null;
  const written = parameterNames(entry).slice(0, types.length);
  const taken = new Set(written);
  // Of two parameters with one name, the body sees the later.
  const positions = new Map(written.map((name, index) => [name, index]));
  return types.map((type, index) => {
    let name = written[index];
    if (name === undefined || name === "_" || positions.get(name) !== index) {
      for (name = `n${index + 1}`; taken.has(name);) name += "'";
    }
    return { name, boolean: type.kind === "Bool" };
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
