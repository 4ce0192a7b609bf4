import { basename, extname, join } from "node:path";
import { checkOutput, makeFolder, STANDARD_INPUT, writeOutput } from "../system/files.js";
import { type Analysed, inReportOrder, type JobOutput, renderAnalysis } from "../system/jobs.js";
import type { Arguments } from "./arguments.js";
import { EXIT, worstExit } from "./outcome.js";
import { progress, withSource, withRunner } from "./source.js";
import { outputStyle, print, printJson } from "./terminal.js";

export function analyze(args: Arguments): Promise<number> {
  args.file(Infinity);
  const files = args.operands;
  const [html, out] = [args.text("html"), args.text("out")];
  if (files.filter((file) => file === STANDARD_INPUT).length > 1)
    throw args.mistake("standard input can be read only once");
  if (html !== undefined && files.length > 1) throw args.mistake("--html writes the page of one file");
  if (html === "-") throw args.mistake("--html needs the name of a file, as standard output has the report");
  if (html !== undefined) checkOutput(html, files);
  const wanted = { all: args.flag("all"), explain: args.flag("explain"), profile: args.flag("profile") };
  const options = {
    ...args.request(),
    ...wanted,
    table: !args.flag("json"),
    modules: out !== undefined,
    page: html !== undefined,
  };
  const moduleNames = new Set<string>();
  let printed = false;

  const deliver = (analysed: JobOutput<"analyze">): number => {
    const { entry, page } = analysed;
    const reported = inReportOrder(analysed);
    if (out !== undefined) for (const one of reported) keepModules(one, one === entry, out, files, moduleNames);
    if (html !== undefined && page !== null) writeOutput(html, page, files);
    if (args.flag("json")) {
      for (const { report } of reported) printJson(report, !wanted.all && files.length === 1);
    } else {
      print((printed ? "\n" : "") + renderAnalysis(analysed, outputStyle()));
      printed = true;
    }
    return worstExit(
      reported.map(({ report }) => (report.skipped?.kind === "internal" ? EXIT.fault : EXIT[report.status])),
    );
  };

  return withRunner(args, async (runner) => {
    const statuses: number[] = [];
    for (const file of files) {
      const work = async (source: string): Promise<number> =>
        deliver(await runner.do("analyze", { ...options, file, source }, progress));
      statuses.push(await withSource(args, file, work));
    }
    return worstExit(statuses);
  });
}

/** Writes `FILE.maude` for an entry and `FILE.NAME.maude` for another row. A name that is `taken` gets a number. */
function keepModules(
  { report, modules }: Analysed,
  isEntry: boolean,
  folder: string,
  inputs: readonly string[],
  taken: Set<string>,
): void {
  if (modules === null) return;
  const file = report.file === STANDARD_INPUT ? "program" : basename(report.file, extname(report.file));
  const stem = isEntry ? file : `${file}.${report.entry}`;
  let name = stem;
  for (let copy = 2; taken.has(name); copy++) name = `${stem}-${copy}`;
  taken.add(name);
  makeFolder(folder);
  writeOutput(join(folder, `${name}.maude`), modules, inputs);
}
