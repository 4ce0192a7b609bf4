/** The number of binary digits of the absolute value; 0 for 0. */
export function bitLength(value: bigint): number {
  const size = value < 0n ? -value : value;
  if (size <= 0xffffffffn) return 32 - Math.clz32(Number(size));
  const digits = size.toString(16);
  return 4 * digits.length + 28 - Math.clz32(parseInt(digits.charAt(0), 16));
}

/** The square root, rounded down: one Newton step from the root of the upper half of the digits. */
export function squareRoot(value: bigint): bigint {
  if (value < 1n << 50n) return BigInt(Math.floor(Math.sqrt(Number(value))));
  const shift = BigInt((bitLength(value) >> 2) - 1);
  const estimate = squareRoot(value >> (2n * shift)) << shift;
  let root = (estimate + value / estimate) >> 1n;
  while (root * root > value) root -= 1n;
  return root;
}

export function factorial(value: bigint): bigint {
  return value === 0n ? 1n : productOfRange(1n, value);
}

/** Halving the range keeps the factors of one size, where multiplication is fastest. */
function productOfRange(low: bigint, high: bigint): bigint {
  if (low === high) return low;
  const middle = (low + high) >> 1n;
  return productOfRange(low, middle) * productOfRange(middle + 1n, high);
}

/** By doubling: F(2k) = F(k)·(2·F(k+1) − F(k)) and F(2k+1) = F(k)² + F(k+1)². */
export function fibonacci(index: bigint): bigint {
  let [current, next] = [0n, 1n];
  for (const digit of index.toString(2)) {
    const even = current * (2n * next - current);
    const odd = current * current + next * next;
    [current, next] = digit === "0" ? [even, odd] : [odd, even + odd];
  }
  return current;
}
