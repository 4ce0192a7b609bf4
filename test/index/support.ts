import { readdirSync, readFileSync } from "node:fs";
import type { Tools } from "../../src/base/tools.js";
import { costModel, type Metric } from "../../src/core/cost.js";
import { booleanNames } from "../../src/core/term.js";
import { infer } from "../../src/dlpcf/inference/infer.js";
import { extractRecurrences } from "../../src/relations/extraction/extract.js";
import { prove, type ProveOptions } from "../../src/search/prove.js";
import { corpus, programOf } from "../support/programs.js";

const folder = new URL("programs/", import.meta.url);

/** Each has one feature that extraction and inference spell differently. */
export const programs = readdirSync(folder).map((file) => ({
  name: file.replace(".pcf", ""),
  source: readFileSync(new URL(file, folder), "utf8"),
}));

export function sourceOf(name: string): string {
  return [...corpus, ...programs].find((program) => program.name === name)!.source;
}

/** The recurrences and the index program. Null where there are no recurrences. */
export function readingsOf(tools: Tools, source: string, metric: Metric = "weight") {
  const [program, model] = [programOf(source), costModel("cbv", metric)];
  const extraction = extractRecurrences(program, model, tools.deadline);
  return extraction.kind === "system" ? { program, system: extraction.system, inference: infer(program, model) } : null;
}

export async function proofOf(tools: Tools, source: string, options: Partial<ProveOptions> = {}) {
  const { program, system, inference } = readingsOf(tools, source)!;
  return prove(system, { tools, inference, booleans: booleanNames(program), ...options });
}
