/** A place in the decoded source. Lines and columns count from 1, offsets from 0. */
export interface Position {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** The source text from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: Position;
  readonly end: Position;
}
