import t from "tap";
import { observe, read, recordedPrograms } from "./support.js";

for (const { name, source, runs } of recordedPrograms()) {
  const file = read(source);
  const observed = runs.map(({ inputs }) => observe(file.entry("main", inputs), inputs));
  const essentials = ({ result, ticks }: { result: string; ticks: number }): unknown => ({ result, ticks });
  t.same(observed.map(essentials), runs.map(essentials), `${name} gives the recorded results and ticks`);
}
