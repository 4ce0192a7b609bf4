/** Names for the variables and the inputs that the source leaves without one. */
import type { Input } from "../../../core/term.js";
import type { SimpleType } from "../../../core/type.js";
import { type Typed, unfolded } from "../typing/typed.js";

/** What a programmer would call a value of the type. */
export function nameFor(type: SimpleType): string {
  if (type.kind === "int") return type.character ? "c" : "n";
  if (type.kind !== "data") return type.kind === "arrow" ? "f" : type.kind === "string" ? "s" : "x";
  if (type.notation === "list" || type.notation === "tuple") return type.notation === "list" ? "xs" : "p";
  return /([a-z])[^.]*$/i.exec(type.name)?.[1]?.toLowerCase() ?? "x";
}

/** One for each arrow of the entry's type, with distinct names. */
export function parametersOf(entry: Typed, type: SimpleType): Input[] {
  const types: SimpleType[] = [];
  for (let rest = type; rest.kind === "arrow"; rest = rest.to) types.push(rest.from);
  const written = parameterNames(entry, types.length);
  const taken = new Set(written);
  return types.map((type, position) => {
    let name = written[position] ?? "_";
    // Of two parameters with one name, the body sees the later.
    if (name === "_" || written.lastIndexOf(name) !== position) {
      name = nameFor(type);
      for (let suffix = position + 1; taken.has(name); suffix++) name = `${nameFor(type)}${suffix}`;
      taken.add(name);
    }
    return { name, type, boolean: false };
  });
}

/** Those of the leading `fun`s, looking through `let`, other definitions and the arguments that these are given. */
function parameterNames(entry: Typed, most: number): (string | null)[] {
  const names: (string | null)[] = [];
  const seen = new Set<Typed>();
  for (let [term, given] = [entry, 0]; names.length < most && !seen.has(term);) {
    seen.add(term);
    if (term.kind === "lambda" && given-- <= 0) names.push(term.parameter.name);
    given = Math.max(given, 0);
    if (term.kind === "application") [term, given] = [term.callee, given + 1];
    else if (term.kind === "lambda" || term.kind === "let" || term.kind === "define") term = term.body;
    else term = term.kind === "tick" ? term.operand : unfolded(term);
  }
  return names;
}
