/** Scripts here stand for broken installations: each ends, hangs, or starts the real Maude in some wrong way. */
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { environment, EXECUTABLE, pcfMaude, scratch } from "../support/cli.js";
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
  };
  for (const [name, message] of Object.entries(faults)) {
    const marker = randomUUID();
    const timeout = name === "hangs" ? "2" : "100";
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

t.test("setup checks a Maude that is there", async (t) => {
  t.match(pcfMaude(["setup"]), { status: 0, stdout: /^Maude \d.* works/ });
  t.match(pcfMaude(["setup", "--maude", "/nowhere/maude"]), { status: 4, stderr: /was not found/ });
});

t.test("setup says what it will run and then installs, or prints the steps", async (t) => {
  const cwd = scratch(t, {
    "apt-get": `#!/bin/sh\necho "ran $*"\n[ "$1" = update ] || '${findProgram("ln")}' -s '${MAUDE}' bin/maude`,
    sudo: '#!/bin/sh\nexec "$@"',
  });
  mkdirSync(join(cwd, "bin"));
  const options = { cwd, env: { PATH: join(cwd, "bin"), PCF_MAUDE: undefined } };
  t.match(pcfMaude(["setup"], options), { status: 4, stderr: /no apt-get[^]*releases[^]*PCF_MAUDE/ });
  copyFileSync(join(cwd, "apt-get"), join(cwd, "bin/apt-get"));
  symlinkSync(join(cwd, "sudo"), join(cwd, "bin/sudo"));
  const story =
    /will run:\n.*apt-get update\n.*apt-get install .*maude\nran update\nran install .*maude\nMaude .* works/;
  t.match(pcfMaude(["setup"], options), { status: 0, stdout: story });
});
