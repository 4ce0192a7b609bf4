/** TEMPORARY: stands in for parts that are about to land. */
import type { Deadline } from "../base/tools.js";
import type { Program } from "../core/term.js";
import type { Value } from "../core/value.js";

export class LemmaCache {}
export const inputsOfSize = (_p: Program, _n: number, _seed: number): Value[][] => [];
export const findDivergence = (_p: Program, _d: Deadline, _o: object): { inputs: Value[]; reason: string } | null => null;
