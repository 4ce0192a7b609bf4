/** The language server, over the protocol. A client that cannot be told to refresh is answered when all is known. */
import { randomUUID } from "node:crypto";
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import t, { type Test } from "tap";
import { DiagnosticSeverity, LSPErrorCodes } from "vscode-languageserver/node";
import { scratch } from "../support/cli.js";
import { type Editor, startEditor } from "../support/editor.js";
import { findProgram } from "../support/external.js";
import { eventually, markedProcesses, processesMarked } from "../support/processes.js";

const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)";
const MULT = "let rec mult x y = ifz x then 0 else add y (mult (pred x) y)";
const LENGTH = "let rec length = function [] -> 0 | _ :: rest -> 1 + length rest";
const PAIRS = "let rec pairs = function [] -> 0 | _ :: rest -> length rest + pairs rest";

const range = (line: number, from: number, to: number) => ({
  start: { line, character: from },
  end: { line, character: to },
});

async function editorFor(t: Test, options: Parameters<typeof startEditor>[0] = {}): Promise<Editor> {
  const editor = await startEditor({ ...options, args: ["--stdio", "--timeout", "300", ...(options.args ?? [])] });
  t.teardown(() => void editor.server.kill());
  return editor;
}

/** On a loaded machine a first try may run out of time, so this waits for the second. */
async function shows(t: Test, editor: Editor, file: string, labels: string[]) {
  let shown: unknown[] = [];
  await eventually(async () => `${(shown = (await editor.hints(file)).map(({ label }) => label))}` === `${labels}`);
  t.strictSame(shown, labels);
}

/** A Maude that keeps all that it is asked in the file `asked`. */
function notingMaude(t: Test) {
  const folder = scratch(t, {
    maude: `#!/bin/sh\ntee -a "\${0%/*}/asked" | '${realpathSync(findProgram("maude")!)}' "$@"`,
  });
  return { args: ["--maude", join(folder, "maude")], asked: () => readFileSync(join(folder, "asked"), "utf8") };
}

t.test("orders, hovers and diagnostics, in both languages", async (t) => {
  const capabilities = { textDocument: { hover: { contentFormat: ["markdown" as const] } } };
  const editor = await editorFor(t, { capabilities });

  await editor.open("a.pcf", `${ADD}\n${MULT}\nlet rec spin n = succ (spin n)`);
  await shows(t, editor, "a.pcf", ["O(n)", "O(n^2)", "can diverge"]);
  t.match((await editor.lenses("a.pcf"))[1], { range: range(1, 8, 12), command: { title: "O(n^2)" } });
  t.equal((await editor.hints("a.pcf", range(1, 0, 99))).length, 1, "hints are for the range that is asked");
  t.match(await editor.hover("a.pcf", 1, 9), {
    contents: { kind: "markdown", value: /^```text\nmult x y[^]*Nat\[x\][^]*3\*x\*y \+ 6\*x \+ 3[^]*proved[^]*```$/ },
  });
  t.equal(await editor.hover("a.pcf", 1, 30), null);
  t.match(editor.published("a.pcf")?.diagnostics, [{ range: range(2, 8, 12), message: /spin diverges at n = 0/ }]);

  await editor.open("b.ml", `${LENGTH}\n(* @bound len(xs) *)\nlet twice xs = length xs + length xs\n${PAIRS}`);
  await shows(t, editor, "b.ml", ["O(n)", "O(n)", "O(n^2)"]);
  t.match(await editor.hover("b.ml", 2, 5), { contents: { value: /'a list -> int[^]*len\(xs\) is the/ } });
  await eventually(() => editor.published("b.ml")?.diagnostics[0]?.severity === DiagnosticSeverity.Error);
  t.match(editor.published("b.ml"), {
    version: 1,
    diagnostics: [{ range: range(1, 3, 17), message: /refuted at xs = \[/, source: "pcf-maude" }],
  });

  await editor.open("c.ml", "let rec down n = if n = 0 then 0 else down (n - 1)\nlet apply f x = f x");
  await shows(t, editor, "c.ml", ["O(n) when n >= 0", "O(1) if its functions are O(1)"]);

  await editor.close("b.ml");
  t.ok(await eventually(() => editor.published("b.ml")?.diagnostics.length === 0), "closing clears them");
  t.equal(await editor.quit(), 0);
});

t.test("an error leaves the other definitions their costs, and places count UTF-16 units", async (t) => {
  const editor = await editorFor(t);
  const before = "let broken x = (* é😀ﬁ *) ";
  for (const [file, good, ending] of [
    ["a.pcf", ADD, "\n"],
    ["b.ml", LENGTH, "\r\n"],
  ] as const) {
    await editor.open(file, [`\ufeff${good}`, `${before}nowhere x`, "let (* 😀 *) same x = x", ""].join(ending));
    await shows(t, editor, file, ["O(n)", "O(1)"]);
    t.strictSame(
      (await editor.lenses(file)).map(({ range }) => range.start.character),
      [9, 13],
    );
    const place = range(1, before.length, before.length + 7);
    t.match(editor.published(file)?.diagnostics, [{ range: place, message: /nowhere/, severity: 1 }], file);
    await editor.edit(file, "(x +", place);
    await shows(t, editor, file, ["O(n)", "O(1)"]);
    t.match(editor.published(file), { version: 2, diagnostics: [{ severity: 1 }] }, "so does a syntax error");
    await editor.edit(file, "");
    await shows(t, editor, file, []);
    t.strictSame(editor.published(file)?.diagnostics, []);
  }
  await editor.open("c.ml", "let count = ref 0\n(* @buond 1 *)\nlet same x = x");
  await shows(t, editor, "c.ml", ["O(1)"]);
  t.match(editor.published("c.ml")?.diagnostics, [
    { message: /Did you mean `@bound`/, severity: DiagnosticSeverity.Error },
    { message: /ref/, severity: DiagnosticSeverity.Information },
  ]);
});

t.test("an edit analyses only what it affects, and what it affects changes", async (t) => {
  const { args, asked } = notingMaude(t);
  const editor = await editorFor(t, { args });
  const lone = "let rec lonely n = ifz n then 0 else lonely (pred n)";
  await editor.open("a.pcf", [ADD, MULT, lone].join("\n"));
  await shows(t, editor, "a.pcf", ["O(n)", "O(n^2)", "O(n)"]);
  const before = asked();
  t.match(before, /lonely/i);

  await editor.edit("a.pcf", "(* moved *)\n\n", range(0, 0, 0));
  t.match((await editor.lenses("a.pcf"))[2], { range: range(4, 8, 14), command: { title: "O(n)" } });
  t.equal(asked(), before, "moving asks nothing");

  await editor.edit("a.pcf", "let add x y = x + y", range(2, 0, ADD.length));
  await shows(t, editor, "a.pcf", ["O(1)", "O(n)", "O(n)"]);
  t.notMatch(asked().slice(before.length), /lonely/i);
  t.equal(asked().match(/set show command off/g)?.length, 1, "one Maude has served all");
});

t.test("stale work is dropped, and no cost is shown for text that has changed", async (t) => {
  const folder = scratch(t, { hangs: "#!/bin/sh\nexec sleep 600" });
  const stuck = await editorFor(t, { args: ["--maude", join(folder, "hangs")] });
  await stuck.open("a.pcf", ADD);
  const waiting = stuck.hints("a.pcf");
  t.equal(await stuck.hover("a.pcf", 0, 30), null, "it answers while an analysis hangs");
  await stuck.edit("a.pcf", "let broken = (");
  await t.rejects(waiting, { code: LSPErrorCodes.ContentModified });
  t.strictSame(await stuck.hints("a.pcf"), []);

  const editor = await editorFor(t, { capabilities: { workspace: { inlayHint: { refreshSupport: true } } } });
  const labels = async () => (await editor.hints("a.pcf")).map(({ label }) => label).join();
  await editor.open("a.pcf", `${ADD}\n${MULT}`);
  t.ok(await eventually(async () => (await labels()) === "O(n),O(n^2)"));
  const { refreshes } = editor.heard;
  for (const body of ["x", "x + ", "x + y"]) await editor.edit("a.pcf", `let add x y = ${body}\n${MULT}`);
  t.notMatch(await labels(), "O(n^2)");
  t.ok(await eventually(async () => (await labels()) === "O(1),O(n)"));
  t.ok(await eventually(() => editor.heard.refreshes > refreshes), "the editor is told to ask again");
});

t.test("it survives the death of its Maude, and leaves no process however it ends", async (t) => {
  for (const ending of ["exit", "closed pipe", "SIGKILL"]) {
    const marker = randomUUID();
    const editor = await editorFor(t, { env: { marker } });
    await editor.open("a.pcf", ADD);
    await shows(t, editor, "a.pcf", ["O(n)"]);
    if (ending === "exit") {
      process.kill(markedProcesses(marker).find(({ name }) => name.startsWith("maude"))!.pid, "SIGKILL");
      await editor.edit("a.pcf", `${ADD}\n${MULT}`);
      await shows(t, editor, "a.pcf", ["O(n)", "O(n^2)"]);
      t.equal(await editor.quit(), 0);
    } else if (ending === "SIGKILL") editor.server.kill(ending);
    else editor.server.stdin.end();
    t.ok(await eventually(() => processesMarked(marker).length === 0), ending);
  }
});

t.test("a missing Maude is said once, and --show chooses what is offered", async (t) => {
  const editor = await editorFor(t, { args: ["--maude", "/nowhere/maude", "--show", "lenses"] });
  t.match(editor.offered, { capabilities: { inlayHintProvider: false, codeLensProvider: {} } });
  await editor.open("a.pcf", `${ADD}\n${MULT}`);
  t.strictSame(await editor.lenses("a.pcf"), []);
  t.strictSame(
    editor.published("a.pcf")?.diagnostics.map(({ message }) => /not found\n.*setup/.test(`${message}`)),
    [true],
  );
});
