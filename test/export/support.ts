/** Runs the real Coq and Why3 on exported text, each time in a folder of its own. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execute } from "../support/cli.js";

function inFolder<T>(files: Record<string, string>, work: (cwd: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "pcf-export-"));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface CoqVerdict {
  /** Errors and warnings. */
  complaints: string;
  /** What each `Print Assumptions` found: nothing, or the names that were admitted. */
  assumptions: string[];
}

/** Asks once for all the theorems: each question takes longer than checking the file. */
function withOneQuestion(text: string): string {
  const question = /^Print Assumptions (\S+)\.$/gm;
  const names = [...text.matchAll(question)].map(([, name]) => name);
  return `${text.replace(question, "")}\nDefinition All := (tt, ${[...names, "tt"].join(", ")}).\nPrint Assumptions All.\n`;
}

/** Checks several files as the modules of one, since Coq takes longer to start than to check a small file. */
export function coq(...texts: string[]): CoqVerdict[] {
  const isRequire = (line: string) => line.startsWith("Require ");
  const lines = texts.map((text) => withOneQuestion(text).split("\n"));
  const modules = lines.map((own, index) =>
    [`Module File${index}.`, ...own.filter((line) => !isRequire(line)), `End File${index}.`, "Check tt."].join("\n"),
  );
  const text =
    texts.length === 1 ? lines.flat().join("\n") : [...new Set(lines.flat().filter(isRequire)), ...modules].join("\n");
  const { status, stdout, stderr } = inFolder({ "Export.v": text }, (cwd) =>
    execute("coqc", ["-q", "Export.v"], { cwd }),
  );
  if (texts.length > 1 && (status !== 0 || stderr !== "")) return texts.flatMap((one) => coq(one));
  const outputs = stdout.split(/^tt\n\s+: unit$/m);
  return texts.map((_, index) => ({
    complaints: status === 0 ? stderr : `status ${status}: ${stderr}`,
    assumptions: [...new Set((outputs[index] ?? "").match(/^[\w']+(?=\s+:)/gm))],
  }));
}

let detected: string | undefined;

/** The user's own configuration is neither read nor written. */
function configuration(): string {
  return (detected ??= inFolder({}, (cwd) => {
    execute("why3", ["config", "detect", "-C", "why3.conf"], { cwd });
    return readFileSync(join(cwd, "why3.conf"), "utf8");
  }));
}

/** What Why3 says when it only reads the files. */
export function why3Complaints(...texts: string[]): string {
  const files = Object.fromEntries(texts.map((text, index) => [`file${index}.mlw`, text]));
  const { status, stderr } = inFolder({ ...files, "why3.conf": configuration() }, (cwd) =>
    execute("why3", ["prove", "-C", "why3.conf", "--type-only", ...Object.keys(files)], { cwd }),
  );
  return status === 0 ? stderr : `status ${status}: ${stderr}`;
}

/** Z3's own count of its work. The limit on time is only a safety net. */
export const Z3_STEPS = 1_000_000;

/** Whether Z3 proves each goal, or each of the chosen goals, of one module: all the parts that `split_vc` makes of it. */
export function why3Goals(
  text: string,
  module: string,
  chosen: readonly string[] = [],
  isSplit = true,
): Map<string, boolean> {
  const limits = ["-s", `${Z3_STEPS}`, "-t", "30"];
  const selection = ["file.mlw", "-T", module, ...chosen.flatMap((goal) => ["-G", goal])];
  const { stdout, stderr } = inFolder({ "file.mlw": text, "why3.conf": configuration() }, (cwd) =>
    execute(
      "why3",
      ["prove", "-C", "why3.conf", ...(isSplit ? ["-a", "split_vc"] : []), "-P", "z3", ...limits, ...selection],
      { cwd },
    ),
  );
  const results = [...stdout.matchAll(/\b[Gg]oal (\S+)\.\nProver result is: (\w+)/gm)];
  if (results.length === 0 && stderr !== "") throw new Error(stderr);
  const proved = new Map<string, boolean>();
  for (const [, goal, result] of results) proved.set(goal!, result === "Valid" && proved.get(goal!) !== false);
  return proved;
}
