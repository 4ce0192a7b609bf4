import type { RunReport } from "../output/report/schema.js";
import { table } from "../output/report/style.js";
import type { Listener } from "../system/jobs.js";
import type { Arguments } from "./arguments.js";
import { EXIT } from "./outcome.js";
import { withSource, withRunner } from "./source.js";
import { outputStyle, print, printError, printJson } from "./terminal.js";

const STOPPED = {
  fuel: "none yet: the fuel ran out, and --fuel STEPS gives more",
  number: "none: a number grew past the limit on size",
  memory: "none: the machine's state grew past the limit on memory",
} as const;

export function run(args: Arguments): Promise<number> {
  const file = args.file(Infinity);
  const inputs = args.operands.slice(1);
  const options = { ...args.program(), inputs, fuel: args.text("fuel"), trace: args.flag("trace") };
  const json = args.flag("json");
  // Beside JSON the trace goes to standard error, so that standard output stays one value.
  const trace: Listener = ({ text }) => (json ? printError : print)(`${text}\n`);
  return withSource(args, file, async (source) => {
    const report = await withRunner(args, (runner) => runner.do("run", { ...options, source }, trace));
    if (json) printJson(report, true);
    else print(`${options.trace ? "\n" : ""}${render(report).join("\n")}\n`);
    // A run that was stopped refutes nothing.
    return report.stopped === null ? EXIT.proved : report.stopped === "fuel" ? EXIT.open : EXIT.mistake;
  });
}

function render({ result, weight, steps, ticks, stopped }: RunReport): string[] {
  const rows = Object.entries({ result: stopped === null ? result : STOPPED[stopped], weight, steps, ticks });
  const { dim } = outputStyle();
  return table(
    rows.map(([name, value]) => [name, `${value}`]),
    (cell, _row, column) => (column === 0 ? dim(cell) : cell),
  );
}
