/**
 * The limits of the search, each with its reason. They count work and not time, so that an answer does not depend on
 * load. None of them bears on soundness: past a limit a claim stays open.
 */

/** Points at which a recurrence is run or unfolded. */
export const SAMPLING = {
  /** The size of a number in a sample. It admits the cube of the largest argument, and exponentials of small ones. */
  bits: 12_000,
  /** Draws in a row that give no new point, after which a space counts as exhausted. */
  misses: 400,
  /** Changes of one coordinate that may bring a point within its constraints. */
  repairs: 8,
  /** Unfoldings for one group at one magnitude, shared among its paths. */
  moves: 200,
  /** So many for a path all the same: fewer miss its borders. */
  movesPerPath: 20,
  /** By how much a repair may lengthen an argument. Samples of one magnitude must not reach the next. */
  spareBits: 24,
  /** Failed draws after which a path that was never reached counts as dead. */
  drawsForDeadPath: 12,
} as const;

/** What a recurrence suggests about its solution. */
export const FEATURES = {
  /** Watched differences. Each adds terms to every template. */
  gauges: 12,
  /** Cycles of calls back to a recurrence. */
  rounds: 12,
  /** Multipliers, each of which is tried as the base of an exponential. */
  factors: 6,
  /** Constants up to this lie within reach of the small samples. */
  smallConstant: 4n,
} as const;

/** Templates for bounds and rankings, and their linear programs. */
export const TEMPLATE = {
  /** The size of one operator's value. A sample beyond it is left out. */
  bits: 2_000,
  /** Violated samples that enter the linear program at a time, of the small ones and again of the large. */
  cuts: 2,
  /** By how much the largest coefficient may grow when a piecewise term is left out. */
  priceOfPlainness: 6n,
  /** Coefficients that are rounded, one linear program each. */
  roundings: 24,
  /** The denominators that a coefficient may keep. */
  denominators: [1n, 2n, 3n] as readonly bigint[],
  /** Terms for a whole group, of which each member gets its share. */
  terms: 260,
  /** So many for a member all the same: a quadratic in six sizes. */
  termsPerMember: 45,
  /** Sizes whose products are formed. */
  sizes: 8,
  /** With more parameters, or as many and no plain ranking, the products of sizes are too many to sample first. */
  parameters: 4,
  /** The highest degree. A nest of loops deeper than this is rare, and its induction is slow. */
  degree: 10,
} as const;

/** The search for an upper bound. */
export const UPPER = {
  /** Arithmetic for all the linear programs of one output, and again for exponentials: about a second. */
  work: 6_000_000,
  /** Magnitudes of arguments, in bits: for exponentials, for polynomials, and to tell a logarithm from a constant. */
  narrowBits: 7,
  wideBits: 28,
  vastBits: 160,
  /** The length of an exponential term in a sample. Longer ones tell nothing new, and slow the pivots. */
  steepBits: 260,
  /** Sizes, each twice the last, at which runs tell an exponential from a polynomial; the runs at each, and their fuel. */
  runSizes: [12n, 24n, 48n],
  runs: 9,
  runFuel: 2500,
  /** Binary digits by which a term may lag behind those runs and still be tried. */
  runTolerance: 3,
  /** Guesses of one order, each after a counterexample to the last. */
  repairs: 5,
  /** A coefficient this many times the square of the largest constant in sight only hides a missing term. */
  coefficientRange: 2000n,
  /** A bound that is put together from those of callees and is longer than this is fitted afresh. */
  plainSize: 30,
  /** The factor on a logarithmic bound whose tightest form was left undecided. */
  slack: 8,
  /** Subtracting up to this from a size is not worth a `monus` in a bound. */
  smallOffset: 3n,
  /** The greatest base of an exponential that is measured. */
  base: 64,
  /** Choices of a depth for each member, for which a base is measured. */
  depthChoices: 27,
  /** Below this depth the base cases disturb the measurement of a base. */
  shallow: 4,
} as const;

/** The search for a ranking. */
export const RANKING = {
  /** Arithmetic for one family of terms. */
  work: 2_000_000,
  /** The magnitude of sampled arguments. */
  bits: 24,
  /** Guesses in one family, each after a counterexample to the last. */
  repairs: 6,
  /** A larger coefficient stands in for a lexicographic component, and only on the samples. */
  coefficient: 5000n,
  /** Calls for which a component of their own is sought. */
  singleCalls: 12,
} as const;

/** The search for a closed form. */
export const FIT = {
  /** Arithmetic for the fit over all arguments, and again for the fits path by path: up to half a second. */
  work: { little: 100_000, some: 2_000_000, much: 10_000_000 },
  /** Bodies that all the samples of one output may enter, and that one sample may. */
  fuel: 40_000,
  fuelPerSample: 1500,
  /** Twice the largest number of unknowns. */
  samples: 260,
  /** Points that give no equation, after which the recurrence counts as beyond sampling. */
  failures: 60,
  /** Points at which random runs of an approximate relation must agree before a form is fitted to them. */
  agreements: 16,
  /** Unknowns in one system of equations, whose solution is cubic in them. */
  columns: 130,
  /** Blocks of terms that are tried in pairs. */
  pairedBlocks: 60,
  /** Coefficients that may be large, as they are beside a large constant of the program. */
  wildCoefficients: 4,
  /** A fit is offered once this many samples in a row, and one for each unknown, have agreed with it. */
  confirmations: 24,
  /** When the samples run out first, this many will do. */
  fewConfirmations: 4,
  /** The longest period of a quasi-polynomial. */
  period: 6n,
  /** Parameters that are compared with each other. */
  compared: 4,
  /** Depths of the recursion that are tried as exponents. */
  depths: 8,
  /** A bound tells more than a piecewise closed form that is longer than this. */
  size: 70,
} as const;

/** Guesses that go to the checker. */
export const CHECKS = {
  /** For one bound or ranking, and so many of them without a counterexample to learn from. */
  guesses: 20,
  undecided: 4,
  /** The same for closed forms, of which a second undecided one is mostly the first in other words. */
  fits: 14,
  undecidedFits: 2,
  /** The distinct calls of a run that proves a call at numerals. The kernel reads a line for each. */
  runs: 20_000,
  /** Searches of the arithmetic for one case, and for each fact on its calls that may split it. */
  searches: 40,
  searchesPerClause: 6,
} as const;

/** Conditions that hold wherever a group is called, and simple bounds on results. */
export const INVARIANTS = {
  /** Inputs that are run to see which calls they reach, and the bodies that each may enter. */
  inputs: 50,
  fuel: 400,
  /** Reached arguments that are kept. A false condition rarely survives so many. */
  points: 400,
  /** Candidates for one recurrence. Each costs a search for a ranking when it is dropped. */
  conditions: 24,
  /** A larger maximum of some small samples is an accident. */
  constant: 16n,
  /** The same for an argument, which small inputs keep small. */
  flag: 2n,
} as const;

/** Control-flow refinement. */
export const REFINEMENT = {
  /** For one recurrence. Each may double its cells. */
  predicates: 6,
  /** Points that tell predicates apart. */
  samples: 120,
  /** For one group. Each has lemmas of its own. */
  cells: 48,
  /** Tests that are decided while the cells are built: about a second. */
  questions: 1500,
  /** With more parts than this, closed forms would be too long to read. */
  exactParts: 10,
  /** The greatest numeral for an argument up to which each value is solved on its own. */
  fixedArgument: 8n,
} as const;

/** The condition under which a partial program terminates. */
export const DOMAIN = {
  /** Inputs that are run, and the bodies after which a run counts as endless. */
  inputs: 120,
  fuel: 600,
  /** How many calls deep, and through how many calls of one body, conditions are gathered. */
  depth: 4,
  calls: 6,
  candidates: 400,
  /** The length of a conjunction, and how many unfinished ones are lengthened. */
  conditions: 3,
  beam: 12,
  /** A condition that admits fewer inputs tells the author nothing. */
  leastInputs: 3,
  /** Conjunctions for which a proof is sought. */
  guesses: 4,
} as const;

/** What is remembered from one entry to the next. */
export const CACHE = {
  /** Steps that are remembered: those of some thousand functions, in a few megabytes. */
  steps: 5000,
} as const;

/** Calls at numerals. */
export const EVALUATION = {
  /** The size of the value of a closed form. */
  bits: 40_000,
  /** Bodies that one call may enter: some tens of milliseconds. */
  fuel: 50_000,
} as const;

/** The searches for a diverging input and for a counterexample to a bound. */
export const REFUTATION = {
  /** Constants of the program, the largest, around which inputs are tried. */
  constants: 24,
  /** Those whose sums and products are tried too. */
  combinedConstants: 4,
  /** Curves out to large inputs: every mix of speeds for two inputs. */
  rays: 48,
  /** Along a ray the distance doubles up to here, and is squared from then on. */
  doubling: 1n << 40n,
  /** Where a ray ends. A logarithm has then outgrown any likely constant. */
  distance: 1n << 4096n,
  /** How many times beyond the last sample a predicted crossing is still worth a long run. */
  extrapolation: 128n,
  /** Symbolic unfoldings of one recurrence, which reach the tests of its second round. */
  unfoldings: 2,
  /** States of that symbolic run, whose number is exponential in the tests. */
  states: 2_000,
  /** Tests of a body that may describe a closed set. */
  tests: 12,
  /** A longer period of some arguments is an accident of the run. */
  period: 16n,
  /** Parameters whose sums and differences may describe the set. */
  pairedParameters: 4,
  /** Calls of one recurrence on a stack that suggest a loop. */
  repetitions: 3,
  /** Calls of the loop from which the set is guessed. */
  samples: 16,
  /** Times that the set may be widened after a leak. */
  widenings: 24,
  /** Bodies entered to see where a call that may leave the set goes. */
  fuelForSuspect: 300,
  /** Weaker forms of one condition that are tried, for a plainer reason. */
  weakenings: 6,
  /** Bodies entered for all the suspects of one set. */
  fuelForSet: 6_000,
  /** Implications that may be decided to make a proved set plainer. */
  questionsForPolish: 400,
  /** How far numbers may outgrow the constants before a run is cut off. */
  spareBits: 512,
  /** The size of a number in a test for membership of the set. */
  bits: 100_000,
  /** Enough to bisect the widest gap that a ray can leave, when a closed form answers each input. */
  fuelForShrinking: 20_000,
  /** Passes over the coordinates of a witness. Later ones rarely lower it. */
  shrinkingPasses: 4,
} as const;

/** Fuel counts the bodies entered. `sets` and the questions are for each stage; Z3 has its questions once. */
export const DIVERGENCE = {
  cheap: {
    inputs: 16,
    fuelPerRun: 120,
    fuelPerStage: 600,
    sets: 1,
    farSets: 0,
    questions: 60,
    steering: 0,
    rays: 0,
    z3: 0,
  },
  thorough: {
    inputs: 400,
    fuelPerRun: 2_500,
    fuelPerStage: 50_000,
    sets: 4,
    farSets: 8,
    questions: 900,
    steering: 60,
    rays: 8,
    z3: 4,
  },
} as const;

/** Fuel counts the bodies entered and the inputs tried, in each stage. `longRun` is for the one likeliest input. */
export const COUNTEREXAMPLES = {
  cheap: { inputs: 40, rays: 5, fuel: 600, longRun: 0, maxBits: 1_024, steering: 0, z3: 0 },
  thorough: { inputs: 2_000, rays: 64, fuel: 120_000, longRun: 400_000, maxBits: 65_536, steering: 40, z3: 3 },
} as const;

/** The search for the proof of one implication. */
export const ARITHMETIC = {
  /** Cases that the search may open for a proof: about a second. */
  cases: 600,
  /** Those for an opinion, of which a step asks hundreds. */
  quickCases: 40,
  /** With more open cases than this, Z3 gets the whole question at once. */
  casesForZ3: 8,
  /** Z3's own count of work, which unlike a time limit gives the same answer under any load. */
  z3Work: 400_000,
  /** Milliseconds for one question, with the start of Z3. On nonlinear problems it can run for minutes uncounted. */
  z3Time: 20_000,
  /** After so many questions that Z3 gave up on, or one that took all its time, a search asks no more. */
  z3Failures: 3,
  /** The summands of a problem at which a search for certificates costs one case more. */
  summands: 20,
  /** What such a search costs at least, in cases. */
  casesPerShift: 3,
  /** A variable with at most this many values is taken value by value. */
  enumerated: 12n,
  /** Small values that are set apart where there is one variable. A power overtakes a polynomial by then. */
  shiftsOfOneVariable: 40,
  /** The same for several variables, where the cases multiply. */
  shifts: 5,
  /** Without a goal, so many of the facts that are not linear are each tried as one. */
  targets: 3,
  /** Two bounds such as `x > y` and `y > x` could push each other's variables up without end. */
  substitutions: 60,
  /** A dividend is taken by its residues for a modulus up to this. */
  residues: 4n,
  /** Other quotients that one is compared with. Each may cost a case split. */
  comparedQuotients: 3,
  /** Multiples of hypotheses, the columns of the linear program for a certificate. */
  multiples: 110,
  /** Arithmetic for that program. */
  certificateWork: 600_000,
  /** How long a chain of multiples may be, of which each cancels what the last has left. */
  multiplierRounds: 3,
  /** `fact(n + k)` and `fib(n + k)` are unfolded up to this `k`. */
  unfolded: 40n,
  /** How far apart two logarithms are shown to lie, at most. */
  distance: 12,
  /** Operators that are compared, each with each. */
  pairedAtoms: 12,
  /** Powers in a product that gets a polynomial lower bound, and the degree of that bound in each. */
  factors: 3,
  factorDegree: 3,
  /** Of `c` in the law that compares `c^e` with `fact(e)`, whose constant is `c^c`. */
  factorialBase: 16n,
  /** The size of a number in a probe for a counterexample. */
  probeBits: 20_000,
  /** Rows are searched so many at a time, so that small ones which come first keep the numbers small. */
  batch: 48,
} as const;

/** Normal forms of formulas, and their simplification. */
export const NORMAL_FORMS = {
  /** The text of one atom, which nesting makes exponentially long. */
  keyLength: 20_000,
  /** `fact(n + k)` is multiplied out up to this `k`, which is the degree of the result. */
  factorialShift: 12n,
  /** The same for `fib(n + k)`, where only the coefficients grow. */
  fibonacciShift: 10_000n,
  /** The size of a constant that is computed. */
  constantBits: 200_000,
  /** Factors of 2 that are taken out of a logarithm. */
  halvings: 512n,
  /** Opinions that one simplification may ask for. */
  questions: 300,
  /** A longer formula is left as it is: nobody will read it. */
  simplifiedSize: 600,
  /** A quotient by up to this may be traded for the quotients of its successors. */
  parts: 8n,
} as const;
