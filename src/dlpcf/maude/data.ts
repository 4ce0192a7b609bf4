/** The data types of one index program in Maude: a sort for each, with its own constructors, and values both ways. */
import { present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import { PRIMITIVES } from "../../core/primitives.js";
import { printType } from "../../core/print.js";
import { BOOL, type Constructor, type DataType, type SimpleType, typesWithin } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import { type DataOperator, nameOfOperator } from "../inference/data.js";
import type { IndexProgram } from "../inference/derivation.js";
import { type IndexTerm, type Sort, sortOf } from "../inference/index-term.js";
import { asciiWord } from "../inference/names.js";
import { needsOf, termsOf, type Vertex } from "../inference/reach.js";
import { partsOfTerm } from "../inference/traverse.js";
import { type MaudeTerm, prefix } from "./module.js";

const SCALAR_SORTS = { nat: "Nat", int: "Int", string: "String", float: "Float" };
/** The sorts of the prelude's modules and of the files in maude/ that a program's module is joined with. */
const TAKEN_SORTS =
  "Bool Zero NzNat Nat NzInt Int PosRat NzRat Rat FiniteFloat Float Char String FindResult DecFloat Universal " +
  "Path Copies Tag Numbers Potentials Assumptions Recursion Recursions Verdict";
/** A float, and the names in data.maude that a test or a field could get. */
const TAKEN_OPERATORS = "Infinity true false is-true is-false";
const MAX_SORT_LENGTH = 40;

/** The names of a constructor, of its test and of its fields. */
export interface Spelling {
  readonly name: string;
  readonly test: string;
  readonly fields: readonly string[];
}

/** No two operators share a name, so no term needs a sort to be read. The entry's own types are named first. */
export class DataVocabulary {
  /** All but `bool`, which is Maude's. */
  readonly types: readonly DataType[];
  /** Those that the program compares, and those within them. */
  readonly compared: ReadonlySet<SimpleType>;
  readonly operators = new Set(TAKEN_OPERATORS.split(" "));
  private readonly sorts = new Map<SimpleType, string>([[BOOL, "Bool"]]);
  private readonly spellings = new Map<Constructor, Spelling>();
  private readonly heads = new Map<string, Constructor>();

  constructor({ inputTypes, result, symbols, usesData }: IndexProgram) {
    const terms = usesData
      ? [...reachable([...reachable<Vertex>(symbols, needsOf)].flatMap(termsOf), partsOfTerm)]
      : [];
    const own = typesWithin([...inputTypes, ...typesOf([result?.sort ?? "number"])]);
    const all = typesWithin([...own, ...typesOf([...symbols.map(({ sort }) => sort), ...terms.map(sortOf)])]);
    this.types = [...all].filter((type): type is DataType => type.kind === "data" && type !== BOOL);
    this.compared = typesWithin(typesOf(terms.flatMap(comparedSorts)));

    const sorts = new Set(TAKEN_SORTS.split(" "));
    for (const type of this.types) this.sorts.set(type, claim(sorts, sortName(type), "Data"));
    for (const head of BOOL.constructors) this.spell(head, { name: head.name, test: `is-${head.name}`, fields: [] });
    const heads = this.types.flatMap(({ constructors }) => constructors);
    const names = heads.map((head) => claim(this.operators, constructorName(head), `-${this.sort(head.type)}`));
    heads.forEach((head, at) => {
      const name = present(names[at]);
      const fields = head.fields.map((_, position) => claim(this.operators, `${name}-${fieldName(head, position)}`));
      this.spell(head, { name, test: claim(this.operators, `is-${name}`), fields });
    });
  }

  sort(sort: Sort | SimpleType): string {
    if (typeof sort === "string") return sort === "number" ? "Nat" : "Copies";
    return sort.kind === "data" || sort.kind === "arrow"
      ? present(this.sorts.get(sort), "a sort")
      : SCALAR_SORTS[sort.kind];
  }

  spelling(head: Constructor): Spelling {
    return present(this.spellings.get(head), `the constructor ${head.name}`);
  }

  apply(operator: DataOperator, args: readonly MaudeTerm[]): MaudeTerm {
    switch (operator.kind) {
      case "literal":
        return this.value(operator.value);
      case "construct":
        return prefix(this.spelling(operator.head).name, ...args);
      case "is":
        return prefix(this.spelling(operator.head).test, ...args);
      case "field":
        return prefix(present(this.spelling(operator.head).fields[operator.position]), ...args);
      case "primitive": {
        const { name } = operator;
        if (name === "+" || name === "-" || name === "*") return { kind: "infix", name, args };
        const word = nameOfOperator(operator).replaceAll("_", "-");
        return word.startsWith("is-") ? prefix(word, prefix("compare", ...args)) : prefix(word, ...args);
      }
    }
  }

  value(value: Value): MaudeTerm {
    if (typeof value === "object")
      return prefix(this.spelling(value.head).name, ...value.fields.map((field) => this.value(field)));
    return prefix(
      typeof value === "string" ? quoted(value) : typeof value === "number" ? floatToken(value) : `${value}`,
    );
  }

  /** The value that Maude has printed; null if the term is stuck. */
  read(text: string): Value | null {
    const done: Value[] = [];
    const open: { head: Constructor; fields: Value[] }[] = [];
    for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[^\s(),]+\(?|\)/g)) {
      const head = this.heads.get(token.replace(/\($/, ""));
      if (head !== undefined && token.endsWith("(")) {
        open.push({ head, fields: [] });
        continue;
      }
      const value = token === ")" ? open.pop() : head === undefined ? readScalar(token) : { head, fields: [] };
      if (value === undefined) return null;
      (open.at(-1)?.fields ?? done).push(value);
    }
    return done.length === 1 ? present(done[0]) : null;
  }

  private spell(head: Constructor, spelling: Spelling): void {
    this.spellings.set(head, spelling);
    this.heads.set(spelling.name, head);
  }
}

function typesOf(sorts: readonly Sort[]): SimpleType[] {
  return sorts.filter((sort) => typeof sort !== "string");
}

function comparedSorts(term: IndexTerm): Sort[] {
  if (term.kind !== "data" || term.operator.kind !== "primitive") return [];
  return PRIMITIVES[term.operator.name].operands[0] === null ? term.args.map(sortOf) : [];
}

/** The name itself if it is free, else with the suffix, else with a number too. */
function claim(taken: Set<string>, stem: string, suffix = "-"): string {
  let name = stem;
  for (let number = 1; taken.has(name); number++)
    name = `${stem}${suffix}${number === 1 && suffix !== "-" ? "" : number}`;
  taken.add(name);
  return name;
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** `int list` is `IntList`, and `int * bool` is `IntBoolTuple`. */
function sortName(type: DataType): string {
  const own = capitalised(asciiWord(type.name, "t"));
  const words = type.parameters.flatMap((parameter) => printType(parameter, MAX_SORT_LENGTH).split(/[\s.]+/));
  const before = words
    .map((word) => capitalised(asciiWord(word, "")))
    .join("")
    .replace(/^\d+/, "");
  return before.slice(0, MAX_SORT_LENGTH) + own;
}

/** But for `nil`, `cons` and `tuple` it begins with a capital, as no other operator does. An underscore is a hole. */
function constructorName(head: Constructor): string {
  const name = nameOfOperator({ kind: "construct", head });
  if (head.type.notation === "list" || head.type.notation === "tuple") return name;
  return name
    .split(/[_.]/)
    .map((word, at) => (at === 0 ? capitalised(asciiWord(word, "C")) : asciiWord(word, "")))
    .join("-");
}

function fieldName(head: Constructor, position: number): string {
  const isNamed = head.type.notation === "list" || head.labels !== null;
  return isNamed ? asciiWord(nameOfOperator({ kind: "field", head, position }), "field") : `${position + 1}`;
}

/** Each byte that could mean anything else is written in octal. */
function quoted(bytes: string): string {
  return `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
}

/** NaN has no token, and stays stuck as a quotient. */
function floatToken(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "float-div(0.0, 0.0)" : `${value}`;
  return `${value}`.replace(/^-?\d+(?=e|$)/, "$&.0");
}

const ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

function readScalar(token: string): Value | undefined {
  if (/^-?\d+$/.test(token)) return BigInt(token);
  if (/^-?(\d+\.\d+(e[-+]\d+)?|Infinity)$/.test(token)) return Number(token);
  if (!token.startsWith('"')) return undefined;
  return token
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
}
