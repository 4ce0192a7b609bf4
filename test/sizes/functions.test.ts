/** What is assumed of the functions and characters among the inputs, and no more. */
import t from "tap";
import { Session } from "../../src/index.js";
import { verdictWords } from "../../src/output/report/text.js";

const session = new Session();
t.teardown(() => session.close());

const SOURCE = `
type never = Left of never | Right of never
let rec walk = function [] -> () | _ :: rest -> Raml.tick 1.0; walk rest
let rec spin n = if n > 0 then (Raml.tick 1.0; spin (n - 1))
let rec retry f = try f () with Not_found -> retry f
let fallback f l = try f () with Not_found -> walk l
let foreign f l = try f () with Not_found -> () | _ -> walk l
let payload f = try f () with Failure text -> spin (String.length text)
let rec sink = function Left rest | Right rest -> sink rest
let absurd f l : unit = walk l; sink (f ())
let first f l = f (); walk l
let twice f = f 1 2
let each f l = List.iter (fun x -> walk (f x)) l
let rec chase f n = if n < f n then chase f (n + 1)
let app g = g ()
let callback f l = app (fun () -> ()); f (fun () -> app (fun () -> walk l))
let stored f l = app (fun () -> ()); f (List.map (fun row () -> app (fun () -> walk row)) l)
let kept f = app (fun () -> ()); f (fun () -> ())
let above c = if Char.code c > 255 then spin (Char.code c)
let coded (c, l) = spin (Char.code c); walk l
let one x = if x = 99999 then raise Exit else 1
let rec copy l = match l with [] -> [] | x :: rest -> if x < 0 then raise Exit else x :: copy rest
let caught n l = try (one n, copy l) with Exit -> (0, [])
`;

function analyze(entry: string, options: { bound?: string; hints?: string[]; assume?: string[] } = {}) {
  return session.analyze(SOURCE, { language: "ocaml", metric: "ticks", entry, timeout: 120, ...options });
}

async function verdict(entry: string, hint: string): Promise<string> {
  return (await analyze(entry, { hints: [hint] })).hints[0]!.status;
}

t.test("a given function may raise any exception", async (t) => {
  t.hasStrict(await analyze("retry"), { status: "open", parametric: null });
  for (const entry of ["fallback", "foreign", "absurd"])
    t.match((await analyze(entry)).parametric?.cost.upper, /len\(l\)/, entry);
  t.equal((await analyze("payload")).parametric, null);
  t.not(await verdict("first", "first: cost >= len(l)"), "proved");
});

t.test("the report says what the cost of a given function is", async (t) => {
  t.match((await analyze("twice")).parametric, {
    assumes: [/terminates/, "cost(f) is the most that one call of f costs on all its arguments, rounded up"],
    cost: { upper: /^cost\(f\)$/ },
  });
  t.match((await analyze("callback")).parametric?.assumes[1], "with its calls of the functions that it is given");
  t.match((await analyze("each")).parametric?.assumes[2], /^len\(f\.result\) is an upper bound/);
  t.match(verdictWords(await analyze("chase")), "with results within limits", "`chase succ` diverges");
});

t.test("a hint is open if a given function may call its subject", async (t) => {
  t.equal(await verdict("callback", "app: cost = 0"), "open");
  t.equal(await verdict("stored", "app: cost = 0"), "open");
  t.equal(await verdict("kept", "app: cost <= 0"), "proved");
});

t.test("a character is at most 255", async (t) => {
  t.equal((await analyze("above", { bound: "O(1)" })).status, "proved");
  t.equal((await analyze("above", { bound: "0" })).status, "proved");
  t.equal((await analyze("coded", { bound: "O(1)" })).status, "refuted", "by the list");
  await t.rejects(analyze("above", { assume: ["c > 255"] }), { message: /no input meets/ });
});

t.test("a hint on a result is about the calls that return", async (t) => {
  t.equal(await verdict("caught", "one: result = 1"), "proved");
  t.equal(await verdict("caught", "one: result = 0"), "failed");
  t.equal(await verdict("caught", "copy: len(result) = len(l)"), "proved");
});
