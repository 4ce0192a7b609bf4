import fc from "fast-check";
import katex from "katex";
import t from "tap";
import { parseFormula } from "../../src/logic/parse.js";
import { markup } from "../../src/output/html/markup.js";
import { texOf } from "../../src/output/html/tex.js";
import { Typesetter } from "../../src/output/html/typeset.js";
import { formulas } from "../formula/arbitraries.js";

const read = (text: string) => parseFormula(text, ["x", "y", "low"]);

t.test("formulas read as mathematics", async (t) => {
  for (const [text, tex] of [
    ["3*x*y + 6*x - 5", "3 x y + 6 x - 5"],
    ["x*x", String.raw`x \cdot x`],
    ["2*2^x", String.raw`2 \cdot {2}^{x}`],
    ["x*3", String.raw`x \cdot 3`],
    ["2*low*x", String.raw`2 \mathit{low} \cdot x`],
    ["x - (y + 1)", "x - (y + 1)"],
    ["(x + 1)*(y - 1)", "(x + 1) (y - 1)"],
    ["(2*x)^(y + 1)", "{(2 x)}^{y + 1}"],
    ["(x^2)^y", "{({x}^{2})}^{y}"],
    ["fact(x + 1)", "(x + 1)!"],
    ["fact(fact(x))", "(x!)!"],
    ["monus(x, y + 1)", String.raw`(x \mathbin{\dot{-}} (y + 1))`],
    ["mod(x + 1, 2*y)", String.raw`((x + 1) \bmod (2 y))`],
    ["div(x, 2)", String.raw`\left\lfloor \frac{x}{2}\right\rfloor `],
    ["log2(x + 1)", String.raw`\lfloor \log_2 (x + 1)\rfloor `],
  ] as const) {
    t.equal(texOf(read(text)), tex, text);
  }
});

t.test("KaTeX reads every formula", async (t) => {
  const property = fc.property(formulas(4), (formula) => katex.renderToString(texOf(formula)).includes("katex-html"));
  t.doesNotThrow(() => fc.assert(property, { seed: 6, numRuns: 300 }));
});

t.test("past its budget a typesetter gives text", async (t) => {
  const typesetter = new Typesetter(8);
  t.match(typesetter.formula(read("x + y")).text, "katex");
  t.equal(typesetter.formula(read("x + y")).text, '<span class="plain">x + y</span>');
});

t.test("what enters a template is text", async (t) => {
  const text = markup`<p title="${'"><b>'}">${["<i>&", markup`<br>`, null, false, 0]}</p>`.text;
  t.equal(text, '<p title="&#34;&#62;&#60;b&#62;">&#60;i&#62;&#38;<br>0</p>');
});
