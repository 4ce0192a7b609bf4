/** The real OCaml toplevel, as an oracle. */
import { execFileSync } from "node:child_process";
import { observe, read } from "./support.js";

export interface Trial {
  /** Definitions, with no `;;`. They stay in scope for later trials, so they should not hide the library's. */
  readonly source: string;
  /** The inputs of `main`, for each run. */
  readonly runs: readonly (readonly string[])[];
}

export interface Outcome {
  /** A value, `exception` and an exception, or `refused` and a message. */
  readonly result: string;
  readonly ticks: number;
}

/** Another toplevel may be named, with its arguments. */
const [COMMAND = "ocaml", ...OPTIONS] = process.env["PCF_OCAML"]?.split(" ") ?? [];
const MARK = "<<next>>";
const PRELUDE = `#print_length 1000000;; #print_depth 1000000;;
Format.set_margin 100000000; Format.set_max_indent 99999999;;
let total_ticks = ref 0.
module Raml = struct let tick amount = total_ticks := !total_ticks +. amount end
let mark () = Printf.printf "\\n${MARK}%.17g\\n%!" !total_ticks; total_ticks := 0.;;
`;

/** A session slows down sharply as its types are defined again and again. */
const TRIALS_IN_A_SESSION = 10;

/** For each trial, the outcome of each run. */
export function byToplevel(trials: readonly Trial[]): Outcome[][] {
  return trials.flatMap((_, at) =>
    at % TRIALS_IN_A_SESSION === 0 ? session(trials.slice(at, at + TRIALS_IN_A_SESSION)) : [],
  );
}

function session(trials: readonly Trial[]): Outcome[][] {
  const phrases = trials.flatMap(({ source, runs }) => [
    `let main = ();;\n# 1 "test.ml"\n${source}\n;;`,
    ...runs.map((inputs) => `main ${inputs.map((input) => `(${input})`).join(" ")};;`),
  ]);
  const input = [PRELUDE, ...phrases].map((phrase) => `${phrase}\nlet () = mark ();;\n`).join("");
  const flags = [...OPTIONS, "-noinit", "-noprompt", "-color", "never", "-w", "-a", "-alert", "-all"];
  const output = execFileSync(COMMAND, flags, { input, encoding: "utf8", maxBuffer: 1 << 28 });
  const pieces = output.split(new RegExp(`\n${MARK}(.*)\n`)).slice(2);
  const next = (): Outcome => ({ result: resultIn(pieces.shift()!), ticks: Number(pieces.shift()) });
  return trials.map(({ runs }) => {
    const definitions = next();
    return runs.map(next).map((outcome) => (definitions.result.startsWith("refused") ? definitions : outcome));
  });
}

function resultIn(answer: string): string {
  const line = answer.trim().replace(/\s*\n\s*/g, " ");
  const error = /\bError: .*/.exec(line);
  if (error !== null) return `refused: ${error[0]}`;
  return line.replace(/^- : .*? = /, "").replace(/^Exception: (.*)\.$/, "exception $1");
}

/** The same by our front end and the machine. */
export function byMachine({ source, runs }: Trial): Outcome[] {
  const file = read(source);
  if (file.errors[0] !== undefined) throw file.errors[0];
  const entry = file.entry("main", runs[0]);
  return runs.map((inputs) => observe(entry, inputs));
}

/** A line for each run. Texts are compared much faster than objects. */
export function lines(outcomes: readonly Outcome[]): string {
  return outcomes.map(({ result, ticks }) => `${result} after ${ticks} ticks`).join("\n");
}

/** Such as `4.13.1`. */
export function toplevelVersion(): string {
  return execFileSync(COMMAND, [...OPTIONS, "-vnum"], { encoding: "utf8" }).trim();
}
