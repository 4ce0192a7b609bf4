import t from "tap";
import { costModel, type Metric, type Strategy } from "../../src/core/cost.js";
import type { NamedFunction, Program, Term, Variable } from "../../src/core/term.js";
import { operate } from "../../src/core/machine/numbers.js";
import { run } from "../../src/core/machine/run.js";
import { printStep, type TraceStep } from "../../src/core/machine/trace.js";
import { corpusProgram, finishedRun, programOf } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { refusal } from "../support/refusal.js";

function traceOf(program: Program, strategy: Strategy): TraceStep[] {
  const steps: TraceStep[] = [];
  run(program, [], { strategy, trace: (step) => steps.push(step) });
  return steps;
}

t.test("the paper's run of the CEK machine ends in 6", async (t) => {
  const program = corpusProgram("paper/machine-trace");
  const steps = traceOf(program, "cbv");
  const figure = [
    /^λf\. ifz f 0 then 0 else f \(f 0\) ⋆ arg\(/,
    /^\(λx\. λy\. add x y\) 3 ⋆ fun\(λf/,
    /^λx\. λy\. add x y ⋆ arg\(3\) · fun\(λf/,
    /^λy\. add x y ⋆ fun\(λf/,
    /^ifz f 0 then 0 else f \(f 0\) ⋆ ε/,
    /^f 0 ⋆ ifz\(0, f \(f 0\)\) · ε/,
    /^λy\. add x y ⋆ arg\(0\) · ifz/,
    /^3 ⋆ ifz/,
    /^f \(f 0\) ⋆ ε/,
    /^f 0 ⋆ fun\(λy\. add x y\) · ε/,
    /^3 ⋆ fun\(λy\. add x y\) · ε/,
    /^6 ⋆ ε/,
  ];
  for (const { term, stack } of steps) if (figure[0]?.test(`${term} ⋆ ${stack}`)) figure.shift();
  t.same(figure, [], "it passes through the processes of the paper's figure");
  const { steps: count, weight } = finishedRun(program, [])!;
  t.equal(steps.length, count + 1);
  t.match(steps.at(-1), { step: count, weight, term: "6" });
});

t.test("the term of the paper's section 4.1 adds two at weight 4", async (t) => {
  t.match(finishedRun(programOf("(λx.λy.x(x y))(λz.s z)"), [5]), { result: 7n, weight: 4 });
});

t.test("a trace of the Krivine machine shows rule, closure and stack", async (t) => {
  t.same(traceOf(programOf("(λx. x + x) (succ 0)"), "cbn").slice(1, 9).map(printStep), [
    "    1  apply     λx. x + x  ⋆  arg(succ 0) · ε",
    "    2  beta      x + x  {x = succ 0}  ⋆  ε",
    "    3  operand   x  {x = succ 0}  ⋆  (□ + x) · ε",
    "    4  look up   succ 0  ⋆  (□ + x) · ε",
    "    5  operand   0  ⋆  succ · (□ + x) · ε",
    "    6  succ      1  ⋆  (□ + x) · ε",
    "    7  operand   x  {x = succ 0}  ⋆  (1 + □) · ε",
    "    8  look up   succ 0  ⋆  (1 + □) · ε",
  ]);
});

t.test("operators are total on the naturals, at any size", async (t) => {
  const results = { "2 - 5": 0n, "pred 0": 0n, "7 / 0": 0n, "7 % 0": 7n, "7 / 2": 3n, "7 % 2": 1n, "2 * 3 + 1": 7n };
  for (const [source, result] of Object.entries(results)) t.equal(finishedRun(programOf(source), [])?.result, result);
  const truths = ["=", "<>", "<", "<=", ">", ">="].map((operator) =>
    [0, 1, 2].map((n) => finishedRun(programOf(`λn. n ${operator} 1`), [n])?.result).join(""),
  );
  t.same(truths, ["010", "101", "100", "110", "001", "011"]);
  t.match(finishedRun(programOf("λn. succ (n * n)"), [10n ** 500n]), { result: 10n ** 1000n + 1n });
  t.equal(finishedRun(programOf("1 + 2"), [])?.steps, 3);
});

t.test("ticks count evaluations, so the strategies differ", async (t) => {
  const ticks = (source: string) => (["cbv", "cbn"] as const).map((s) => finishedRun(programOf(source), [], s)?.ticks);
  t.same(ticks("(λx. x + x) (tick 1)"), [1, 2]);
  t.same(ticks("(λx. 0) (tick 1)"), [1, 0]);
  t.same(ticks("tick (tick succ) (tick 1)"), [3, 3]);
});

t.test("each named function has its entries and its share", async (t) => {
  const { shares } = finishedRun(corpusProgram("polynomial/mult"), [3, 4])!;
  t.same(
    [...shares].map(([owner, { entries, weight }]) => [owner?.name, entries, weight]),
    [
      [undefined, 0, 0],
      ["add", 3 * 4 + 3, 45],
      ["mult", 4, 12],
      ["main", 1, 2],
    ],
  );
});

t.test("a run stops for fuel, for a number or for memory, and never overflows", async (t) => {
  const add = corpusProgram("paper/add");
  t.equal(finishedRun(add, [200_000, 1], "cbv", 1e8)?.result, 200_001n);
  t.equal(run(add, [0n, 0n], { strategy: "cbv", fuel: 12 }).kind, "finished");
  t.match(run(add, [0n, 0n], { strategy: "cbv", fuel: 11 }), { kind: "stopped", reason: "fuel", steps: 11 });
  t.match(run(programOf("let rec f n = f (n * n)"), [2n], { strategy: "cbv" }), { reason: "number" });
  t.match(run(programOf("let rec f n = f (n * 2)"), [2n], { strategy: "cbv" }), { reason: "number" });
  t.match(run(programOf("fix x. x + 1"), [], { strategy: "cbn" }), { reason: "memory" });
  const poll = () => {
    throw new Error("enough");
  };
  t.throws(() => run(corpusProgram("trap/loop"), [0n], { strategy: "cbv", poll }), /enough/);
});

t.test("inputs that do not fit the entry are refused", async (t) => {
  const message = (source: string, inputs: number[]) => refusal(() => finishedRun(programOf(source), inputs)).message;
  t.match(message("let f x y = x", [1]), "`f` takes 2 inputs (x, y), not 1");
  t.match(message("let f g = g 0", [1]), "takes a function");
  t.match(message("let f b = not b", [2]), "`b` is a Bool");
});

/** A recursive interpreter that charges by the cost model, and shares no structure with the machines. */
function interpret(program: Program, input: bigint, strategy: Strategy, metric: Metric) {
  type Value = bigint | ((argument: () => Value) => Value);
  type Scope = ReadonlyMap<Variable, () => Value>;
  const model = costModel(strategy, metric);
  const costs = new Map<NamedFunction | null, number>([null, ...program.functions].map((owner) => [owner, 0]));
  const charge = (owner: NamedFunction | null, cost: number) => costs.set(owner, costs.get(owner)! + cost);
  const call = (callee: Value, argument: () => Value) => (callee as Exclude<Value, bigint>)(argument);
  const evaluate = (term: Term, scope: Scope): Value => {
    const number = (part: Term) => evaluate(part, scope) as bigint;
    const under = (variable: Variable, value: () => Value, body: Term) =>
      evaluate(body, new Map(scope).set(variable, value));
    charge(term.owner, model.evaluate(term));
    switch (term.kind) {
      case "variable":
        return scope.get(term.variable)!();
      case "numeral":
        return term.value;
      case "lambda":
        return (argument) => {
          charge(term.owner, model.call(term));
          return under(term.parameter, argument, term.body);
        };
      case "fix": {
        const unfold = () => {
          charge(term.owner, model.unfold(term));
          return under(term.self, () => evaluate(term, scope), term.body);
        };
        return strategy === "cbn" ? unfold() : (argument) => call(unfold(), argument);
      }
      case "application": {
        const callee = evaluate(term.callee, scope);
        const value = strategy === "cbv" ? evaluate(term.argument, scope) : null;
        return call(callee, () => value ?? evaluate(term.argument, scope));
      }
      case "ifz": {
        const test = number(term.test);
        if (test === 0n || term.predecessor === null) return evaluate(test === 0n ? term.zero : term.nonzero, scope);
        return under(term.predecessor, () => test - 1n, term.nonzero);
      }
      case "succ":
      case "pred":
        return operate(term.kind === "succ" ? "+" : "-", number(term.operand), 1n);
      case "tick":
        return evaluate(term.operand, scope);
      case "binary":
        return operate(term.operator, number(term.left), number(term.right));
      case "define": {
        const { value } = term;
        const free = strategy === "cbv" && value.kind === "variable";
        return under(term.variable, free ? scope.get(value.variable)! : () => evaluate(value, scope), term.body);
      }
    }
  };
  charge(null, model.input);
  return { result: call(evaluate(program.term, new Map()), () => input), costs: [...costs.values()] };
}

t.test("on random programs the machines agree with the cost model, owner by owner", async (t) => {
  const disagreements: string[] = [];
  let compared = 0;
  for (const source of samplePrograms(300, 3, { inputs: 1 })) {
    const program = programOf(source);
    for (const strategy of ["cbv", "cbn"] as const) {
      const machine = finishedRun(program, [3], strategy, 2000);
      if (machine === null) continue;
      compared++;
      for (const metric of ["weight", "steps", "ticks"] as const) {
        const { result, costs } = interpret(program, 3n, strategy, metric);
        const shares = [...machine.shares.values()].map((share) => share[metric]);
        if (result !== machine.result || `${costs}` !== `${shares}`)
          disagreements.push(`${strategy} ${metric} ${source}`);
      }
    }
  }
  t.same(disagreements, []);
  t.ok(compared > 500, "most random programs terminate");
});
