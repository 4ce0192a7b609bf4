import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  type ClientCapabilities,
  type CodeLens,
  createMessageConnection,
  type Hover,
  type InlayHint,
  type PublishDiagnosticsParams,
  type Range,
} from "vscode-languageserver/node";
import { environment, EXECUTABLE } from "./cli.js";

interface Options {
  args?: readonly string[];
  env?: Record<string, string>;
  capabilities?: ClientCapabilities;
}

const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 1_000_000, character: 0 } };

/** Starts the built language server and speaks to it as an editor does. A document is named by its file. */
export async function startEditor({ args = [], env, capabilities = {} }: Options = {}) {
  const command = ["-u", "NODE_OPTIONS", process.execPath, EXECUTABLE, "lsp", ...args];
  const server = spawn("/usr/bin/env", command, { env: environment(env), stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(server, "exit").then(([status]) => status as number | null);
  const connection = createMessageConnection(server.stdout, server.stdin);
  const published = new Map<string, PublishDiagnosticsParams>();
  const versions = new Map<string, number>();
  const heard = { refreshes: 0 };
  connection.onNotification("textDocument/publishDiagnostics", (news) => void published.set(news.uri, news));
  connection.onRequest(() => (heard.refreshes++, null));
  connection.listen();
  const offered = await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities });
  await connection.sendNotification("initialized", {});

  const uriOf = (file: string) => `file:///project/${encodeURIComponent(file)}`;
  const ask = <Reply>(method: string, file: string, more = {}) =>
    connection.sendRequest<Reply>(`textDocument/${method}`, { textDocument: { uri: uriOf(file) }, ...more });
  const tell = (method: string, file: string, document = {}, more = {}) => {
    const version = (versions.get(file) ?? 0) + 1;
    versions.set(file, version);
    const textDocument = { uri: uriOf(file), version, ...document };
    return connection.sendNotification(`textDocument/${method}`, { textDocument, ...more });
  };
  return {
    server,
    exited,
    offered,
    heard,
    open: (file: string, text: string, languageId = "") => tell("didOpen", file, { text, languageId }),
    /** Replaces a range, or the whole text. */
    edit: (file: string, text: string, range?: Range) =>
      tell("didChange", file, {}, { contentChanges: [{ text, range }] }),
    close: (file: string) => tell("didClose", file),
    lenses: (file: string) => ask<CodeLens[]>("codeLens", file),
    hints: (file: string, range = EVERYWHERE) => ask<InlayHint[]>("inlayHint", file, { range }),
    hover: (file: string, line: number, character: number) =>
      ask<Hover | null>("hover", file, { position: { line, character } }),
    published: (file: string) => published.get(uriOf(file)),
    async quit() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      return exited;
    },
  };
}

export type Editor = Awaited<ReturnType<typeof startEditor>>;
