import type { Metric } from "../../core/cost.js";
import type { Span } from "../../base/span.js";
import type { Program } from "../../core/term.js";
import type { Inference } from "../inference/derivation.js";

/** A program with what was inferred for it under one metric. */
export interface Derived {
  readonly program: Program;
  readonly inference: Inference;
  readonly metric: Metric;
}

export function placeOf({ start }: Span): string {
  return `${start.line}:${start.column}`;
}
