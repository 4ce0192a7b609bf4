/**
 * A ghost function for each fact on termination. It runs the recurrence, with the fact's conditions as its
 * precondition, the ranking as its variant, and the facts on outputs as its postcondition. So its verification
 * condition is the induction, which an SMT solver does not find alone.
 */
import { present } from "../../../base/errors.js";
import { apply, type Condition, substituteCondition } from "../../../logic/formula.js";
import { isNonNegative } from "../../../logic/integral.js";
import { isHuge, ONE, type Term, ZERO } from "../../../logic/terms.js";
import { type Fact, statementOf } from "../../../proof/claims.js";
import type { Guide } from "../../../proof/index/object.js";
import { type ArguedLemma, type Part, type Refutation, type Run, withEvaluations } from "../../../proof/object.js";
import { bindingAt, sitesOf } from "../../../proof/sites.js";
import type { Body, Call } from "../../../relations/system.js";
import { keyOf } from "../claims.js";
import { headOf, outputVariables, type Relation, type Relations, signsOf } from "../relations.js";
import { applyTo, type Identifiers, indent, wordsIn } from "../text.js";
import { ofType } from "./library.js";
import type { OnPaths, Passage } from "./paths.js";

/** One function. */
interface Runner {
  readonly name: string;
  readonly relation: Relation;
  readonly requires: readonly string[];
  readonly ensures: readonly string[];
  readonly variant: readonly string[];
  /** The functions that a call may go to: the first whose conditions hold. None if it is never made. */
  targets(call: Call): readonly { readonly name: string; readonly given: readonly Condition[] }[];
}

type CallStep = Extract<Guide, { kind: "call" | "again" }>;

const NOTHING: Passage = { lines: [], values: [], binds: [] };

export class Runs {
  readonly functions: string[] = [];
  private readonly names = new Map<string, string>();
  private readonly claims: readonly Fact[];

  /** Without `paths`, each function ensures that its relation holds. */
  constructor(
    lemmas: readonly ArguedLemma[],
    private readonly relations: Relations,
    private readonly identifiers: Identifiers,
    private readonly paths: OnPaths | null = null,
  ) {
    this.claims = lemmas.flatMap(({ facts, argument }) => (argument.kind === "induction" ? facts : []));
    for (const { facts, argument } of withEvaluations(lemmas)) {
      if (argument.kind === "induction") continue;
      const runners =
        argument.kind === "evaluation"
          ? this.table(present(facts[0]), argument.runs)
          : this.descent(facts, argument.parts);
      this.functions.push(this.print(runners));
    }
  }

  nameOf(fact: Fact): string {
    return present(this.names.get(keyOf(fact)), "the function for a fact");
  }

  private descent(facts: readonly Fact[], parts: readonly Part[]): Runner[] {
    for (const fact of facts) this.names.set(keyOf(fact), this.fresh(fact.recurrence));
    const givenOf = (fact: Fact): readonly Condition[] =>
      statementOf(fact, this.relations.of(fact.recurrence).recurrence).given;
    return facts.map((fact, index) => {
      const relation = this.relations.of(fact.recurrence);
      const { ranking, refutations } = present(parts[index]);
      const calls = sitesOf(relation.body).flatMap((site) => (site.kind === "call" ? [site.call] : []));
      return {
        name: this.nameOf(fact),
        relation,
        requires: givenOf(fact).map(relation.print.condition),
        ensures: [],
        variant: (ranking.length === 0 ? [ZERO] : ranking).map(boundedBelow).map(relation.print.term),
        targets: (call) =>
          [...new Set(factsIn(present(refutations[calls.indexOf(call)])))]
            .sort((a, b) => Number(facts.includes(a)) - Number(facts.includes(b)))
            .map((used) => ({ name: this.nameOf(used), given: givenOf(used) })),
      };
    });
  }

  /** A call on numerals: the functions take only the arguments of its runs, whose order is the variant. */
  private table(ends: Fact, runs: readonly Run[]): Runner[] {
    const recurrences = new Set(runs.map(({ recurrence }) => recurrence));
    const names = new Map([...recurrences].map((recurrence) => [recurrence, this.fresh(recurrence)]));
    this.names.set(keyOf(ends), present(names.get(ends.recurrence)));
    const equal = (variables: readonly string[], values: readonly bigint[]): string =>
      variables.map((one, at) => `${one} = ${values[at]}`).join(" /\\ ") || "true";
    return [...names].map(([recurrence, name]) => {
      const relation = this.relations.of(recurrence);
      const rows = runs.flatMap((run, place) =>
        run.recurrence === recurrence ? [{ ...run, place, test: equal(relation.parameters, run.args) }] : [],
      );
      return {
        name,
        relation,
        requires: [`(${rows.map(({ test }) => test).join(" \\/ ")})`],
        ensures: [rows.map(({ test, outputs }) => `(${test} -> ${equal(relation.outputs, outputs)})`).join(" /\\ ")],
        variant: [`${rows.map(({ test, place }) => `if ${test} then ${place} else `).join("")}0`],
        targets: ({ callee }) => [names.get(callee) ?? []].flat().map((target) => ({ name: target, given: [] })),
      };
    });
  }

  private fresh(recurrence: string): string {
    return this.identifiers.fresh(`${this.relations.of(recurrence).name}_run`);
  }

  private print(runners: readonly Runner[]): string {
    const bodies = runners.map((runner) =>
      this.program(runner.relation.body, runner, this.paths?.guideOf(runner.relation)),
    );
    const called = wordsIn(bodies.flat().join("\n"));
    const isRecursive = runners.some(({ name }) => called.has(name));
    const functions = runners.flatMap(({ name, relation, variant, ...own }, index) => {
      const { parameters, outputs, recurrence } = relation;
      const more = this.paths?.signatureOf(relation);
      const signs = (names: readonly string[]): string[] => signsOf(names).map(relation.print.condition);
      const requires = [...signs(recurrence.parameters), ...own.requires, ...(more?.requires ?? [])];
      const holds = [...(more?.ensures ?? [headOf(relation)]), ...signs(outputVariables(recurrence))];
      const claims = this.claims
        .filter((fact) => fact.recurrence === recurrence.name)
        .map((fact) => partsOf(relation, fact).join(" -> "));
      const binders = [...ofType("int", parameters), ...(more?.binders ?? [])].map((binder) => `(${binder})`);
      const results = [...outputs, ...(more?.results ?? [])].map((result) => `${result} : int`);
      const keyword = !isRecursive ? "let" : index === 0 ? "let rec" : "with";
      return [
        `${keyword} ghost ${name} ${binders.join(" ") || "()"} : (${results.join(", ")})`,
        ...indent([
          ...(requires.length === 0 ? [] : [`requires { ${requires.join(" /\\ ")} }`]),
          ...(isRecursive ? [`variant { ${variant.join(", ")} }`] : []),
          ...[holds.join(" /\\\n  "), ...claims, ...own.ensures].map((claim) => `ensures { ${claim} }`),
        ]),
        "=",
        ...indent(present(bodies[index])),
      ];
    });
    return functions.join("\n");
  }

  /** What is left open is `any` value. Why3 warns of a name that nothing uses, so such a one is bound to `_`. */
  private program(body: Body, runner: Runner, guide?: Guide): string[] {
    const { paths } = this;
    const { relation } = runner;
    const print = paths?.printerOf(relation) ?? relation.print;
    const lines = (next: Body, rest?: Guide): string[] => this.program(next, runner, rest);
    const pattern = (names: readonly string[], rest: readonly string[]): string[] => {
      const used = wordsIn(rest.join("\n"));
      return names.map(relation.spell).map((name) => (used.has(name) ? name : "_"));
    };
    if (guide?.kind === "since") return [`assert { ${print.condition(guide.test)} };`, ...lines(body, guide.next)];
    if (guide?.kind === "cases")
      return either(print.condition(guide.test), lines(body, guide.yes), lines(body, guide.no));
    if (guide?.kind === "again") {
      const earlier = guide.call.binds.map(relation.spell);
      const names = earlier.map((name) => `_${name}_again`);
      const same = `assert { ${names.map((name, at) => `${name} = ${earlier[at]}`).join(" /\\ ")} };`;
      return this.call(guide.call, names, runner, guide, [same, ...lines(body, guide.next)]);
    }
    switch (body.kind) {
      case "return": {
        const more = paths && guide?.kind === "return" ? paths.return(relation, guide.shown) : NOTHING;
        return [...more.lines, `(${[...body.values.map(print.term), ...more.values].join(", ")})`];
      }
      case "branch": {
        const sides = guide?.kind === "branch" ? guide : undefined;
        return either(print.condition(body.test), lines(body.yes, sides?.yes), lines(body.no, sides?.no));
      }
      case "choice":
        return body.options.map((option) => lines(option)).reduceRight((no, yes) => either("any bool", yes, no));
      case "fresh": {
        const constraints = [...signsOf(body.names), ...body.constraints].map(print.condition);
        const rest = [...constraints.map((constraint) => `assume { ${constraint} };`), ...lines(body.next)];
        return [...pattern(body.names, rest).map((name) => `let ${name} = any int in`), ...rest];
      }
      case "call": {
        const step = guide?.kind === "call" ? guide : undefined;
        const rest = lines(body.next, step?.next);
        return this.call(body.call, pattern(body.call.binds, rest), runner, step, rest);
      }
    }
  }

  /** Binds the outputs to the names. */
  private call(
    call: Call,
    names: readonly string[],
    runner: Runner,
    step: CallStep | undefined,
    rest: readonly string[],
  ): string[] {
    const { relation } = runner;
    const more = this.paths && step ? this.paths.call(relation, call.callee, step) : NOTHING;
    const binding = bindingAt(this.relations.of(call.callee).recurrence, call.args);
    const values = [...call.args.map(relation.print.term), ...more.values];
    const calls = runner.targets(call).map(({ name, given }, at, { length }) => {
      const text = applyTo(name, ...(values.length === 0 ? ["()"] : values));
      const tests = given.map((test) => relation.print.condition(substituteCondition(test, binding)));
      return at === length - 1 ? text : `if ${tests.join(" && ") || "true"} then ${text} else`;
    });
    if (calls.length === 0) return ["absurd"];
    return [...more.lines, `let ${[...names, ...more.binds].join(", ")} = ${calls.join(" ")} in`, ...rest];
  }
}

/** The conditions of a fact, and its conclusion unless it is on termination. */
export function partsOf({ recurrence, print }: Relation, fact: Fact): string[] {
  const { given, conclusion } = statementOf(fact, recurrence);
  return [...given, ...(conclusion === null ? [] : [conclusion])].map(print.condition);
}

/** The facts by which a call ends. */
function factsIn(refutation: Refutation): Fact[] {
  if (refutation.kind === "split") return refutation.sides.flatMap((side) => factsIn(side.refutation));
  return "fact" in refutation ? [refutation.fact] : [];
}

/** Why3 wants the components before the one that falls to stay equal, where a ranking lets them sink below 0. */
function boundedBelow(component: Term): Term {
  return !isHuge(component) && isNonNegative(component) ? component : apply("max", apply("+", component, ONE), ZERO);
}

function either(test: string, yes: readonly string[], no: readonly string[]): string[] {
  return [`if ${test} then begin`, ...indent(yes), "end else begin", ...indent(no), "end"];
}
