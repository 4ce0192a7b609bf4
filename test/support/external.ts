import { findProgram } from "../../src/system/programs.js";

export { findProgram };

/**
 * Options for a test that needs programs besides Maude: `t.test("…", needs("coqc"), …)`. Without them the test is
 * skipped and says why, unless PCF_REQUIRE_TOOLS is set, as it is in CI.
 */
export function needs(...programs: string[]): { skip?: string } {
  return skipWithout(programs.filter((name) => findProgram(name) === null));
}

/** The same for things that a test looks for itself. */
export function skipWithout(missing: readonly string[]): { skip?: string } {
  if (missing.length === 0) return {};
  if (process.env["PCF_REQUIRE_TOOLS"]) throw new Error(`not installed: ${missing.join(", ")}`);
  return { skip: `not installed: ${missing.join(", ")}` };
}
