import t from "tap";
import { Session } from "../../src/index.js";

const session = new Session();
t.teardown(() => session.close());

const SOURCE = `
type tree = Leaf | Node of tree * int * tree
let rec split = function [] -> ([], []) | x :: rest -> Raml.tick 1.0; let a, b = split rest in (x :: b, a)
let rec drop n xs = match xs with _ :: rest when n > 0 -> Raml.tick 1.0; drop (n - 1) rest | _ -> xs
let rec lowest t = match t with Leaf -> 0 | Node (l, _, _) -> Raml.tick 1.0; lowest l
let twice (xs : int list) = drop 1 (drop 1 xs)
let main xs t rows = (split (twice xs), lowest t)
let partial (rows : int list list) = List.map (drop 2) rows
`;

async function verdict(hint: string, entry = "main"): Promise<string> {
  const options = { language: "ocaml", metric: "ticks", entry, hints: [hint], timeout: 120 } as const;
  return (await session.analyze(SOURCE, options)).hints[0]!.status;
}

t.test("a hint speaks of the measures of a source function, at every call", async (t) => {
  t.equal(await verdict("drop: cost + len(result) = len(xs)"), "proved");
  t.equal(await verdict("drop: cost <= 1"), "failed", "although each call here drops one");
  t.equal(await verdict("split: len(result.1) + len(result.2) = len(xs)"), "proved");
  t.equal(await verdict("lowest: cost <= height(t)"), "proved");
  t.equal(await verdict("drop: ranking len(xs)"), "proved");
  t.equal(await verdict("twice: len(result) <= len(xs)"), "proved", "without recursion");
  t.equal(await verdict("drop: cost <= len(xs)", "partial"), "open", "a partial application is no whole call");
  await t.rejects(verdict("drop: cost <= len(ys)"), { message: /unknown name `len\(ys\)`/ });
});
