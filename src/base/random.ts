import { present } from "./errors.js";

const MODULUS = 2_147_483_647;

/** Park and Miller's generator. Equal seeds give equal numbers, so no output depends on chance. */
export class Random {
  private state: number;

  constructor(seed = 20_130_123) {
    this.state = seed % MODULUS || 1;
  }

  /** From 0 up to, but not including, `limit`. */
  below(limit: number): number {
    this.state = (this.state * 48_271) % MODULUS;
    return Math.floor((this.state / MODULUS) * limit);
  }

  pick<T>(options: readonly T[]): T {
    return present(options[this.below(options.length)]);
  }
}
