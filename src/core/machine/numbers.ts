import type { BinaryOperator } from "../term.js";
import type { Value } from "../value.js";

/** The binary digits of one number in a run, and the bytes of one string. */
const MAX_NUMBER_BITS = 1 << 24;
/** The binary digits of all the long numbers that a run makes, since its stack may keep each of them. */
const MAX_TOTAL_BITS = 2 ** 31;
/** A number below this one is short: it costs about as much as a transition. */
const LONG = 1n << 1024n;
const NEGATIVE_LONG = -LONG;
/** The same for the bytes of a string. */
const LONG_STRING = 1 << 12;

export function isLong(value: Value): value is bigint | string {
  if (typeof value === "bigint") return value >= LONG || value <= NEGATIVE_LONG;
  return typeof value === "string" && value.length >= LONG_STRING;
}

export function operate(operator: BinaryOperator, left: bigint, right: bigint): bigint {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left > right ? left - right : 0n;
    case "*":
      return left * right;
    case "/":
      return right === 0n ? 0n : left / right;
    case "%":
      return right === 0n ? left : left % right;
    case "=":
      return left === right ? 1n : 0n;
    case "<>":
      return left !== right ? 1n : 0n;
    case "<":
      return left < right ? 1n : 0n;
    case "<=":
      return left <= right ? 1n : 0n;
    case ">":
      return left > right ? 1n : 0n;
    case ">=":
      return left >= right ? 1n : 0n;
  }
}

/** Fuel does not bound the time and memory of long numbers and strings, so they have a budget of their own. */
export class LongValues {
  /** The powers 2^1024, 2^2048, 2^4096, …, made as needed. Comparing with them finds a length in few steps. */
  private readonly powers = [LONG];
  private total = 0;

  get seen(): boolean {
    return this.total > 0;
  }

  /** Accounts for a new long value, and tells whether the run may go on. */
  admits(value: bigint | string): boolean {
    // Joining two strings shares them, so each counts as a short one.
    if (typeof value === "string") return (this.total += 1024) <= MAX_TOTAL_BITS && value.length < MAX_NUMBER_BITS;
    const magnitude = value < 0n ? -value : value;
    let bits = 1024;
    for (let rung = 1; bits < MAX_NUMBER_BITS; rung++, bits *= 2) {
      if (magnitude < (this.powers[rung] ??= 1n << BigInt(2 * bits))) break;
    }
    this.total += bits;
    return bits < MAX_NUMBER_BITS && this.total <= MAX_TOTAL_BITS;
  }
}
