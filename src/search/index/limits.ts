/** The limits of the search for contracts. Past one, the proof stays on the recurrences. */
export const LIMITS = {
  /** Steps of the kernel for all the values that it has to show. It shares nothing, and takes about 0.5 s for these. */
  stepsOfKernel: 12_000,
  /** Steps of the search in all, which shares what it can. */
  work: 20_000,
  /** Nested steps. The kernel stops at 500. */
  depth: 400,
  /** Recursive calls in one path. Extraction unrolls no recursion further than this. */
  callsInPath: 4,
  /** Searches from the start, each with another choice between calls that look alike. */
  attempts: 8,
  /** Times that one search may withdraw a value and go through the bodies again. */
  rounds: 40,
  /** Of the time that is left, what the search must leave to the kernel. */
  shareOfKernel: 3 / 4,
} as const;
