/** Tells a program that is busy from one that waits for input which will never come. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";

interface Sample {
  readonly group: number;
  /** As `ps` has it: R runs or could, D and U wait for a disk. */
  readonly state: string;
  readonly time: string;
}

/** The processor time of a group of processes that all sleep. Null if one is busy, or if the system will not tell. */
export function timeWhileAsleep(group: number): string | null {
  const members = (existsSync("/proc/self/stat") ? fromProc() : fromPs()).filter((sample) => sample.group === group);
  if (members.length === 0 || members.some(({ state }) => /^[RDU]/.test(state))) return null;
  return members.map(({ time }) => time).join();
}

function fromProc(): Sample[] {
  return readdirSync("/proc").flatMap((name) => {
    try {
      const text = /^\d+$/.test(name) ? readFileSync(`/proc/${name}/stat`, "latin1") : "";
      const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
      return [{ group: Number(fields[2]), state: fields[0] ?? "", time: `${fields[11]}+${fields[12]}` }];
    } catch {
      // The process has just ended.
      return [];
    }
  });
}

function fromPs(): Sample[] {
  const { stdout } = spawnSync("ps", ["-A", "-o", "pgid=", "-o", "state=", "-o", "time="], { encoding: "latin1" });
  return (stdout ?? "").split("\n").map((line) => {
    const [group, state = "", time = ""] = line.trim().split(/\s+/);
    return { group: Number(group), state, time };
  });
}
