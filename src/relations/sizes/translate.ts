/** From a program to relations over every measure of one family. */
import { present } from "../../base/errors.js";
import type { Input, Program } from "../../core/term.js";
import { type ArrowType, holdsFunction, resultType } from "../../core/type.js";
import type { Formula } from "../../logic/formula.js";
import type { Hint } from "../../logic/hint.js";
import type { Budget } from "../extraction/budget.js";
import type { Body, Unsummarised } from "../system.js";
import { Abstraction, wishOf } from "./abstraction.js";
import { Calls } from "./calls.js";
import { Closures } from "./closures.js";
import { DisjointSelections } from "./disjoint.js";
import { InputFunctions, raisedByInputs } from "./functions.js";
import type { Size } from "./sizes.js";
import { anatomyOf, type Family, type Head, type Measure, type Measures } from "./measures.js";
import { Path } from "./path.js";
import type { Pricing } from "./pricing.js";
import { type Procedure, Procedures, signatureOf } from "./procedures.js";
import { Lessons, Specialiser } from "./specialise.js";
import { Subjects } from "./subjects.js";
import { anyShape, type Symbolic } from "./values.js";

export interface Translation {
  readonly entry: Procedure;
  readonly procedures: ReadonlyMap<string, Procedure>;
  readonly spending: ReadonlyMap<Body, readonly Formula[]>;
  readonly measures: Measures;
  readonly roles: ReadonlyMap<string, Measure>;
  /** The parameters of the entry that any relation may read. */
  readonly limits: ReadonlySet<string>;
  readonly unsummarised: readonly Unsummarised[];
}

/** Translates one program, for one family of measures after another. */
export class Translator {
  /** Those of the types in the last translation. No family has others to add. */
  measuresMet: readonly Measure[] = [];
  private readonly closures: Closures;
  private readonly lessons = new Lessons();
  private readonly data = new Map<ArrowType, readonly Head[]>();
  private readonly heads: ReadonlyMap<Input, Head>;

  constructor(
    private readonly program: Program,
    private readonly sizes: readonly Size[],
    private readonly hints: readonly Hint[],
    private readonly pricing: Pricing,
    private readonly budget: Budget,
  ) {
    this.closures = new Closures(program.term);
    this.heads = new Map(program.parameters.map((input) => [input, { name: input.name, fields: [], labels: null }]));
  }

  /** Tries again until an attempt learns nothing: no closure turns into data, and no recursion raises more. */
  translate(family: Family): Translation {
    const { closures, budget, pricing } = this;
    const exception = this.program.inputs === null ? raisedByInputs(this.program, this.hints) : null;
    for (;;) {
      const abstraction = new Abstraction(family, new Map(this.data));
      const procedures = new Procedures(abstraction);
      const functions = new InputFunctions(abstraction, this.heads, pricing.scale, exception);
      const context = { abstraction, procedures, closures, prices: pricing.prices, budget };
      const specialiser = new Specialiser(context, this.lessons);
      const subjects = new Subjects(context, this.hints, pricing);
      const calls = new Calls(context, new DisjointSelections(abstraction, specialiser), functions, subjects);
      const entry = this.entry(abstraction, procedures, functions, calls);
      for (const [type, heads] of abstraction.escaped) this.data.set(type, [...(this.data.get(type) ?? []), ...heads]);
      if (specialiser.hasLearnt || abstraction.escaped.size > 0) continue;
      this.measuresMet = abstraction.measuresMet;
      const limits = new Set(functions.limits.values());
      const { measures, roles } = abstraction;
      const { all, spending } = procedures;
      return { entry, procedures: all, spending, measures, roles, limits, unsummarised: subjects.unsummarised };
    }
  }

  private entry(abstraction: Abstraction, procedures: Procedures, functions: InputFunctions, calls: Calls): Procedure {
    const { term, parameters: inputs, entry: name } = this.program;
    const root = Path.start();
    const parameters: string[] = [];
    const args = inputs.map((input, at): Symbolic => {
      const { type } = input;
      const sizes = this.sizes.filter((size) => size.input === at);
      for (const size of sizes) if (size.of === null) parameters.push(functions.limit(size.name));
      if (type.kind === "arrow") return functions.closureOf(input, type);
      functions.allowIn(type, input);
      const names: string[] = [];
      const value = abstraction.unknown(type, input.name, names);
      // What the program's own closures would capture is no size of an input.
      const isSize = (one: string): boolean =>
        anatomyOf(present(abstraction.roles.get(one))).steps.every(({ owner }) => owner.kind !== "arrow") &&
        sizes.some((size) => size.name === wishOf(one));
      parameters.push(...names.filter(isSize));
      root.fresh(names.filter((one) => !isSize(one)));
      return value;
    });
    root.pay(this.pricing.input * BigInt(args.length));
    calls.start(term, args, root);
    const result = resultType(term.type);
    const signature = signatureOf(root.exits, {
      returns: holdsFunction(result) ? null : anyShape(result),
      raises: null,
    });
    const entry = procedures.declare(name, term.span, parameters, signature);
    procedures.define(entry, root, signature);
    return entry;
  }
}
