import type { Arguments } from "./arguments.js";
import { EXIT } from "./outcome.js";
import { progress, withSource, withWorkshop } from "./source.js";
import { print } from "./terminal.js";

export function derive(args: Arguments): Promise<number> {
  const file = args.file();
  const { at: [at, another] = [], timeout } = args.request();
  if (another !== undefined) throw args.mistake("derive takes one --at");
  const options = { ...args.program(), at, timeout, check: args.flag("check") };
  return withSource(args, file, async (source) => {
    print(await withWorkshop(args, (workshop) => workshop.do("derive", { ...options, source }, progress)));
    return EXIT.proved;
  });
}
