import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t, { type Test } from "tap";
import { emitLatex } from "../../src/dlpcf/derivation/latex/document.js";
import { execute, scratch } from "../support/cli.js";
import { needs } from "../support/external.js";
import { corpus } from "../support/programs.js";
import { derived, STRATEGIES } from "./support.js";

const LONG = "very_long_name".repeat(12);
const AWKWARD = String.raw`(* 100% $5 & #1 {a} ~ ^^41 \input{missing} \end{document} ${"`"} !${"`"} <|> "q" *)
# é ç ß 中文 😀 → λ ${"\u202e\u0007\u007f"} ${"w".repeat(300)} ${"中".repeat(100)}
let rec my_f' _a carré = ifz _a then carré % 3 else my_f' (_a - 1) (carré + ${"9".repeat(300)})
let ${LONG} 関数 α = 関数 (関数 α)
let main_ n_1 größe α' 数 ${LONG}2 = ${LONG} (\x. my_f' x größe) (n_1 + α' * 数 + ${LONG}2)`;
const FILE = String.raw`dir_1/50% \input{x} #$&~^ é中 ${"long/".repeat(40)}.pcf`;

/** What pdflatex complains of. Bodies are joined into one document, since starting pdflatex is the slow part. */
function complaints(t: Test, documents: readonly string[]) {
  const bodies = documents.map((document) => document.split(/^\\(?:begin|end)\{document\}$/m));
  const folder = scratch(t);
  const joined = bodies.map((parts) => parts[1]).join("\\clearpage");
  writeFileSync(join(folder, "d.tex"), `${bodies[0]![0]}\\begin{document}${joined}\\end{document}\n`);
  const { status } = execute("pdflatex", ["-interaction=batchmode", "-halt-on-error", "d.tex"], { cwd: folder });
  t.equal(status, 0);
  t.ok(existsSync(join(folder, "d.pdf")));
  return (
    readFileSync(join(folder, "d.log"), "latin1").match(/^(?:!|Overfull|Missing character|LaTeX Warning).*\n.*/gm) ?? []
  );
}

t.test("a user's text is no TeX", async (t) => {
  const tex = emitLatex(derived(AWKWARD), { file: FILE, source: AWKWARD });
  t.match(tex, /^[\n -~]*$/, "only printable ASCII");
  t.notMatch(tex, /\\input|\^\^/);
  t.equal(tex.match(/\\end\{document\}/g)!.length, 1);
  t.match(tex, String.raw`100\ascii{37}\ \ascii{36}5`);
  t.match(tex, String.raw`carr\'{e}`);
});

for (const strategy of STRATEGIES) {
  t.test(`the corpus compiles and stays on the page, ${strategy}`, needs("pdflatex"), async (t) => {
    const documents = corpus.map(({ name, source }) => emitLatex(derived(source, strategy), { file: name, source }));
    t.same(complaints(t, documents), []);
  });

  t.test(`awkward programs compile and stay on the page, ${strategy}`, needs("pdflatex"), async (t) => {
    const sources = [
      AWKWARD,
      `let ${LONG} f g x = f (g x) (g x)`,
      `let main n = ${"1 + (".repeat(40)}n${")".repeat(40)} # ${"x ".repeat(120_000)}`,
      "7",
    ];
    const documents = sources.map((source) => emitLatex(derived(source, strategy, "steps"), { file: FILE, source }));
    t.same(complaints(t, documents), []);
  });
}
