import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { pcfMaude, scratch } from "../support/cli.js";
import { needs } from "../support/external.js";
import { eventually, processesMarked } from "../support/processes.js";
import { onTerminal } from "../support/terminal.js";

const ANALYZE = ["analyze", "examples/add.pcf", "--timeout", "300"];
const COLOUR = "\x1b[1;32m";
const [CTRL_A, CTRL_C, CTRL_D, UP] = ["\x01", "\x03", "\x04", "\x1b[A"];

t.test("colour is for terminals without NO_COLOR", needs("script"), async (t) => {
  t.match((await onTerminal(t, ANALYZE).end()).screen, `${COLOUR}proved`);
  t.notMatch((await onTerminal(t, ANALYZE, { NO_COLOR: "1" }).end()).screen, COLOUR);
  t.notMatch(pcfMaude(ANALYZE).stdout, "\x1b");
});

t.test("long work shows progress on a terminal, and erases it", needs("script"), async (t) => {
  const folder = scratch(t, { late: '#!/bin/sh\nsleep 1\nexec maude "$@"' });
  const args = [...ANALYZE, "--maude", join(folder, "late")];
  const { screen } = await onTerminal(t, args, { NO_COLOR: "1" }).end();
  t.match(screen, /\d\.\d s {2}\w/);
  t.match(screen, "\r\x1b[Kexamples/add.pcf: add");
  t.equal(pcfMaude(args).stderr, "");
});

t.test("the repl greets, edits lines, survives Ctrl-C and leaves nothing behind", needs("script"), async (t) => {
  const folder = join(scratch(t), "tmp");
  mkdirSync(folder);
  const marker = randomUUID();
  const repl = onTerminal(t, ["repl", "examples/mult.pcf", "--timeout", "300"], { marker, TMPDIR: folder });
  await repl.expect(/Symbols[^]*Try[^]*red weight\(3, 4\) \.[^]*Maude> /);
  t.strictSame(readdirSync(folder), []);
  repl.type(`weight(3, 4) .${CTRL_A}red \r`);
  await repl.expect(/NzNat: 59[^]*Maude> /, "Ctrl-A moves to the start of the line");
  repl.type(`${UP}\r`);
  await repl.expect(/NzNat: 59[^]*Maude> /, "the arrow recalls a line");
  repl.type("red proved-weight(1000000, 2) .\r");
  await repl.expect(/NzNat: 12000005[^]*Maude> /, "the lemmas are loaded");
  repl.type("fmod SPIN is sort S . op spin : -> S . eq spin = spin . endfm red spin .\r");
  await repl.expect(/reduce in SPIN/);
  repl.type(CTRL_C);
  await repl.expect(/Debug\(1\)> /);
  repl.type("abort .\r");
  await repl.expect(/Maude> /);
  repl.type(CTRL_D);
  t.equal((await repl.end()).status, 0);
  t.ok(await eventually(() => processesMarked(marker).length === 0));
});
