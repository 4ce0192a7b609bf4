import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

/** The full path of a program on the PATH, or null. */
export function findProgram(name: string): string | null {
  for (const folder of (process.env["PATH"] ?? "").split(delimiter)) {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return join(folder, name);
    } catch {
      continue;
    }
  }
  return null;
}

/**
 * Options for a test that needs programs besides Maude: `t.test("…", needs("coqc"), …)`. Without them the test is
 * skipped and says why, unless PCF_REQUIRE_TOOLS is set, as it is in CI.
 */
export function needs(...programs: string[]): { skip?: string } {
  const missing = programs.filter((name) => findProgram(name) === null).join(", ");
  if (missing === "") return {};
  if (process.env["PCF_REQUIRE_TOOLS"]) throw new Error(`not installed: ${missing}`);
  return { skip: `not installed: ${missing}` };
}
