import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import t from "tap";
import { printTerm } from "../../src/core/print.js";
import { allSubterms } from "../../src/core/term.js";
import { decodeSource } from "../../src/frontend/decode.js";
import { needs } from "../support/external.js";
import { refusal } from "../support/refusal.js";
import { read, runSource, series } from "./support.js";

const sizeOf = (source: string): number => allSubterms(read(source).entry().program.term).length;

await t.test("what else a real file holds does not stop its functions from being read", async (t) => {
  const text = [
    '#use "topfind";;',
    '(** Doubles. (* nested, with "*)" *) *)',
    "let[@tail_mod_cons] rec double = function [] -> [] | x :: r -> (2 * x) :: (double [@tailcall]) r [@@inline];;",
    "double [1; 2];;",
    'let () = Printf.printf "%d\\n" (List.length (double [| |])); for i = 1 to 2 do () done',
    'let%test "double" = double [] = []',
    "class point = object end",
    '[@@@warning "-8"]',
    'let main xs = print_endline "start"; Printf.printf "%5.1f %s" 1. "a"; double xs',
  ].join("\r\n");
  const source = decodeSource(new TextEncoder().encode(`\ufeff${text}`));
  const file = read(source);
  t.same(file.errors, []);
  t.same(
    file.definitions.map(({ name, skipped }) => [name, skipped]),
    [
      ["double", null],
      ["main", null],
    ],
  );
  t.equal(runSource(source, "[1; -2]").result, "[2; -4]");
  t.same(
    file.comments.map(({ span }) => [span.start.line, span.end.column]),
    [[2, 40]],
  );
});

await t.test("definitions are listed in order, with their places", async (t) => {
  const file = read(
    "let k = 1\nlet rec f x = g x\nand g x = f x\nmodule M = struct let ( ++ ) = ( @ ) end\nlet f = ref",
  );
  const described = file.definitions.map(({ name, span, nameSpan, isFunction }) => {
    return `${name} ${span.start.line}:${span.start.column}-${span.end.column} ${nameSpan.start.column} ${isFunction}`;
  });
  t.same(described, [
    "k 1:1-10 5 false",
    "f 2:1-18 9 true",
    "g 3:1-14 5 true",
    "M.++ 4:19-37 23 true",
    "f 5:1-12 5 false",
  ]);
  t.equal(file.entry().program.entry, "M.++", "without `main`, the entry is the last function");
  t.equal(refusal(() => file.entry("f")).kind, "unsupported", "a name means its last definition");
  t.equal(refusal(() => read("let total x = x").entry("totl")).advice, "Did you mean `total`? The file defines total.");
});

await t.test("types are in OCaml's notation, and inputs have the source's names", async (t) => {
  for (const [source, type, names] of [
    ["let f g (a, b) = g b a", "('a -> 'b -> 'c) -> 'b * 'a -> 'c", "g p"],
    ["let rec f xs = function [] -> xs | _ :: r -> f xs r", "'a -> 'b list -> 'a", "xs xs2"],
    ["let f ~by ?(start = 0) x x = by + start + x", "by:int -> ?start:int -> 'a -> int -> int", "by start n x"],
    ["type ('a, 'b) t = T of 'a * 'b\nlet f (T (a, b) as whole) = [a, b]", "('a, 'b) t -> ('a * 'b) list", "whole"],
    ["let rec go total items = if items = [] then total else 0\nlet f = go 0", "'a list -> int", "items"],
  ] as const) {
    const entry = read(source).entry();
    t.same([entry.type, entry.program.parameters.map(({ name }) => name).join(" ")], [type, names], source);
  }
});

await t.test("only calls, unfoldings and the `let` of a name have weight", async (t) => {
  for (const [body, weight] of [
    ["n + 1 = 2 && not (n / n > 0)", 0],
    ["match Some (n, [n]) with Some (_, [x]) when x > 0 -> x | _ -> 0", 0],
    ["let (a, b) = (n, n) in fst (a, b) |> succ", 0],
    ["try failwith (string_of_int n) with Failure _ -> print_int n", 0],
    ["let x = n in x", 1],
    ["let id x = x in (id n, id true)", 3],
    ["helper n", 1],
    ["let rec down k = if k = 0 then 0 else down (k - 1) in down n", 5],
    ["List.fold_left ( + ) 0 [n]", 8],
  ] as const)
    t.equal(runSource(`let helper x = x\nlet main n = ${body}`, "1").weight - 1, weight, body);
});

await t.test("ticks add up constants, under any name for `Raml.tick`", async (t) => {
  const main = "let cost = 0.1\nlet tick = Raml.tick\nlet main () = tick cost; Raml.tick @@ 0.2; Raml.(tick (-1.))";
  t.equal(runSource(main, "()").ticks, -0.7);
  t.equal(
    runSource(`module Raml = struct let tick _ = () end\n${main}`, "()").ticks,
    -0.7,
    "with a stub of the module",
  );
});

await t.test("a program has only what its entry needs, once for each type", async (t) => {
  const source = `let unused = 1 / 0
let id x = x
let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && even (n - 1) and other n = odd n
let main n = (id n, id (even n), id (odd n), List.rev [n])`;
  const { functions, term } = read(source).entry().program;
  t.same(functions.map(({ name, span }) => `${name} ${span.start.line}`).sort(), [
    "List.rev 4",
    "List.rev_append 4",
    "even 3",
    "id 2",
    "main 4",
    "odd 3",
  ]);
  const copies = allSubterms(term).flatMap((part) => (part.kind === "lambda" && part.enters ? part.owner!.name : []));
  t.same(copies.sort(), ["List.rev", "List.rev_append", "even", "id", "id", "main", "odd"]);
});

await t.test("a match becomes plain tests", async (t) => {
  const source =
    "let rec main a b = match a, b with [], r | r, [] -> r | x :: _, _ :: t -> if t <> [] then [x] else main t t";
  t.equal(
    printTerm(read(source).entry().program.term).replace(/[()]/g, ""),
    "fix main. λa. λb. match a with [] -> b | x :: _ -> match b with [] -> a | _ :: t -> match t with [] -> main t t | _ -> x :: []",
  );
});

await t.test("programs grow in proportion to their source", async (t) => {
  const families: Record<string, (size: number) => string> = {
    "or-patterns": (size) => `let f = function ${series(size, () => "(0 | 1)", ", ")} -> 1 | _ -> 0`,
    "nested matches": (size) =>
      `let f a b = ${series(size, (k) => `match a, b with Some 1, Some 1 -> ${k} | _ ->`, " ")} 0`,
    "a wide type": (size) =>
      `type t = ${series(size, (k) => `C${k}`, " | ")}\nlet f = function ${series(size, (k) => `C${k}, C${k} -> 1`, " | ")} | _ -> 0`,
    "mutual recursion": (size) =>
      `let rec ${series(size, (k) => `f${k} x = f${(k + 1) % size} (f${(k + 2) % size} x)`, " and ")}`,
  };
  for (const [name, family] of Object.entries(families)) t.ok(sizeOf(family(120)) < 4 * sizeOf(family(40)), name);
});

await t.test("inputs are literals, which also choose the instance of a polymorphic entry", async (t) => {
  const source =
    "type t = { x : int; s : string option }\nlet sample = [{ x = 1; s = None }]\nlet main items = List.rev items";
  t.equal(runSource(source, "[[1.5]; []; -2. :: []]").result, "[[-2.]; []; [1.5]]");
  t.equal(
    runSource(source, '{ s = Some "a"; x = max_int } :: sample').result,
    '[{x = 1; s = None}; {x = 4611686018427387903; s = Some "a"}]',
  );
  const { readInputs } = read("let main (xs : int list) = xs").entry();
  for (const [inputs, message] of [
    [
      ["[1; 'a']"],
      "the input `[1; 'a']` is not a literal of type `int list`: `'a'` has type `char`, but `int` is expected",
    ],
    [["[1; 2"], "the input `[1; 2` is not a literal of type `int list`: it is not one OCaml expression"],
    [["[1 + 1]"], "the input `[1 + 1]` is not a literal of type `int list`: an input cannot compute, or be a function"],
    [["[]", "[]"], "`main` takes 1 input, not 2"],
  ] as const)
    t.equal(refusal(() => readInputs(inputs)).message, message);
});

await t.test("a list of 100,000 elements overflows no stack", async (t) => {
  const list = `[${series(100_000, String, "; ")}]`;
  t.ok(runSource("let main xs = List.map Fun.id xs", list).result === list);
});

await t.test("every function of OCaml's own list.ml is read", needs("ocamlc"), async (t) => {
  const folder = execFileSync("ocamlc", ["-where"], { encoding: "utf8" }).trim();
  const { definitions } = read(readFileSync(`${folder}/list.ml`, "utf8"));
  t.ok(definitions.length > 60);
  t.same(
    definitions.filter((definition) => definition.entry().program.entry !== definition.name),
    [],
  );
});
