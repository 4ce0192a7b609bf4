import t from "tap";
import type { Report } from "../../src/output/report/schema.js";
import { at } from "../../src/output/report/words.js";

t.test("a large witness is cut short, but no number is", async (t) => {
  const report = { inputs: ["t"] } as unknown as Report;
  t.match(at(report, ["Node (".repeat(4096)]), /^ at t = Node .{190,200}…$/u);
  t.equal(at(report, ["9".repeat(300)]), ` at t = ${"9".repeat(300)}`);
});
