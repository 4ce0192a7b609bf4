/** By value, the order of growth of the corpus programs whose goal is an upper bound. */
export const TRUE_ORDERS: Readonly<Record<string, string>> = {
  "piecewise/division": "n + d",
  "piecewise/gcd-subtract": "a + b",
  "piecewise/parity-branch": "n^2",
  "logarithmic/unary-log": "n",
  "logarithmic/fast-power": "log2(e)",
  "logarithmic/bisect": "log2(n)",
  "logarithmic/split-and-merge": "n*log2(n)",
  "logarithmic/square-root": "isqrt(n)",
  "exponential/factorial": "fact(n)",
};
