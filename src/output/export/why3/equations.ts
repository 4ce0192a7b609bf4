/** The module `Program`: the index program, our lemmas on it, and its obligations as goals. */
import type { Analysis } from "../../../analysis/analysis.js";
import { present } from "../../../base/errors.js";
import { type Condition, variable } from "../../../logic/formula.js";
import { statementOf } from "../../../proof/claims.js";
import { IndexModule } from "../../../proof/index/module.js";
import { assumptionsOf } from "../claims.js";
import { Contracts, indexProofOf } from "../contracts.js";
import { Relations, signsOf } from "../relations.js";
import { comment, Identifiers, indent, placeIn } from "../text.js";
import { moduleOf, print, RESERVED } from "./library.js";
import { OnPaths } from "./paths.js";
import { Runs } from "./runs.js";
import { EQUATIONS, Theory, THEORY_NAMES } from "./theory.js";

const LEMMAS =
  "Each function follows a recursion from one node of its forest. Its variant is our ranking, and its contract is " +
  "our lemmas, with the indices that are then defined. Why3 makes a goal of each.";

export function programModule(analysis: Analysis, file: string): string {
  const { inference, obligations, proof } = analysis;
  const identifiers = new Identifiers([
    ...RESERVED,
    ...THEORY_NAMES,
    "result",
    ...obligations.map(({ obligation }) => obligation.id),
  ]);
  const theory = new Theory(proof.checked?.object.index?.module ?? new IndexModule(inference), identifiers, file);
  const { inputs } = inference.program;
  const onInputs = print.spelling((name) => present(theory.inputs[inputs.indexOf(name)]));
  const premises = (given: readonly Condition[]): string[] => [
    EQUATIONS,
    ...[...signsOf(inputs), ...given].map(onInputs.condition),
  ];
  const lemmas = lemmasOf(analysis, theory, identifiers, premises);
  const goals = obligations.map(({ obligation: { id, span }, statement, status, reason }) =>
    [
      comment(`${id}, at ${placeIn(file, span)}: ${statement}`, `It is ${status}: ${reason}.`),
      `goal ${id} :`,
      ...indent([[...premises(assumptionsOf(analysis, inputs)), theory.obligation(id)].join(" -> ")]),
    ].join("\n"),
  );
  return moduleOf("Program", [...theory.declarations, ...lemmas, ...goals]);
}

/** The contracts of the proof on the index program, if there is one, and what that of the entry gives at the inputs. */
function lemmasOf(
  analysis: Analysis,
  theory: Theory,
  identifiers: Identifiers,
  premises: (given: readonly Condition[]) => string[],
): string[] {
  const { proof, obligations } = analysis;
  const [object, index] = [proof.checked?.object, indexProofOf(analysis)];
  const ends = object?.theorem.find(({ claim }) => claim.kind === "terminates");
  if (object === undefined || index === null || ends === undefined) return [];
  const relations = new Relations(object.system, identifiers, [], print);
  const runs = new Runs(object.lemmas, relations, identifiers, new OnPaths(new Contracts(index), theory));
  const start = print.call(runs.nameOf(ends), theory.inputs.map(variable));
  const lemma = [
    `let lemma ${identifiers.fresh("obligations")} ()`,
    ...indent([
      `requires { ${premises(statementOf(ends, object.system.entry).given).join(" /\\ ")} }`,
      `ensures { ${obligations.map(({ obligation }) => `(${theory.obligation(obligation.id)})`).join(" /\\\n  ")} }`,
    ]),
    `= let _ = ${start}${theory.inputs.length === 0 ? " ()" : ""} in ()`,
  ];
  return [comment(LEMMAS), ...runs.functions, lemma.join("\n")];
}
