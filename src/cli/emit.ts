import { FORMATS, oneOf } from "../analysis/options.js";
import { checkOutput, writeOutput } from "../system/files.js";
import type { Arguments } from "./arguments.js";
import { EXIT } from "./outcome.js";
import { progress, withSource, withRunner } from "./source.js";
import { print } from "./terminal.js";

export function emit(args: Arguments): Promise<number> {
  const file = args.file();
  const output = args.text("output") ?? "-";
  const options = { ...args.request(), file, format: oneOf(FORMATS, args.text("format") ?? "", "format") };
  if (output !== "-") checkOutput(output, [file]);
  return withSource(args, file, async (source) => {
    const text = await withRunner(args, (runner) => runner.do("emit", { ...options, source }, progress));
    if (output === "-") print(text);
    else writeOutput(output, text, [file]);
    return EXIT.proved;
  });
}
