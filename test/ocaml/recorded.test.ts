import t from "tap";
import { observe, read, recordedPrograms } from "./support.js";
import { lines } from "./toplevel.js";

for (const { name, source, runs } of recordedPrograms()) {
  const file = read(source);
  const observed = runs.map(({ inputs }) => observe(file.entry("main", inputs), inputs));

  t.equal(lines(observed), lines(runs), `${name} gives the recorded results and ticks`);
}
