import type { Test } from "tap";
import type { Analysis } from "../../src/analysis/analysis.js";
import { answer } from "../../src/analysis/analyze.js";
import type { AnalysisRequest } from "../../src/analysis/options.js";
import { pose } from "../../src/analysis/question.js";
import { readSource } from "../../src/system/jobs.js";
import { Reasoners } from "../../src/system/reasoners.js";

/** Analyses with one Maude for the whole test, and a time limit of its own for each program. */
export function analyzer(t: Test): (source: string, request?: AnalysisRequest) => Promise<Analysis> {
  const reasoners = new Reasoners();
  t.teardown(() => reasoners.close());
  return async (source, request = {}) => {
    const checked = await readSource(source, request.language ?? "pcf");
    return answer(pose(source, checked, request), reasoners.tools(300_000), { thorough: true });
  };
}

export const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)\n";
export const DRAIN = "let rec drain n = ifz n then 0 else drain (pred n)\n";
export const COUNT_UP = "let rec go i n = if i = n then 0 else 1 + go (i + 1) n\n";
export const COLLATZ =
  "let rec collatz n = if n <= 1 then 0 else if n % 2 = 0 then 1 + collatz (n / 2) else 1 + collatz (3 * n + 1)\n";

/** Keywords of both languages, the library's names, names that Coq derives, and names that are not ASCII. */
export const AWKWARD_NAMES = `
let rec forall exists _a x' = ifz exists then _a + x' else 1 + forall (pred exists) _a x'
let rec monus do nil = ifz do then nil else 1 + monus (pred do) nil
let rec monus_ind lia cost result = ifz lia then cost + result else monus_ind (pred lia) (monus cost 0) result
let rec f'vc linear = ifz linear then 0 else f'vc (pred linear)
let rec f' λ1 = ifz λ1 then 0 else f' (pred λ1)
let rec nat t = ifz t then 0 else nat (pred t)
let rec t n = ifz n then nat 1 else t (pred n)
let rec program carré c r = ifz carré then c + t r + f'vc r + f' r else program (pred carré) c r
let main goal weight o1 result tt = program goal weight o1 + forall result tt tt + monus_ind 1 tt 1
`.replace(/λ1/g, "数");

export const AWKWARD_FILE = 'a*) "b (* c(*)\nQed. é.pcf';

/** Each definition uses the one before three times, so the result has 3^40 nodes as a tree. */
export const SHARED = `let main x0 = ${Array.from({ length: 40 }, (_, i) => `let x${i + 1} = x${i} * x${i} % (x${i} + 2) in`).join(" ")} x40`;

/** Over a common denominator this bound has millions of nodes as a tree. */
export const CONTINUED_FRACTION = `${"1/(n - ".repeat(16)}n${")".repeat(16)}`;
