import { ToolError } from "../base/errors.js";
import {
  checkDeadline,
  type Deadline,
  type Maude,
  type MaudeLibrary,
  OutOfTime,
  type Reduction,
  RunawayReduction,
} from "../base/tools.js";
import { Child, ChildEnded } from "./child.js";
import { readPackageFile } from "./paths.js";
import { Queue } from "./queue.js";

const FLAGS = ["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-no-tecla", "-batch"];
/** For `ulimit`, in KiB: a stack for deep programs that a runaway reduction still fills in a moment. */
export const STACK_LIMIT = "-s 65536";
const LIMITS = [STACK_LIMIT, "-v 1048576"];
const SETTINGS = "set show command off .\nset show stats off .\nset show timing off .\n";

/** Every request ends in this command, whose answer no reduction can print. It needs the prelude. */
const END_COMMAND = "parse in TRUTH-VALUE : true .\n";
const END_ANSWER = "Bool: true";

/** A Maude that has said nothing at all for this many milliseconds hangs; before that, time was merely short. */
const START_UP_ALLOWANCE = 400;

const SETUP_ADVICE = "run `pcf-maude setup`, or name a working Maude with --maude PATH or PCF_MAUDE";

export const maudeLibrary: MaudeLibrary = (name) => readPackageFile(`maude/${name}.maude`);

/** The binary that the user names, else the one on the PATH. */
export function maudeBinary(named?: string): string {
  return named ?? (process.env["PCF_MAUDE"] || "maude");
}

/** One Maude process, started at once and replaced after a failure. */
export class MaudeProcess implements Maude {
  readonly library = maudeLibrary;
  private readonly queue = new Queue();
  private readonly included = new Set<string>();
  /** What a new process must read to catch up: the library files first, then the generated modules. */
  private readonly loaded: string[] = [];
  private readonly startedAt = performance.now();
  private child: Child | null;
  private greeted = false;
  private hasWorked = false;

  constructor(readonly binary: string) {
    this.child = this.start();
  }

  /** Fails unless Maude starts and has its prelude. */
  check(deadline: Deadline): Promise<void> {
    return this.queue.run(async () => void (await this.ask("", deadline)));
  }

  include(name: string, deadline: Deadline): Promise<void> {
    return this.queue.run(async () => {
      if (this.included.has(name)) return;
      await this.ask(this.library(name), deadline);
      this.included.add(name);
    });
  }

  load(modules: string, deadline: Deadline): Promise<void> {
    return this.queue.run(async () => {
      await this.ask(modules, deadline);
      this.loaded.push(modules);
    });
  }

  async reduce(module: string, terms: readonly string[], deadline: Deadline): Promise<Reduction[]> {
    if (terms.length === 0) return [];
    const commands = terms.map((term) => `red in ${module} : ${term} .`).join("\n");
    const reductions = parseReductions(await this.queue.run(() => this.ask(commands, deadline)));
    if (reductions.length === terms.length) return reductions;
    throw new ToolError("maude", `Maude answered ${reductions.length} of ${terms.length} reductions`, SETUP_ADVICE);
  }

  /** Says that the generated modules loaded so far will not be used again. */
  forgetModules(): void {
    this.loaded.length = 0;
  }

  async close(): Promise<void> {
    const child = this.child;
    this.child = null;
    await child?.stop();
  }

  private start(): Child {
    const child = new Child([this.binary, ...FLAGS], LIMITS);
    child.send(SETTINGS + END_COMMAND);
    this.greeted = false;
    return child;
  }

  private async ask(request: string, deadline: Deadline): Promise<string[]> {
    checkDeadline(deadline);
    const earlier = this.child === null ? [...[...this.included].map(this.library), ...this.loaded] : [];
    const child = (this.child ??= this.start());
    try {
      child.send([...earlier, request, END_COMMAND].join("\n"));
      if (!this.greeted) await this.answer(child, deadline);
      this.greeted = this.hasWorked = true;
      return await this.answer(child, deadline);
    } catch (error) {
      await this.close();
      throw this.diagnose(error);
    }
  }

  private async answer(child: Child, deadline: Deadline): Promise<string[]> {
    const isLast = (line: string): boolean => line === END_ANSWER || /^(Warning|Error|Fatal error):/.test(line);
    const lines = await child.readUntil(isLast, deadline);
    const last = lines.pop() ?? "";
    if (last === END_ANSWER) return lines;
    if (last.startsWith("Fatal error")) throw new ChildEnded(1, [last]);
    if (!this.greeted && /prelude|no module TRUTH-VALUE/.test(last)) {
      const advice = `set MAUDE_LIB to the folder that holds prelude.maude, or ${SETUP_ADVICE}`;
      throw new ToolError("maude", `Maude (${this.binary}) cannot find its prelude`, advice);
    }
    const warning = last.replace(/^\w+: (<standard input>, )?/, "").slice(0, 300);
    throw new ToolError("maude", `Maude gave a warning, so its answers cannot be trusted: ${warning}`);
  }

  private diagnose(error: unknown): unknown {
    const fault = (what: string): ToolError => new ToolError("maude", `Maude (${this.binary}) ${what}`, SETUP_ADVICE);
    if (error instanceof OutOfTime && !this.hasWorked && performance.now() - this.startedAt > START_UP_ALLOWANCE) {
      return fault("did not answer within the time limit");
    }
    if (!(error instanceof ChildEnded)) return error;
    if (error.lines.some((line) => /stack overflow|bad_alloc|allocate memory|out of memory/i.test(line))) {
      return this.greeted ? new RunawayReduction() : fault("overflowed its stack as it started");
    }
    if (error.status === 127) return fault("was not found");
    if (error.status === 126) return fault("cannot be run");
    if (error.status === null || error.status > 128) return fault("was killed before it answered");
    return fault(`ended with status ${error.status} before it answered`);
  }
}

/** A result runs on to the next, since a `format` attribute may break it into lines. */
function parseReductions(lines: readonly string[]): Reduction[] {
  const reductions: { sort: string; term: string }[] = [];
  for (const line of lines) {
    const [head, sort] = /^result (\S+): ?/.exec(line) ?? [];
    const last = reductions.at(-1);
    if (head !== undefined && sort !== undefined) reductions.push({ sort, term: line.slice(head.length) });
    else if (last !== undefined && !line.startsWith("====")) last.term += ` ${line.trim()}`;
  }
  return reductions;
}
