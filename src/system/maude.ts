import { join } from "node:path";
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
import { findProgram, maudeEnvironment, userFolder } from "./programs.js";
import { Queue } from "./queue.js";

const FLAGS = ["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color", "-no-tecla", "-batch"];
/** For `ulimit`, in KiB: a stack for deep programs that a runaway reduction still fills in a moment. */
export const STACK_LIMIT = "-s 65536";
const LIMITS = [STACK_LIMIT, "-v 1048576"];
const SETTINGS = "set show command off .\nset show stats off .\nset show timing off .\n";

/** Every request ends in this command, whose answer no reduction can print. It needs the prelude. */
const END_COMMAND = "parse in TRUTH-VALUE : true .\n";
const END_ANSWER = "Bool: true";

/** A Maude that has said nothing at all for this many milliseconds hangs, even if it is busy. */
const START_UP_ALLOWANCE = 5000;

const PRELUDE_WARNING = /^Warning: "[^"]*prelude\.maude", line/;
const OUT_OF_ROOM = /stack overflow|bad_alloc|allocate memory|out of memory/i;

const SETUP_ADVICE = "run `pcf-maude setup`, or name a working Maude with --maude PATH or PCF_MAUDE";

export const maudeLibrary: MaudeLibrary = (name) => readPackageFile(`maude/${name}.maude`);

/** The binary that the user names, else the one on the PATH, else the one from `setup`. */
export function maudeBinary(named?: string): string {
  const chosen = named ?? (process.env["PCF_MAUDE"] || null);
  if (chosen !== null) return chosen;
  return findProgram("maude") === null ? (findProgram(join(userFolder(), "maude")) ?? "maude") : "maude";
}

/** One Maude process, started at once and replaced after a failure. */
export class MaudeProcess implements Maude {
  readonly library = maudeLibrary;
  private readonly queue = new Queue();
  private readonly included = new Set<string>();
  /** What a new process must read to catch up: the library files first, then the generated modules. */
  private readonly loaded: string[] = [];
  private child: Child | null = null;
  private preludeWarning: string | null = null;
  private greeted = false;

  constructor(readonly binary: string) {
    this.running();
  }

  async include(name: string): Promise<void> {
    if (this.included.has(name)) return;
    this.running().send(`${this.library(name)}\n`);
    this.included.add(name);
  }

  load(modules: string, deadline: Deadline): Promise<void> {
    return this.queue.run(async () => {
      await this.ask(modules, deadline);
      this.loaded.push(modules);
    });
  }

  async reduce(module: string, terms: readonly string[], deadline: Deadline, modules = ""): Promise<Reduction[]> {
    if (terms.length === 0) return [];
    const commands = [modules, ...terms.map((term) => `red in ${module} : ${term} .`)].join("\n").trimStart();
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

  /** The process, which is started if there is none and then brought to where the last one was. */
  private running(): Child {
    if (this.child?.hasEnded && this.greeted) void this.close();
    if (this.child !== null) return this.child;
    this.child = new Child([this.binary, ...FLAGS], LIMITS, maudeEnvironment(this.binary));
    this.child.send([SETTINGS + END_COMMAND, ...[...this.included].map(this.library), ...this.loaded, ""].join("\n"));
    this.greeted = false;
    return this.child;
  }

  private async ask(request: string, deadline: Deadline): Promise<string[]> {
    checkDeadline(deadline);
    const child = this.running();
    try {
      child.send(`${request}\n${END_COMMAND}`);
      if (!this.greeted) await this.greeting(child, deadline);
      this.greeted = true;
      return await this.answer(child, deadline);
    } catch (error) {
      const fault = error instanceof OutOfTime ? await this.lateness(child) : this.failure(error);
      await this.close();
      throw fault ?? error;
    }
  }

  /** A warning about the prelude is only noted. Maude warns again if we use a module that it has spoilt. */
  private async greeting(child: Child, deadline: Deadline): Promise<void> {
    const lines = await child.readUntil((line) => isLast(line) && !PRELUDE_WARNING.test(line), deadline);
    this.preludeWarning = lines.find((line) => PRELUDE_WARNING.test(line)) ?? null;
    const said = ownWords(lines);
    if (this.preludeWarning === null && /locate file|no module TRUTH-VALUE/.test(said)) {
      const advice = `set MAUDE_LIB to the folder that holds prelude.maude, or ${SETUP_ADVICE}`;
      throw this.fault("cannot find its prelude", advice);
    }
    if (/couldn't open/.test(said)) throw this.fault(`cannot read its prelude, for want of memory or rights: ${said}`);
    this.trusted(lines);
  }

  private async answer(child: Child, deadline: Deadline): Promise<string[]> {
    return this.trusted(await child.readUntil(isLast, deadline));
  }

  /** The lines of an answer, without its end. */
  private trusted(lines: readonly string[]): string[] {
    const last = lines.at(-1) ?? "";
    if (last === END_ANSWER) return lines.slice(0, -1);
    if (last.startsWith("Fatal error")) throw new ChildEnded(1, [last]);
    if (this.preludeWarning !== null && /unpatchable|no module|does not exist/.test(last)) {
      const advice = `MAUDE_LIB may name the prelude of another version. Unset it, or ${SETUP_ADVICE}`;
      throw this.fault(`cannot use its prelude: ${ownWords([this.preludeWarning])}`, advice);
    }
    throw new ToolError("maude", `Maude gave a warning, so its answers cannot be trusted: ${ownWords([last])}`);
  }

  /** Time was merely short, unless Maude has stalled or has never started. */
  private async lateness(child: Child): Promise<ToolError | null> {
    if (await child.hasStalled()) return this.fault("stalled: it sat idle, and did not answer within the time limit");
    const hangs = child.silentFor() > START_UP_ALLOWANCE;
    return hangs ? this.fault("did not answer within the time limit") : null;
  }

  private failure(error: unknown): unknown {
    if (!(error instanceof ChildEnded)) return error;
    const { status, lines } = error;
    if (this.greeted && lines.some((line) => OUT_OF_ROOM.test(line))) return new RunawayReduction();
    if ((status === 126 || status === 127) && findProgram(this.binary) === null)
      return this.fault(status === 127 ? "was not found" : "cannot be run");
    const said = ownWords(lines.filter((line) => !/^(result |=====|Bye\.)/.test(line)));
    let what = status === null || status > 128 ? "was killed" : `ended with status ${status}`;
    if (/stack overflow/.test(said)) what = "overflowed its stack";
    return this.fault(`${what} ${this.greeted ? "before it answered" : "as it started"}${said && `: ${said}`}`);
  }

  private fault(what: string, advice = SETUP_ADVICE): ToolError {
    return new ToolError("maude", `Maude (${this.binary}) ${what}`, advice);
  }
}

function isLast(line: string): boolean {
  return line === END_ANSWER || /^(Warning|Error|Fatal error):/.test(line);
}

/** The last things that Maude, or the system's loader, said. */
function ownWords(lines: readonly string[]): string {
  const bare = lines
    .slice(-3)
    .map((line) => line.replace(/^(Warning|Error|Fatal error): (<standard input>, )?/, "").trim());
  return bare.join(" ").slice(0, 400);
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
