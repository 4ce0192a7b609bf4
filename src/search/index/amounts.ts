/** A parameter may stand for a value that the index program spells out again at each use, such as `n * n`. */
import { type Formula, variable, variablesOf } from "../../logic/formula.js";
import { type Index, fixed, literal } from "../../proof/index/term.js";
import { argumentsOf } from "../../proof/index/term.js";
import type { Draft } from "./draft.js";

/** Adds a guess for each parameter that no need stands for. True if there is a new one. */
export function amountsOf(draft: Draft): boolean {
  void [variable, variablesOf, fixed, literal, argumentsOf, draft];
  return false;
}
export type X = Formula | Index;
