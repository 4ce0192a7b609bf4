/** Relations with choice, fresh values and integers, held against a listing of all their runs. */
import fc from "fast-check";
import t from "tap";
import { evaluate, holds } from "../../src/logic/evaluate.js";
import { type Formula, sortOf } from "../../src/logic/formula.js";
import { parseConditions, parseFormula } from "../../src/logic/parse.js";
import { Interpreter } from "../../src/relations/interpret.js";
import { isNonNegative } from "../../src/logic/integral.js";
import { printRecurrence } from "../../src/relations/print.js";
import { simplifySystem } from "../../src/relations/simplification/simplify.js";
import {
  type Body,
  pathsOf,
  type Recurrence,
  recurrenceNamed,
  type RecurrenceSystem,
} from "../../src/relations/system.js";

const PARAMETERS = ["n", "m", "i:Int"];
const start = { offset: 0, line: 1, column: 1 };

function recurrence(name: string, body: Body): Recurrence {
  const origin = { name, span: { start, end: start }, fixes: [] };
  return { name, parameters: PARAMETERS, outputs: ["cost", "out:Int"], body, origin };
}

/** A body from a stream of random numbers. `n` stays at most 3, and falls where `h0` calls itself. */
function randomBody(next: (count: number) => number, callees: readonly string[], mayRecurse: boolean): Body {
  const any = <T>(items: readonly T[]): T => items[next(items.length)]!;
  let count = 0;
  const build = (naturals: string[], integers: string[], depth: number, recurses: boolean): Body => {
    const names = [...naturals, ...integers];
    const fill = (text: string) =>
      text.replace(/N/g, () => any(naturals)).replace(/I/g, () => any(names).replace(":Int", ""));
    const natural = () =>
      parseFormula(fill(any(["N", "N", "1", "N + N", "monus(I, I)", "max(I, 0)", "div(I, 2)"])), names);
    const integer = () => parseFormula(fill(any(["I", "I", "0", "I - I", "min(I, I)", "I*I", "ifz(I, I, 1)"])), names);
    const rest = (more: string[] = [], again = recurses) => {
      const sorted = (sort: string) => more.filter((name) => sortOf(name) === sort);
      return build([...naturals, ...sorted("Nat")], [...integers, ...sorted("Int")], depth - 1, again);
    };
    const call = (callee: string, first: string): Body => {
      const binds = [`c${++count}`, `r${count}:Int`];
      const args = [parseFormula(first, names), natural(), integer()];
      return { kind: "call", call: { callee, args, binds, speculative: false }, next: rest(binds, false) };
    };
    const kind = depth === 0 ? "return" : any(["branch", "choice", "fresh", "call", "call"]);
    if (kind === "branch") {
      const [test] = parseConditions(fill(any(["N = 0", "I < I", "I <> 0", "n <= 1"])), names);
      return { kind, test: test!, yes: rest(), no: rest() };
    }
    if (kind === "choice") return { kind, options: [rest(), rest()] };
    if (kind === "fresh") {
      const [l, r, j] = [`l${++count}`, `s${count}`, `j${count}`];
      const [fresh, text] = any<[string[], string]>([
        [[l], `${l} + 1 = n`],
        [[l], `2*${l} = n`],
        [[l], `${l} < n`],
        [[l, r], `${l} + ${r} + 1 = n`],
        [[l, r], `${r} + 1 = ${l} and ${l} + 1 = n`],
        [[`${j}:Int`], `${j} + n = 1`],
        [[], "n = 0"],
      ]);
      return { kind, names: fresh, constraints: parseConditions(text, [...names, ...fresh]), next: rest(fresh) };
    }
    if (kind === "call" && callees.length > 0) return call(any(callees), any(["n", "n", "2", "monus(n, 1)"]));
    if (kind === "call" && recurses) {
      return { kind: "branch", test: parseConditions("n = 0", names)[0]!, yes: rest(), no: call("h0", "monus(n, 1)") };
    }
    return { kind: "return", values: [natural(), integer()] };
  };
  return build(["n", "m"], ["i:Int"], 1 + next(3), mayRecurse);
}

const systems = fc.array(fc.nat(), { minLength: 400, maxLength: 400 }).map((numbers): RecurrenceSystem => {
  let at = 0;
  const next = (count: number) => numbers[at++ % numbers.length]! % count;
  const all = [recurrence("h0", randomBody(next, [], true)), recurrence("h1", randomBody(next, ["h0"], false))];
  const entry = recurrence("main", randomBody(next, ["h0", "h1"], false));
  return { entry, recurrences: new Map(all.map((one) => [one.name, one])) };
});

/** The outputs of all runs, by trying every small value for each fresh name. */
function runsOf(system: RecurrenceSystem, name: string, args: readonly bigint[]): bigint[][] {
  const follow = (body: Body, values: ReadonlyMap<string, bigint>): bigint[][] => {
    const valueOf = (formula: Formula) => evaluate(formula, values).numerator;
    switch (body.kind) {
      case "return":
        return [body.values.map(valueOf)];
      case "branch":
        return follow(holds(body.test, values) ? body.yes : body.no, values);
      case "choice":
        return body.options.flatMap((option) => follow(option, values));
      case "call":
        return runsOf(system, body.call.callee, body.call.args.map(valueOf)).flatMap((outputs) =>
          follow(
            body.next,
            new Map([...values, ...body.call.binds.map((bound, at) => [bound, outputs[at]!] as const)]),
          ),
        );
      case "fresh": {
        const [first, ...names] = body.names;
        if (first === undefined)
          return body.constraints.every((test) => holds(test, values)) ? follow(body.next, values) : [];
        const range = sortOf(first) === "Nat" ? [0n, 1n, 2n, 3n] : [-2n, -1n, 0n, 1n];
        return range.flatMap((value) => follow({ ...body, names }, new Map([...values, [first, value]])));
      }
    }
  };
  const { parameters, body } = recurrenceNamed(system, name);
  const runs = follow(body, new Map(parameters.map((parameter, at) => [parameter, args[at]!])));
  return [...new Map(runs.map((outputs) => [outputs.join(), outputs])).values()];
}

const POINTS = [[0n, 0n, 0n], [1n, 2n, -1n], [2n, 0n, -3n], [3n, 1n, 2n]]; // prettier-ignore
const listed = (system: RecurrenceSystem, point: bigint[]) => runsOf(system, "main", point).map(String).sort();
const SAMPLES = fc.sample(fc.noBias(systems), { seed: 3, numRuns: 300 });

t.test("simplification keeps the runs, and keeps costs natural by shape", async (t) => {
  const differing = SAMPLES.filter((system) => {
    const simpler = simplifySystem(system);
    const paths = [simpler.entry, ...simpler.recurrences.values()].flatMap(({ body }) => pathsOf(body));
    const agrees = POINTS.every((point) => listed(system, point).join(";") === listed(simpler, point).join(";"));
    return !agrees || !paths.every(({ values }) => isNonNegative(values[0]!));
  });
  t.strictSame(differing, []);
});

t.test("the interpreter gives the only run, or with a picker one of the runs", async (t) => {
  const counts = { only: 0, picked: 0, wrong: 0 };
  for (const system of SAMPLES) {
    for (const point of POINTS) {
      const runs = listed(system, point);
      const only = new Interpreter(system).call("main", point, 100);
      const picked = new Interpreter(system, undefined, undefined, (count) => counts.picked % count).call(
        "main",
        point,
        100,
      );
      if (only !== null) counts[runs.join(";") === only.join() ? "only" : "wrong"]++;
      if (picked !== null) counts[runs.includes(picked.join()) ? "picked" : "wrong"]++;
    }
  }
  t.equal(counts.wrong, 0);
  t.ok(counts.only > 100 && counts.picked > counts.only + 100, JSON.stringify(counts));
});

t.test("a real choice has no single answer, and prints as cases that overlap", async (t) => {
  const give = (text: string): Body => ({
    kind: "return",
    values: [text, "i"].map((one) => parseFormula(one, [...PARAMETERS, "l"])),
  });
  const below: Body = {
    kind: "fresh",
    names: ["l"],
    constraints: parseConditions("l + 1 = n", ["l", "n"]),
    next: give("l"),
  };
  const entry = recurrence("main", { kind: "choice", options: [below, give("m")] });
  const system = { entry, recurrences: new Map() };
  t.match(new Interpreter(system).run("main", [0n, 5n, -1n], 9), { kind: "returned", values: [5n, -1n] });
  t.equal(new Interpreter(system).run("main", [1n, 5n, -1n], 9).kind, "undetermined");
  t.strictSame(printRecurrence(entry, system).split("\n"), [
    "main.cost(n, m, i) = l  if l + 1 = n",
    "                   = m",
    "main.out(n, m, i) = i  if l + 1 = n",
    "                  = i",
    "  for any l for which the conditions hold",
    "  where any case that applies may be taken",
  ]);
});
