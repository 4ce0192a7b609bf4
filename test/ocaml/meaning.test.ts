/** What random programs do not reach, held against the toplevel. */
import t from "tap";
import { needs } from "../support/external.js";
import { series } from "./support.js";
import { byMachine, byToplevel, lines, type Trial } from "./toplevel.js";

/** `at k` ticks by a power of 2 and raises if `k` is `n`, so the ticks say what was evaluated before it. */
const AT = `exception Here
let rec spend k = if k = 0 then Raml.tick 1. else (spend (k - 1); spend (k - 1))
let main n = let at k = spend k; if k = n then raise Here else k in `;
const ORDERS = [
  "match at 0, at 1 with (a, b) -> a + b",
  "match (at 0, at 1), at 2 with ((a, _), _) as all -> (a, all)",
  "match at 0, at 1 with (a, b) -> a + b | exception Exit -> 0",
  "let (a, b) = (at 0, at 1) in a + b",
  "let (Some a, b) = (Some (at 0), at 1) in a + b",
  "let (Some a, b) = (Some (at 0), at 1) and c = at 2 in a + b + c",
  "(ignore (at 0); ( + )) (at 1) (at 2)",
  "at 0 |> (ignore (at 1); succ)",
  "(ignore (at 0); succ) @@ at 1",
  "let both = ( && ) in both (at 0 < 0) (at 1 < 0)",
  "( && ) (at 0 < 0) (at 1 < 0)",
  "let f ~a ~b c = a + b + c in f (at 0) ~b:(at 1) ~a:(at 2)",
  "let f ~a ~b = a + b in let g = f ~b:(at 0) in ignore (at 1); g ~a:(at 2)",
  "let f ?(a = at 0) ?(b = at 1) () () = a + b in let g = f () in ignore (at 2); g ()",
  "let ( let* ) x f = f x and ( and* ) x y = (x, y) in let* a = at 0 and* b = at 1 in a + b + at 2",
  'Printf.sprintf "%d %d" (at 0) (at 1)',
  "try Fun.protect ~finally:(fun () -> ignore (at 0)) (fun () -> at 1) with Fun.Finally_raised Here -> 7",
  "(Float.min 0. (-0.), Float.max (-0.) 0., Float.min nan 1., Float.max 1. nan)",
];

const LONG_ARM = series(40, (k) => `(n * ${k})`, " + ");

const PROGRAMS: Readonly<Record<string, readonly [source: string, ...inputs: string[]]>> = {
  ...Object.fromEntries(ORDERS.map((body) => [`the order in ${body}`, [AT + body, "0", "1", "2", "3"]])),
  "the place of a failure": [
    `let first y (x :: _) = x + y
let main n = match n with
  | 0 -> let x :: _ = [] in x
  | 1 -> let (1, x) = (2, 3) in x
  | 2 -> first 1 []
  | 3 -> ignore "é€"; begin match n with 0 -> 0 end
  | 4 -> assert false`,
    ...["0", "1", "2", "3", "4", "5"],
  ],
  "labelled and optional arguments": [
    `let f ~a ?(b = 2) ?c d = (a, b, c, d)
let rec count ?(from = 0) = function [] -> from | _ :: rest -> other ~rest (from + 1)
and other ~rest n = count ~from:n rest
let main n = (f ~a:n 3, f 1 n, f ~c:n ~a:0 ?b:None 4, List.map (f ~a:1) [n], (f ~b:5) ~a:1 n, count [n; n])`,
    "7",
  ],
  "modules, signatures and open": [
    `module type STACK = sig val push : int -> int list -> int list end
let step = 1
module Stack : STACK = struct let step = 10 let push x rest = (x + step) :: rest end
module Shapes = struct
  type t = Dot | Box of { w : int; h : int }
  type size = { wide : int; high : int }
  exception Flat of int * string
  module Inner = struct let size = function Dot -> raise (Flat (0, "dot")) | Box b -> { wide = b.w; high = b.h } end
end
module More = struct include List let double items = append items items end
open Stack
let main n =
  let module S = Shapes in
  let shape = if n > 0 then S.Box { w = n; h = step } else S.Dot in
  (shape, Shapes.Inner.(size shape), More.(length (double (push step []))), let open More in rev [1; 2])`,
    ...["2", "0"],
  ],
  "names that are defined again": [
    `type old = A | B
type one = { key : int; value : int }
open struct exception E let thrower () = raise E end
let rank (x : old) = match x with A -> 0 | B -> 1
type fresh = B | A
type two = { key : string }
exception E
let main n =
  let ( + ) a b = a - b and not x = x in
  if n = 0 then (try thrower () with E -> raise Exit | _ -> raise E)
  else (compare A B, compare (A : old) B, rank A, { key = n; value = 1 + 2 }, { key = "k" }, not true)`,
    ...["0", "1"],
  ],
  "values of a module that is open": [
    `module M = struct type t = Box of { w : int } | Pair of r and r = { a : int; b : t option } end
open M
let main n = Pair { a = n; b = Some (Box { w = -n }) }`,
    "1",
  ],
  polymorphism: [
    `let map f = function Ok x -> Ok (f x) | Error _ as e -> e
let (first, second) = (1, "two")
let rec even : 'a. 'a list -> bool = function [] -> true | _ :: rest -> odd rest
and odd = function [] -> false | _ :: rest -> even rest
let size (type a) (items : a list) = List.length items
let main n =
  let pair x = (x, x) and empty = [] in
  (pair (pair n), map string_of_int (Error n), 1 :: empty, "a" :: empty, even [n], odd ["a"; second], size [first])`,
    "3",
  ],
  "functions in data": [
    `type 'a stream = Next of 'a * (unit -> 'a stream)
let rec from n = Next (n, fun () -> Raml.tick 1.5; from (n + 1))
let main n = let Next (_, rest) = from n in (rest (), [succ] = [], Some pred <> None)`,
    "1",
  ],
  literals: [
    String.raw`let main n = (n, 0b101, 0o17, -0x1F, 1_000, min_int, 1e3, -. 2., 1. /. 3., 1e100, '\x41', '\o101', '\t',
  "\065\u{e9}\
   \\", {id|a|}"|id}, "(*", String.length "é")`,
    "-1",
  ],
  "a primitive that the file declares": [
    `external plus : int -> int -> int = "%addint"
external same : 'a -> 'a = "%identity"
let main n = List.fold_left plus (same n) [1; 2]`,
    "4",
  ],
  "a large arm that several patterns share": [
    `let main n = match n mod 4, n mod 3, Some n with
  | (0, _, Some n | _, 1, Some n | 3, 2, Some n) when ${LONG_ARM} mod 7 > 1 -> Raml.tick 1.; ${LONG_ARM}
  | 1, 0, _ | 2, 2, _ -> Raml.tick 2.; 0
  | _ -> Raml.tick 4.; 1 + ${LONG_ARM}`,
    ...Array.from({ length: 13 }, (_, k) => String(k)),
  ],
  "patterns whose decision tree would be exponential": [
    `let main n = let bit k = if (n lsr k) land 1 = 1 then Some k else None in
  match ${series(16, (k) => `bit ${k}`, ", ")} with
  | ${series(14, () => "(None | Some (0 | 1 | 2 | 3 | 5 | 6 | 7 | 8 | 10 | 12 | 13))", ", ")}, (Some x as y), _ when x < n -> (x, y)
  | ${series(8, (row) => `${series(16, (k) => (k === row ? "Some x" : k === 15 - row ? "None" : "_"), ", ")} -> (x, None)`, "\n  | ")}`,
    ...Array.from({ length: 64 }, (_, k) => String((k * 40503) % 65536)),
  ],
};

await t.test("results, exceptions and ticks are the toplevel's", needs("ocaml"), async (t) => {
  const trials = Object.values(PROGRAMS).map(([source, ...inputs]): Trial => ({
    source,
    runs: inputs.map((input) => [input]),
  }));
  const expected = byToplevel(trials);
  Object.keys(PROGRAMS).forEach((name, at) => t.equal(lines(byMachine(trials[at]!)), lines(expected[at]!), name));
});
