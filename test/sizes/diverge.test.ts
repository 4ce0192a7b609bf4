import fc from "fast-check";
import t from "tap";
import { run } from "../../src/core/machine/run.js";
import { divergenceOn, findDivergence } from "../../src/relations/sizes/diverge.js";
import { read, recordedPrograms } from "../ocaml/support.js";
import { CORE_INPUTS, randomCore } from "../support/random-core.js";
import { NO_DEADLINE } from "./support.js";

const FILE = read(`
let rec factorial n = if n = 0 then 1 else n * factorial (n - 1)
let rec product n total = if n = 0 then total else product (n - 1) (total * n)
let rec range a b found = if a = b then found else range (a + 1) b (a :: found)
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
let rec double n = if n = 0 then 0 else double (2 * n)
let rec grow = function [] -> 0 | (x :: _) as all -> grow (x :: all)
let rec gcd a b = if a = b then a else if a > b then gcd (a - b) b else gcd a (b - a)
let rec rare n = if n = 1000003 then rare n else 0
let rec blanks = function [] -> 0 | ' ' :: _ as all -> blanks all | _ :: rest -> blanks rest
let rec again word = if word = "again" then again word else 0
let rec retry n = try if n > 0 then raise Exit else 0 with Exit -> retry n
let rec slow n = if n > 100000 then 0 else slow (n + 1)
let rec far n = if n = 100000 || n > 200000 then 0 else far (n + 1)
let rec race a b = if a >= b + 50000 then 0 else race (a + 2) (b + 1)
let rec twice n = if n <= 0 then 0 else let one = fun () -> 1 in one () + one () + twice (n - 1)
let rec shrink s = if s = "" then 0 else shrink (String.sub s 1 (String.length s - 1))
`);

t.test("a diverging input is found where a call repeats or moves along a ray", async (t) => {
  for (const name of [
    "factorial",
    "product",
    "range",
    "even",
    "double",
    "grow",
    "gcd",
    "rare",
    "blanks",
    "again",
    "retry",
  ]) {
    const { program } = FILE.entry(name);
    const found = findDivergence(program, NO_DEADLINE);
    t.equal(found && run(program, found.inputs, { strategy: "cbv", fuel: 50_000 }).kind, "stopped", name);
  }
  for (const { name, source, witness } of recordedPrograms().filter(({ order }) => order === "diverges")) {
    const entry = read(source).entry("main", witness);
    t.ok(findDivergence(entry.program, NO_DEADLINE), name);
    t.match(divergenceOn(entry.program, entry.readInputs(witness!))?.reason, /leads to the same call again/);
  }
});

t.test("a long run proves nothing", async (t) => {
  for (const name of ["slow", "far", "race"])
    t.equal(findDivergence(FILE.entry(name).program, NO_DEADLINE), null, name);
  t.equal(divergenceOn(FILE.entry("twice").program, [100_000n]), null, "a call that has returned may come again");
  t.equal(divergenceOn(FILE.entry("shrink").program, ["a".repeat(5000)]), null);
  t.equal(divergenceOn(FILE.entry("factorial").program, [100_000n]), null);
});

t.test("only accepted inputs are tried", async (t) => {
  const accepts = ([n]: readonly unknown[]): boolean => (n as bigint) >= 0n;
  t.equal(findDivergence(FILE.entry("factorial").program, NO_DEADLINE, { accepts }), null);
});

t.test("no generated program, all of which terminate, is said to diverge", async (t) => {
  const property = fc.property(randomCore, (program) => CORE_INPUTS.every((inputs) => !divergenceOn(program, inputs)));
  t.doesNotThrow(() => fc.assert(property, { seed: 13, numRuns: 60 }));
});
