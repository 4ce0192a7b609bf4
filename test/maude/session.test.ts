import fc from "fast-check";
import t from "tap";
import { evaluate } from "../../src/logic/evaluate.js";
import { printFormula } from "../../src/logic/print.js";
import type { Inference } from "../../src/dlpcf/inference/derivation.js";
import { run } from "../../src/core/machine/run.js";
import { IndexSession } from "../../src/dlpcf/maude/session.js";
import { chain, DOUBLING, inferred, METRICS, sourceOf, STRATEGIES } from "../inference/support.js";
import { corpus, programOf } from "../support/programs.js";
import { randomProgram } from "../support/random-terms.js";
import { deadlineIn, withTools } from "../support/tools.js";

const { maude, deadline } = withTools(t);
const sessionOf = (...args: Parameters<typeof inferred>) => new IndexSession(inferred(...args), maude);
const settings = [fc.constantFrom(...STRATEGIES), fc.constantFrom(...METRICS)] as const;

function pointsOf(source: string) {
  const { inputs } = programOf(source);
  return [0, 1, 2, 3].map((k) => inputs!.map(({ boolean }, i) => BigInt((k * (i + 1)) % (boolean ? 2 : 5))));
}

async function valuesAt(session: IndexSession, ...request: Parameters<IndexSession["runsAt"]>) {
  const runs = await session.runsAt(...request);
  return runs.map((each) =>
    each?.ending.kind === "finished" ? { result: each.ending.result, cost: each.cost.floor() } : null,
  );
}

function factsOf({ forests }: Inference, terminates: boolean, ...total: string[]) {
  const totalFixes = new Set(
    forests.filter(({ recursion }) => total.includes(recursion.name)).map(({ recursion }) => recursion.id),
  );
  return { terminates, totalFixes, result: null, cost: null, upper: null };
}

t.test("Maude agrees with both machines on random programs", async (t) => {
  let compared = 0;
  const agrees = fc.asyncProperty(randomProgram(), ...settings, async (source, strategy, metric) => {
    const session = sessionOf(source, strategy, metric);
    for (const point of pointsOf(source)) {
      const outcome = run(programOf(source), point, { strategy, fuel: 3_000 });
      if (outcome.kind !== "finished") continue;
      const [values] = await valuesAt(session, [point], deadline);
      if (values?.result !== outcome.result || values.cost !== BigInt(outcome[metric])) return false;
      compared++;
    }
    return true;
  });
  await fc.assert(agrees, { seed: 2011, numRuns: Number(process.env["RUNS"] ?? 120) });
  t.ok(compared > 350);
});

t.test("rewriting gives true closed forms for random programs without recursion", async (t) => {
  let [tried, closed] = [0, 0];
  const agrees = fc.asyncProperty(
    randomProgram({ recursion: false }),
    ...settings,
    async (source, strategy, metric) => {
      const { result, cost } = await sessionOf(source, strategy, metric).rewrite(deadline);
      tried++;
      if (result === null || cost === null) return true;
      closed++;
      const program = programOf(source);
      return pointsOf(source).every((point) => {
        const outcome = run(program, point, { strategy });
        const values = new Map(program.inputs!.map(({ name }, i) => [name, point[i]!]));
        return (
          outcome.kind === "finished" &&
          `${evaluate(result, values)},${evaluate(cost, values)}` === `${outcome.result},${outcome[metric]}`
        );
      });
    },
  );
  await fc.assert(agrees, { seed: 41, numRuns: Number(process.env["RUNS"] ?? 120) });
  t.ok(closed > 0.95 * tried, `${closed} of ${tried}`);
});

t.test("rewriting proves all of a corpus program exactly when it has no recursion", async (t) => {
  for (const { name, source } of corpus) {
    for (const strategy of STRATEGIES) {
      const inference = inferred(source, strategy);
      const { proved, result, cost } = await new IndexSession(inference, maude).rewrite(deadline);
      const isPlain = inference.forests.length === 0;
      t.same(
        [proved.size === inference.obligations.length, result !== null, cost !== null],
        [isPlain, isPlain, isPlain],
        `${name} ${strategy}`,
      );
    }
  }
});

t.test("the paper's example gives n1 + 2 at weight 4", async (t) => {
  const { result, cost } = await sessionOf(sourceOf("paper/twice-succ")).rewrite(deadline);
  t.same(
    [evaluate(result!, new Map([["n1", 10n ** 30n]])).toString(), printFormula(cost!)],
    [`${10n ** 30n + 2n}`, "4"],
  );
});

t.test("what is too large is skipped, and closed because it has no recursion", async (t) => {
  const branches = chain(60, (f) => `${f} (ifz x % 2 then x / 2 else 3 * x + 1)`);
  const tower = "let twice f x = f (f x)\nlet main n = twice twice twice twice twice (fun x -> succ x) n";
  for (const source of [DOUBLING, branches, tower]) {
    const inference = inferred(source);
    const session = new IndexSession(inference, maude);
    t.equal((await session.rewrite(deadline)).result, null);
    const verdicts = session.verdicts(factsOf(inference, false));
    t.ok(verdicts.every(({ by }) => by === "rewriting" || by === "no-recursion"));
    t.equal(session.isWorthReducing([3n]), source === branches);
  }
});

t.test("a point where the program diverges has no value, whatever the metric", async (t) => {
  const stuck = sessionOf(sourceOf("trap/stuck-at-one"));
  t.same([stuck.isWorthReducing([2n]), stuck.isWorthReducing([1n])], [true, false]);
  t.same(await valuesAt(stuck, [[2n]], deadline), [{ result: 0n, cost: 4n }]);
  t.same(await valuesAt(stuck, [[1n]], deadlineIn(300)), [null]);
  t.same(await valuesAt(stuck, [[4n]], deadline), [{ result: 0n, cost: 6n }], "the session outlives a time-out");

  const dropped = sessionOf(sourceOf("trap/dropped-loop"), "cbv", "ticks");
  t.notOk(dropped.isWorthReducing([1n]));
  t.same(await valuesAt(dropped, [[1n]], deadline), [null], "an overflow of the stack");
  t.same(await valuesAt(sessionOf(sourceOf("trap/dropped-loop"), "cbn", "ticks"), [[1n]], deadline), [
    { result: 0n, cost: 0n },
  ]);
});

t.test("sessions whose modules have one name share a Maude", async (t) => {
  const sessions = [sessionOf("let main n = n + 1"), sessionOf("let main n = n + 2")];
  for (let round = 0; round < 2; round++) {
    const values = await Promise.all(sessions.map((session) => valuesAt(session, [[0n], [10n]], deadline)));
    t.same(
      values.flat().map((each) => each?.result),
      [1n, 11n, 2n, 12n],
    );
  }
});

t.test("a total recursion closes only what rests on total ones", async (t) => {
  const inference = inferred(`let rec down n = ifz n then 0 else down (pred n)
    let rec wild n = ifz n % 7 then n else wild (n * n + 1)
    let rec half n = ifz n then 0 else ifz pred n then 0 else succ (half (n - 2))
    let main n = down (wild n) + half n`);
  const session = new IndexSession(inference, maude);
  const verdicts = async (terminates: boolean) => {
    const all = session.verdicts(factsOf(inference, terminates, "down", "half"));
    const finite = all.filter(({ obligation }) => obligation.kind === "finite" || obligation.symbol.name === "weight");
    return Object.fromEntries(
      finite.map(({ obligation, by, waitingOn }) => [obligation.symbol.name, by ?? waitingOn.map(({ name }) => name)]),
    );
  };
  t.same(await verdicts(false), {
    downNodes: ["wild"],
    wildNodes: ["wild"],
    halfNodes: "total-recursions",
    weight: ["wild"],
  });
  t.same(await verdicts(true), {
    downNodes: "termination",
    wildNodes: "termination",
    halfNodes: "total-recursions",
    weight: "termination",
  });
});

t.test("one partial recursion among many total ones keeps its obligations open", async (t) => {
  const inference = inferred(chain(40, (f, own) => `ifz x then ${f} x else ${own} (pred x)`, "let rec"));
  const total = inference.forests.map(({ recursion }) => recursion.name).filter((name) => name !== "f40");
  const verdicts = new IndexSession(inference, maude).verdicts(factsOf(inference, false, ...total));
  t.same(
    new Set(verdicts.map(({ status, waitingOn }) => `${status} ${waitingOn.map(({ name }) => name)}`)),
    new Set(["open f40"]),
  );
});

t.test("no lemma closes a recursion of a higher-order entry", async (t) => {
  const inference = inferred("let rec iter n f x = ifz n then x else f (iter (pred n) f x)");
  const session = new IndexSession(inference, maude);
  t.same(await valuesAt(session, [[]], deadline), [null]);
  const verdicts = session.verdicts(factsOf(inference, true, "iter"));
  t.ok(verdicts.every(({ obligation, status }) => (status === "open") === obligation.recursions.length > 0));
});
