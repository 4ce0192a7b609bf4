/** Recurrences from a short text, so that these tests depend neither on extraction nor on the prover. */
import { Arithmetic } from "../../../src/search/arithmetic/arithmetic.js";
import { present } from "../../../src/base/errors.js";
import type { Tools } from "../../../src/base/tools.js";
import { apply, condition, type Formula, number, type Relation, variable } from "../../../src/logic/formula.js";
import { FormulaReader, parseFormula } from "../../../src/logic/parse.js";
import { Tokens } from "../../../src/logic/tokens.js";
import { Knowledge } from "../../../src/search/knowledge.js";
import type { Claim } from "../../../src/proof/claims.js";
import type { RefutationContext } from "../../../src/search/refute/context.js";
import type { Body, Recurrence } from "../../../src/relations/system.js";

/**
 * `f(x, y): if x < y then BODY else BODY`, `call r = g(x) in BODY` (`try` when it is speculative), `call g(x)` in tail
 * position, or a formula. Each body entered costs 1.
 */
function recurrenceOf(text: string): Recurrence {
  const tokens = new Tokens(text, "formula", text);
  const reader = new FormulaReader(tokens, null, ["then", "else", "in"]);
  const list = (): Formula[] => {
    const items: Formula[] = [];
    tokens.expect("(");
    while (!tokens.accept(")")) if (!tokens.accept(",")) items.push(reader.read());
    return items;
  };
  let calls = 0;
  const body = (cost: Formula): Body => {
    if (tokens.accept("if")) {
      const test = condition(reader.read(), tokens.take().text as Relation, reader.read());
      tokens.expect("then");
      const yes = body(cost);
      tokens.expect("else");
      return { kind: "branch", test, yes, no: body(cost) };
    }
    const speculative = tokens.accept("try");
    if (!speculative && !tokens.accept("call")) return { kind: "return", values: [cost, reader.read()] };
    const spent = `cost${++calls}`;
    const named = tokens.peek(1).text === "=";
    const result = named ? tokens.take().text : `result${calls}`;
    tokens.accept("=");
    const call = { callee: tokens.take().text, args: list(), binds: [spent, result], speculative };
    const total = apply("+", cost, variable(spent));
    tokens.accept("in");
    return { kind: "call", call, next: named ? body(total) : { kind: "return", values: [total, variable(result)] } };
  };
  const name = tokens.take().text;
  const parameters = list().flatMap((item) => (item.kind === "variable" ? [item.name] : []));
  tokens.expect(":");
  const start = { offset: 0, line: 1, column: 1 };
  const origin = { name, span: { start, end: start }, fixes: [] };
  return { name, parameters, outputs: ["cost", "result"], body: body(number(1)), origin };
}

export interface Given {
  readonly booleans?: string[];
  /** The cost and result of recurrences that terminate. */
  readonly solved?: Record<string, [string, string]>;
}

/** Recurrences are separated by `;`. The entry, `entry`, calls the first and adds 1 to its cost. */
export function contextOf(tools: Tools, text: string, { booleans = [], solved = {} }: Given = {}): RefutationContext {
  const all = text.split(";").map(recurrenceOf);
  const { name, parameters } = present(all[0]);
  const entry = recurrenceOf(`entry(${parameters.join()}): call ${name}(${parameters.join()})`);
  const knowledge = new Knowledge({ entry, recurrences: new Map(all.map((one) => [one.name, one])) });
  for (const [recurrence, forms] of Object.entries(solved)) {
    const claims = forms.map((form, output): Claim => {
      const formula = parseFormula(form, knowledge.recurrence(recurrence).parameters);
      return { kind: "output", output, relation: "=", formula };
    });
    claims.push({ kind: "terminates", ranking: [] });
    const facts = claims.map((claim) => ({ recurrence, given: [], claim }));
    knowledge.add({ facts, source: "guess", uses: [], cases: [], by: "maude" });
  }
  const inputs = booleans.map((name) => ({ left: variable(name), relation: "<=", right: number(1) }) as const);
  return { knowledge, arithmetic: new Arithmetic(tools), deadline: tools.deadline, booleans, inputs };
}
