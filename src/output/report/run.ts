/** A run of an abstract machine, as plain data and as text. */
import { showException, showResult } from "../../analysis/show.js";
import type { Run } from "../../core/machine/run.js";
import { type Program, usesData } from "../../core/term.js";
import type { RunReport } from "./schema.js";
import { harmless, type Style, table } from "./style.js";

const STOPPED = {
  fuel: "none yet: the fuel ran out, and --fuel STEPS gives more",
  number: "none: a number grew past the limit on size",
  memory: "none: the machine's state grew past the limit on memory",
} as const;

export function runReportOf(program: Program, run: Run): RunReport {
  const { weight, steps, ticks, truncated } = run;
  const place = truncated && `line ${truncated.start.line}, column ${truncated.start.column}`;
  return {
    result: run.kind === "finished" ? showResult(program, run.result) : null,
    ...(usesData(program) && { exception: run.kind === "raised" ? showException(run.exception) : null }),
    ...{ weight, steps, ticks },
    stopped: run.kind === "stopped" ? run.reason : null,
    ...(place && { notes: [`the subtraction at ${place} stopped at 0, as there are no negative numbers`] }),
  };
}

export function renderRun(
  { result, exception, weight, steps, ticks, stopped, notes = [] }: RunReport,
  style: Style,
): string {
  const ending = exception ? ["exception", exception] : ["result", stopped === null ? `${result}` : STOPPED[stopped]];
  const counts = Object.entries({ weight, steps, ticks }).map(([name, count]) => [name, `${count}`]);
  const rows = [ending, ...counts, ...notes.map((note) => ["note", note])];
  const lines = table(rows, (cell, _row, column) => (column === 0 ? style.dim(cell) : harmless(cell)));
  return `${lines.join("\n")}\n`;
}
