import t from "tap";
import { present } from "../../src/base/errors.js";
import { type Program, type SimpleType, subterms, type Term, type Variable } from "../../src/core/term.js";
import { printTerm, printType } from "../../src/core/print.js";
import { checkSource, compile } from "../../src/frontend/typing/compile.js";
import { checkStrategy } from "../../src/frontend/typing/strategy.js";
import { corpus } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { describe, refusal } from "../support/refusal.js";

t.test("types are principal", async (t) => {
  for (const [source, type] of [
    ["let twice f x = f (f x)", "(a -> a) -> a -> a"],
    ["let compose f g x = f (g x)", "(a -> b) -> (c -> a) -> c -> b"],
    ["let rec loop n = loop n", "a -> b"],
    ["let less x y = not (x >= y)", "Nat -> Nat -> Bool"],
    ["let id x = x in if id true then id id 1 else 2", "Nat"],
    ["let id x = x let same = id;; same same true", "Bool"],
    ["let id (x : int) : nat = x", "Nat -> Nat"],
    ["type F = Nat -> Nat let at (f : F) = f 0", "F -> Nat"],
    ["let rec even n = ifz n then true else odd (p n) and odd n = ifz n then false else even (p n)", "Nat -> Bool"],
    ["fun f -> fix f", "(a -> a) -> a"],
    ["tick", "a -> a"],
    ["let true = 3 let s = iszero;; s true", "Bool"],
    ["let x = true in let x = 1 and y = x in y", "Bool"],
  ] as const) {
    t.equal(checkSource(source).entry().type, type, source);
  }
});

t.test("errors speak in the user's names", async (t) => {
  for (const [source, pattern] of [
    ["let double x = x\nlet main = doubel 3", /^unbound 2:12 unbound name `doubel` \| Did you mean `double`/],
    ["fun n -> n mod 2", /unbound name `mod` \| The remainder is written `a % b`/],
    ["succc 1", /Did you mean `succ`/],
    ["(fun y -> y) y", /^unbound 1:14 unbound name `y` \| null/],
    ["fun _ -> _", /unbound name `_`/],
    ["let f x = f x", /write `let rec`/],
    ["let f x = g x\nlet g x = x", /defined later, on line 2/],
    ["let f x = x + 1\nf 3", /put `;;` before it/],
    ["let f x = x\ndouble x = x + x", /A definition reads/],
    ["fun (x : Nta) -> x", /unknown type `Nta` \| Did you mean `Nat`/],
    ["fun x -> x x", /^type 1:10 `x x` is untypable/],
    ["let inc n = n + 1;; inc true", /^type 1:25 `true` has type Bool, but `inc` expects Nat/],
    ["succ 1 2", /`succ 1` has type Nat: it is not a function/],
    ["if 1 then 2 else 3", /`if` expects Bool \| To test a number/],
    ["ifz 1 < 2 then 2 else 3", /`ifz` expects Nat \| To test a Bool/],
    ["ifz 1 then 2 else succ", /^type 1:19 .* the other branch has type Nat/],
    ["(1 : Bool)", /its annotation says Bool/],
    ["let rec f x = ifz f then 0 else 1", /`f` is used at type Nat/],
    ["fun f -> let g = f in g (g true + 1)", /has type Nat, but `g` expects Bool/],
    ["let id x = x let g = id id;; g g", /`g` is the result of a computation/],
    ["let rec f x = 1 and f y = 2", /`f` is defined twice/],
    ["fst 1", /`1` has type Nat, but `fst` expects a \* b/],
    ["[1; true]", /has type Bool list, but the element before it needs Nat list/],
    ["let (a, b) = (1, 2, 3) in a", /cannot take apart a Nat \* Nat \* Nat/],
    ["fun (x : Nat Nat) -> x", /`Nat Nat` is not a type/],
    ["let x = 1\nimport prelude", /^unsupported 2:1 `import`/],
  ] as const) {
    t.match(describe(refusal(() => compile(source))), pattern, source);
  }
});

t.test("a fixpoint that is no function is legal by name only", async (t) => {
  const program = compile("let main n = ifz n then 0 else fix x. succ x");
  t.match(describe(refusal(() => checkStrategy(program, "cbv"))), /^type 1:32 .*--strategy cbn/);
  t.doesNotThrow(() => checkStrategy(program, "cbn"));
  t.doesNotThrow(() => checkStrategy(compile("let unused = fix x. succ x let rec main n = main n"), "cbv"));
});

t.test("core terms and types print on one line", async (t) => {
  const { term } = compile("fun f n -> match f n with 0 -> tick (n - (1 - n)) | succ m -> (fix g. fun x -> g x) m");
  t.equal(printTerm(term), "λf. λn. match f n with 0 -> tick (n - (1 - n)) | succ m -> (fix g. λx. g x) m");
  t.equal(printTerm(term, { maxLength: 10 }), "λf. λn. m…");
  t.equal(printType(term.type), "(Nat -> Nat) -> Nat -> Nat");
});

/** The promises of src/core/term.ts that a program breaks. */
function faultsOf(program: Program): string[] {
  const faults: string[] = [];
  const [nodes, binders] = [new Set<number>(), new Set<number>()];
  const NAT: SimpleType = { kind: "nat" };
  const visit = (term: Term, scope: readonly Variable[]): void => {
    const need = (holds: boolean, what: string) => holds || faults.push(`${what} in ${printTerm(term)}`);
    const same = (...types: SimpleType[]) =>
      need(new Set(types.map((type) => printType(type))).size === 1, "a wrong type");
    const under = (variable: Variable | null, body: Term) => {
      if (variable !== null) need(!binders.has(variable.id) && !!binders.add(variable.id), "a binder's id twice");
      visit(body, variable === null ? scope : [...scope, variable]);
    };
    need(!nodes.has(term.id) && !!nodes.add(term.id), "a node's id twice");
    need(term.owner === null || program.functions.includes(term.owner), "an unlisted owner");
    let bound: Variable | null = null;
    if (term.kind === "variable")
      need(scope.includes(term.variable) && same(term.type, term.variable.type) === true, "scope");
    else if (term.kind === "lambda")
      same(term.type, { kind: "arrow", from: (bound = term.parameter).type, to: term.body.type });
    else if (term.kind === "fix") same(term.type, (bound = term.self).type, term.body.type);
    else if (term.kind === "application")
      same(term.callee.type, { kind: "arrow", from: term.argument.type, to: term.type });
    else if (term.kind === "tick") same(term.type, term.operand.type);
    else if (term.kind === "ifz") {
      bound = term.predecessor;
      same(term.test.type, NAT);
      same(term.type, term.zero.type, term.nonzero.type);
    } else if (term.kind === "define") {
      same((bound = term.variable).type, term.value.type);
      same(term.type, term.body.type);
      need(term.value.kind !== "variable" || !bound.abbreviation, "an abbreviation of a variable");
    } else same(NAT, term.type, ...subterms(term).map(({ type }) => type));
    const parts = subterms(term);
    for (const part of parts) under(part === present(parts.at(-1)) ? bound : null, part);
  };
  visit(program.term, []);
  return faults;
}

t.test("every program expands to a closed, simply typed tree", async (t) => {
  const sources = [
    "let id x = x let main n = let j = id in let k y = j j y in k k (j n)",
    "let rec f g n = ifz n then g else h g (pred n) and h g n = f g n let main n = f succ n (h n n)",
    "let main n = let rec a x = b x + c x and b x = c x + a x and c x = a x + b x in let unused f = f in b n",
    "let outer x = let inner y = x in inner inner let main n = outer succ (outer n)",
    ...corpus.map(({ source }) => source),
    ...samplePrograms(300, 2),
  ];
  t.same(
    sources.flatMap((source) => faultsOf(compile(source))),
    [],
  );
});
