import { type InputError, present } from "../base/errors.js";
import { applyOperator, TooLarge } from "./evaluate.js";
import { apply, ARITY, type Formula, number, type Operator, variable } from "./formula.js";
import { isIntegral } from "./integral.js";
import { Rational } from "./rational.js";
import { type Token, Tokens } from "./tokens.js";

export const MAX_NESTING = 100;
/** The largest constant exponent of a base that is not constant. */
const MAX_DEGREE = 1_000;
/** The most binary digits of a part without variables, such as `9^9^9`. */
export const MAX_CONSTANT_BITS = 100_000;

const FUNCTIONS = (Object.keys(ARITY) as Operator[]).filter((operator) => /^[a-z]/.test(operator));

/** What people write for the functions that we have. */
const ADVICE = new Map([
  ...["log", "lg", "ln"].map((name) => [name, "The logarithm is log2(a), rounded down."] as const),
  ["sqrt", "The square root is isqrt(a), rounded down."],
  ["floor", "Division that rounds down is div(a, b)."],
  ["ceil", "Division that rounds up is div(a + b - 1, b)."],
  ["pow", "A power is a^b."],
  ["O", "A bound has its constants: write 5*n + 5, say, for O(n)."],
]);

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

function listInputs(names: readonly string[]): string {
  if (names.length === 0) return "The program has no inputs.";
  return `${names.length === 1 ? "The input is" : "The inputs are"} ${names.join(", ")}.`;
}

/** Precedence climbing, as the reading of `f(x)` and of `xy` depends on the names in scope. */
export class FormulaReader {
  private depth = 0;
  /** The values of the parts that have no variables. */
  private readonly constants = new Map<Formula, Rational>();

  /** With `names` null any name is a variable. A formula ends before any of the `keywords`. */
  constructor(
    private readonly tokens: Tokens,
    private readonly names: readonly string[] | null,
    private readonly keywords: readonly string[] = [],
  ) {}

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
    if (!(this.constant(exponent)?.isInteger ?? isIntegral(exponent))) {
      const advice = "Use div(a, b) to divide in an exponent, and isqrt(a) for a square root.";
      const written = this.tokens.since(start);
      throw this.tokens.error(written, `the exponent \`${written.text}\` is not always an integer`, advice);
    }
    return this.raise(first, base, exponent);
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
    const operator = FUNCTIONS.find((name) => name === text);
    if (applied && operator !== undefined) return this.call(operator);
    if (!applied && operator === undefined && this.isProductOfInputs(text)) this.tokens.splitLetters();
    return this.variable(this.tokens.take());
  }

  /** As in `3xy`. */
  private isProductOfInputs(word: string): boolean {
    const { names } = this;
    const letters = new Set(word);
    if (names === null || names.includes(word) || letters.size < word.length) return false;
    return [...letters].every((letter) => names.includes(letter));
  }

  private variable(token: Token): Formula {
    if (this.names === null || this.names.includes(token.text)) return variable(token.text);
    throw this.unknown(token);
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
    if (args.length === arity) return this.build(first, operator, ...args);
    const message = `\`${operator}\` takes ${arity} argument${arity === 1 ? "" : "s"}, not ${args.length}`;
    throw this.tokens.error(this.tokens.since(first), message);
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
