import t from "tap";
import { annotationsIn } from "../../src/frontend/annotations.js";
import type { Language } from "../../src/frontend/source.js";
import { readSource } from "../../src/system/jobs.js";

/** Each annotation as `name: claim`, then each error's message. */
async function found(source: string, language: Language = "ocaml") {
  const { annotations, errors } = annotationsIn(source, await readSource(source, language));
  const claims = annotations.map(({ definition, claim, condition }) =>
    [definition.name, claim, condition ?? []].flat(),
  );
  return [...claims.map((words) => words.join(": ")), ...errors.map(({ message }) => message)];
}

t.test("an annotation belongs to the definition that follows it", async (t) => {
  const cases: [string, string[], Language?][] = [
    ["(* @bound 2*n *) let f n = n", ["f: 2*n"]],
    ["(*@bound O(n)*)\n\n(* prose *)\n;; let f n = n", ["f: O(n)"]],
    ["(** Sorts.\n    @bound n *\n      n\n    @raise Failure never *)\nlet f n = n", ["f: n * n"]],
    ["(* @bound 1 *)\n(* @bound n when n > 0 *)\nlet f n = n", ["f: 1", "f: n: n > 0"]],
    ["let rec f n = g n\n(* @bound 1 *)\nand g n = n", ["g: 1"]],
    ["module M = struct\n  (* @bound 1 *)\n  let f n = n\nend", ["M.f: 1"]],
    ["# @bound 1\nlet f n = n\n(* @bound 2 *)\nlet g n = n in g 1", ["f: 1", "g: 2"], "pcf"],
    ['let s = "(* @bound 1 *)"\nlet f n = n', []],
    ["(* (* @bound 1 *) let old n = n *)\nlet f n = n", []],
    ["(** Write `@bound`, or to me@bound.example.\n @param n bounded *)\nlet f n = n", []],
  ];
  for (const [source, expected, language] of cases) t.strictSame(await found(source, language), expected, source);
});

t.test("one that is misspelt, misplaced or empty is an error", async (t) => {
  for (const tag of ["@bounds", "@Bound", "@buond", "@bond", "@ bound", "bound"])
    t.strictSame(await found(`(* ${tag} O(n) *)\nlet f n = n`), [
      `\`${tag}\` is no annotation. Did you mean \`@bound\`?`,
    ]);
  const misplaced = [
    "let f n = n (* @bound 1 *)\nlet g n = n",
    "let f n =\n  (* @bound 1 *)\n  let g n = n in g n\nlet h n = n",
    "(* @bound 1 *)\ntype t = A\nlet f n = n",
    "let f n = n\n(* @bound 1 *)",
  ];
  for (const source of misplaced)
    t.strictSame(await found(source), ["this `@bound` stands before no definition"], source);
  t.match(await found("(* fast: @bound 1 *) let f n = n"), [/must begin its comment/]);
  t.match(await found("(* @bound *) let f n = n"), [/needs a formula/]);
});
