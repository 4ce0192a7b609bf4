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

/** An inner loop whose turns call the recursion around it. */
const nested = joined(
  "let rec outer d m x = ifz d then ",
  one("x", "succ x", "x + m", "x + x", "m", "add m x", "add x m", "ifz x then 1 else x"),
  " else (let rec inner k y = ifz k then ",
  one("y", "y", "y + k + d", "0", "x"),
  " else ",
  one(
    "outer (pred d) m (inner (pred k) y)",
    "inner (pred k) (outer (pred d) m y)",
    "tick (outer (pred d) m 1 + inner (pred k) y)",
    "outer (pred d) k (inner (pred k) y)",
    "inner (pred k) (outer (pred d) m y + k)",
    "inner (k - 2) (outer (pred d) m y)",
    "2 * inner (pred k) y + outer (pred d) m x",
    "inner (pred k) (succ y) + outer (pred d) m y",
  ),
  " in inner ",
  one("m", "m", "d", "2", "(pred m)"),
  one(" x)", " (succ x))", " 0)"),
  "\nlet main a b = outer (a % 4) b ",
  one("0", "a"),
);

export function sampleGrowing(count: number, seed: number): string[] {
  return fc.sample(fc.noBias(fc.oneof(program!, program!, nested)), { numRuns: count, seed }).map(withPrelude);
}

const passed = one(
  "f",
  "g",
  "f",
  "g",
  "id",
  "(fun r -> f r)",
  "(fun r -> g (r + n))",
  "(fun r -> f (g r))",
  "(twice g)",
);
const turn = joined(one("", "", "f 0 + ", "g n + "), "go (n - 1) ", passed, " ", passed);

/** Recursions that hand their functions on in two ways. By name each passing adds a thunk, and nothing else. */
const passing = joined(
  "let rec go n (f : Nat -> Nat) (g : Nat -> Nat) = ifz n then ",
  one("0", "f 1", "g (f 0)"),
  " else if n = 2 then ",
  turn,
  " else ",
  turn,
  "\nlet main x = go x (fun r -> r) ",
  one("(fun r -> r + x)", "inc"),
);

export function samplePassing(count: number, seed: number): string[] {
  return fc.sample(fc.noBias(passing), { numRuns: count, seed }).map(withPrelude);
}
