/** The `apt-get` of these tests installs or packs the Maude that is here already, and so needs no network. */
import { mkdirSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import t, { type Test } from "tap";
import { manualSteps } from "../../src/system/install.js";
import { pcfMaude, scratch } from "../support/cli.js";
import { findProgram, needs } from "../support/external.js";

const MAUDE = realpathSync(findProgram("maude")!);

/** A machine whose PATH has no Maude, but these programs and, if it is given, a script as `apt-get`. */
function machine(t: Test, aptGet?: string, ...programs: string[]) {
  const cwd = scratch(t, { "apt-get": `#!/bin/sh\nPATH='${process.env["PATH"]}'\n${aptGet}` });
  mkdirSync(join(cwd, "bin"));
  if (aptGet !== undefined) symlinkSync(join(cwd, "apt-get"), join(cwd, "bin/apt-get"));
  for (const name of programs) symlinkSync(findProgram(name)!, join(cwd, "bin", name));
  return { cwd, env: { PATH: join(cwd, "bin"), PCF_MAUDE: undefined, XDG_CACHE_HOME: join(cwd, "my cache") } };
}

t.test("setup checks a Maude that is there", async (t) => {
  t.match(pcfMaude(["setup"]), { status: 0, stdout: /^Maude \d.* works/ });
  t.match(pcfMaude(["setup", "--maude", "/nowhere/maude"]), { status: 4, stderr: /was not found/ });
});

t.test("without apt-get it prints the steps, which on macOS are commands to paste", async (t) => {
  t.match(pcfMaude(["setup"], machine(t)), { status: 4, stderr: /no apt-get[^]*releases[^]*PCF_MAUDE/ });
  t.match(manualSteps("darwin arm64"), /\n {2}curl .*macos-arm64\.zip\n {2}unzip .*\n {2}pcf-maude setup\n/);
});

t.test(
  "for root it says what it will run, and installs",
  { skip: process.getuid?.() !== 0 && "not root" },
  async (t) => {
    const options = machine(t, `echo "ran $*"\n[ "$1" = update ] || ln -s '${MAUDE}' bin/maude`);
    const story =
      /will run:\n.*apt-get update\n.*apt-get install .*maude\nran update\nran install .*maude\nMaude .* works/;
    t.match(pcfMaude(["setup"], options), { status: 0, stdout: story });
  },
);

t.test("for anyone else it unpacks the package in their cache, where it is found", needs("dpkg-deb"), async (t) => {
  const download = `for word; do case $word in Dir::Cache=*) cache=\${word#*=};; update) exit;; esac; done
    mkdir -p package/DEBIAN package/usr/bin && ln -s '${MAUDE}' package/usr/bin/maude
    printf 'Package: maude\\nVersion: 1\\nArchitecture: all\\nMaintainer: test\\nDescription: test\\n' > package/DEBIAN/control
    dpkg-deb --build package "$cache/archives/maude.deb"`;
  const options = machine(t, download, "dpkg-deb", "tar");
  const story = /unpack it in .*my cache\/pcf-maude\.\n[^]*works \(.*my cache\/pcf-maude\/maude\)/;
  t.match(pcfMaude(["setup", "--user"], options), { status: 0, stdout: story });
  t.strictSame(readdirSync(join(options.cwd, "my cache/pcf-maude")), ["maude", "root"]);
  t.equal(pcfMaude(["analyze", "examples/add.pcf", "--timeout", "300"], options).status, 0);
});

t.test("a download that fails leaves nothing, and gives the steps", async (t) => {
  const options = machine(t, "exit 100");
  t.match(pcfMaude(["setup", "--user"], options), { status: 4, stderr: /install .*` failed[^]*releases/ });
  t.strictSame(readdirSync(join(options.cwd, "my cache/pcf-maude")), []);
});
