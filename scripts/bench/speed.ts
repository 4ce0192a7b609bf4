import type { Report } from "../../src/output/report/schema.js";
import { table } from "../../src/output/report/style.js";
import { corpus } from "../../test/support/programs.js";
import { methodOf } from "./corpus.js";
import {
  analyzing,
  floorTime,
  inFloors,
  type Measured,
  mebibytes,
  median,
  peakMemory,
  target,
  timed,
} from "./measure.js";

const ROUNDS = 3;

function chain(length: number, step: (previous: string) => string): string {
  const later = Array.from({ length: length - 1 }, (_, at) => `let f${at + 1} x = ${step(`f${at}`)}`);
  return ["let f0 x = succ x", ...later].join("\n");
}

function reportIn({ lines }: Measured): Report {
  const report = JSON.parse(lines[0]?.text ?? "{}") as Report;
  if (report.cost === undefined) throw new Error(`analyze failed: ${lines[0]?.text}`);
  return report;
}

async function cost(source: string): Promise<{ time: number; memory: number }> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const run = await timed(analyzing("-"), source);
    if (reportIn(run).cost.exact === null) throw new Error("a chain of definitions got no exact cost");
    times.push(run.milliseconds);
  }
  return { time: median(times), memory: await peakMemory(analyzing("-"), source) };
}

export async function speedTable(): Promise<string[]> {
  const paths = corpus.filter(({ expected }) => expected.goal === "exact").map(({ path }) => path);
  const [floors, alone, withoutZ3]: [number[], number[], number[]] = [[], [], []];
  for (const path of paths) {
    const runs: Measured[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      floors.push(await floorTime());
      runs.push(await timed(analyzing(path)));
    }
    alone.push(median(runs.map(({ milliseconds }) => milliseconds)));
    if (methodOf(reportIn(await timed(analyzing(path, "--explain")))) !== "z3")
      withoutZ3.push(await peakMemory(analyzing(path)));
  }
  const floor = median(floors);
  const { lines, milliseconds } = await timed(analyzing(...paths));
  const together = lines.map(({ at }, position) => at - (lines[position - 1]?.at ?? 0));
  const short = await cost(chain(100, (previous) => `succ (${previous} x)`));
  const long = await cost(chain(1000, (previous) => `succ (${previous} x)`));
  const doubling = await cost(chain(41, (previous) => `${previous} (${previous} x)`));

  const time = (value: number): string[] => inFloors(value, floor);
  const growth = (ratio: number): string[] => [`${ratio.toFixed(2)} × chain of 100`, target(ratio, 15)];
  const peak = Math.max(...withoutZ3);
  return table([
    ["speed", "measured", "ratio", "target"],
    ["floor: Node starts a Maude that quits", `${floor.toFixed(0)} ms`],
    [`median analyze of ${paths.length} exact programs`, ...time(median(alone)), target(median(alone) / floor, 2.3)],
    ["all in one call, median per file", ...time(median(together)), target(median(together) / floor, 1)],
    ["all in one call, mean per file", ...time(milliseconds / paths.length)],
    [`most memory of the ${withoutZ3.length} that need no Z3`, mebibytes(peak), "", target(peak, 150)],
    ["chain of 100 definitions, time", ...time(short.time)],
    ["chain of 1,000 definitions, time", `${long.time.toFixed(0)} ms`, ...growth(long.time / short.time)],
    ["chain of 100 definitions, memory", mebibytes(short.memory)],
    ["chain of 1,000 definitions, memory", mebibytes(long.memory), ...growth(long.memory / short.memory)],
    ["40 definitions that each call the last twice", ...time(doubling.time)],
  ]);
}
