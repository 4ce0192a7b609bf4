import type { Arguments } from "./arguments.js";
import { EXIT } from "./outcome.js";
import { progress, withSource, withRunner } from "./source.js";
import { print } from "./terminal.js";

const STATUS = { done: EXIT.proved, unfinished: EXIT.open, failed: EXIT.fault } as const;

export function derive(args: Arguments): Promise<number> {
  const file = args.file();
  const { atText: [atText, another] = [], timeout } = args.request();
  if (another !== undefined) throw args.mistake("derive takes one --at");
  const options = { ...args.program(), file, atText, timeout, check: args.flag("check") };
  return withSource(args, file, async (source) => {
    const input = { ...options, source };
    const { text, outcome } = await withRunner(args, (runner) => runner.do("derive", input, progress));
    print(text);
    return STATUS[outcome];
  });
}
