/** A real client: headless Neovim, set up by the lines that docs/editor.md shows. `PCF_NVIM` may name the binary. */
import { randomUUID } from "node:crypto";
import t from "tap";
import { packagePath, readPackageFile } from "../../src/system/paths.js";
import { EXECUTABLE, execute, scratch } from "../support/cli.js";
import { skipWithout } from "../support/external.js";
import { eventually, processesMarked } from "../support/processes.js";

const NVIM = process.env["PCF_NVIM"] || "nvim";
const isRecent = /^NVIM v(0\.(1[1-9]|[2-9]\d)|[1-9])/.test(execute(NVIM, ["--version"]).stdout);

const SOURCE = `(* é😀 *) let rec length = function [] -> 0 | _ :: rest -> 1 + length rest
let rec pairs = function [] -> 0 | _ :: rest -> length rest + pairs rest
let broken x = "é😀" ^ nowhere x
`;

t.test(
  "Neovim shows orders, errors and hovers, and follows an edit",
  skipWithout(isRecent ? [] : ["nvim 0.11"]),
  async (t) => {
    const cwd = scratch(t, {
      "init.lua": /^```lua\n([^]*?)^```/m.exec(readPackageFile("docs/editor.md"))![1]!,
      "pcf-maude": `#!/bin/sh\nexec '${process.execPath}' '${EXECUTABLE}' "$@" --timeout 300`,
      "lists.ml": SOURCE,
    });
    const marker = randomUUID();
    const env = { marker, PATH: `${cwd}:${process.env["PATH"]}`, XDG_STATE_HOME: cwd, XDG_CACHE_HOME: cwd };
    const words = [
      "--headless",
      "--clean",
      "-n",
      "-u",
      "init.lua",
      "-l",
      packagePath("test/lsp/neovim.lua"),
      "lists.ml",
    ];
    const { status, stdout, stderr } = execute(NVIM, words, { cwd, env });
    t.equal(status, 0, "it ends well", { stderr });
    const { hover, ...seen } = JSON.parse(stdout);
    t.strictSame(seen, {
      opened: ["O(n)", "O(n^2)"],
      beforeHint: "(* é😀 *) let rec length",
      underlined: "nowhere",
      edited: ["O(n)", "O(n)"],
    });
    t.match(hover, /'a list -> int[^]*O\(n\^2\)[^]*proved/);
    t.ok(await eventually(() => processesMarked(marker).length === 0), "no process is left");
  },
);
