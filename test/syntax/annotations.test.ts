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

t.test("no annotation is lost in a quoted delimiter, a near miss, an attribute or a pattern", async (t) => {
  for (const quoted of ['"(*"', '"*)"', "{|*)|}"])
    t.strictSame(await found(`(* Reads ${quoted}.\n @bound 2*n *)\nlet f n = n`), ["f: 2*n"], quoted);
  for (const tag of ["@@bound", "@bnd", "@upper_bound", "@cost", "Bound:", "Fast. @bonud", "@\u00a0bound", "＠bound"])
    t.match(await found(`(* ${tag} O(1) *)\nlet f n = n`), [/is no annotation/], tag);
  t.match(await found('let f n = n [@@bound "O(1)"]'), [/not in an attribute/]);
  t.strictSame(await found('let s = "[@@bound]"'), []);
  t.strictSame(await found("(* @bound 1 *)\nlet f, g = (fun x -> x), succ"), ["f: 1", "g: 1"]);
});

t.test("a redefinition that cannot be read still hides the earlier name", async (t) => {
  const cases: [string, Language][] = [
    ["let h x = x + and g x = x", "pcf"],
    ["let rec h x = (g x\nand g x = x", "pcf"],
    ["let h x = x + and g x = x", "ocaml"],
    ["module M = struct let g x = x + end open M", "ocaml"],
    ["[%%inline let g x = x]", "ocaml"],
  ];
  for (const [text, language] of cases) {
    const { definitions, errors } = await readSource(`let g x = 0\n${text}\nlet f x = g x`, language);
    t.not(definitions.at(-1).skipped, null, text);
    t.equal(errors.length, text.startsWith("[%%") ? 0 : 1, "a syntax error is listed");
  }
});

t.test("a raw identifier is the name that it spells", async (t) => {
  const { definitions } = await readSource("let \\#g x = x", "ocaml");
  t.equal(definitions[0].name, "g");
});
