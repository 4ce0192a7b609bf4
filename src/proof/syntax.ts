/** Terms and conditions in the kernel's notation. */
import { present } from "../base/errors.js";
import { bareName, type Condition, sortOf } from "../logic/formula.js";
import type { Term } from "../logic/terms.js";
import { outputVariable, type Recurrence } from "../relations/system.js";

/** A string literal that no text can leave. Different texts stay different. */
export function quoted(text: string): string {
  return `"${text.replace(/[^ !#-[\]-z|~]/gu, (character) => `{${present(character.codePointAt(0)).toString(16)}}`)}"`;
}

const RELATIONS = { "=": "is", "<>": "isnt", "<": "<", "<=": "<=" };
const [SUM, PRODUCT, ATOM] = [0, 1, 2];

export type Spelling = (variable: string) => string;

export const plain: Spelling = (name) => `${sortOf(name).toLowerCase()}(${quoted(bareName(name))})`;

export function printTerm(term: Term, spell = plain, least = SUM): string {
  if (term.kind === "number") return `# ${term.value.numerator}`;
  if (term.kind === "variable") return spell(term.name);
  const { operator, args } = term;
  if (operator !== "+" && operator !== "-" && operator !== "*")
    return `${operator === "^" ? "pow" : operator}[${args.map((part) => printTerm(part, spell)).join(" ; ")}]`;
  const own = operator === "*" ? PRODUCT : SUM;
  const text = `${printTerm(present(args[0]), spell, own)} ${operator} ${printTerm(present(args[1]), spell, own === SUM ? PRODUCT : ATOM)}`;
  return own < least ? `(${text})` : text;
}

export function printCondition({ left, relation, right }: Condition, spell = plain): string {
  return `${printTerm(left, spell)} ${RELATIONS[relation]} ${printTerm(right, spell)}`;
}

export function list(items: readonly string[], empty: string, separator = " ; "): string {
  return items.length === 0 ? empty : items.join(separator);
}

export const variables = (names: readonly string[], spell = plain): string => list(names.map(spell), "nil");
export const terms = (all: readonly Term[], spell = plain): string =>
  list(
    all.map((term) => printTerm(term, spell)),
    "nil",
  );
export const conditions = (all: readonly Condition[], spell = plain): string =>
  list(
    all.map((test) => printCondition(test, spell)),
    "always",
  );

/** In claims an output goes by its own name, marked so that no parameter has it. */
export function withOutputs(recurrence: Recurrence): Spelling {
  const names = new Map(recurrence.outputs.map((name, output) => [outputVariable(recurrence, output), `@${name}`]));
  return (name) => plain(names.get(name) ?? name);
}
