/** OCaml, and PCF with data, through the library. */
import { readFileSync } from "node:fs";
import t from "tap";
import { keyOf, readSource } from "../../src/system/jobs.js";
import { type AnalyzeOptions, formatReport, Session } from "../../src/index.js";

const session = new Session();
t.teardown(() => session.close());
const example = (name: string) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8");
const [SORT, TREES] = [example("sort.ml"), example("trees.ml")];
const OCAML = { language: "ocaml", timeout: 60 } as const;
const analyze = (source: string, options: AnalyzeOptions = {}) => session.analyze(source, { ...OCAML, ...options });

t.test("a bound is in measures, which are explained, and stands beside a costly input", async (t) => {
  const report = await analyze(SORT, { at: [["[3; 1; 2]"]], profile: true });
  t.hasStrict(report, {
    status: "proved",
    type: "'a list -> 'a list",
    cost: { exact: null, order: "O(n*log2(n))" },
    proof: { assumed: [] },
    points: [{ inputs: ["[3; 1; 2]"], result: "[1; 2; 3]", reduced: true }],
  });
  t.same(Object.keys(report.sizes), ["len(xs)"]);
  const { inputs, cost, upper } = report.worst!;
  t.equal(`${(await session.run(SORT, { ...OCAML, inputs })).weight}`, cost, "the worst input pastes back");
  t.ok(Number(cost) <= Number(upper));
  t.same(
    report.profile?.shares.filter(({ cost }) => cost.upper === null),
    [],
    "each function's share is bounded",
  );
  t.hasStrict(
    await analyze(SORT, { bound: report.cost.upper! }),
    { bound: { status: "proved" } },
    "and so does the bound",
  );
});

t.test("a counterexample is a literal that the machine replays", async (t) => {
  const { bound } = await analyze(SORT, { bound: "12*len(xs) + 20" });
  t.hasStrict(bound, { status: "refuted", replayed: true });
  t.equal(`${(await session.run(SORT, { ...OCAML, inputs: bound!.witness! })).weight}`, bound!.cost);
  t.hasStrict(await analyze(SORT, { bound: "O(n)" }), { bound: { status: "open" } }, "an upper bound refutes no class");
  t.hasStrict(await analyze(SORT, { entry: "split", bound: "O(1)" }), { bound: { status: "refuted", witness: null } });
  await t.rejects(analyze(SORT, { bound: "height(xs)" }), { message: /unknown measure.*len\(xs\)/ });
});

t.test("a function that loops on negative numbers gets its cost for the others", async (t) => {
  const partial = await analyze(TREES, { entry: "complete" });
  t.hasStrict(partial, { status: "refuted", domain: { when: "depth >= 0", cost: { order: "O(2^n)" } } });
  t.match(partial.termination.witness, [/^-\d+$/]);
  t.hasStrict(await analyze(TREES, { entry: "complete", assume: ["depth >= 0"] }), { status: "proved" });
  await t.rejects(analyze(TREES, { entry: "insert", assume: ["height(t) > size(t)"] }), { message: /no input/ });
});

t.test("an entry that takes a function is bounded in terms of it", async (t) => {
  const fold = await analyze(TREES, { entry: "fold", bound: "O(n)" });
  t.hasStrict(fold, { status: "proved", cost: { upper: null }, parametric: { cost: { order: "O(n)" } } });
  t.match(fold.parametric, { assumes: ["every call of f terminates", /^cost\(f\) is /], cost: { upper: /cost\(f\)/ } });
  await t.rejects(analyze(TREES, { entry: "fold", bound: "100*size(t) + 100" }), { kind: "entry" });
});

t.test("exceptions end a run, and ticks may be fractions", async (t) => {
  const source = 'let rec last = function [] -> failwith "empty" | [x] -> x | _ :: r -> Raml.tick 0.5; last r';
  const report = await analyze(source, { metric: "ticks", atText: ["[1; 2; 3; 4]", "[]"] });
  t.hasStrict(report, {
    status: "proved",
    points: [
      { result: "4", cost: "1.5" },
      { result: null, exception: 'Failure "empty"', cost: "0" },
    ],
  });
  t.match(formatReport(report), 'exception Failure "empty"');
  t.hasStrict(await session.run(source, { ...OCAML, inputs: ['["a"; "b"]'] }), {
    result: '"b"',
    exception: null,
    ticks: 0.5,
  });
});

t.test("a file has a row for each function, also for one that is hidden, skipped or annotated", async (t) => {
  const source = `let f x = x
let counter () = ref 0
let g () = counter ()
(* @bound O(1) *)
let rec f = function [] -> 0 | _ :: r -> 1 + f r
let limit = 3`;
  t.hasStrict(await session.analyzeAll(source, OCAML), [
    { entry: "f", line: 1, status: "proved", cost: { order: "O(1)" } },
    { entry: "counter", status: "open", skipped: { kind: "unsupported", line: 2 } },
    { entry: "g", status: "open", skipped: { line: 3 } },
    { entry: "f", line: 5, status: "refuted", bound: { claim: "O(1)" }, cost: { order: "O(n)" } },
  ]);
});

t.test("PCF's lists are measured as OCaml's are, and only by value", async (t) => {
  const source = "let rec sum xs = match xs with [] -> 0 | x :: r -> x + sum r";
  t.hasStrict(await session.analyze(source, { at: [["[1, 2]"]] }), {
    cost: { exact: "2*len(xs) + 2" },
    points: [{ result: "3", cost: "6" }],
  });
  await t.rejects(session.analyze(source, { strategy: "cbn" }), { kind: "unsupported" });
});

t.test("the page plots against a measure, and keeps strings as text", async (t) => {
  const source = `let rec tags = function [] -> "</script><b>" | _ :: r -> tags r`;
  const page = await session.page(source, { ...OCAML, at: [["[1]"]] });
  t.match(page, /<text class="label"[^>]*>len\(\w+\)</);
  t.notMatch(page, "</script><b>");
});

t.test("a key changes with a function, what it uses and its hints, and with nothing else", async (t) => {
  const key = async (source: string) => {
    const checked = await readSource(source, "ocaml");
    return keyOf(checked, checked.definitions.at(-1)!);
  };
  const base = await key("let g x = x + 1\nlet f x = g x");
  t.equal(await key("(* moved *)\nlet other y = y\n\nlet g x = x + 1\nlet f x =\n  g x"), base);
  t.not(await key("let g x = x + 2\nlet f x = g x"), base);
  t.not(await key("let g x = x + 1\n(* @hint g: cost <= 1 *)\nlet f x = g x"), base);
  t.not(await key("let f x = Raml.tick 1.0; x"), await key("let f x = Raml.tick 2.0; x"));
});
