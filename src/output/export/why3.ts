/** An analysis as one file for Why3. */
import type { Analysis } from "../../analysis/analysis.js";
import { comment, titleOf, whyNoSystem } from "./text.js";
import { programModule } from "./why3/equations.js";
import { recurrencesModule } from "./why3/recurrences.js";

const PROGRAM =
  "The module Program holds the equational program, and a goal for each obligation. The inputs are constants. Each " +
  "symbol is a predicate whose last argument is its value, and each equation is a rule: where its right side has a " +
  "value, the left has that value. A potential is given by the sums over it. An obligation says that, by these rules, " +
  "the sum of a symbol over its domain has a value.";

const NO_PROGRAM = "The equational program is over data, which this file does not state.";
const RECURRENCES =
  "The module Recurrences holds the same program over its arguments' values or sizes, which is the easier place for a proof. " +
  "All the obligations hold when the entry's recurrence returns.";

export function emitWhy3(analysis: Analysis, file: string): string {
  const { system } = analysis;
  const hasProgram = analysis.typed && !analysis.hasData;
  const parts = [
    comment(
      titleOf(analysis, file),
      "",
      hasProgram ? PROGRAM : NO_PROGRAM,
      "",
      system === null ? whyNoSystem(analysis) : RECURRENCES,
    ),
    ...(hasProgram ? [programModule(analysis, file)] : []),
    ...(system === null ? [] : [recurrencesModule(analysis, system, file)]),
  ];
  return `${parts.join("\n\n")}\n`;
}
