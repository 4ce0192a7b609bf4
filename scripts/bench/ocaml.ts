/** The speed of OCaml's analyses, against the floor. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../../src/output/report/schema.js";
import { table } from "../../src/output/report/style.js";
import { fileOf } from "./families.js";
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

const FEW = 25;

function boundsIn({ lines }: Measured): number {
  const reports = lines.map(({ text }) => JSON.parse(text) as Partial<Report>);
  return reports.filter(({ cost, parametric }) => (parametric?.cost ?? cost)?.upper).length;
}

async function scaled(functions: number): Promise<{ time: number; memory: number }> {
  const [args, source] = [analyzing("-", "--language", "ocaml", "--all"), fileOf("ocaml", functions)];
  const run = await timed(args, source);
  if (boundsIn(run) !== functions) throw new Error(`only ${boundsIn(run)} of ${functions} functions got a bound`);
  return { time: run.milliseconds, memory: await peakMemory(args, source) };
}

/** The `list.ml` of the OCaml on the PATH. */
async function listRow(floor: number): Promise<string[]> {
  const ask = (flag: string): string => spawnSync("ocamlc", [flag], { encoding: "utf8" }).stdout?.trim() ?? "";
  if (ask("-where") === "") return ["list.ml", "not measured: it needs ocamlc"];
  const run = await timed(analyzing(join(ask("-where"), "list.ml"), "--all"));
  const title = `list.ml of OCaml ${ask("-version")}, ${boundsIn(run)} of ${run.lines.length} bounded`;
  return [title, ...inFloors(run.milliseconds, floor), target(run.milliseconds / floor, 60)];
}

export async function ocamlTable(): Promise<string[]> {
  const names = Object.keys(JSON.parse(readFileSync("test/data/expected.json", "utf8")) as object);
  const [floors, times]: [number[], number[]] = [[], []];
  for (const name of names) {
    floors.push(await floorTime());
    const run = await timed(analyzing(`test/data/${name}.ml`, "--metric", "ticks"));
    if (boundsIn(run) === 1) times.push(run.milliseconds);
  }
  const [floor, typical] = [median(floors), median(times)];
  const [few, many] = [await scaled(FEW), await scaled(10 * FEW)];
  const growth = (ratio: number): string[] => [`${ratio.toFixed(2)} × ${FEW} functions`, target(ratio, 15)];
  return table([
    ["OCaml", "measured", "ratio", "target"],
    ["floor: Node starts a Maude that quits", `${floor.toFixed(0)} ms`],
    [
      `median of the ${times.length} bounded programs of test/data`,
      ...inFloors(typical, floor),
      target(typical / floor, 5),
    ],
    await listRow(floor),
    [`${10 * FEW} functions, time`, `${many.time.toFixed(0)} ms`, ...growth(many.time / few.time)],
    [`${10 * FEW} functions, memory`, mebibytes(many.memory), ...growth(many.memory / few.memory)],
  ]);
}
