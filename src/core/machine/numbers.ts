import type { BinaryOperator } from "../term.js";

/** The binary digits of one number in a run. */
const MAX_NUMBER_BITS = 1 << 24;
/** The binary digits of all the long numbers that a run makes, since its stack may keep each of them. */
const MAX_TOTAL_BITS = 2 ** 31;
/** A number below this one is short: it costs about as much as a transition. */
export const LONG = 1n << 1024n;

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

/** Fuel does not bound the time and memory of long numbers, so they have a budget of their own. */
export class LongNumbers {
  /** The powers 2^1024, 2^2048, 2^4096, …, made as needed. Comparing with them finds a length in few steps. */
  private readonly powers = [LONG];
  private total = 0;

  get seen(): boolean {
    return this.total > 0;
  }

  /** Accounts for a new long number, and tells whether the run may go on. */
  admits(value: bigint): boolean {
    let bits = 1024;
    for (let rung = 1; bits < MAX_NUMBER_BITS; rung++, bits *= 2) {
      if (value < (this.powers[rung] ??= 1n << BigInt(2 * bits))) break;
    }
    this.total += bits;
    return bits < MAX_NUMBER_BITS && this.total <= MAX_TOTAL_BITS;
  }
}
