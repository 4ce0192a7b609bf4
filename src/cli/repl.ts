import { harmless, indent, type Style, table } from "../output/report/style.js";
import { verdictWords } from "../output/report/text.js";
import { STANDARD_INPUT } from "../system/files.js";
import { interact } from "../system/interactive.js";
import type { Workspace } from "../system/jobs.js";
import { maudeBinary } from "../system/maude.js";
import type { Arguments } from "./arguments.js";
import { EXIT } from "./outcome.js";
import { progress, withSource, withRunner } from "./source.js";
import { outputStyle, print } from "./terminal.js";

export function repl(args: Arguments): Promise<number> {
  const file = args.file();
  const options = { ...args.request(), file };
  return withSource(args, file, async (source) => {
    const workspace = await withRunner(args, (runner) => runner.do("workspace", { ...options, source }, progress));
    print(greeting(workspace, outputStyle()));
    await interact(
      maudeBinary(args.text("maude")),
      workspace.modules,
      file === STANDARD_INPUT ? "terminal" : "inherit",
    );
    return EXIT.proved;
  });
}

function greeting({ report, guide }: Workspace, style: Style): string {
  const listed = (rows: string[][]): string[] =>
    indent(
      table(
        rows.map((cells) => cells.map((cell) => harmless(cell))),
        (cell, _row, column) => (column === 0 ? style.command(cell) : cell),
      ),
    );
  return [
    `Maude holds the index program of ${style.bold(harmless(`${report.file}: ${report.entry}`))}, and what is proved of it.`,
    `Verdict: ${verdictWords(report)}.`,
    style.bold("Symbols"),
    ...listed(guide.symbols.map(({ usage, meaning }) => [usage, meaning])),
    style.bold("Try"),
    ...listed(guide.commands.map(({ command, purpose }) => [command, purpose])),
    "Ctrl-C interrupts a reduction, and `abort .` then drops it. `quit` or Ctrl-D leaves.",
    "",
  ].join("\n");
}
