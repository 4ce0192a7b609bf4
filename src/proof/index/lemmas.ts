/** The lemmas on recurrences, read through their contracts as lemmas on the nodes of the index program. */
import { present } from "../../base/errors.js";
import type { ProvedEquation } from "../../dlpcf/maude/lemmas.js";
import { type MaudeTerm, prefix } from "../../dlpcf/maude/module.js";
import { Vocabulary } from "../../dlpcf/maude/vocabulary.js";
import {
  apply,
  type Condition,
  condition,
  type Formula,
  number,
  substitute,
  substituteCondition,
  variable,
  variablesOf,
} from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import { numeralOf } from "../../logic/terms.js";
import { COST, outputVariable, recurrenceNamed } from "../../relations/system.js";
import { conclusionOf, type Fact } from "../claims.js";
import type { ProofObject } from "../object.js";
import { OPERATIONS } from "./arithmetic.js";
import type { Contract, IndexProof } from "./object.js";
import { argumentsOf, type Index } from "./term.js";

/** What the parameters and outputs of a recurrence are at a node. A variable such as `addX(a)` stands for an index. */
export interface Reading {
  readonly contract: Contract;
  /** The family of calls at the node, such as `addCalls(a)`. The entry has none. */
  readonly node: string | null;
  /** Other recurrences stand for other nodes of the same symbols, so its lemmas are not true of all. */
  readonly isShared: boolean;
  /** A parameter or an output that is missing here has no index, and may be anything. */
  readonly values: ReadonlyMap<string, Formula>;
  /** What else the contract needs. It holds at each node that a run reaches. */
  readonly invariants: readonly Condition[];
  readonly indices: ReadonlyMap<string, Index>;
}

/** One fact, of every node whose inputs are defined and meet `given`. */
export interface PathLemma {
  readonly id: string;
  readonly fact: Fact;
  readonly reading: Reading;
  readonly given: readonly Condition[];
  /** Null for termination, which says that all that the contract gives is defined. Else it holds where that is so. */
  readonly conclusion: Condition | null;
  readonly ranking: readonly Formula[];
}

export function lemmasOnPaths(object: ProofObject): PathLemma[] {
  const readings = readingsOf(object);
  return object.lemmas.flatMap(({ id, facts }) =>
    facts.flatMap((fact) => {
      const reading = readings.get(fact.recurrence);
      if (id === undefined || reading === undefined) return [];
      const { values, invariants } = reading;
      const claimed = conclusionOf(fact.claim, recurrenceNamed(object.system, fact.recurrence));
      const given = [...invariants, ...fact.given.map((test) => substituteCondition(test, values))];
      const ranking = fact.claim.kind === "terminates" ? fact.claim.ranking.map((one) => substitute(one, values)) : [];
      return { id, fact, reading, given, conclusion: claimed && substituteCondition(claimed, values), ranking };
    }),
  );
}

export function printPathLemma({ reading, given, conclusion, ranking }: PathLemma): string {
  const scope = reading.isShared ? ` at the nodes that are calls of ${reading.contract.recurrence}` : "";
  const proviso = scope + (given.length === 0 ? "" : ` when ${given.map(printCondition).join(" and ")}`);
  if (conclusion !== null) return printCondition(conclusion) + proviso;
  if (reading.node === null) return `every obligation holds${proviso}`;
  const falling = ranking.length === 0 ? "" : `, since ${ranking.map(printFormula).join(", ")} falls along its calls`;
  return `the tree of ${reading.node} is finite and its indices are defined${proviso}${falling}`;
}

/** By the names of the recurrences. None unless the proof is about the index program. */
export function readingsOf({ index, system }: ProofObject): Map<string, Reading> {
  if (index === undefined) return new Map();
  const read = (contract: Contract): Reading => {
    const recurrence = recurrenceNamed(system, contract.recurrence);
    const indices = new Map<string, Index>();
    const values = new Map<string, Formula>();
    const others: [Formula, Formula][] = [];
    for (const clause of [...contract.needs, ...contract.gives]) {
      if (clause.kind !== "hasValue" && clause.kind !== "amountsTo") continue;
      const [formula, { value }] = [formulaOf(clause.index, index, indices), clause];
      if (value.kind === "variable" && !values.has(value.name)) values.set(value.name, formula);
      else if (contract.needs.includes(clause)) others.push([formula, value]);
    }
    const name = contract === index.entry ? "weight" : `weightBelow(${namesOf(contract.variables, index)})`;
    const cost = numeralOf(contract.offset) === 0n ? variable(name) : apply("+", variable(name), contract.offset);
    indices.set(name, contract.cost);
    values.set(outputVariable(recurrence, COST), cost);
    const invariants = others.map(([formula, value]) => condition(formula, "=", substitute(value, values)));
    const node = contract.family === null ? null : `${contract.family}(${namesOf(contract.variables, index)})`;
    const isShared = index.contracts.some(
      (other) => other !== contract && other.family !== null && other.family === contract.family,
    );
    return { contract, node, isShared, values, invariants, indices };
  };
  return new Map([index.entry, ...index.contracts].map((contract) => [contract.recurrence, read(contract)]));
}

/**
 * The closed forms of symbols, at the nodes whose inputs are defined. An equation cannot say that, and would give a
 * value to a run that diverges before the node. So there are none unless the program terminates on all inputs.
 */
export function provedEquations(object: ProofObject): ProvedEquation[] {
  const terminates = object.theorem.some(({ claim, given }) => claim.kind === "terminates" && given.length === 0);
  if (object.index === undefined || !terminates) return [];
  const words = new Vocabulary(object.index.module.inference.program);
  const total = lemmasOnPaths(object).filter(({ given }) => given.length === 0);
  const equations = new Map<string, ProvedEquation>();
  for (const { id, fact, reading, conclusion } of total) {
    if (fact.claim.kind !== "output" || conclusion?.relation !== "=" || conclusion.left.kind !== "variable") continue;
    const defined = reading.indices.get(conclusion.left.name);
    const isTotal = total.some((one) => one.reading === reading && one.conclusion === null);
    const isClosed = [...variablesOf(conclusion.right)].every((name) => reading.indices.has(name));
    if (defined?.kind !== "symbol" || !isTotal || !isClosed || reading.isShared || equations.has(defined.name))
      continue;
    const isShared = object.index.contracts.some(
      (other) => other !== reading.contract && other.gives.some(({ index }) => index.text === defined.text),
    );
    const terms = new Map([...variablesOf(conclusion.right)].map((name) => [name, present(reading.indices.get(name))]));
    if (!isShared)
      equations.set(defined.name, {
        id,
        symbol: defined.name,
        left: maudeTermOf(defined, words),
        formula: conclusion.right,
        terms: new Map([...terms].map(([name, term]) => [name, maudeTermOf(term, words)])),
      });
  }
  return [...equations.values()];
}

function formulaOf(term: Index, proof: IndexProof, indices: Map<string, Index>): Formula {
  if (term.kind === "literal") return number(term.value);
  if (term.kind !== "fixed") {
    const name = namesOf([term], proof);
    indices.set(name, term);
    return variable(name);
  }
  const args = term.args.map((argument) => formulaOf(argument, proof, indices));
  const operation = OPERATIONS.get(term.name);
  return operation === undefined ? apply("ifz", ...args) : args.reduce((left, right) => operation(left, right));
}

/** As derivations write them, but with paths for the numbers of copies. */
function namesOf(terms: readonly Index[], proof: IndexProof): string {
  const nameOf = (term: Index): string => {
    if (term.kind === "input") return present(proof.module.inference.program.inputs[term.position]);
    if (term.kind === "literal") return `${term.value}`;
    if (term.kind === "any") return term.name.toLowerCase();
    return term.args.length === 0 ? term.name : `${term.name}(${namesOf(term.args, proof)})`;
  };
  return terms.map(nameOf).join(", ");
}

function maudeTermOf(term: Index, words: Vocabulary): MaudeTerm {
  const args = argumentsOf(term).map((argument) => maudeTermOf(argument, words));
  if (term.kind === "input") return present(words.inputs[term.position]);
  if (term.kind === "literal") return prefix(`${term.value}`);
  if (term.kind === "any") return words.path({ kind: "variable", name: term.name });
  return prefix(term.name, ...(term.kind === "symbol" ? words.inputs : []), ...args);
}
