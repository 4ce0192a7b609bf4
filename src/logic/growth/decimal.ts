/** An order in one variable as people write it: `n^2.81`, `1.84^n`. */
import { Rational } from "../rational.js";
import { Exponent } from "./exponent.js";
import { type Monomial, rateIn } from "./order.js";

const TWO = Rational.of(2);
const SCALE = 100n;

/** Decimals are rounded up, which then covers every slower factor. Null unless all the factors are exact. */
export function printDecimal(monomial: Monomial, name: string): string | null {
  if (monomial.some(({ factor }) => !factor.exact)) return null;
  const factors: string[] = [];
  const scales = [
    ["factorial", `fact(${name})`],
    ["exponential", null],
    ["polynomial", name],
    ["logarithmic", `log2(${name})`],
    ["iterated", `log2(log2(${name}))`],
  ] as const;
  const slower: string[] = [];
  for (const [scale, base] of scales) {
    const rate = rateIn(monomial, name, scale);
    const sign = rate.sign();
    if (sign === 0) continue;
    if (sign === -1) break;
    const { text, isExact } = base === null ? roundedBase(rate) : rounded(rate.approximately(), rate, Exponent.of);
    const factor = base === null ? `${text}^${name}` : text === "1" ? base : `${base}^${text}`;
    if (scale === "logarithmic" || scale === "iterated") slower.push(factor);
    else factors.unshift(factor);
    if (!isExact) break;
  }
  return [...factors, ...slower].join("*") || "1";
}

interface Rounded {
  readonly text: string;
  readonly isExact: boolean;
}

/** `2^rate`. */
function roundedBase(rate: Exponent): Rounded {
  const exact = rate.asLogarithm(TWO);
  if (exact?.divisor === 1n) {
    const scaled = exact.argument.times(Rational.of(SCALE));
    return { text: decimal(scaled.ceiling()), isExact: scaled.isInteger };
  }
  const estimate = rate.approximately();
  if (estimate > 30) return { text: `${2n ** BigInt(Math.ceil(estimate) + 1)}`, isExact: false };
  return rounded(2 ** estimate, rate, (base) => Exponent.log(TWO, base));
}

/** The least decimal near the estimate whose image is known to be at least `rate`. */
function rounded(estimate: number, rate: Exponent, image: (value: Rational) => Exponent): Rounded {
  for (let scaled = BigInt(Math.floor(estimate * Number(SCALE))); ; scaled += 1n + scaled / 10n ** 12n) {
    const order = image(Rational.of(scaled, SCALE)).compare(rate);
    if (order === 0 || order === 1) return { text: decimal(scaled), isExact: order === 0 };
  }
}

function decimal(scaled: bigint): string {
  const digits = `${scaled}`.padStart(3, "0");
  return `${digits.slice(0, -2)}.${digits.slice(-2)}`.replace(/\.?0*$/, "");
}
