import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** The live processes that have `marker` in their environment. It reads Linux's /proc. */
export function markedProcesses(marker: string): { pid: number; name: string }[] {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const isMarked = /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/environ`, "latin1").includes(marker);
      return isMarked ? [{ pid: Number(pid), name: readFileSync(`/proc/${pid}/comm`, "utf8").trim() }] : [];
    } catch {
      return [];
    }
  });
}

/** Their names. */
export function processesMarked(marker: string): string[] {
  return markedProcesses(marker).map(({ name }) => name);
}

/** Waits for a condition, for far longer than it should take. */
export async function eventually(condition: () => boolean | Promise<boolean>): Promise<boolean> {
  for (let round = 0; round < 6000; round++) {
    if (await condition()) return true;
    await sleep(20);
  }
  return false;
}
