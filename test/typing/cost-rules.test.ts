import t from "tap";
import { finishedRun, programOf } from "../support/programs.js";

/** A program, then a closed term with no sugar that must run alike under both strategies. */
const EQUIVALENTS = [
  ["let f x = succ x let k = 2 let main = f (f k)", "(λx. succ x) ((λx. succ x) 2)"],
  ["let f x = x let g = f let h = g;; h (g 1)", "(λx. x) ((λx. x) 1)"],
  ["let a = 1 + 1 let unused = 2 + 2 let f x = a;; f a", "(λa. (λx. a) a) (1 + 1)"],
  ["let a = succ 1 let b = a;; b", "(λa. (λb. b) a) (succ 1)"],
  ["let x = 1 in x", "(λx. x) 1"],
  ["let unused x = x in 1", "(λu. 1) (λx. x)"],
  ["let x = 1 and y = 2 in x", "(λx. (λy. x) 2) 1"],
  ["let rec f x = ifz x then 0 else f (pred x) in f 2", "(λf. f 2) (fix f. λx. ifz x then 0 else f (pred x))"],
  ["let F f x = ifz x then 0 else f (pred x);; fix F 2", "(fix g. (λf x. ifz x then 0 else f (pred x)) g) 2"],
  ["(λf. f 1) succ", "(λf. f 1) (λx. succ x)"],
  ["s (p (print zero))", "succ (pred 0)"],
  ["let succ x = x;; succ 1", "(λx. x) 1"],
  ["if true then 1 else 2", "ifz 0 then 1 else 2"],
  ["if not (iszero (succ 0)) then 1 else 2", "ifz succ 0 then 2 else 1"],
  ["iszero 3", "ifz 3 then 1 else 0"],
  ["match 0 with 0 -> 1 | succ m -> m", "ifz 0 then 1 else 2"],
  ["((1 : Nat) + 2 : Nat)", "1 + 2"],
  [
    "let rec even n = ifz n then 1 else odd (pred n) and odd n = ifz n then 0 else even (pred n);; even 6",
    "(fix f. λn. ifz n then 1 else f (pred n)) 6",
  ],
  // Two instances of one polymorphic name cost what two uses of a monomorphic one do.
  ["let k x = 0 in k (λy. y) + k 1", "(λk. k 2 + k 1) (λx. 0)"],
  ["let k x = 0 in let j = k in j (λy. y) + j 1", "(λk. (λj. j 2 + j 1) k) (λx. 0)"],
  ["let k x = 0;; let j = k in j (λy. y) + j 1", "(λj. j 2 + j 1) (λx. 0)"],
] as const;

for (const [sugared, plain] of EQUIVALENTS) {
  t.test(sugared, async (t) => {
    for (const strategy of ["cbv", "cbn"] as const) {
      const [actual, expected] = [sugared, plain].map((source) => {
        const { result, weight, steps } = finishedRun(programOf(source), [], strategy)!;
        return { result, weight, steps };
      });
      t.same(actual, expected, strategy);
    }
  });
}
