/** Scripts here stand for broken installations: each ends, hangs, or starts the real Maude in some wrong way. */
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { environment, EXECUTABLE, execute, pcfMaude, scratch, shell } from "../support/cli.js";
import { findProgram } from "../support/external.js";
import { eventually, processesMarked } from "../support/processes.js";

const MAUDE = realpathSync(findProgram("maude")!);
const ANALYZE = ["analyze", "examples/add.pcf"];

t.test("a Maude that is missing or broken gives one clear message and status 4", async (t) => {
  const cwd = scratch(t, {
    text: "not a program",
    bare: `#!/bin/sh\nexec '${MAUDE}' -no-prelude "$@"`,
    warns: `#!/bin/sh\n{ echo 'red in NAT : nonsense .'; cat; } | '${MAUDE}' "$@"`,
    overflows: `#!/bin/sh\n{ echo 'fmod D is pr NAT . op d : Nat -> Nat . eq d(N:Nat) = d(s N:Nat) + 1 . endfm red d(0) .'; cat; } | '${MAUDE}' "$@"`,
    hangs: "#!/bin/sh\ntrap '' TERM HUP INT; sleep 600; exit",
    killed: "#!/bin/sh\nkill -KILL $$",
    quits: "#!/bin/sh\nexit 0",
    unlinked: "#!/bin/sh\necho 'maude: error while loading shared libraries: libbdd.so.0' >&2; exit 127",
    starved: `#!/bin/sh\nulimit -v 6000; exec '${MAUDE}' "$@"`,
    stalls: `#!/bin/sh\n{ sed -u '/^parse/q'; cat >/dev/null; } | '${MAUDE}' "$@"`,
  });
  const faults = {
    missing: /was not found/,
    text: /cannot be run/,
    bare: /cannot find its prelude/,
    warns: /gave a warning/,
    overflows: /overflowed its stack/,
    hangs: /did not answer within the time limit/,
    killed: /was killed/,
    quits: /ended with status 0/,
    unlinked: /as it started: maude: error while loading shared libraries: libbdd/,
    starved: /as it started: .*(alloc|memory|map segment)/,
    stalls: /stalled/,
  };
  for (const [name, message] of Object.entries(faults)) {
    const marker = randomUUID();
    const timeout = name === "hangs" || name === "stalls" ? "3" : "100";
    const { status, stdout, stderr } = pcfMaude([...ANALYZE, "--maude", `./${name}`, "--timeout", timeout], {
      cwd,
      env: { marker },
    });
    t.strictSame({ status, stdout }, { status: 4, stdout: "" }, name);
    t.match(stderr, message);
    t.equal(stderr.match(/error:/g)?.length, 1);
    t.ok(await eventually(() => processesMarked(marker).length === 0), "no process is left");
  }
  const many = pcfMaude([...ANALYZE, "examples/mult.pcf", "--maude", "./missing"], { cwd });
  t.equal(many.stderr.match(/error:/g)?.length, 1, "it is said once for many files");
});

t.test("a time limit that passes while Maude starts is no fault of Maude's", async (t) => {
  for (const timeout of ["0.001", "0.05", "0.2"])
    t.match(`${pcfMaude(["analyze", "examples/sort.ml", "--timeout", timeout]).status}`, /^[03]$/, timeout);
});

const PRELUDE = [dirname(MAUDE), join(dirname(MAUDE), "../share/maude"), process.env["MAUDE_LIB"] ?? ""]
  .map((folder) => join(folder, "prelude.maude"))
  .find((path) => existsSync(path))!;

t.test("a warning about the prelude matters only if we use the module that it spoils", async (t) => {
  const withBrokenHook = (module: string) => {
    const hook = new RegExp(`(mod ${module} is[^]*?op-hook )succSymbol`);
    const cwd = scratch(t, { "prelude.maude": readFileSync(PRELUDE, "utf8").replace(hook, "$1noSymbol") });
    t.match(execute(MAUDE, ["-no-wrap"], { env: { MAUDE_LIB: cwd } }).stderr, /Warning: .*prelude.*noSymbol/);
    return pcfMaude([...ANALYZE, "--timeout", "300"], { cwd, env: { MAUDE_LIB: cwd } });
  };
  t.match(withBrokenHook("RANDOM"), { status: 0, stdout: /proved/ });
  t.match(withBrokenHook("NAT"), { status: 4, stderr: /cannot use its prelude: .*noSymbol/ });
});

t.test("the prelude is found beside the binary that a symbolic link leads to", async (t) => {
  const cwd = scratch(t);
  mkdirSync(join(cwd, "release"));
  copyFileSync(MAUDE, join(cwd, "release/maude"));
  // Debian's Maude has a prelude to fall back on, so this one shows itself by ending Maude.
  writeFileSync(join(cwd, "release/prelude.maude"), "quit");
  symlinkSync("release/maude", join(cwd, "link"));
  const { stderr } = pcfMaude([...ANALYZE, "--maude", "./link"], { cwd, env: { MAUDE_LIB: undefined } });
  t.match(stderr, /ended with status 0 as it started/);
});

t.test("under a hard limit on the stack, Maude gets as much as there is", async (t) => {
  const cwd = scratch(t, { noting: `#!/bin/sh\nulimit -s > stack; exec '${MAUDE}' "$@"` });
  const lowered = "ulimit -S -s 8192; ulimit -H -s 65520";
  t.equal(shell(`${lowered}; pcf-maude ${ANALYZE.join(" ")} --maude ./noting --timeout 300`, cwd).status, 0);
  t.match(readFileSync(join(cwd, "stack"), "utf8"), /^655(20|36)\n$/, "only root may raise the limit");
});

t.test("a TMPDIR that cannot be written is named where a file is needed, and harmless elsewhere", async (t) => {
  const env = { TMPDIR: "/dev/null/nowhere" };
  const message = /error: cannot write a temporary file in \/dev\/null\/nowhere: .*\nhelp: Set TMPDIR/;
  t.match(pcfMaude(["repl", "examples/add.pcf", "--timeout", "300"], { env }), { status: 2, stderr: message });
  t.equal(pcfMaude([...ANALYZE, "--timeout", "300"], { env }).status, 0);
});

t.test("PCF_MAUDE names the binary, and --maude overrides it", async (t) => {
  const env = { PCF_MAUDE: "/nowhere/maude" };
  t.match(JSON.parse(pcfMaude([...ANALYZE, "--json"], { env }).stdout), {
    error: { kind: "maude", message: /nowhere/ },
  });
  t.equal(pcfMaude([...ANALYZE, "--maude", MAUDE, "--timeout", "300"], { env }).status, 0);
  t.equal(pcfMaude(["run", "examples/add.pcf", "1", "2"], { env }).status, 0, "run needs no Maude");
  t.equal(pcfMaude(["emit", "examples/add.pcf", "--format", "maude"], { env }).status, 0, "nor does emitting for it");
});

for (const signal of ["SIGINT", "SIGKILL"] as const) {
  t.test(`${signal} leaves no process and no temporary file`, async (t) => {
    const cwd = scratch(t, {
      busy: `#!/bin/sh\n{ echo 'fmod S is sort S . op s : -> S . eq s = s . endfm red s .'; cat; } | '${MAUDE}' "$@"`,
    });
    mkdirSync(join(cwd, "tmp"));
    const marker = randomUUID();
    const env = environment({ marker, TMPDIR: join(cwd, "tmp") });
    const child = spawn(process.execPath, [EXECUTABLE, ...ANALYZE, "--maude", "./busy", "--timeout", "300"], {
      cwd,
      env,
    });
    t.ok(await eventually(() => processesMarked(marker).some((name) => name.startsWith("maude"))));
    child.kill(signal);
    t.strictSame(await once(child, "exit"), [null, signal]);
    t.ok(await eventually(() => processesMarked(marker).length === 0));
    t.strictSame(readdirSync(join(cwd, "tmp")), []);
  });
}
