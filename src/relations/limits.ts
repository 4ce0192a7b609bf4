/** The limits of extraction and simplification. They change the form of relations, and never their meaning. */
export const LIMITS = {
  /** Past this many nodes a formula is named by a call and not copied, so that none grows exponentially. */
  formulaSize: 100,
  /** Inlining stops where a body would have more paths than this: each is a case of every proof. */
  paths: 16,
  /** A body with more calls is not inlined, so that a chain of definitions is not copied into each link. */
  inlinedCalls: 12,
  /** After this many forks, a test that chooses a function is a call too, so that what follows is not copied again. */
  copyingForks: 4,
  /** After this many forks every test is a call, which keeps bodies shallow. */
  forks: 48,
  /** A closure that has become larger this many times on one chain of calls is taken to grow without end. */
  growths: 3,
  /** The kinds of layer in one growing closure. Each multiplies the number of shapes. */
  layerPatterns: 6,
  /** Layers are compared as trees, so values with more nodes are left alone. */
  layerNodes: 20_000,
  /** The distance at which two naturals are tied. Ties are part of a shape, and shapes must be finitely many. */
  tieOffset: 8n,
  /** The turns of an inner loop that are written out: enough for small Church numerals. */
  unrolling: 6,
  /** Steps of work, and more for each term: far above what a program with few closures needs. */
  baseWork: 300_000,
  workPerTerm: 300,
} as const;
