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

/** Coq takes longer to start, or to answer one `Print Assumptions`, than to check a small file. */
function run(texts: readonly string[]): CoqVerdict {
  const question = /^Print Assumptions (\S+)\.$/gm;
  const imports = new Set(texts.flatMap((text) => text.match(/^Require .*/gm) ?? []));
  const modules = texts.map(
    (text, index) =>
      `Module File${index}.\n${text.replace(question, "").replace(/^Require .*/gm, "")}\nEnd File${index}.`,
  );
  const names = texts.flatMap((text, index) => [...text.matchAll(question)].map(([, name]) => `File${index}.${name}`));
  const ending = `Definition All := (${["tt", ...names].join(", ")}).\nPrint Assumptions All.\n`;
  const { status, stdout, stderr } = inFolder({ "Export.v": [...imports, ...modules, ending].join("\n") }, (cwd) =>
    execute("coqc", ["-q", "Export.v"], { cwd }),
  );
  return {
    complaints: status === 0 ? stderr : `status ${status}: ${stderr}`,
    assumptions: (stdout.match(/^[\w'.]+(?=\s+:)/gm) ?? []).sort(),
  };
}

/** Checks the files as the modules of one, and one by one only if Coq complains. */
export function coq(...texts: string[]): CoqVerdict[] {
  const { complaints, assumptions } = run(texts);
  if (texts.length > 1 && complaints !== "") return texts.flatMap((text) => coq(text));
  return texts.map((_, index) => ({
    complaints,
    assumptions: assumptions.flatMap((name) => (name.startsWith(`File${index}.`) ? name.split(".").slice(1) : [])),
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
