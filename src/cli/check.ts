import { InputError } from "../base/errors.js";
import { claimLine } from "../output/report/claim.js";
import { counted, harmless } from "../output/report/style.js";
import type { Outcome } from "../system/check.js";
import { sourcesUnder } from "../system/files.js";
import type { Arguments } from "./arguments.js";
import { EXIT, printFailure, worstExit } from "./outcome.js";
import { progress, withRunner, withSource } from "./source.js";
import { errorStyle, outputStyle, print, printError, printJson } from "./terminal.js";

/** A file in which none of this occurs has no annotation, spelt well or badly, and is not parsed. */
const MAY_BE_ANNOTATED = /@ ?[a-z]|bound/i;

export function check(args: Arguments): Promise<number> {
  if (args.operands.length === 0) throw args.mistake("check needs a file or a folder");
  const options = args.request();
  const json = args.flag("json");
  const files = sourcesUnder(args.operands);
  const tally = { proved: 0, refuted: 0, open: 0 };

  const deliver = (outcome: Outcome): number => {
    if ("error" in outcome) return printFailure(outcome.error, json);
    if (json) printJson(outcome, false);
    else print(`${harmless(outcome.file)}:${outcome.line}: ${claimLine(outcome, outputStyle())}\n`);
    tally[outcome.status]++;
    return EXIT[outcome.status];
  };

  return withRunner(args, async (runner) => {
    const statuses: number[] = [];
    for (const file of files) {
      const work = async (source: string): Promise<number> => {
        if (!MAY_BE_ANNOTATED.test(source)) return EXIT.proved;
        const language = options.language ?? (file.endsWith(".mli") ? "ocaml" : undefined);
        const outcomes = await runner.do("check", { ...options, language, file, source }, progress);
        return worstExit(outcomes.map(deliver));
      };
      statuses.push(await withSource(args, file, work, { mayBeEmpty: true }));
    }
    const [status, total] = [worstExit(statuses), tally.proved + tally.refuted + tally.open];
    if (total === 0 && status === EXIT.proved) {
      const advice = "Write `(* @bound O(n) *)` before a definition. A folder's .ml, .raml and .pcf files are read.";
      throw new InputError("usage", `found no @bound annotation in ${counted(files.length, "file")}`, null, advice);
    }
    const counts = Object.entries(tally).flatMap(([word, count]) => (count > 0 ? [`${count} ${word}`] : []));
    if (!json && total > 1) printError(`${errorStyle().dim(`${counted(total, "bound")}: ${counts.join(", ")}`)}\n`);
    return status;
  });
}
