/** The laws are the kernel's axioms, so each is held against evaluation and proved in Coq. */
import t from "tap";
import { TooLarge } from "../../src/logic/evaluate.js";
import { apply, ARITY, number } from "../../src/logic/formula.js";
import { LAW_NAMES, lawOf } from "../../src/logic/laws.js";
import { Polynomial } from "../../src/logic/polynomial.js";
import { print } from "../../src/output/export/coq/syntax.js";
import { allows, constraintOf, polynomialOf } from "../../src/proof/normal.js";
import { printTerm } from "../../src/proof/syntax.js";
import { coq } from "../export/support.js";
import { needs } from "../support/external.js";
import { withTools } from "../support/tools.js";
import { coqFileOf } from "./support.js";

function tuples(length: number, values: readonly number[]): number[][] {
  return length === 0 ? [[]] : tuples(length - 1, values).flatMap((rest) => values.map((value) => [value, ...rest]));
}

t.test("each law holds wherever its premises do", async (t) => {
  for (const name of LAW_NAMES) {
    const { parameters, premises, conclusion } = lawOf(name);
    const values = parameters.length > 3 ? [-1, 0, 1, 2, 3, 7] : [-3, -1, 0, 1, 2, 3, 4, 5, 8, 9, 17];
    const verdicts = tuples(parameters.length, values).flatMap((point) => {
      const at = new Map(parameters.map((parameter, index) => [parameter, Polynomial.constant(point[index]!)]));
      const holds = (test) => {
        const constraint = constraintOf(test, at);
        return allows(constraint, constraint.polynomial.value!.sign);
      };
      try {
        return premises.every(holds) ? [holds(conclusion)] : [];
      } catch (error) {
        if (error instanceof TooLarge) return [];
        throw error;
      }
    });
    t.same([...new Set(verdicts)], [true], name);
  }
});

const functions = Object.entries({ ...ARITY, log: 3 }).filter(([name]) => !["+", "-", "*", "/", "log2"].includes(name));
const applications = functions.flatMap(([operator, arity]) =>
  tuples(arity, arity === 3 ? [-2, 0, 1, 2, 3, 27] : [-3, -1, 0, 1, 2, 4, 9, 15]).map((args) => {
    const term = apply(operator, ...args.map(number));
    return { term, value: polynomialOf(term).value!.numerator };
  }),
);

t.test("the functions mean the same in the kernel", async (t) => {
  const { maude, deadline } = withTools(t);
  await maude.include("kernel");
  const answers = await maude.reduce(
    "KERNEL",
    applications.map(({ term }) => `numeral(poly(${printTerm(term)}))`),
    deadline,
  );
  t.same(
    answers.map(({ term }) => term),
    applications.map(({ value }) => `${value}`),
  );
});

t.test("Coq proves every law, of functions that mean the same", needs("coqc"), async (t) => {
  const goals = applications.map(({ term, value }) => `Check eq_refl : ${print.term(term)} = (${value}).`).join("\n");
  const text = `${coqFileOf([], [...LAW_NAMES, goals].join(" "))}\n${goals}`;
  t.equal(coq(text)[0]!.complaints, "");
  for (const name of LAW_NAMES) t.match(text, `Lemma ${name} `);
  t.notMatch(text, /admit|axiom/i);
});
