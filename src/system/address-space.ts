/** What `ulimit -v` leaves. Past that cap V8 aborts the process, so long work has to stop short of it. */
import { existsSync, readFileSync } from "node:fs";

const LIMITS = "/proc/self/limits";
/** In bytes: room for the collector to move the heap's young objects. */
const MARGIN = 96 * 2 ** 20;

/** In bytes. Null when there is no cap, or no /proc to tell it. */
export function addressSpaceCap(): number | null {
  const cap = existsSync(LIMITS) ? /^Max address space +(\d+)/m.exec(readFileSync(LIMITS, "latin1"))?.[1] : undefined;
  return cap === undefined ? null : Number(cap);
}

export function isNear(cap: number): boolean {
  const kibibytes = /^VmSize:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"))?.[1];
  return Number(kibibytes) * 1024 + MARGIN > cap;
}
