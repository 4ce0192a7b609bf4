import { type InputError, present } from "../base/errors.js";
import { applyOperator, TooLarge } from "./evaluate.js";
import {
  apply,
  ARITY,
  bareName,
  type Condition,
  condition,
  type Formula,
  number,
  type Operator,
  variable,
} from "./formula.js";
import { isIntegral } from "./integral.js";
import { Rational } from "./rational.js";
import { type Token, Tokens } from "./tokens.js";

export const MAX_NESTING = 100;
/** The largest constant exponent of a base that is not constant. */
const MAX_DEGREE = 1_000;
/** The most binary digits of a part without variables, such as `9^9^9`. */
export const MAX_CONSTANT_BITS = 100_000;
/** Of a logarithm. One nearer to 1 makes it slow to compute. */
const LEAST_BASE = Rational.of(101n, 100n);

const FUNCTIONS = (Object.keys(ARITY) as Operator[]).filter((operator) => /^[a-z]/.test(operator));

/** What people write for the functions that we have. */
const ADVICE = new Map([
  ...["lg", "ln"].map((name) => [name, "The logarithms are log2(a) and log(b, a), rounded down."] as const),
  ["sqrt", "The square root is isqrt(a), rounded down."],
  ["floor", "Division that rounds down is div(a, b)."],
  ["ceil", "Division that rounds up is div(a + b - 1, b)."],
  ["pow", "A power is a^b."],
  ["O", "A class is a whole bound, as in O(n^2), and not a part of one."],
]);

/** In a class constants do not matter, so these need no base and no rounding. */
const LOOSE_FUNCTIONS = new Map<string, Operator>([
  ...["log", "lg", "ln", "log2"].map((name) => [name, "log2"] as const),
  ["sqrt", "isqrt"],
]);
/** Of a fractional exponent in a class. */
const MAX_DENOMINATOR = 1_000n;

/** Where any name may be a variable, these begin a measure such as `len(xs)`, and not a product. */
const MEASURE = /^(?:len|size|height|total|longest|sum|greatest|count|cost)\([^-+*/^]*\)$/;

/**
 * Reads a formula over the named inputs. Beyond what `printFormula` writes it reads `2.5`, `1e6`, `n²`, `n!` and products
 * without a sign (`3n`, `2(n + 1)`, `x y`), which bind like `*`. The span of an error lies in `text`.
 */
export function parseFormula(text: string, names: readonly string[]): Formula {
  const tokens = new Tokens(text, "formula", listInputs(names));
  const formula = new FormulaReader(tokens, names).read();
  if (tokens.peek().kind !== "end") throw tokens.unexpected("an operator or the end of the formula");
  return formula;
}

/**
 * Reads a class such as `O(n log n)` or `O(n^2.5)`, as a formula of that order. Null when the text is no class: it does
 * not open with `O(`, or an input is named `O`.
 */
export function parseClass(text: string, names: readonly string[]): Formula | null {
  const tokens = new Tokens(text, "formula", listInputs(names));
  if (names.includes("O") || !tokens.accept("O") || !tokens.accept("(")) return null;
  const formula = new FormulaReader(tokens, names, [], "class").read();
  tokens.expect(")");
  if (tokens.peek().kind !== "end") throw tokens.unexpected("the end of the class");
  return formula;
}

/** Reads comparisons such as `0 < k <= n`, joined by `and`, `&&` or a comma. */
export function parseConditions(text: string, names: readonly string[]): Condition[] {
  const tokens = new Tokens(text, "formula", listInputs(names));
  const reader = new FormulaReader(tokens, names, names.includes("and") ? [] : ["and"]);
  const conditions = reader.comparisons();
  while (["and", "&&", ","].some((word) => tokens.accept(word))) conditions.push(...reader.comparisons());
  if (tokens.peek().kind !== "end") throw tokens.unexpected("`and` or the end of the condition");
  return conditions;
}

function listInputs(names: readonly string[]): string {
  if (names.length === 0) return "The program has no inputs.";
  const noun = names.some((name) => name.includes("(")) ? "size" : "input";
  return `The ${names.length === 1 ? `${noun} is` : `${noun}s are`} ${names.map(bareName).join(", ")}.`;
}

/** Precedence climbing, as the reading of `f(x)` and of `xy` depends on the names in scope. */
export class FormulaReader {
  private depth = 0;
  /** The values of the parts that have no variables. */
  private readonly constants = new Map<Formula, Rational>();
  /** The variables by the names that are written, which lack the sort. */
  private readonly names: ReadonlyMap<string, string> | null;

  /** With `names` null any name is a variable. A formula ends before any of the `keywords`. */
  constructor(
    private readonly tokens: Tokens,
    names: readonly string[] | null,
    private readonly keywords: readonly string[] = [],
    private readonly mode: "formula" | "class" = "formula",
  ) {
    this.names = names && new Map(names.map((name) => [bareName(name), name]));
  }

  /** A comparison, or a chain such as `0 < i <= n`. */
  comparisons(): Condition[] {
    const conditions: Condition[] = [];
    for (let left = this.read(); ;) {
      const symbol = (["=", "<>", "<", "<=", ">", ">="] as const).find((text) => this.tokens.accept(text));
      if (symbol === undefined && conditions.length === 0) throw this.tokens.unexpected("a comparison");
      if (symbol === undefined) return conditions;
      const right = this.read();
      if (symbol === ">" || symbol === ">=") conditions.push(condition(right, symbol === ">" ? "<" : "<=", left));
      else conditions.push(condition(left, symbol, right));
      left = right;
    }
  }

  read(): Formula {
    const first = this.tokens.peek();
    let sum = this.product();
    for (;;) {
      const { text } = this.tokens.peek();
      if (text !== "+" && text !== "-") return sum;
      this.tokens.take();
      sum = this.build(first, text, sum, this.product());
    }
  }

  private product(): Formula {
    const first = this.tokens.peek();
    let product = this.signed();
    for (;;) {
      const { kind, text } = this.tokens.peek();
      if (text === "*" || text === "/") this.tokens.take();
      else if (text !== "(" && (kind !== "name" || this.keywords.includes(text))) return product;
      product = this.build(first, text === "/" ? "/" : "*", product, this.signed());
    }
  }

  /** Every nested formula passes through here, so this is where depth is counted. */
  private signed(): Formula {
    const first = this.tokens.peek();
    if (this.depth++ > MAX_NESTING)
      throw this.tokens.limit(`a formula may be nested at most ${MAX_NESTING} deep`, first);
    const formula = this.tokens.accept("-") ? this.negative(first, this.signed()) : this.power();
    this.depth--;
    return formula;
  }

  private negative(first: Token, operand: Formula): Formula {
    return operand.kind === "number" ? number(operand.value.negated()) : this.build(first, "*", number(-1), operand);
  }

  private power(): Formula {
    const first = this.tokens.peek();
    let base = this.atom();
    if (this.tokens.accept("!")) base = this.build(first, "fact", base);
    if (this.tokens.peek().kind === "raised") {
      const raised = this.tokens.take();
      return this.raise(first, base, raised.text === "n" ? this.variable(raised) : numeral(raised.text));
    }
    if (!this.tokens.accept("^")) return base;
    const start = this.tokens.peek();
    const exponent = this.signed();
    const degree = this.constant(exponent);
    if (this.mode === "class" && degree?.isInteger === false) return this.root(first, base, degree);
    if (this.mode === "formula" && !(degree?.isInteger ?? isIntegral(exponent))) {
      const advice = "Use div(a, b) to divide in an exponent, and isqrt(a) for a square root.";
      const written = this.tokens.since(start);
      throw this.tokens.error(written, `the exponent \`${written.text}\` is not always an integer`, advice);
    }
    return this.raise(first, base, exponent);
  }

  /** `a^(p/q)` has the order of `(2^p)^log(2^q, a)`. */
  private root(first: Token, base: Formula, { numerator, denominator }: Rational): Formula {
    if (numerator < 0n || denominator > MAX_DENOMINATOR || numerator > denominator * BigInt(MAX_DEGREE)) {
      const message = `an exponent in a class must lie between 0 and ${MAX_DEGREE}, with at most three decimals`;
      throw this.tokens.error(this.tokens.since(first), message);
    }
    return apply("^", number(2n ** numerator), apply("log", number(2n ** denominator), base));
  }

  private raise(first: Token, base: Formula, exponent: Formula): Formula {
    const degree = this.constant(exponent)?.abs().floor() ?? 0n;
    if (this.constant(base) === undefined && degree > MAX_DEGREE) {
      throw this.tokens.limit(`a variable may be raised to at most the power ${MAX_DEGREE}`, this.tokens.since(first));
    }
    return this.build(first, "^", base, exponent);
  }

  private atom(): Formula {
    const { kind, text } = this.tokens.peek();
    if (kind === "numeral") return numeral(this.tokens.take().text);
    if (kind === "name" && !this.keywords.includes(text)) return this.named();
    if (!this.tokens.accept("(")) throw this.tokens.unexpected("a number, a name or `(`");
    const inner = this.read();
    this.tokens.expect(")");
    return inner;
  }

  /** Before `(` the name of a function is the function, even where an input has that name too. */
  private named(): Formula {
    const { text } = this.tokens.peek();
    const applied = this.tokens.peek(1).text === "(";
    const measure = applied ? this.measure() : null;
    if (measure !== null) return measure;
    const loose = this.mode === "class" && !this.names?.has(text) ? LOOSE_FUNCTIONS.get(text) : undefined;
    if (loose !== undefined) return this.looseCall(loose);
    const operator = FUNCTIONS.find((name) => name === text);
    // These two are younger than some programs with inputs of their names, where `log(n + 1)` is a product.
    const isProduct = (text === "log" || text === "abs") && this.names?.has(text) && !this.hasTwoArguments();
    if (applied && text === "abs" && !isProduct) return this.absolute();
    if (applied && operator !== undefined && !isProduct) return this.call(operator);
    if (!applied && operator === undefined && this.isProductOfInputs(text)) this.tokens.splitLetters();
    return this.variable(this.tokens.take());
  }

  private hasTwoArguments(): boolean {
    return /^\w+\([^(]*,/.test(this.tokens.peekCall()?.text ?? "");
  }

  /** A variable whose name has parentheses, such as `len(xs)`. */
  private measure(): Formula | null {
    const call = this.tokens.peekCall();
    if (call === null) return null;
    const isMeasure = MEASURE.test(call.text);
    const name = this.names === null && isMeasure ? call.text : this.names?.get(call.text);
    if (name === undefined && (!isMeasure || this.names?.has(this.tokens.peek().text))) return null;
    const first = this.tokens.take(call.length);
    if (name === undefined) throw this.tokens.error(this.tokens.since(first), `unknown measure \`${call.text}\``);
    return variable(name);
  }

  /** `log n`, `log(n)` or `log(3, n)`, which are one class, and `log^2 n`. */
  private looseCall(operator: Operator): Formula {
    if (this.tokens.peek().text === "log" && this.hasTwoArguments()) return this.call("log");
    const first = this.tokens.take();
    const isRaised = this.tokens.peek().kind === "raised" || this.tokens.accept("^");
    if (isRaised && !/^\d+$/.test(this.tokens.peek().text)) throw this.tokens.unexpected("a whole exponent");
    const exponent = isRaised ? numeral(this.tokens.take().text) : null;
    const applied = apply(operator, this.tokens.peek().text === "(" ? this.atom() : this.signed());
    return exponent === null ? applied : this.raise(first, applied, exponent);
  }

  private absolute(): Formula {
    const first = this.tokens.take();
    const operand = this.atom();
    return this.build(first, "max", operand, this.negative(first, operand));
  }

  /** As in `3xy`. */
  private isProductOfInputs(word: string): boolean {
    const { names } = this;
    const letters = new Set(word);
    if (names === null || names.has(word) || letters.size < word.length) return false;
    return [...letters].every((letter) => names.has(letter));
  }

  private variable(token: Token): Formula {
    const name = this.names === null ? token.text : this.names.get(token.text);
    if (name === undefined) throw this.unknown(token);
    return variable(name);
  }

  private unknown(token: Token): InputError {
    const { text } = token;
    if (Object.hasOwn(ARITY, text)) return this.tokens.error(token, `\`${text}\` needs its arguments in parentheses`);
    if (this.tokens.peek().text !== "(") return this.tokens.error(token, `unknown name \`${text}\``, ADVICE.get(text));
    const advice = ADVICE.get(text) ?? `The functions are ${FUNCTIONS.join(", ")}.`;
    return this.tokens.error(token, `unknown function \`${text}\``, advice);
  }

  private call(operator: Operator): Formula {
    const first = this.tokens.take();
    this.tokens.expect("(");
    const args = [this.read()];
    while (this.tokens.accept(",")) args.push(this.read());
    this.tokens.expect(")");
    const arity = ARITY[operator];
    if (args.length > arity && (operator === "min" || operator === "max" || operator === "gcd")) {
      return args.reduce((left, right) => this.build(first, operator, left, right));
    }
    if (operator === "log") return this.logarithm(first, args);
    if (args.length === arity) return this.build(first, operator, ...args);
    const message = `\`${operator}\` takes ${arity} argument${arity === 1 ? "" : "s"}, not ${args.length}`;
    throw this.tokens.error(this.tokens.since(first), message);
  }

  private logarithm(first: Token, [base, argument, ...more]: readonly Formula[]): Formula {
    const radix = base && this.constant(base);
    if (radix === undefined || argument === undefined || more.length > 0 || radix.compare(LEAST_BASE) < 0) {
      const advice = "Write log2(a), or log(b, a) with a number b.";
      throw this.tokens.error(this.tokens.since(first), "`log` takes a base of at least 1.01 and an argument", advice);
    }
    if (radix.equals(Rational.of(2))) return this.build(first, "log2", argument);
    return this.build(first, "log", number(radix), argument);
  }

  /** The application whose text runs from `first` to the last token taken. A quotient of numerals is one numeral. */
  private build(first: Token, operator: Operator, ...args: Formula[]): Formula {
    const formula = apply(operator, ...args);
    const values = args.flatMap((argument) => this.constant(argument) ?? []);
    if (values.length < args.length) return formula;
    try {
      const value = applyOperator(operator, values, MAX_CONSTANT_BITS);
      if (operator === "/" && args.every((argument) => argument.kind === "number")) return number(value);
      this.constants.set(formula, value);
      return formula;
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      const message = `a constant in a formula may have at most ${error.maxBits} binary digits`;
      throw this.tokens.limit(message, this.tokens.since(first));
    }
  }

  private constant(formula: Formula): Rational | undefined {
    return formula.kind === "number" ? formula.value : this.constants.get(formula);
  }
}

function numeral(text: string): Formula {
  const [digits, exponent = "0"] = text.split(/e/i);
  const [whole, decimals = ""] = present(digits).split(".");
  const scaled = BigInt(present(whole) + decimals) * 10n ** BigInt(exponent);
  return number(Rational.of(scaled, 10n ** BigInt(decimals.length)));
}
