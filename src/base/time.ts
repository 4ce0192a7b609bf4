import type { Deadline } from "./tools.js";

/** A deadline that comes this many milliseconds sooner. */
export function earlier(deadline: Deadline, milliseconds: number): Deadline {
  return { remaining: () => Math.max(0, deadline.remaining() - milliseconds) };
}
