import t from "tap";
import { costModel } from "../../src/core/cost.js";
import { compile } from "../../src/frontend/typing/compile.js";
import { bareName } from "../../src/logic/formula.js";
import { printCondition } from "../../src/logic/print.js";
import { countPaths } from "../../src/relations/body.js";
import { printRecurrence } from "../../src/relations/print.js";
import { relationsBySize, type SizedSystem } from "../../src/relations/sizes/extract.js";
import { recurrencesOf } from "../../src/relations/sizes/lean.js";
import { recordedPrograms } from "../ocaml/support.js";
import { outputsOf } from "./admits.js";
import { NO_DEADLINE, ocaml, systemsOf } from "./support.js";

const SOURCES = new Map(recordedPrograms().map(({ name, source }) => [name, source]));

const namesOf = ({ sizes }: SizedSystem): string[] => sizes.map(({ name }) => bareName(name));
const corpus = (name: string): SizedSystem[] => systemsOf(ocaml(SOURCES.get(name)!));
const first = (source: string): SizedSystem => systemsOf(ocaml(source))[0]!;

/** The costs of all runs at the sizes. */
function costsAt({ system }: SizedSystem, ...args: number[]): number[] {
  const pool = Array.from({ length: 9 }, (_, at) => BigInt(at - 2));
  const runs = outputsOf(system, args.map(BigInt), { pool, cost: 1000n, work: 1e6 })!;
  return [...new Set(runs.map(([cost]) => Number(cost)))].sort((a, b) => a - b);
}

t.test("only the measures that matter are kept, coarsest first", async (t) => {
  t.same(corpus("sorting/quicksort").map(namesOf), [["len(numbers)"]]);
  t.same(namesOf(corpus("nested/flatten")[0]!), ["len(rows)", "total(rows)"]);
  t.same(namesOf(corpus("integers/matrix-power")[0]!), ["exponent"]);
  t.same(namesOf(corpus("integers/count-down-timers")[0]!), ["len(timers)", "sum(timers)"]);
  t.same(namesOf(corpus("amortised/multi-pop-stack")[0]!), ["len(commands)"], "the list ends the loop");
  t.same(corpus("trees/search-tree-insert").slice(0, 2).map(namesOf), [["height(map)"], ["size(map)"]]);
  t.same(namesOf(corpus("trees/mirror")[0]!), ["size(tree)"]);
  t.match(corpus("amortised/binary-counter")[1]!.system.recurrences.get("increment")!.parameters, {
    2: "count(One, bits)",
  });
});

t.test("a wanted size is a parameter, with what holds of it", async (t) => {
  const [sized] = systemsOf(ocaml(SOURCES.get("trees/mirror")!), "ticks", { wanted: ["height(tree)", "size(tree)"] });
  t.same(namesOf(sized!), ["size(tree)", "height(tree)"]);
  t.same(sized!.invariants.map(printCondition), ["height(tree) <= size(tree)"]);
});

t.test("a relation is exact just where the sizes determine the run", async (t) => {
  const isExact = (name: string): boolean => corpus(name)[0]!.system.entry.approximate !== true;
  t.ok(["lists/naive-reverse", "lists/strict-zip", "integers/range", "higher-order/stream-of-squares"].every(isExact));
  t.notOk(["sorting/insertion-sort", "trees/mirror"].some(isExact));
  t.same(costsAt(corpus("trees/mirror")[0]!, 4), [4]);
  t.same(costsAt(corpus("sorting/insertion-sort")[0]!, 3), [5, 6]);
  t.same(costsAt(corpus("higher-order/continuation-sum")[0]!, 3), [3], "a continuation that grows");
});

t.test("a helper has one relation for its callers", async (t) => {
  const source = `${SOURCES.get("lists/append")} let twice a b = append (append a b) a let other (a : string list) b = append b a`;
  const texts = ["twice", "other"].map((entry) => {
    const { system } = systemsOf(ocaml(source, entry))[0]!;
    return [...system.recurrences.values()].map((one) => printRecurrence(one, system));
  });
  t.equal(texts[0]!.length, 1);
  t.same(texts[0], texts[1]);
});

t.test("ticks may be fractional or negative", async (t) => {
  const source = (amount: string): string =>
    `let rec main = function [] -> Raml.tick 0.25 | _ :: rest -> Raml.tick (${amount}); main rest`;
  t.has(first(source("0.1")), { scale: 20n, overcharges: false });
  t.same(costsAt(first(source("0.1")), 3), [11]);
  t.has(first(source("-1.0")), { scale: 4n, overcharges: true });
});

t.test("a call of an input function costs at most a parameter", async (t) => {
  const sized = first("let rec main f = function [] -> [] | x :: rest -> f x :: main f rest");
  t.same(namesOf(sized)[0], "cost(f)");
  t.same(costsAt(sized, 2, 3), [0, 1, 2, 3, 4, 5, 6]);
  t.same(namesOf(first("let main f x = List.length (f x)")), ["cost(f)", "len(f.result)"]);
  const [iterate] = systemsOf(compile("let rec iter f n x = ifz n then x else iter f (n - 1) (f x)"));
  t.equal(costsAt(iterate!, 2, 3).at(-1), 6, "in PCF");
});

t.test("tests in a row do not multiply the paths", async (t) => {
  const steps = Array.from({ length: 40 }, (_, at) => `if n > ${at} * m then Raml.tick 1.0;`).join("\n");
  const sized = first(`let main n m = ${steps} ()`);
  t.ok(recurrencesOf(sized.system).reduce((paths, { body }) => paths + countPaths(body), 0) < 200);
  t.same(costsAt(sized, 7, 2), [4]);
});

t.test("a chain of functions that each call the last one twice stays small", async (t) => {
  const links = Array.from({ length: 40 }, (_, at) => `let f${at + 1} n = f${at} (n + 1) + f${at} (2 * n)`).join("\n");
  const sized = first(`let f0 n = Raml.tick 1.0; n\n${links}\nlet main () = f40 0; ()`);
  t.same(outputsOf(sized.system, [], { pool: [], cost: 2n ** 41n, work: 1e4 }), [[2n ** 40n, 0n]]);
});

t.test("there are no relations by name", async (t) => {
  const [only] = relationsBySize(compile("let main f = f 0 + 1"), costModel("cbn", "weight"), NO_DEADLINE);
  t.equal(only!.kind, "stuck");
});

t.test("a recursion that ignores signs is one on naturals", async (t) => {
  const parametersOf = (source: string): readonly string[] =>
    systemsOf(ocaml(source), "weight")[0]!.system.recurrences.get("f")!.parameters;
  t.same(parametersOf("let rec f a b = if b = 0 then a else f b (a mod b)"), ["a", "b"]);
  t.same(parametersOf("let rec f a b = if b <= 0 then a else f b (a mod b)"), ["a:Int", "b:Int"]);
  t.same(parametersOf("let rec f n = if n = 0 then 0 else f (n - 1)"), ["n:Int"]);
});

t.test("two filters that never pick the same element share the length of their list", async (t) => {
  const longest = (one: string, other: string): number | undefined =>
    costsAt(
      first(`let rec walk = function [] -> () | _ :: rest -> Raml.tick 1.0; walk rest
        let rec above p = function [] -> [] | x :: rest -> if x > p then x :: above p rest else above p rest
        let rec moving p = function [] -> [] | x :: rest -> if x <= p then x :: moving (p + 9) rest else moving p rest
        let main (p : int) xs = walk (${one} xs); walk (${other} xs)`),
      3,
    ).at(-1);
  t.equal(longest("List.filter (fun x -> x < p)", "List.filter (fun x -> x >= p)"), 3);
  t.equal(longest("List.filter (fun x -> x <= p)", "above p"), 3);
  t.equal(longest("List.filter (fun x -> x <= p)", "List.filter (fun x -> x >= p)"), 6, "both pick p");
  t.equal(longest("List.filter (fun x -> x <= p)", "above (p - 1)"), 6);
  t.equal(longest("moving p", "above p"), 6, "the test changes along the list");
  t.equal(longest("above p", "above p"), 6);
});
