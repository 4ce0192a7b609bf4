import fc from "fast-check";
import t from "tap";
import { printTerm } from "../../src/core/print.js";
import { inputsOfSize } from "../../src/relations/sizes/inputs.js";
import { read, recordedPrograms } from "../ocaml/support.js";
import { CORE_INPUTS, randomCore } from "../support/random-core.js";
import { requireRun, systemsOf } from "./support.js";

const SCALE = Number(process.env["SCALE"] ?? 1);

t.test("each run of a generated program is a run of its relations, at the same cost", async (t) => {
  let [followed, all] = [0, 0];
  const property = fc.property(randomCore, fc.constantFrom("weight", "steps", "ticks"), (program, metric) => {
    try {
      for (const sized of systemsOf(program, metric)) {
        all += CORE_INPUTS.length;
        followed += CORE_INPUTS.filter((inputs) => requireRun(program, metric, sized, inputs)).length;
      }
    } catch (cause) {
      throw new Error(printTerm(program.term), { cause });
    }
  });
  fc.assert(property, { seed: 13 * SCALE, numRuns: 100 * SCALE, endOnFailure: true });
  t.ok(followed > 0.9 * all, `${followed} of ${all} runs were followed`);
});

t.test("so is each short recorded run", async (t) => {
  for (const { name, source, runs } of recordedPrograms()) {
    const entry = read(source).entry("main", runs.at(-1)!.inputs);
    const inputs = runs.slice(0, 3).map((run) => entry.readInputs(run.inputs));
    const followed = systemsOf(entry.program, "weight").flatMap((sized) =>
      inputs.filter((values) => requireRun(entry.program, "weight", sized, values)),
    );
    t.ok(followed.length > 0, name);
  }
});

/** What the generator does not make: trees, closures that grow, exceptions with data, and operations on strings. */
const UNUSUAL = `
type tree = Leaf | Node of tree * int * tree
type json = Null | Text of string | Items of json list
type 'a stream = Nil | Next of 'a * (unit -> 'a stream)
type knot = Knot of (knot -> int -> int)
exception Found of int list
let rec fold t k = match t with Leaf -> k 0 | Node (l, x, r) -> fold l (fun a -> fold r (fun b -> k (max a b + 1)))
let height t = fold t (fun h -> h)
let rec spin n = if n > 0 then spin (n - 1)
let rec spin_each = function Leaf -> () | Node (l, x, r) -> spin (abs x); spin_each l; spin_each r
let rec text = function Null -> "" | Text s -> s ^ "." | Items all -> List.fold_left (fun s j -> s ^ text j) "" all
let rec search = function [] -> raise Not_found | x :: rest -> if x < 2 then raise (Found rest) else 1 + search rest
let after xs = try search xs with Found rest -> List.length rest
let rec of_list = function [] -> Nil | x :: rest -> Next (x, fun () -> of_list rest)
let rec merge a b = match a with Nil -> b | Next (x, rest) -> Next (x, fun () -> merge b (rest ()))
let rec drain = function Nil -> [] | Next (x, rest) -> x :: drain (rest ())
let mingle (xs : int list) ys = drain (merge (of_list xs) (of_list ys))
let tie n = let step (Knot f as self) n = if n <= 0 then 0 else 1 + f self (n - 1) in step (Knot step) n
let rec power f n = if n <= 0 then (fun x -> x) else let g = power f (n - 1) in fun x -> g (f (g x))
let doubling n = power (fun xs -> 0 :: xs) n []
let signs a b = spin (a / b); spin (0 - a mod b); spin (a asr 1 + 3); spin (a land 3); spin (b lsl 1)
let rec gcd a b = if b = 0 then a else gcd b (a mod b)
let rec lopsided n = if n / 2 = 0 then 0 else lopsided (n / 2 - 1)
let rec sort = function [] -> [] | p :: xs -> sort (List.filter ((>) p) xs) @ p :: sort (List.filter ((<=) p) xs)
let cut s n = spin (String.length (String.sub s 1 n))
let partial xs = List.map (fun f -> f 1) (List.map (fun a b -> spin (a + b)) xs)
let same (a : int list option) b = if a = b then List.length (match a with Some xs -> xs | None -> []) else 0
`;

t.test("and each run of some unusual programs", async (t) => {
  for (const { name, entry } of read(UNUSUAL).definitions) {
    const { program } = entry();
    const inputs = [1, 3].flatMap((size) => [...inputsOfSize(program, size)].filter((_, at) => at % 3 === 0));
    if (inputs.length === 0) continue;
    const followed = systemsOf(program, "steps").flatMap((sized) =>
      inputs.filter((values) => requireRun(program, "steps", sized, values)),
    );
    t.ok(followed.length > 0, name);
  }
});
