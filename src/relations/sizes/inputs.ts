/** Inputs of a given size, in the shapes that tend to cost most. */
import { present } from "../../base/errors.js";
import { Random } from "../../base/random.js";
import { allSubterms, type Literal, type Numeral, type Program } from "../../core/term.js";
import { CHAR, type Constructor, type DataType, INT, NAT, type SimpleType, typesWithin } from "../../core/type.js";
import { equalValues, listValue, type Scalar, type Value } from "../../core/value.js";
import { Measures } from "./measures.js";

interface Style {
  /** The numbers inside data. `near` draws them close to 0 or to a literal of the program. */
  readonly elements: "rising" | "falling" | "equal" | "shuffled" | "near";
  /** Where the nodes of a tree go. */
  readonly trees: "left" | "right" | "balanced" | "any";
  /** Which constructors are taken: always the one at a position, each in turn, each for a stretch, or any. */
  readonly heads: number | "turns" | "stretches" | "any";
  /** How the size is shared between recursive data and the recursive data inside it. */
  readonly nesting: "outer" | "inner" | "square";
  /** The size of each input, by its position. A negative one makes an integer negative. */
  size(position: number): number;
}

const RANDOM_STYLES = 10;
/** The most constructors of one type that get a style of their own. */
const MAX_HEADS = 4;
const FIRST_LETTER = 97;
const LETTERS = 26;

/** A few dozen distinct tuples in which no input is larger than `size`. None if an input is or holds a function. */
export function* inputsOfSize(program: Program, size: number, seed = 1): Generator<Value[]> {
  const random = new Random(seed * 7919 + size * 104_729);
  const maker = new Maker(program, random);
  const base = { nesting: "square", size: () => size } as const;
  const positions = program.parameters.map((_, position) => position);
  const plain: Style = { ...base, elements: "rising", trees: "right", heads: "turns" };
  const styles: Style[] = [
    plain,
    { ...base, elements: "falling", trees: "left", heads: "stretches" },
    { ...base, elements: "equal", trees: "balanced", heads: "turns" },
    { ...plain, trees: "left" },
    { ...plain, elements: "falling" },
    ...(["outer", "inner"] as const).flatMap((nesting): Style[] => [
      { ...plain, nesting },
      { ...plain, nesting, elements: "falling" },
    ]),
    ...Array.from({ length: MAX_HEADS }, (_, heads) => ({ ...plain, heads })),
    ...positions.flatMap((odd) =>
      [0, 1, -size].map((other) => ({ ...plain, size: (position: number) => (position === odd ? other : size) })),
    ),
    ...Array.from({ length: RANDOM_STYLES }, (_, at): Style => {
      return { ...base, elements: at % 2 === 0 ? "shuffled" : "near", trees: "any", heads: "any" };
    }),
  ];
  const made: Value[][] = [];
  for (const style of styles) {
    const inputs = maker.inputs(style);
    if (inputs === null) return;
    if (made.some((earlier) => earlier.every((value, at) => equalValues(value, present(inputs[at]))))) continue;
    made.push(inputs);
    yield inputs;
  }
}

/** Tuples without end, in which each input has any size up to `size`. They may repeat. */
export function* randomInputs(program: Program, size: number, seed = 1): Generator<Value[]> {
  const random = new Random(seed * 7919 + size * 104_729);
  const maker = new Maker(program, random);
  for (;;) {
    const inputs = maker.inputs({
      ...({ elements: "near", trees: "any", heads: "any" } as const),
      nesting: random.pick(["outer", "inner", "square"]),
      size: () => random.below(size + 1) * random.pick([1, 1, -1]),
    });
    if (inputs === null) return;
    yield inputs;
  }
}

class Maker {
  private readonly measures = new Measures();
  /** For each data type that has a finite value, a constructor that leads to one. */
  private readonly grounds = new Map<SimpleType, Constructor>();
  private readonly literals: readonly (Literal | Numeral)[];

  constructor(
    private readonly program: Program,
    private readonly random: Random,
  ) {
    const types = [...typesWithin(program.parameters.map(({ type }) => type))].filter((type) => type.kind === "data");
    for (let before = -1; before < this.grounds.size;) {
      before = this.grounds.size;
      const found = types.flatMap((type) => (this.grounds.has(type) ? [] : this.headsOf(type).slice(0, 1)));
      for (const head of found) this.grounds.set(head.type, head);
    }
    this.literals = allSubterms(program.term).filter((term) => term.kind === "literal" || term.kind === "numeral");
  }

  inputs(style: Style): Value[] | null {
    const { inputs } = this.program;
    if (!inputs?.every(({ type }) => this.hasValue(type))) return null;
    return inputs.map(({ type, boolean }, position) => {
      const size = style.size(position);
      if (boolean) return BigInt(style.heads === "any" ? this.random.below(2) : Math.min(1, Math.abs(size)));
      return new Builder(this, style, this.random, size).value(type, Math.abs(size), false);
    });
  }

  /** Those that some finite value has. */
  headsOf({ constructors }: DataType): Constructor[] {
    return constructors.filter(({ fields }) => fields.every((field) => this.hasValue(field)));
  }

  groundOf(type: DataType): Constructor {
    return present(this.grounds.get(type));
  }

  /** The positions of the fields through which the type recurs. */
  childrenOf(head: Constructor): number[] {
    const [size] = this.measures.of(head.type);
    return size?.kind === "size" ? this.measures.ruleOf(head.type, head, size).parts.map(({ field }) => field) : [];
  }

  /** Whether recursive data of the type holds lists, trees or strings of another. */
  isNested(type: DataType): boolean {
    const own = this.measures.of(type);
    const grows = (part: SimpleType): boolean => part.kind === "string" || this.measures.isRecursive(part);
    return [...typesWithin([type])].some((part) => grows(part) && this.measures.of(part) !== own);
  }

  isRecursive(type: DataType): boolean {
    return this.measures.isRecursive(type);
  }

  /** Mostly within `reach` of 0, and else at a literal of the program. */
  near(reach: number): bigint {
    const { random } = this;
    const literal = random.below(5) === 0 ? (this.literalOf(INT) ?? this.literalOf(NAT)) : null;
    if (typeof literal === "bigint") return literal + random.pick([0n, 0n, 1n, -1n]);
    return BigInt(random.below(reach + 2) * random.pick([1, 1, 1, 1, -1]));
  }

  literalOf(type: SimpleType): Scalar | null {
    const values = new Set(this.literals.flatMap((term) => (term.type === type ? [term.value] : [])));
    return values.size > 0 ? this.random.pick([...values]) : null;
  }

  private hasValue(type: SimpleType): boolean {
    return type.kind === "data" ? this.grounds.has(type) : type.kind !== "arrow";
  }
}

/** Builds one input. It numbers elements and constructors in the order in which they are printed. */
class Builder {
  private elements = 0;
  private readonly turns = new Map<DataType, number>();

  constructor(
    private readonly maker: Maker,
    private readonly style: Style,
    private readonly random: Random,
    private readonly signedSize: number,
  ) {}

  value(type: SimpleType, size: number, inside: boolean): Value {
    switch (type.kind) {
      case "nat":
      case "int":
      case "float": {
        const isPlain = !inside && (this.style.elements !== "near" || this.random.below(3) > 0);
        const whole = isPlain ? BigInt(this.signedSize) : this.element();
        if (type.kind === "int" && type.character) return this.literal(type) ?? BigInt(letterOf(whole));
        return type.kind === "float" ? Number(whole) : type.kind === "nat" && whole < 0n ? -whole : whole;
      }
      case "string": {
        const letter = (): string => String.fromCharCode(Number(this.literal(CHAR) ?? letterOf(this.element())));
        return this.literal(type) ?? Array.from({ length: size }, letter).join("");
      }
      case "arrow":
        return present<Value>(null, "a value of a function type");
      case "data": {
        if (this.maker.isRecursive(type)) return this.nodes(type, ...this.share(type, size));
        const head = this.choose(type, this.maker.headsOf(type), inside);
        return { head, fields: head.fields.map((field) => this.value(field, size, inside)) };
      }
    }
  }

  /** Now and then, a character or a string that the program mentions. */
  private literal(type: SimpleType): Scalar | null {
    const isDue = this.style.elements === "near" && this.random.below(3) === 0;
    return isDue ? this.maker.literalOf(type) : null;
  }

  private share(type: DataType, size: number): [count: number, inner: number] {
    const { nesting } = this.style;
    if (size === 0 || !this.maker.isNested(type) || nesting === "outer") return [size, 1];
    const side = Math.ceil(Math.sqrt(size));
    return nesting === "inner" ? [1, size] : [side, side];
  }

  /** A value with about `count` nodes, each of which holds data of size `inner`. */
  private nodes(type: DataType, count: number, inner: number): Value {
    const { maker } = this;
    const held = (field: SimpleType): Value =>
      this.value(field, this.style.trees === "any" ? this.random.below(inner + 1) : inner, true);
    const [, cons] = type.constructors;
    if (type.notation === "list" && cons !== undefined && maker.childrenOf(cons).length === 1) {
      const length = maker.headsOf(type).includes(cons) ? count : 0;
      return listValue(
        type,
        Array.from({ length }, () => held(present(cons.fields[0]))),
      );
    }
    const all = maker.headsOf(type);
    const fitting = all.filter((head) => maker.childrenOf(head).length > 0 === count > 0);
    const head = fitting.length > 0 ? this.choose(type, fitting, true) : maker.groundOf(type);
    const children = maker.childrenOf(head);
    const shares = this.split(Math.max(0, all.length > 1 ? count - 1 : count), children.length);
    const fields = head.fields.map((field, at) => {
      const share = shares[children.indexOf(at)];
      return share === undefined ? held(field) : this.nodes(field as DataType, share, inner);
    });
    return { head, fields };
  }

  private split(count: number, parts: number): number[] {
    let left = count;
    return Array.from({ length: parts }, (_, at) => {
      const even = Math.ceil(left / (parts - at));
      const wish = { left, right: 0, balanced: even, any: this.random.below(left + 1) }[this.style.trees];
      const share = at === parts - 1 ? left : wish;
      left -= share;
      return share;
    });
  }

  private choose(type: DataType, options: readonly Constructor[], inside: boolean): Constructor {
    const { heads } = this.style;
    if (heads === "any") return this.random.pick(options);
    if (typeof heads === "number") return present(options[heads % options.length]);
    if (!inside) return present(options.at(heads === "turns" ? -1 : 0));
    const turn = this.turns.get(type) ?? 0;
    if (options.length > 1) this.turns.set(type, turn + 1);
    const stretch = Math.floor((turn * options.length) / Math.max(1, Math.abs(this.signedSize)));
    return present(options[(heads === "turns" ? turn : stretch) % options.length]);
  }

  private element(): bigint {
    const size = Math.abs(this.signedSize);
    const position = this.elements++;
    switch (this.style.elements) {
      case "rising":
        return BigInt(position);
      case "falling":
        return BigInt(size - position);
      case "equal":
        return 1n;
      case "shuffled":
        return BigInt(this.random.below(2 * size + 1));
      case "near":
        return this.maker.near(size);
    }
  }
}

function letterOf(number: bigint): number {
  return FIRST_LETTER + (((Number(number % BigInt(LETTERS)) % LETTERS) + LETTERS) % LETTERS);
}
