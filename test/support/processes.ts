import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** The names of the live processes that have `marker` in their environment. It reads Linux's /proc. */
export function processesMarked(marker: string): string[] {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const isMarked = /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/environ`, "latin1").includes(marker);
      return isMarked ? [readFileSync(`/proc/${pid}/comm`, "utf8").trim()] : [];
    } catch {
      return [];
    }
  });
}

/** Waits for a condition, for far longer than it should take. */
export async function eventually(condition: () => boolean): Promise<boolean> {
  for (let round = 0; round < 6000 && !condition(); round++) await sleep(20);
  return condition();
}
