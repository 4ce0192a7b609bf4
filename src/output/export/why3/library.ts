/** What an exported theory defines before it speaks of the program. */
import { TermPrinter } from "../term-printer.js";
import { entriesFor, type Entry, indent } from "../text.js";

export const print = new TermPrinter("=");

/** Definitions only: the recursive ones come with goals that they terminate. */
const LIBRARY: readonly Entry[] = [
  { name: "monus", text: "function monus (a b : int) : int = if a <= b then 0 else a - b" },
  { name: "min", text: "function min (a b : int) : int = if a <= b then a else b" },
  { name: "max", text: "function max (a b : int) : int = if a <= b then b else a" },
  { name: "ifz", text: "function ifz (t a b : int) : int = if t = 0 then a else b" },
  { name: "Euclid", text: "use int.EuclideanDivision as Euclid" },
  { name: "div", text: "function div (a b : int) : int = if a <= 0 \\/ b <= 0 then 0 else Euclid.div a b" },
  {
    name: "modulo",
    text: "function modulo (a b : int) : int = if a <= 0 then 0 else if b <= 0 then a else Euclid.mod a b",
  },
  recursive("pow", "a e", "e", "a >= 0 -> result >= 0", "if e <= 0 then 1 else a * pow a (e - 1)"),
  recursive("fact", "a", "a", "result >= 1", "if a <= 0 then 1 else a * fact (a - 1)"),
  recursive("fib", "a", "a", "result >= 0", "if a <= 1 then max a 0 else fib (a - 1) + fib (a - 2)"),
  recursive("log2", "a", "a", "result >= 0", "if a <= 1 then 0 else log2 (div a 2) + 1"),
  recursive(
    "climb",
    "fuel p q n d",
    "fuel",
    "result >= 0",
    "if fuel <= 0 || q * n < p * d then 0 else climb (fuel - 1) p q (q * n) (p * d) + 1",
  ),
  { name: "log", text: "function log (p q a : int) : int = if 0 < q < p then climb (a * q) p q a 1 else 0" },
  recursive(
    "gcd",
    "a b",
    "a + b",
    "result >= 0",
    "if a <= 0 then max b 0 else if b <= 0 then a else if a <= b then gcd a (b - a) else gcd (a - b) b",
  ),
  recursive(
    "isqrt",
    "a",
    "a",
    "result >= 0 /\\ (a >= 0 -> result * result <= a < (result + 1) * (result + 1))",
    "if a <= 0 then 0 else let r = isqrt (a - 1) in if (r + 1) * (r + 1) <= a then r + 1 else r",
  ),
  { name: "truth", text: "function truth (b : bool) : int = if b then 1 else 0" },
  {
    name: "path",
    text: `(* The name of one copy of a value. The paper's number for it is its position in its potential. *)
type path = One | Left path | Right path | In path path | Root path | Call path path`,
  },
  { name: "copies", text: "type copies = No_copy | Copy path copies" },
];

function recursive(name: string, parameters: string, variant: string, ensures: string, body: string): Entry {
  const contract = [`variant { ${variant} }`, `ensures { ${ensures} }`];
  const head = `let rec ghost function ${name} (${parameters} : int) : int`;
  return { name, text: [head, ...indent(contract), `= ${body}`].join("\n") };
}

/** A module with the definitions that its declarations need. */
export function moduleOf(name: string, declarations: readonly string[]): string {
  const needed = entriesFor(declarations.join("\n"), LIBRARY).map(({ text }) => text);
  const imports = ["use int.Int", ...needed.filter((text) => text.startsWith("use "))];
  const definitions = needed.filter((text) => !text.startsWith("use "));
  const parts = [imports.join("\n"), definitions.join("\n"), ...declarations].filter((part) => part !== "");
  return [`module ${name}`, ...indent([parts.join("\n\n")]), "end"].join("\n");
}

export function quantified(quantifier: "forall" | "exists", binders: readonly string[], body: string): string {
  return binders.length === 0 ? body : `${quantifier} ${binders.join(", ")}. ${body}`;
}

export function ofType(type: string, names: readonly string[]): string[] {
  return names.length === 0 ? [] : [`${names.join(" ")} : ${type}`];
}

/** Why3's keywords, what its library brings into scope, and the names above. */
export const RESERVED: readonly string[] = [
  ...`abstract absurd alias any as assert assume at axiom begin break by check clone coinductive constant continue
    diverges do done downto else end ensures epsilon exception exists export false float for forall fun function ghost
    goal if import in inductive invariant label lemma let match meta module mutable not old partial predicate private pure
    raise raises range reads rec ref requires return returns scope so then theory to true try type use val variant while
    with writes int real bool unit string zero one is_nil`.split(/\s+/),
  ...LIBRARY.map(({ name }) => name),
];
