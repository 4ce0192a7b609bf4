import { millisecondsOf } from "../analysis/options.js";
import { Server, type ServerOptions } from "../lsp/server.js";
import { packageVersion } from "../system/paths.js";
import type { Arguments } from "./arguments.js";

/** It never returns: the protocol says when the process ends, and with which status. */
export function lsp(args: Arguments): Promise<number> {
  args.allowOperands(0);
  const { strategy, metric, language, timeout } = args.request();
  const show = (args.text("show") ?? "both") as ServerOptions["show"];
  const settings = { strategy, metric, maude: args.text("maude"), timeLimit: millisecondsOf({ timeout }) };
  new Server({ ...settings, language, show, version: packageVersion() }).listen();
  return new Promise(() => {});
}
