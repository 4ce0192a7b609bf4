/** Past any of these the relations say less of the program, or there are none. They never say anything false. */
export const LIMITS = {
  /** Of one type. Records of records would otherwise have exponentially many. */
  measures: 120,
  /** How deep the known constructors of an argument or a result stay known. Patterns are seldom deeper. */
  dataDepth: 4,
  /** The same for closures. A deeper one becomes data. */
  closureDepth: 8,
  /** How many copies of a function without recursion are made for different known constants and constructors. */
  copies: 8,
  /** The nodes of a formula past which an integer is unknown, so that repeated squaring stays small. */
  formula: 60,
  /** The most integer parameters of a recursion whose signs are all tried, to see that they make no difference. */
  signs: 3,
  /** The latest calls on a path that are compared with a new one, to see if they pick different elements of a list. */
  selections: 6,
  /** Steps of evaluation for a program, and for each of its terms. */
  baseWork: 200_000,
  workPerTerm: 200,
  /** The sizes of the inputs that are tried for divergence, and how many random ones of each. Cycles are short. */
  divergingSizes: [0, 1, 2, 3, 4, 6, 9],
  randomInputs: 80,
  /** The transitions after which a run on so small an input is looked at. */
  suspectRun: 20_000,
  /** After this many long runs without a proof, the program is taken to be merely slow. */
  suspects: 16,
  /** How deep a recursion is followed before its arguments are taken to have settled on a ray. */
  pendingCalls: 48,
  /** The most calls of a function in one turn of such a recursion. */
  period: 3,
} as const;
