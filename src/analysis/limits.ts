/** How much the pipeline spends on what is not search. Fuel is in steps of the machine. */
export const LIMITS = {
  /** A run of a few milliseconds, which is made even when the time is up. */
  briefRun: 100_000,
  /** A run of a fraction of a second. */
  shortRun: 5_000_000,
  /** With `interpreterRounds`, an evaluation at a point gives up within about two seconds. */
  longRun: 30_000_000,
  /** Calls of recurrences, in rounds. The first is made even when the time is up. */
  interpreterRounds: [20_000, 200_000],
  interpreterBits: 100_000,
  /** Data is sampled at these sizes, for `worst` and the cross-check. */
  sampleSizes: [0, 1, 2, 3, 5, 8],
  /** At these larger sizes only the first few shapes are run, to see how the cost grows. Each doubles the last. */
  farSizes: [16, 32],
  farShapes: 3,
  farRun: 400_000,
  /** A bound of too high an order gains a sixth or more on the runs when the size doubles. A tight one keeps this much. */
  tightness: 0.9,
  /** A counterexample to a bound is sought at these. */
  refutingSizes: [0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 24, 32, 64, 128, 256, 512, 1024, 4096, 16_384, 65_536],
  /** After this many runs that did not end, the others get less fuel, or are not made. */
  unfinishedRuns: 6,
  /** The tuples of inputs tried in search of one that meets the assumptions. */
  assumedTuples: 20_000,
  /** The prover stops this many milliseconds early, at most, so that its findings can still be used. */
  reserve: 400,
  /** The prover's part of the time where one run has answered already, and only the kernel's word is missing. */
  shareAfterRun: 1 / 3,
  /** The part of the time for relations by size while finer ones may follow. */
  shareOfAbstraction: 0.6,
  /** The same once a polynomial bound is in hand, which a finer system lowers quickly or not at all. */
  shareOfRefinement: 0.25,
  /** The part of the time for seeking divergence on the machine. */
  shareOfDivergence: 1 / 4,
  /** Rows that nobody asked for are few, so that they never dominate the time or the screen. */
  unaskedRows: 24,
} as const;
