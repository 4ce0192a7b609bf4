/** What a proof file says of itself, and where its axioms stand. */
import t from "tap";
import { LAW_NAMES } from "../../src/logic/laws.js";
import { printLaws } from "../../src/proof/print.js";
import { execute, pcfMaude } from "../support/cli.js";

const DOWN = "let rec down n = ifz n then 0 else down (n - 1)";
const emit = (input: string, ...flags: string[]) =>
  pcfMaude(["emit", "-", "--format", "proof", ...flags, "--timeout", "300"], { input });

t.test("it says what its theorem leaves out", async (t) => {
  const omission = "The theorem leaves out the bound n, which is refuted.\n";
  t.match(emit(DOWN, "--bound", "n"), { status: 0, stdout: `--- ${omission}`, stderr: omission });
  t.match(emit("let rec up n = ifz n then 0 else up (n + 1)").stderr, "termination on all inputs, which is refuted");
});

t.test("all laws stand in one fixed module, and none in the proof's", async (t) => {
  const { stdout, stderr } = emit(DOWN, "--bound", "9n + 9");
  t.equal(stderr, "");
  t.ok(stdout.includes(printLaws()));
  t.equal(stdout.match(/^ {2}eq law\(/gm)?.length, LAW_NAMES.length);
  t.match(execute("maude", ["-no-banner"], { input: `${stdout}red check .\n` }), {
    stdout: /result Verdict: proved/,
    stderr: /^$/,
  });
});
