import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import t from "tap";
import { hintsIn } from "../../src/logic/hint.js";
import { partsOf, type Phrase } from "../../src/frontend/pcf/ast.js";
import { parse } from "../../src/frontend/pcf/parse.js";
import { printItems } from "../../src/frontend/pcf/print.js";
import { describe, refusal } from "../support/refusal.js";

const reread = (source: string) => printItems(parse(source).items).trim();

/** Each plain text, then other spellings of it. */
const SPELLINGS = [
  ["fun x -> fun y -> x", "fun x y -> x", "fn x => fn y => x", "\\x y. x", "λx.λy.x", "λx y → x", "fun x (y) => x"],
  ["fun (x : Nat) -> x", "\\x : Nat. x", "fun x : Nat -> x", "fn x:Nat => x", "λ(x : Nat). x"],
  ["fun (f : Nat -> Nat) -> f", "fun f : Nat -> Nat -> f", "\\f : (Nat) → Nat. f"],
  ["fun (x : T) -> fun (y : T) -> (x : U)", "fun (x y : T) : U -> x"],
  ["fun (f : (A -> B) -> C -> D) -> f", "fun (f : (A -> B) -> (C -> D)) -> f"],
  [
    "fix f. fun n -> f n",
    ...["rec f => fn n => f n", "μf.λn.f n", "µf n. f n", "fix f fun n -> f n", "fix f n -> f n"],
    ...["fix (fun f -> fun n -> f n)", "fix (\\f n. f n)", "fix λf. λn. f n", "fun f n is f n", "fix f is λn. f n"],
  ],
  ["fix (f : T). fun (x : U) -> x", "fix (f : T) (x : U) -> x", "fix f : T. \\x : U. x"],
  ["fix f. fun (x : T) -> (x : U)", "fun f (x : T) : U is x"],
  ["fix (f : A). g (fun x -> x)", "fix f : A -> g fun x -> x"],
  ["fix F 3", "(fix F) 3", "fix (F) 3"],
  ["(fix F : A -> B)", "((fix F) : A -> B)"],
  ["fix (F x) y", "(fix (F x)) y"],
  ["let rec f = fun x -> g x and g = fun y -> f y", "letrec f x = g x and g y = f y"],
  ["let f = fun x -> (x : T)", "let f x : T = x"],
  ["let x = 1 in x", "let x = 1 in x end"],
  ["(let x = 1 in x) + 2", "let x = 1 in x end + 2"],
  ["let x = 1 in (let y = 2 in y) + x", "let x = 1 in let y = 2 in y end + x"],
  [
    "match n with 0 -> a | succ m -> b",
    ...["match n with | 0 -> a | succ m -> b", "case n of zero => a | S m => b", "case n of | s(m) -> b | Z -> a"],
  ],
  ["match n with 0 -> a | succ _ -> b", "match n with 0 -> a | _ -> b", "match n with succ _ -> b | _ -> a"],
  ["a - b - c * d / e % f", "(a − b) - (((c × d) / e) % f)"],
  ["a - (b - c)"],
  ["0 = b", "0 == b"],
  ["a <> b", "a != b", "a ≠ b"],
  ["(a <= b) >= (c < d)", "(a ≤ b) ≥ (c < d)"],
  ["1 + (ifz a then b else c + d)", "1 + ifz a then b else c + d"],
  ["f (fun x -> g x y)", "f fun x -> g x y", "f λx. g x y"],
  ["if a > b then if c then d else e else f"],
  ["x' _a é₁ funny", "x'(*a(*b*)c*)_a # d\n é₁ -- e\n funny // f"],
  ["123456789012345678901234567890"],
  [
    "type N = Nat;;\nlet x = 1;;\nx;;\nlet y = 2",
    "type N = Nat let x = 1; x let y = 2",
    ";type N=Nat;let x=1;;x;let y=2;",
  ],
  ["1 :: (2 :: [])", "[1; 2]", "[1, 2]", "1 :: 2 :: []"],
  ["let (a, (b, c)) = (1, q) in a", "match ⟨1, q⟩ with | (a, (b, c)) => a"],
  [
    "match l with [] -> 0 | (a, b) :: r -> a",
    "case l of (a, b) :: r => a | nil => 0",
    "match l with (a, b) :: r -> a | _ -> 0",
  ],
  ["fun (x : ((Nat * Nat) list) -> Nat) -> x", "\\x : (Nat × Nat) list -> Nat. x"],
  ["a || (b && (c < d))", "a || b && c < d"],
  ["let x = f;;\nlet y = 2 in y", "let x = f let y = 2 in y"],
];

t.test("all spellings of a phrase give one tree", async (t) => {
  for (const spellings of SPELLINGS) for (const text of spellings) t.equal(reread(text), `${spellings[0]};;`, text);
});

t.test("spans cover the text of each phrase", async (t) => {
  const source = "let f x =\r\n\t(g x) + 10";
  const texts = (phrase: Phrase): string[] => [
    source.slice(phrase.span.start.offset, phrase.span.end.offset),
    ...partsOf(phrase).flatMap(texts),
  ];
  t.same(texts(parse(source).items[0]!), [source, source.slice(6), "(g x) + 10", "(g x)", "g", "x", "10"]);
  t.same(parse(source).items[0]!.span.end, { offset: source.length, line: 2, column: 12 });
  t.equal(parse("# a\r0").items[0]!.span.start.line, 2, "a lone CR ends a line");
});

t.test("comments keep their text and place, so hints can be read from them", async (t) => {
  const { comments } = parse("(* a\n(* b *) *) 1\n-- @hint f: cost <= n");
  t.same(
    comments.map(({ text, span }) => [text, span.start.line, span.end.line]),
    [
      ["(* a\n(* b *) *)", 1, 2],
      ["-- @hint f: cost <= n", 3, 3],
    ],
  );
  t.equal(hintsIn(comments)[0]?.span?.start.column, 10);
});

const ERRORS: [string, RegExp][] = [
  ["let f x = ifz x then 1", /^syntax 1:23 expected `else`, but the file ends/],
  ["if a else b", /^syntax 1:6 expected `then`, but found `else`/],
  ["let f x =\n  (x + 1\nlet y = 2", /^syntax 3:1 expected `\)`.*line 2, column 3 is still open/],
  ["f x)", /^syntax 1:4 .*closes nothing/],
  ["fun x -> let y = x; y", /^syntax 1:19 expected `in`/],
  ["let f x = ;;", /^syntax 1:11 expected an expression, but found `;;`/],
  ["let in = 3", /expected a name.*`in` is a keyword/],
  ["let f x -> 3", /expected a parameter or `=`/],
  ["fun x 3", /expected a parameter, `->` or `.`/],
  ["fun (x : ) -> 3", /expected a type/],
  ["type N = Nat\nf 3", /Put `;;` before/],
  ["1 < 2 < 3", /^syntax 1:7 .*do not chain/],
  ["fun add x y = x", /A definition reads `let f x = t`/],
  ["match n with 0 -> 1", /expected `\|` and another case/],
  ["match n with 0 -> 1 | 1 -> 2", /^syntax 1:23 a pattern is/],
  ["match n with 0 -> 1 | zero -> 2", /no case for `succ m`/],
  ["match n with succ (succ m) -> 1 | 0 -> 1", /do not nest/],
  ["1 (* a (* b *)", /^syntax 1:3 this comment is never closed/],
  ["3x", /neither a numeral nor a name/],
  ["1 \u0007", /U\+0007 is not a symbol/],
  ["f [1; 2", /^syntax 1:8 expected `\]`/],
  ["1, 2", /A pair needs parentheses/],
  ["match x with [] -> 1 | 0 -> 2", /no case for `x :: r`/],
  ['print "a"', /^unsupported 1:7 strings/],
  ['import "a.pcf"', /^unsupported 1:1 `import`/],
  ["type t = A | B", /^unsupported .* data types/],
  ["f ()", /^unsupported .* unit/],
  ["f (-1)", /^unsupported .* negative/],
  ["1.5", /^unsupported .* fractions/],
  ["a & b", /^unsupported .*Write `&&`/],
  ["", /^file .* the file is empty/],
  ["# nothing", /^file .* empty but for comments/],
];

t.test("errors name the place and the cause", async (t) => {
  for (const [source, pattern] of ERRORS) t.match(describe(refusal(() => parse(source))), pattern, source);
});

t.test("long chains are read without the host's stack", async (t) => {
  const chains = {
    parentheses: `${"succ (".repeat(5000)}0${")".repeat(5000)}`,
    lets: `${"let x = 1 in ".repeat(3000)}${"x + ".repeat(3000)}x${" end".repeat(3000)}`,
    operands: `${"1 + fun x -> ".repeat(3000)}x`,
    arrows: `fun f : ${"Nat -> ".repeat(5000)}f`,
  };
  for (const [name, source] of Object.entries(chains)) t.equal(reread(reread(source)), reread(source), name);
});

t.test("the compiled grammar is fresh", async (t) => {
  const script = fileURLToPath(new URL("../../scripts/build-grammar.js", import.meta.url));
  t.match(spawnSync(process.execPath, [script, "--check"], { encoding: "utf8" }), { status: 0, stderr: /^$/ });
});
