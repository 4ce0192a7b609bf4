import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { maudeBinary } from "../../src/system/maude.js";

/** Gives the text to a plain Maude outside the checkout, reduces the terms with no `select`, and fails on a warning. */
export function plainMaude(text: string, terms: readonly string[]) {
  return commandsIn(
    text,
    terms.map((term) => `red ${term} .`),
  );
}

export function commandsIn(text: string, commands: readonly string[]) {
  const input = [text, ...commands, "quit"].join("\n");
  const options = { input, cwd: tmpdir(), encoding: "utf8", timeout: 120_000, maxBuffer: 1 << 28 } as const;
  const { stdout, stderr } = spawnSync(maudeBinary(), ["-no-banner", "-no-wrap", "-batch"], options);
  if (stderr !== "") throw new Error(stderr);
  return [...stdout.matchAll(/^result \S+: (.*)$/gm)].map((match) => match[1]!);
}

export function at(name: string, inputs: readonly (number | bigint)[]) {
  return inputs.length === 0 ? name : `${name}(${inputs.join(", ")})`;
}
