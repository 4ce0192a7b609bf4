/** The limits of the search for potentials. A million steps of work take some 20 ms. */
export const LIMITS = {
  /** The invariants of one group, at one fineness. */
  invariantWork: 12_000_000,
  /** Splitting one group into versions, or ranking them. */
  rankingWork: 12_000_000,
  /** One template, with its linear program. */
  templateWork: 40_000_000,
  /** Finding again, for the checker, the products of facts that prove one inequality. */
  certificateWork: 4_000_000,
  /** All that one request may spend, with what it asks of callees. */
  requestWork: 120_000_000,
  /** All requests on a system together, where a bound is in hand already. */
  briefWork: 8_000_000,
  /** Ways through one body, after the splits on flags and operators. */
  cases: 600,
  /** Generators or facets of a polyhedron. The next step is cubic in them. */
  generators: 400,
  /** A test with a larger numeral is ignored, since products of a few must stay exact as doubles. */
  numeral: 2 ** 24,
  /** Joins before widening. Two show the slope of a recursion that steps by two. */
  wideningDelay: 2,
  /** The same where no cycle is seen to close, so that the version should settle once its callees have. */
  patientDelay: 6,
  /** Of a constraint that widening or a version keeps. Larger ones are accidents of the first few unfoldings. */
  coefficient: 12,
  /** Classes of outputs that have an invariant each. A caller's cases multiply by this at each call. */
  pieces: 6,
  /** Versions of one group. */
  versions: 40,
  /** Norms under `monus` in one template. Each may double the cases. */
  guardNorms: 5,
  /** Logarithms or powers in one template. Each is compared with all others at each call. */
  scales: 3,
  /** Of a polynomial bound. */
  degree: 6,
  /** Terms of one template. */
  terms: 500,
  /** Call sites in one linear program that get their own instance of the callee's claim. */
  instances: 24,
  /** Of the base of an exponential bound. */
  base: 8,
  /** A coefficient of an upper bound with a larger denominator is rounded up, for so many coefficients. */
  tidyDenominator: 4,
  roundings: 6,
  /** Of a coefficient that is read from a double. */
  denominator: 5040,
} as const;
