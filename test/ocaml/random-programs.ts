/**
 * Well-typed OCaml programs that terminate, as text with no more parentheses than the manual's precedences ask for.
 * Ticks and exceptions are everywhere in them, so that a wrong order of evaluation shows.
 */
import fc from "fast-check";
import type { Trial } from "./toplevel.js";

const TYPES = [
  "int",
  "bool",
  "string",
  "char",
  "int list",
  "int option",
  "int * bool",
  "int tree",
  "point",
  "int -> int",
] as const;
type Type = (typeof TYPES)[number];
type Scope = readonly (readonly [name: string, Type])[];

const HEADER = `type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree | Tip | Tagged of { tag : bool; content : 'a }
type point = { x : int; name : string; y : int }
exception Stop of int
let ( +! ) a b = Raml.tick 0.5; a + b + 1
let twice f x = f (f x)
let scale ?(by = 2) ~plus n = Raml.tick 0.25; (by * n) + plus
`;

/** Loosest first. An open phrase reaches as far right as it can. */
const [OPEN, SEQUENCE, IF, TUPLE, OR, AND, COMPARE, APPEND, CONS, SUM, PRODUCT, SIGN, CALL, ATOM] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13,
];
type Phrase = readonly [precedence: number, text: string];

const at = (least: number, [precedence, text]: Phrase): string => (precedence < least ? `(${text})` : text);

export const randomTrials: fc.Arbitrary<Trial> = fc
  .infiniteStream(fc.noBias(fc.nat()))
  .map((numbers) => new Writer((count) => (numbers.next().value as number) % count).trial());

class Writer {
  private names = 0;
  private readonly functions: { name: string; from: Type; to: Type }[] = [];

  constructor(private readonly below: (count: number) => number) {}

  trial(): Trial {
    const helpers = [0, 1].map(() => this.helper());
    const inputs = [this.dataType(), this.dataType()];
    const scope = inputs.map((type) => [this.fresh(), type] as const);
    const body = this.expression(this.dataType(), scope, 4)[1];
    const main = `let main ${scope.map(([name, type]) => `(${name} : ${type})`).join(" ")} =\n  ${body}`;
    const runs = [0, 1, 2].map(() => inputs.map((type) => this.literal(type, 2)[1]));
    return { source: [HEADER, ...helpers, main].join("\n"), runs };
  }

  private pick<Choice>(...choices: readonly Choice[]): Choice {
    return choices[this.below(choices.length)]!;
  }

  private choose<Result>(...choices: (() => Result)[]): Result {
    return this.pick(...choices)();
  }

  private fresh(): string {
    return `v${this.names++}`;
  }

  private dataType(): Type {
    return this.pick(...TYPES.slice(0, -1));
  }

  /** Two functions that call each other down a list, or one that recurs on a tree. */
  private helper(): string {
    const [name, other, to] = [this.fresh(), this.fresh(), this.dataType()];
    const body = (...scope: Scope): string => at(SEQUENCE, this.expression(to, scope, 2));
    const step = (next: string): string =>
      `function [] -> ${body()} | h :: t -> let r = ${next} t in ${body(["h", "int"], ["t", "int list"], ["r", to])}`;
    const onLists = this.below(2) === 0;
    const text = onLists
      ? `let rec ${name} : int list -> ${to} = ${step(other)}\nand ${other} = ${step(name)}`
      : `let rec ${name} (t : int tree) : ${to} = match t with
  | Node (l, v, r) -> let a = ${name} l and b = ${name} r in ${body(["a", to], ["b", to], ["v", "int"])}
  | _ -> ${body(["t", "int tree"])}`;
    this.functions.push({ name, from: onLists ? "int list" : "int tree", to });
    return text;
  }

  private literal(type: Type, depth: number): Phrase {
    return this.built(type, (part) => this.literal(part, depth - 1), depth <= 0);
  }

  /** A constant or a constructor, whose parts `part` writes. These read alike in patterns and in expressions. */
  private built(type: Type, part: (type: Type) => Phrase, isLeaf: boolean): Phrase {
    const list = (types: Type[], separator: string): string => types.map((each) => at(OR, part(each))).join(separator);
    switch (type) {
      case "int":
        return this.pick<Phrase>([ATOM, "0"], [ATOM, "1"], [ATOM, "2"], [ATOM, "0x3"], [SIGN, "-1"]);
      case "bool":
        return [ATOM, this.pick("true", "false")];
      case "string":
        return [ATOM, this.pick('""', '"a"', '"b\\n\\"é"', "{|(*|}")];
      case "char":
        return [ATOM, this.pick("'a'", "'m'", "'z'", "'\\''", "'\\010'")];
      case "int list":
        if (isLeaf || this.below(4) === 0) return [ATOM, "[]"];
        if (this.below(2) === 0) return [ATOM, `[${list(Array<Type>(1 + this.below(3)).fill("int"), "; ")}]`];
        return [CONS, `${at(CONS + 1, part("int"))} :: ${at(CONS, part(type))}`];
      case "int option":
        return isLeaf || this.below(3) === 0 ? [ATOM, "None"] : [CALL, `Some ${at(ATOM, part("int"))}`];
      case "int * bool":
        return [TUPLE, list(["int", "bool"], ", ")];
      case "int tree":
        if (isLeaf || this.below(4) === 0) return [ATOM, this.pick("Leaf", "Tip")];
        if (this.below(3) > 0) return [CALL, `Node (${list([type, "int", type], ", ")})`];
        return [CALL, `Tagged { content = ${list(["int"], "")}; tag = ${list(["bool"], "")} }`];
      case "point":
        return [ATOM, `{ y = ${list(["int"], "")}; x = ${list(["int"], "")}; name = ${list(["string"], "")} }`];
      case "int -> int":
        return [ATOM, this.pick("succ", "abs", "(( * ) 2)", "( ~- )", "(scale ~plus:1 ?by:None)", "(( / ) 6)")];
    }
  }

  /** Adds what it binds to `bound`, unless that is null and it binds nothing. */
  private pattern(type: Type, bound: [string, Type][] | null, depth: number): Phrase {
    const name = (): string => bound![bound!.push([this.fresh(), type]) - 1]![0];
    const kind = this.below(10);
    if (depth <= 0 || kind < 2 || type === "int -> int")
      return [ATOM, bound === null || this.below(3) === 0 ? "_" : name()];
    if (kind === 2) return [IF, [0, 1].map(() => at(IF, this.pattern(type, null, depth))).join(" | ")];
    if (kind === 3 && bound !== null) return [OPEN, `${this.pattern(type, bound, depth - 1)[1]} as ${name()}`];
    if (kind === 4 && type === "char") return [CALL, this.pick("'a' .. 'm'", "'z' .. 'c'")];
    if (kind === 4 && type === "int list" && bound !== null) {
      const shared = bound[bound.push([this.fresh(), "int"]) - 1]![0];
      return [IF, `${shared} :: 1 :: _ | _ :: ${shared} :: _ | [${shared}]`];
    }
    return this.built(type, (part) => this.pattern(part, bound, depth - 1), false);
  }

  private cases(from: Type, to: Type, scope: Scope, depth: number): string {
    const cases = Array.from({ length: 1 + this.below(4) }, () => {
      const bound: [string, Type][] = [];
      const pattern = this.pattern(from, bound, 3)[1];
      const guard = this.below(4) === 0 ? ` when ${at(IF, this.expression("bool", [...scope, ...bound], 1))}` : "";
      return `${pattern}${guard} -> ${at(SEQUENCE, this.expression(to, [...scope, ...bound], depth))}`;
    });
    return [...cases, ...(this.below(6) > 0 ? [`_ -> ${this.expression(to, scope, depth)[1]}`] : [])].join("\n  | ");
  }

  private expression(type: Type, scope: Scope, depth: number): Phrase {
    const names = scope.filter(([, each]) => each === type).map(([name]) => name);
    if (depth <= 0) return names.length > 0 && this.below(4) > 0 ? [ATOM, this.pick(...names)] : this.literal(type, 1);
    const part = (least: number, each: Type = type, inner = scope): string =>
      at(least, this.expression(each, inner, depth - 1));
    const [other, name] = [this.pick(...TYPES), this.fresh()];
    const callable = this.functions.filter(({ to }) => to === type);
    if (this.below(3) === 0) return this.operation(type, part);
    return this.choose<Phrase>(
      () => this.built(type, (each) => this.expression(each, scope, depth - 1), false),
      () => this.built(type, (each) => this.expression(each, scope, depth - 1), false),
      () => [SEQUENCE, `Raml.tick ${1 + this.below(999)}.; ${part(SEQUENCE)}`],
      () => [SEQUENCE, `Raml.tick ${1 + this.below(999)}.; ${part(SEQUENCE)}`],
      () => [IF, `if ${part(OPEN, "bool")} then ${part(TUPLE)} else ${part(IF)}`],
      () => [SEQUENCE, `if ${part(OPEN, "bool")} then ${this.raising(part)}; ${part(SEQUENCE)}`],
      () => [OPEN, `let ${name} = ${part(OPEN, other)} in ${part(OPEN, type, [...scope, [name, other]])}`],
      () => {
        const bound: [string, Type][] = [];
        const pattern = this.pattern(other, bound, 1)[1];
        return [OPEN, `let (${pattern}) = ${part(OPEN, other)} in ${part(OPEN, type, [...scope, ...bound])}`];
      },
      () => [OPEN, `match ${part(OPEN, other)} with ${this.cases(other, type, scope, depth - 1)}`],
      () => [
        OPEN,
        `match ${part(OPEN, other)} with exception Stop _ -> ${part(SEQUENCE)} | ${this.cases(other, type, scope, depth - 1)}`,
      ],
      () => [
        OPEN,
        `try ${part(OPEN)} with ${this.pick("Stop (0 | 1)", "Stop _ | Failure _", "Match_failure _", "_")} -> ${part(OPEN)}`,
      ],
      () => [COMPARE, `${part(COMPARE, other)} |> (fun ${name} -> ${part(OPEN, type, [...scope, [name, other]])})`],
      () => [CALL, `twice (fun ${name} -> ${part(OPEN, type, [...scope, [name, type]])}) ${part(ATOM)}`],
      () =>
        callable[0] ? [CALL, `${callable[0].name} ${part(ATOM, callable[0].from)}`] : [ATOM, `begin ${part(OPEN)} end`],
    );
  }

  private raising(part: (least: number, type: Type) => string): string {
    return this.choose(
      () => `raise (Stop ${part(ATOM, "int")})`,
      () => `failwith @@ ${part(APPEND, "string")}`,
      () => `assert ${part(ATOM, "bool")}`,
    );
  }

  private operation(type: Type, part: (least: number, type: Type) => string): Phrase {
    const left = (level: number, operator: string, of: Type): Phrase => [
      level,
      `${part(level, of)} ${operator} ${part(level + 1, of)}`,
    ];
    const right = (level: number, operator: string): Phrase => [
      level,
      `${part(level + 1, type)} ${operator} ${part(level, type)}`,
    ];
    const call = (name: string, ...types: Type[]): Phrase => [
      CALL,
      [name, ...types.map((each) => part(ATOM, each))].join(" "),
    ];
    const data = this.dataType();
    switch (type) {
      case "int":
        return this.choose<Phrase>(
          () => left(SUM, this.pick("+", "-", "+!"), "int"),
          () => left(PRODUCT, this.pick("/", "mod", "land", "lxor"), "int"),
          () => [SIGN, `- ${part(SIGN, "int")}`],
          () => call("compare", data, data),
          () => [CALL, `${part(ATOM, "int -> int")} ${part(ATOM, "int")}`],
          () => [
            CALL,
            `scale ${part(ATOM, "int")} ~plus:${part(ATOM, "int")} ${this.pick("", `~by:${part(ATOM, "int")}`)}`,
          ],
          () => [ATOM, `(${part(OPEN, "point")}).${this.pick("x", "y")}`],
          () => call("fst", "int * bool"),
        );
      case "bool":
        return this.choose<Phrase>(
          () => left(COMPARE, this.pick("=", "<>", "<", ">="), data),
          () => left(COMPARE, this.pick("==", "!="), this.pick("int", "char", "bool")),
          () => right(AND, "&&"),
          () => right(OR, "||"),
          () => call("not", "bool"),
        );
      case "string":
        return this.choose(
          () => right(APPEND, "^"),
          () => call('Printf.sprintf "%d%%%s, %b"', "int", "string", "bool"),
        );
      case "char":
        return [ATOM, `(${part(OPEN, "string")}).[${part(OPEN, "int")}]`];
      case "int list":
        return this.choose(
          () => right(APPEND, "@"),
          () => call("List.map", "int -> int", "int list"),
        );
      case "point":
        return [ATOM, `{ (${part(OPEN, type)}) with y = ${part(OR, "int")}; x = ${part(OR, "int")} }`];
      case "int -> int":
        return [CALL, `twice (fun v -> ${part(SUM, "int")} + v)`];
      default:
        return call(this.pick("min", "max"), type, type);
    }
  }
}
