import fc from "fast-check";
import type { PrimitiveName } from "../../src/core/primitives.js";
import type { Case, Fix, Program, Term, Variable } from "../../src/core/term.js";
import * as types from "../../src/core/type.js";
import { addConstructor, arrowOf, BOOL, dataType, INT, listOf, type SimpleType, STRING } from "../../src/core/type.js";
import { listValue, type Value } from "../../src/core/value.js";

const LIST = listOf(INT);
const UNARY = arrowOf(INT, INT);
const EXCEPTION = dataType("exn");
addConstructor(EXCEPTION, "Not_found");
addConstructor(EXCEPTION, "Failure", [STRING]);
/** Its names are those of Maude's variables, sorts and floats. */
const SHAPE = dataType("nat");
addConstructor(SHAPE, "A", [INT, SHAPE]);
addConstructor(SHAPE, "Infinity");
addConstructor(SHAPE, "XS", [BOOL], ["is_on"]);

const PLAIN = [INT, INT, LIST, LIST, BOOL, SHAPE, STRING, types.tupleOf([INT, LIST])];
const FUNCTIONS = [UNARY, arrowOf(LIST, INT), arrowOf(UNARY, UNARY)];
const STORES = [listOf(UNARY), types.tupleOf([UNARY, INT])];

export interface Features {
  readonly exceptions: boolean;
  readonly stores: boolean;
}

/** Well-typed core programs of an `int` and an `int list`, with every kind of term that OCaml gives. All terminate. */
export const randomCore: fc.Arbitrary<Program> = fc
  .tuple(fc.noBias(fc.array(fc.nat(9_999), { minLength: 400, maxLength: 400 })), fc.boolean(), fc.boolean())
  .map(([choices, exceptions, stores]) => new Generator(choices, { exceptions, stores }).program());

export const CORE_INPUTS: readonly (readonly Value[])[] = [
  [0n, listValue(LIST, [])],
  [-3n, listValue(LIST, [2n])],
  [2n, listValue(LIST, [3n, -1n, 2n])],
];

/** Makes a term of its type. A recursive call is offered only with its smaller argument. */
type Known = { readonly type: SimpleType; readonly make: () => Term };

class Generator {
  private position = 0;
  private ids = 0;

  constructor(
    private readonly choices: readonly number[],
    private readonly features: Features,
  ) {}

  program(): Program {
    const inputs = [this.variable("a", INT), this.variable("xs", LIST)];
    const result = this.pick([...PLAIN, ...(this.features.stores ? STORES : [])]);
    const term = this.definition([], 14, (outer) => {
      const body = this.term(result, [...outer, ...inputs.map(this.known)], 24);
      return inputs.reduceRight((inner, input) => this.lambda(input, inner), body);
    });
    const parameters = inputs.map(({ name, type }) => ({ name, type, boolean: false }));
    return { language: "ocaml", entry: "main", term, parameters, inputs: parameters, functions: [] };
  }

  private definition(scope: readonly Known[], size: number, rest: (scope: readonly Known[]) => Term): Term {
    const count = this.pick([0, 0, 1, 1, 1, 2, 2, 3, 5]);
    const selves = Array.from({ length: count }, () => this.variable("f", arrowOf(LIST, this.type())));
    const functions = selves.map((self): Fix => {
      const [list, first, tail] = [this.variable("l", LIST), this.variable("x", INT), this.variable("t", LIST)];
      const goal = (self.type as types.ArrowType).to;
      const calls = selves.map((callee) => {
        const make = () => this.apply(this.known(callee).make(), this.known(tail).make());
        return { type: (callee.type as types.ArrowType).to, make };
      });
      const next = this.variable("r", calls[(selves.indexOf(self) + 1) % count]!.type);
      const value = calls[(selves.indexOf(self) + 1) % count]!.make();
      const body = this.term(goal, [...scope, ...calls, ...[first, tail, next].map(this.known)], size / count);
      const cases = [
        { head: LIST.constructors[0]!, variables: [], body: this.term(goal, scope, 2) },
        { head: LIST.constructors[1]!, variables: [first, tail], body: this.define(next, value, body) },
      ];
      const match: Term = {
        kind: "match",
        scrutinee: this.known(list).make(),
        cases,
        otherwise: null,
        ...this.node(goal),
      };
      return { kind: "fix", self, body: this.lambda(list, match), ...this.node(self.type) };
    });
    if (count > 1) {
      const body = rest([...scope, ...selves.map(this.known)]);
      return { kind: "mutual", functions, body, ...this.node(body.type) };
    }
    const value = functions[0] ?? this.term(this.type(), scope, size);
    const variable = { ...this.variable("d", value.type), abbreviation: this.below(2) === 0 };
    return this.define(variable, value, rest([...scope, this.known(variable)]));
  }

  private term(goal: SimpleType, scope: readonly Known[], size: number): Term {
    const part = (type: SimpleType, parts = 2, ...bound: Variable[]) =>
      this.term(type, [...scope, ...bound.map(this.known)], (size - 1) / parts);
    const fitting = scope.filter(({ type }) => type === goal);
    if (size < 1.5)
      return fitting.length > 0 && this.below(5) > 0 ? this.pick(fitting).make() : this.built(goal, part, true);
    const callable = scope.filter(({ type }) => type.kind === "arrow" && type.to === goal);
    const form = this.below(this.features.exceptions ? 16 : 13);
    if (form < 4 && callable.length > 0) {
      const { type, make } = this.pick(callable);
      return this.apply(make(), part((type as types.ArrowType).from, 1));
    }
    if (form < 6) return this.built(goal, part, false);
    if (form < 9) {
      const type = this.pick(
        [...PLAIN, ...(this.features.stores ? STORES : [])].filter((each) => each.kind === "data"),
      );
      const heads = type.constructors.filter((_, at) => at === 0 || this.below(3) > 0).toReversed();
      const cases = heads.map((head): Case => {
        const variables = head.fields.map((field) => this.variable("p", field));
        return { head, variables, body: part(goal, 2, ...variables) };
      });
      const otherwise = heads.length < type.constructors.length ? part(goal, 3) : null;
      return { kind: "match", scrutinee: part(type, 3), cases, otherwise, ...this.node(goal) };
    }
    if (form === 9)
      return { kind: "tick", amount: this.pick([1, 1, 0.1, -2.5]), operand: part(goal, 1), ...this.node(goal) };
    if (form === 10) {
      const type = this.type();
      return this.apply(part(arrowOf(type, goal)), part(type));
    }
    if (form < 13) return this.definition(scope, size / 2, (inner) => this.term(goal, inner, size / 2));
    if (form < 15) return { kind: "raise", operand: part(EXCEPTION, 3), ...this.node(goal) };
    const variable = this.variable("e", EXCEPTION);
    return { kind: "try", body: part(goal), variable, handler: part(goal, 2, variable), ...this.node(goal) };
  }

  /** A function, a constructor, an operation or, if it must be `small`, a literal. */
  private built(
    goal: SimpleType,
    part: (type: SimpleType, parts?: number, ...bound: Variable[]) => Term,
    small: boolean,
  ): Term {
    const primitive = (operators: PrimitiveName[], ...operands: SimpleType[]): Term => {
      return {
        kind: "primitive",
        operator: this.pick(operators),
        operands: operands.map((type) => part(type)),
        ...this.node(goal),
      };
    };
    const compared = this.pick(PLAIN);
    if (goal.kind === "arrow") {
      const parameter = this.variable("y", goal.from);
      return {
        ...this.lambda(parameter, part(goal.to, 1, parameter)),
        ...(this.below(5) === 4 && { weightless: true }),
      };
    }
    if (goal === BOOL && !small) return primitive(["=", "<>", "<", "<=", ">", ">="], compared, compared);
    if (goal.kind === "data") {
      const head = this.pick(goal.constructors.filter(({ fields }) => !small || !fields.includes(goal)));
      return { kind: "construct", head, operands: head.fields.map((field) => part(field)), ...this.node(goal) };
    }
    if (small) {
      const value = goal === INT ? BigInt(this.below(7) - 2) : this.pick(["", "a", '". \\\n\0\xe9 endfm']);
      return { kind: "literal", value, ...this.node(goal) };
    }
    if (goal === STRING)
      return this.below(2) === 0 ? primitive(["^"], STRING, STRING) : primitive(["string_of_int"], INT);
    if (this.below(4) === 3) return primitive(["compare"], compared, compared);
    return primitive(["+", "+", "-", "*", "/", "mod", "land", "lor", "lxor", "asr", "lsr"], INT, INT);
  }

  private readonly known = (variable: Variable): Known => ({
    type: variable.type,
    make: () => ({ kind: "variable", variable, ...this.node(variable.type) }),
  });

  private lambda(parameter: Variable, body: Term): Term {
    return { kind: "lambda", parameter, body, enters: false, ...this.node(arrowOf(parameter.type, body.type)) };
  }

  private apply(callee: Term, argument: Term): Term {
    return { kind: "application", callee, argument, ...this.node((callee.type as types.ArrowType).to) };
  }

  private define(variable: Variable, value: Term, body: Term): Term {
    return { kind: "define", variable, value, body, ...this.node(body.type) };
  }

  private type(): SimpleType {
    return this.pick([...PLAIN, ...FUNCTIONS, ...(this.features.stores ? STORES : [])]);
  }

  private variable(name: string, type: SimpleType): Variable {
    return { id: ++this.ids, name, type, abbreviation: false };
  }

  private node(type: SimpleType) {
    const start = { offset: ++this.ids, line: 1, column: this.ids };
    return { id: this.ids, span: { start, end: start }, type, owner: null };
  }

  private below(bound: number): number {
    return (this.choices[this.position++] ?? 0) % bound;
  }

  private pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)]!;
  }
}
