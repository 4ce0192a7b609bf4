import type { Strategy } from "../../src/core/cost.js";
import { evaluate } from "../../src/logic/evaluate.js";
import { compareGrowth } from "../../src/logic/growth.js";
import { parseFormula } from "../../src/logic/parse.js";
import { Rational } from "../../src/logic/rational.js";
import type { Report } from "../../src/output/report/schema.js";
import { table } from "../../src/output/report/style.js";
import { corpus, type Expected, type ExpectedRun } from "../../test/support/programs.js";
import { TRUE_ORDERS } from "../../test/support/true-orders.js";
import { analyzing, timed } from "./measure.js";

type Goal = Expected["goal"] | "bound" | "any";

const ANSWER_WIDTH = 60;

/** By name the corpus states no goals: ours are an exact cost in paper/ and plain/, and a bound for what terminates. */
function goalOf(name: string, { goal }: Expected, strategy: Strategy): Goal {
  if (strategy === "cbv") return goal;
  if (/^(paper|plain)\//.test(name)) return "exact";
  return goal === "diverges" || goal === "open" ? "any" : "bound";
}

function meets(name: string, goal: Goal, { cost, termination, inputs, status }: Report): boolean {
  const hasTrueOrder = (upper: string): boolean =>
    compareGrowth(parseFormula(upper, inputs), parseFormula(TRUE_ORDERS[name] ?? "", inputs)) === 0;
  return {
    exact: cost.exact !== null,
    upper: goal === "upper" && cost.upper !== null && hasTrueOrder(cost.upper),
    bound: cost.upper !== null,
    terminates: termination.status === "proved",
    diverges: termination.witness !== null,
    open: status === "open",
    any: true,
  }[goal];
}

function agrees({ inputs, result, cost }: Report, run: ExpectedRun): boolean {
  const point = new Map(inputs.map((name, position) => [name, BigInt(run.inputs[position] ?? 0)]));
  const order = (formula: string | null, truth: string | number): number =>
    formula === null ? 0 : evaluate(parseFormula(formula, inputs), point).compare(Rational.of(BigInt(truth)));
  return (
    order(result.exact, run.result) === 0 && order(cost.exact, run.weight) === 0 && order(cost.upper, run.weight) >= 0
  );
}

function answerOf({ cost, termination }: Report): string {
  if (cost.upper !== null) return `${cost.exact === null ? "<=" : "="} ${cost.upper}`;
  if (termination.witness !== null) return `diverges at ${termination.witness.join()}`;
  return termination.status === "proved" ? "terminates" : "open";
}

/** Needs a report with its explanation. */
export function methodOf({ explanation, obligations, termination }: Report): string {
  if (termination.status !== "proved") return termination.status === "refuted" ? "witness" : "none";
  if (obligations.some(({ by }) => by === "evaluation")) return "evaluation";
  return explanation?.lemmas.some(({ by }) => by === "z3") ? "z3" : "maude";
}

export async function corpusTable(strategy: Strategy): Promise<string[]> {
  const rows: string[][] = [];
  for (const { name, path, expected } of corpus) {
    const { milliseconds, lines } = await timed(analyzing(path, "--strategy", strategy, "--explain"));
    const report = JSON.parse(lines[0]?.text ?? "") as Report | { error: { message: string } };
    const goal = goalOf(name, expected, strategy);
    const time = `${milliseconds.toFixed(0)} ms`;
    if ("error" in report) {
      rows.push([name, goal, "ERROR", "", time, report.error.message]);
      continue;
    }
    const isRight = expected.runs[strategy].every((run) => agrees(report, run));
    const met = !isRight ? "WRONG" : goal === "any" ? "" : meets(name, goal, report) ? "yes" : "no";
    const answer = answerOf(report) + (report.timedOut ? " (time limit)" : "");
    rows.push([
      name,
      goal,
      met,
      methodOf(report),
      time,
      answer.length > ANSWER_WIDTH ? `${answer.slice(0, ANSWER_WIDTH)}…` : answer,
    ]);
  }
  const count = (word: string): number => rows.filter(([, , met]) => met === word).length;
  if (count("WRONG") + count("ERROR") > 0) process.exitCode = 1;
  return [
    ...table([[`corpus, ${strategy}`, "goal", "met", "method", "time", "weight"], ...rows]),
    `${count("yes")} of ${rows.length - count("")} goals met, ${count("WRONG")} answers disagree with a recorded run, ${count("ERROR")} errors`,
  ];
}
