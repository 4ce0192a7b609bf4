import fc from "fast-check";

export interface RandomOptions {
  /** Roughly the number of term forms in `main`. */
  readonly size?: number;
  readonly recursion?: boolean;
  /** Without them a program has no `+ - * / %` and no comparison. */
  readonly operators?: boolean;
  /** How many inputs `main` takes. By default one or two. */
  readonly inputs?: number;
}

/**
 * Source texts of well-typed higher-order programs with a first-order `main`, legal under both strategies. Most of them
 * terminate. A program is a function of a list of choices, and a smaller choice gives a simpler one,
 * so fast-check can shrink it.
 */
export function randomProgram(options: RandomOptions = {}): fc.Arbitrary<string> {
  const length = 12 * (options.size ?? DEFAULT_SIZE) + 100;
  return fc
    .noBias(fc.array(fc.nat(9_999), { minLength: length, maxLength: length }))
    .map((choices) => new Generator(choices, options).program());
}

export function samplePrograms(count: number, seed: number, options: RandomOptions = {}): string[] {
  return fc.sample(randomProgram(options), { numRuns: count, seed });
}

const DEFAULT_SIZE = 14;

type Type = "Nat" | "Bool" | readonly [Type, Type];

/** Something in scope. A recursive call is offered only with its smaller argument, as in `(f (pred n))`. */
interface Known {
  readonly text: string;
  readonly type: Type;
}

interface Scope {
  readonly known: readonly Known[];
  readonly combinators: readonly Combinator[];
}

interface Combinator {
  readonly name: string;
  readonly definition: string;
  readonly recursive?: true;
  /** The types of its arguments when it is to give an `a`. Any type will do for `b`. */
  readonly parameters: (a: Type, b: Type) => Type[];
}

const UNARY: Type = ["Nat", "Nat"];
const COMBINATORS: readonly Combinator[] = [
  { name: "id", definition: "id x = x", parameters: (a) => [a] },
  { name: "const", definition: "const x y = x", parameters: (a, b) => [a, b] },
  { name: "twice", definition: "twice f x = f (f x)", parameters: (a) => [[a, a], a] },
  { name: "compose", definition: "compose f g x = f (g x)", parameters: (a, b) => [[b, a], ["Nat", b], "Nat"] },
  {
    name: "iter",
    definition: "rec iter n f x = ifz n then x else f (iter (pred n) f x)",
    recursive: true,
    parameters: (a) => ["Nat", [a, a], a],
  },
];

const same = (left: Type, right: Type) => JSON.stringify(left) === JSON.stringify(right);
const knowing = (scope: Scope, ...known: Known[]): Scope => ({ ...scope, known: [...scope.known, ...known] });

/** The types of the arguments that take a `type` to the `goal`; null if none do. */
function argumentsTo(type: Type, goal: Type): Type[] | null {
  if (same(type, goal)) return [];
  if (typeof type === "string") return null;
  const rest = argumentsTo(type[1], goal);
  return rest && [type[0], ...rest];
}

/** Every method that gives a term gives an atom, so its text can stand anywhere. */
class Generator {
  private position = 0;
  private names = 0;
  private readonly recursion: boolean;
  private readonly operators: boolean;

  constructor(
    private readonly choices: readonly number[],
    private readonly options: RandomOptions,
  ) {
    this.recursion = options.recursion ?? true;
    this.operators = options.operators ?? true;
  }

  program(): string {
    const size = this.options.size ?? DEFAULT_SIZE;
    const lines: string[] = [];
    let scope: Scope = { known: [], combinators: [] };
    for (let count = this.below(4); count > 0; count--) {
      const [definition, inner] = this.definition(scope, size / 2);
      lines.push(definition);
      scope = inner;
    }
    const inputs = Array.from({ length: this.options.inputs ?? 1 + this.below(2) }, () => this.fresh("n", "Nat"));
    const body = this.term("Nat", knowing(scope, ...inputs), size);
    return [...lines, `let ${["main", ...inputs.map(({ text }) => `(${text} : Nat)`)].join(" ")} = ${body}`].join("\n");
  }

  /** A `let` without its `in`, and the scope after it. */
  private definition(scope: Scope, size: number): [string, Scope] {
    return this.weighted<[string, Scope]>([
      [
        4,
        () => {
          const bound = this.fresh("d", this.type());
          return [`let ${bound.text} = ${this.term(bound.type, scope, size)}`, knowing(scope, bound)];
        },
      ],
      [
        3,
        () => {
          const combinator = this.pick(COMBINATORS.filter(({ recursive }) => this.recursion || !recursive));
          return [`let ${combinator.definition}`, { ...scope, combinators: [...scope.combinators, combinator] }];
        },
      ],
      [this.recursion ? 4 : 0, () => this.recursiveDefinition(1, scope, size)],
      [this.recursion ? 1 : 0, () => this.recursiveDefinition(2, scope, size)],
    ]);
  }

  private recursiveDefinition(count: number, scope: Scope, size: number): [string, Scope] {
    const result = this.pick<Type>(["Nat", "Nat", UNARY, UNARY, [UNARY, "Nat"], [UNARY, UNARY]]);
    const group = Array.from({ length: count }, () => this.fresh("f", ["Nat", result]));
    const members = group.map(({ text }) => `${text} = ${this.descent(group, result, scope, size / count)}`);
    return [`let rec ${members.join(" and ")}`, knowing(scope, ...group)];
  }

  /** A function that counts its first argument down. One in twenty may also call the `group` on anything. */
  private descent(group: readonly Known[], result: Type, outer: Scope, size: number): string {
    const [counter, below] = [this.fresh("k", "Nat"), this.fresh("m", "Nat")];
    const extra = typeof result !== "string" && this.below(4) < 3 ? [this.fresh("a", result[0])] : [];
    const goal = extra.length === 0 ? result : (result[1] as Type);
    const scope = knowing(outer, counter, ...extra);
    const matches = this.below(4) === 3;
    const k = counter.text;
    const shrunk = this.operators ? [`(pred ${k})`, `(pred ${k})`, `(${k} - 2)`, `(${k} / 2)`] : [`(pred ${k})`];
    const smaller = matches ? below.text : this.pick(shrunk);
    const calls = group.map(({ text }): Known => ({ text: `(${text} ${smaller})`, type: result }));
    const inner = knowing(scope, ...(matches ? [below] : []), ...(this.below(20) === 19 ? group : []), ...calls);
    const base = this.term(goal, scope, size / 4);
    // The step has a recursive call for certain, and may have more.
    const call = this.called(this.pick(calls), goal, inner, size / 3);
    const step = this.term(goal, knowing(inner, { text: call, type: goal }), size / 2, call);
    const body = matches
      ? `match ${k} with 0 -> ${base} | succ ${below.text} -> ${step}`
      : `ifz ${k} then ${base} else ${step}`;
    return `(fun ${[counter, ...extra].map(({ text }) => text).join(" ")} -> ${body})`;
  }

  /** With `needed`, an atom of the goal's type, the term contains that atom. */
  private term(goal: Type, scope: Scope, size: number, needed?: string): string {
    if (needed !== undefined) {
      const term = this.term(goal, scope, size);
      if (term.includes(needed)) return term;
      return this.below(3) === 0 ? needed : `(${this.term([goal, goal], scope, size / 2)} ${needed})`;
    }
    if (size < 1.5) return this.leaf(goal, scope);
    const part = (type: Type, parts = 1, inner = scope) => this.term(type, inner, (size - 1) / parts);
    const callable = scope.known.filter(({ type }) => argumentsTo(type, goal)?.length);
    const only = (condition: boolean, weight: number) => (condition ? weight : 0);
    const operation = (operators: string[]) => `(${part("Nat", 2)} ${this.pick(operators)} ${part("Nat", 2)})`;
    return this.weighted([
      [1, () => this.leaf(goal, scope)],
      [only(callable.length > 0, 12), () => this.called(this.recent(callable), goal, scope, size - 1)],
      [only(typeof goal !== "string", 14), () => this.lambda(goal as readonly [Type, Type], scope, size - 1)],
      [only(goal === "Nat", 4), () => `(${this.pick(["succ", "succ", "pred"])} ${part("Nat")})`],
      [only(goal === "Nat" && this.operators, 4), () => operation(["+", "+", "+", "-", "-", "*", "/", "%"])],
      [only(goal === "Bool" && this.operators, 24), () => operation(["<", "<=", "=", "<>", ">", ">="])],
      [only(goal === "Bool", 8), () => (this.below(3) < 2 ? `(iszero ${part("Nat")})` : `(not ${part("Bool")})`)],
      [2, () => `(ifz ${part("Nat", 3)} then ${part(goal, 2)} else ${part(goal, 2)})`],
      [1, () => `(if ${this.term("Bool", scope, 2)} then ${part(goal, 2)} else ${part(goal, 2)})`],
      [1, () => `(tick ${part(goal)})`],
      [
        1,
        () => {
          const below = this.fresh("m", "Nat");
          const [test, zero, nonzero] = [part("Nat", 3), part(goal, 2), part(goal, 2, knowing(scope, below))];
          return `(match ${test} with 0 -> ${zero} | succ ${below.text} -> ${nonzero})`;
        },
      ],
      [
        3,
        () => {
          const type = this.type();
          return `(${part([type, goal], 1.5)} ${part(type, 3)})`;
        },
      ],
      [
        3,
        () => {
          const [definition, inner] = this.definition(scope, size / 2);
          return `(${definition} in ${part(goal, 1.5, inner)})`;
        },
      ],
      [
        only(scope.combinators.length > 0, 6),
        () => {
          const { name, parameters } = this.recent(scope.combinators);
          const types = parameters(goal, this.type());
          return `(${name} ${types.map((type) => part(type, types.length)).join(" ")})`;
        },
      ],
      [
        only(this.recursion, 2),
        () => {
          const self = this.fresh("f", ["Nat", goal]);
          return `((fix ${self.text}. ${this.descent([self], goal, scope, size - 1)}) ${part("Nat", 4)})`;
        },
      ],
    ]);
  }

  private leaf(goal: Type, scope: Scope): string {
    const fitting = scope.known.filter(({ type }) => same(type, goal));
    if (fitting.length > 0 && this.below(6) < 5) return this.recent(fitting).text;
    if (goal === "Nat") return String(this.below(4));
    if (goal === "Bool") return this.pick(["true", "false"]);
    return same(goal, UNARY) && this.below(3) === 0 ? this.pick(["succ", "pred"]) : this.lambda(goal, scope, 0);
  }

  private lambda([from, to]: readonly [Type, Type], scope: Scope, size: number): string {
    const parameter = this.fresh("x", from);
    return `(fun ${parameter.text} -> ${this.term(to, knowing(scope, parameter), size)})`;
  }

  private called(callee: Known, goal: Type, scope: Scope, size: number): string {
    const types = argumentsTo(callee.type, goal)!;
    if (types.length === 0) return callee.text;
    return `(${callee.text} ${types.map((type) => this.term(type, scope, size / types.length)).join(" ")})`;
  }

  private type(): Type {
    return this.pick<Type>(["Nat", "Nat", UNARY, UNARY, UNARY, ["Nat", UNARY], [UNARY, "Nat"], [UNARY, UNARY], "Bool"]);
  }

  private fresh(prefix: string, type: Type): Known {
    return { text: `${prefix}${++this.names}`, type };
  }

  private below(bound: number): number {
    return (this.choices[this.position++] ?? 0) % bound;
  }

  private pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)]!;
  }

  /** Favours the end of the list, so that a program uses what it has just bound. */
  private recent<T>(options: readonly T[]): T {
    return options.at(-1 - Math.min(this.below(options.length), this.below(options.length)))!;
  }

  private weighted<T>(options: readonly (readonly [number, () => T])[]): T {
    let choice = this.below(options.reduce((sum, [weight]) => sum + weight, 0));
    return options.find(([weight]) => (choice -= weight) < 0)![1]();
  }
}
