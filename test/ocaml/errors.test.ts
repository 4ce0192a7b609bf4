import t from "tap";
import { describe, refusal } from "../support/refusal.js";
import { read, series } from "./support.js";

/** A source, and why its last definition is skipped. */
const SKIPPED = [
  ['let f x = if x > 0 then 1 else "a"', "type 1:32 this expression has type `string`, but `int` is expected | null"],
  [
    "let f x = x x",
    "type 1:13 this expression has type `'a -> 'b`, but `'a` is expected | No type can be a part of itself.",
  ],
  [
    "let f = function [] -> 0 | Some _ -> 1",
    "type 1:28 this pattern has type `'a option`, but `'b list` is expected | null",
  ],
  ["let f x = succ x 2", "type 1:18 a value of type `int -> int` is given too many arguments | null"],
  ["let f ~a = a + 1\nlet g = f ~a:1 ~b:2", "type 2:19 a value of type `a:int -> int` has no parameter `~b` | null"],
  ["type t = A of int * int\nlet f x = A x", "type 2:11 the constructor `A` takes 2 arguments, but is given 1 | null"],
  [
    "type t = A\nlet a = A\ntype t = B\nlet f () = a = B",
    "type 4:16 this expression has type `t`, but `t` is expected | These are two types of the same name.",
  ],
  ["type t = { a : int; b : int }\nlet f a = { a }", "type 2:11 this record lacks the field `b` | null"],
  ["let f (x, x) = x", "type 1:11 `x` is bound twice in this pattern | null"],
  ["let f = function Some x | None -> 1", "type 1:27 `x` must be bound on both sides of `|` | null"],
  [
    "let e = List.rev []\nlet f () = (1 :: e, 'a' :: e)",
    "type 2:28 `e` is computed once, so it cannot have two types | Give it a parameter.",
  ],
  ["let f x = List.lenght x", "unbound 1:11 the name `List.lenght` is unknown | Did you mean `length`?"],
  ["let f x = Foo.bar x", "unbound 1:11 the module `Foo` is unknown | null"],
  ["let f () = 4611686018427387905", "syntax 1:12 this integer is beyond the range of OCaml's `int` | null"],
  ["let f x = !x", "unsupported 1:11 `!` is for references, which are not supported | null"],
  ["let f a = a.(0)", "unsupported 1:11 arrays are not supported | null"],
  ["let f n = while n > 0 do () done", "unsupported 1:11 loops are not supported | null"],
  ["let f o = o#size", "unsupported 1:11 objects are not supported | null"],
  ["let f x = lazy x", "unsupported 1:11 lazy values are not supported | null"],
  ["let f x = `Tag", "unsupported 1:11 polymorphic variants are not supported | null"],
  ["let f x = match%lwt x with _ -> 1", "unsupported 1:11 syntax extensions are not supported | null"],
  ["let rec ones = 1 :: ones", "unsupported 1:21 recursive values are not supported | null"],
  ["module F (X : sig end) = struct let f x = x end", "unsupported 1:10 functors are not supported | null"],
  ["let f n = Raml.tick n", "unsupported 1:11 `Raml.tick` must be applied to a constant | null"],
  [
    "let f xs = xs == [1]",
    "unsupported 1:12 `==` at the type `int list` compares addresses, which is not supported | `=` compares values.",
  ],
  [
    "let f g = List.mem succ [g]",
    "unsupported 1:11 `compare` at the type `int -> int` may compare functions, which is not supported | null",
  ],
  ["let f e = e < Exit", "unsupported 1:11 `<` at the type `exn` orders exceptions, which is not supported | null"],
  [
    "let count = ref 0\nlet next () = count\nlet f () = next ()",
    "unsupported 3:12 it depends on `next`, which is skipped: `ref` is for references, which are not supported (line 1) | null",
  ],
  [
    "type cell = { mutable n : int }\nlet f c = c.n",
    "unsupported 2:13 it depends on `n`, which is skipped: mutable fields are not supported (line 1) | null",
  ],
  [
    "type 'a nest = Nil | Cons of 'a * ('a * 'a) nest\nlet f () = Nil",
    "unsupported 2:12 it depends on `Nil`, which is skipped: types that recur at larger parameters are not supported (line 1) | null",
  ],
  [
    `external hash : 'a -> int = "caml_hash"\nlet f x = hash x`,
    "unsupported 2:11 it depends on `hash`, which is skipped: the primitive `caml_hash` is not supported (line 1) | null",
  ],
  [
    "let length x = 0\nopen Array\nlet f x = length x",
    "unsupported 3:11 `length` is for arrays, which are not supported | null",
  ],
  [
    "open Base\nlet g x = x + 1\nlet f x = List.length (g x)",
    "unsupported 3:11 `List` may come from `Base`, which is not in our library | null",
  ],
  [
    "open Mystery\nlet f x = x + 1",
    "unsupported 2:13 `+` may come from `Mystery`, which is opened on line 1 and cannot be read | Move the `open` below this definition, or remove it.",
  ],
  [`let f x = [${series(20_001, () => "x", ";")}]`, "limit 1:11 the list is over the limit of 20,000 elements | null"],
  [
    `let f0 x = (x, x)\n${series(4, (k) => `let f${k + 1} x = f${k} (f${k} x)`, "\n")}`,
    "limit 5:1 a type is over the limit of 10,000 symbols | null",
  ],
] as const;

await t.test("a definition is skipped with its cause and place, and the others are read", async (t) => {
  for (const [source, expected] of SKIPPED) {
    const { definitions, errors } = read(`${source}\nlet other x = x`);
    t.equal(describe(refusal(() => definitions.at(-2)!.entry())), expected, source.slice(0, 80));
    t.same([errors, definitions.at(-1)!.entry().type], [[], "'a -> 'a"]);
  }
});

await t.test("a skipped definition still hides an earlier one, and is known to be a function", async (t) => {
  const { definitions } = read("let f x y = x\nlet f x y = !x\nlet partial = f 1\nlet full = f 1 2");
  t.same(
    definitions.map(({ isFunction, skipped }) => [isFunction, skipped !== null]),
    [
      [true, false],
      [true, true],
      [true, true],
      [false, true],
    ],
  );
});

/** A broken definition of `f`, and its error. It begins on line 2. */
const BROKEN = [
  [
    "let f x = (x + x",
    "2:16 the definition ends too early, after `x` | The `(` on line 2 is still waiting for its `)`.",
  ],
  ["(* c *) let f x = x +", "2:21 the definition ends too early, after `+` | null"],
  ["let f x = match x with", "2:19 the definition ends too early, after `with` | null"],
  [
    "let f x =\n  let y = x\n  y + 2",
    "4:7 the definition ends too early, after `2` | A `let` inside a definition needs an `in`.",
  ],
  ["let f x =\nlet y = 1 in\ny + * 2", "4:5 `*` is not expected here | null"],
  ["let f x = if x then 1; 2 else 3", "2:26 `else` is not expected here | null"],
  ['let f x = "é€" ^ ) x', "2:18 `)` is not expected here | null"],
  ["let f = function [] -> 0 | x :: -> 1", "2:33 `->` is not expected here | null"],
  ["let f x = x +;;", "2:14 `;;` is not expected here | null"],
] as const;

await t.test("a syntax error has its place, and costs only its definition and what uses that", async (t) => {
  for (const [broken, expected] of BROKEN) {
    const { definitions, errors } = read(`let f x = x\n${broken}\nlet g x = x\nlet h x = f x`);
    t.same(errors.map(describe), [`syntax ${expected}`], broken);
    t.equal(definitions.map(({ name, skipped }) => (skipped === null ? name : `(${name})`)).join(" "), "f (f) g (h)");
  }
  const errorsOf = (source: string): string[] => read(source).errors.map(describe);
  t.same(errorsOf("type t = A | b"), ["syntax 1:14 `b` is not expected here | null"]);
  t.same(errorsOf('let f x = "abc\nlet g x = x'), ["syntax 1:11 this string is never closed | null"]);
  t.match(errorsOf("let f x = x (* note\nlet g x = x"), [/^syntax 1:13 this comment is never closed/]);
});

await t.test("the limit on nesting applies", async (t) => {
  for (const body of [`${"(".repeat(30_000)}x${")".repeat(30_000)}`, series(30_000, () => "x", "; ")])
    t.equal(refusal(() => read(`let f x = ${body}`)).message, "the nesting is over the limit of 20,000 levels");
});

t.test("a file of top-level expressions is told to name one", async (t) => {
  t.throws(() => read("let () = print_int 1;; 2 + 2").entry(), { kind: "entry", advice: /let main \(\) =/ });
});
