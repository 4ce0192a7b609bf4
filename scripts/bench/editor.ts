/** The language server's latency and memory, while the functions of one file are edited in turn. */
import type { Language } from "../../src/frontend/source.js";
import { table } from "../../src/output/report/style.js";
import { startEditor } from "../../test/support/editor.js";
import { fileOf, functionAt } from "./families.js";
import { floorTime, inFloors, mebibytes, median, memoryNow, target } from "./measure.js";

const FUNCTIONS = 50;
const EDITS = 1000;
/** Memory is level when the last quarter of the edits needs at most this much more than the second. */
const LEVEL = 1.15;

async function rowsFor(language: Language): Promise<string[][]> {
  const file = language === "ocaml" ? "edited.ml" : "edited.pcf";
  const editor = await startEditor();
  // This client is not told to ask again, so its answer comes when every function has its order.
  const answered = async (): Promise<void> => {
    const orders = (await editor.hints(file)).filter(({ label }) => `${label}`.startsWith("O("));
    if (orders.length !== FUNCTIONS) throw new Error(`${orders.length} of the functions of ${file} have an order`);
  };
  const opening = performance.now();
  await editor.open(file, fileOf(language, FUNCTIONS));
  await answered();
  const opened = performance.now() - opening;

  const [floors, times, sizes]: [number[], number[], number[]] = [[], [], []];
  for (let edit = 0; edit < EDITS; edit++) {
    const line = edit % FUNCTIONS;
    if (line === 0) floors.push(await floorTime());
    const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
    const start = performance.now();
    // No text comes twice, so no answer is an old one.
    await editor.edit(file, `${functionAt(language, line, FUNCTIONS + edit)}\n`, range);
    await answered();
    times.push(performance.now() - start);
    sizes.push(memoryNow(editor.server.pid ?? 0));
  }
  await editor.quit();

  const floor = median(floors);
  const [early, late] = [median(sizes.slice(EDITS / 4, EDITS / 2)), median(sizes.slice(-EDITS / 4))];
  return [
    [`${language}: opening a file of ${FUNCTIONS} functions`, ...inFloors(opened, floor)],
    [`${language}: median answer after an edit`, ...inFloors(median(times), floor), target(median(times) / floor, 1)],
    [
      `${language}: memory in the last quarter of ${EDITS} edits`,
      mebibytes(late),
      `${(late / early).toFixed(2)} × second`,
      target(late / early, LEVEL),
    ],
  ];
}

export async function editorTable(): Promise<string[]> {
  return table([["editor", "measured", "ratio", "target"], ...(await rowsFor("ocaml")), ...(await rowsFor("pcf"))]);
}
