import { renderRun } from "../output/report/run.js";
import type { Listener } from "../system/jobs.js";
import type { Arguments } from "./arguments.js";
import { EXIT } from "./outcome.js";
import { withSource, withRunner } from "./source.js";
import { outputStyle, print, printError, printJson } from "./terminal.js";

export function run(args: Arguments): Promise<number> {
  const file = args.file(Infinity);
  const inputs = args.operands.slice(1);
  const options = { ...args.program(), file, inputs, fuel: args.text("fuel"), trace: args.flag("trace") };
  const json = args.flag("json");
  // Beside JSON the trace goes to standard error, so that standard output stays one value.
  const trace: Listener = ({ text }) => (json ? printError : print)(`${text}\n`);
  return withSource(args, file, async (source) => {
    const report = await withRunner(args, (runner) => runner.do("run", { ...options, source }, trace));
    if (json) printJson(report, true);
    else print(`${options.trace ? "\n" : ""}${renderRun(report, outputStyle())}`);
    // A run that was stopped refutes nothing.
    return report.stopped === null ? EXIT.proved : report.stopped === "fuel" ? EXIT.open : EXIT.mistake;
  });
}
