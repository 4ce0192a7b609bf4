import fc from "fast-check";
import { withPrelude } from "./programs.js";

const one = (...texts: string[]) => fc.constantFrom(...texts);
const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));

/** Recursions that wrap, call, drop and swap their function parameters: what plain random terms seldom do. */
const { program } = fc.letrec<Record<string, string>>((tie) => ({
  natural: fc.oneof(
    { maxDepth: 2, depthIdentifier: "natural" },
    one("x", "x", "n", "m", "0", "2"),
    joined("(", one("f", "f", "f", "g", "inc", "double", "pred", "id"), " ", tie("natural"), ")"),
    joined("(f ", tie("natural"), ")"),
    joined("(", tie("natural"), one(" + ", " - "), tie("natural"), ")"),
    joined("(ifz ", tie("natural"), " then ", tie("natural"), " else ", tie("natural"), ")"),
  ),
  function: fc.oneof(
    one("f", "g", "(twice f)", "(compose f g)", "(compose inc f)", "(compose f (add n))", "(iter m f)"),
    joined("(fun x -> ", tie("natural"), ")"),
    joined("(fun x -> f ", tie("natural"), ")"),
    joined("(fun x -> ", one("go (pred n) m f g x", "go (n - 2) m (fun y -> f (x + y)) g m"), ")"),
  ),
  call: joined(
    "(go ",
    one("(pred n)", "(n - 2)"),
    one(" m ", " (succ m) "),
    tie("function"),
    " ",
    one("g", "g", "f"),
    ")",
  ),
  step: fc.oneof(
    tie("call"),
    tie("call"),
    joined(one("twice ", "compose g ", "compose inc "), tie("call")),
    joined("ifz m then ", tie("function"), " else ", tie("call")),
    joined("fun x -> ", tie("call"), " ", tie("natural")),
    joined("fun x -> ", tie("natural"), " + ", tie("call"), " x"),
  ),
  program: joined(
    "let rec go n m (f : Nat -> Nat) (g : Nat -> Nat) = ifz n then ",
    one("f", "f", "g", "(twice f)", "(compose g f)", "(fun x -> succ (f x))", "(fun x -> ifz x then m else f x)"),
    " else ",
    tie("step"),
    "\nlet main a b = ",
    one("", "", "twice "),
    "(go a b ",
    one("id", "inc", "double", "(add b)", "(fun x -> ifz x then 0 else loop x)"),
    " inc) b",
  ),
}));

export function sampleGrowing(count: number, seed: number): string[] {
  return fc.sample(fc.noBias(program!), { numRuns: count, seed }).map(withPrelude);
}
