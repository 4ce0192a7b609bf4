/** The language server. It only keeps texts and answers requests: the work is done in another thread. */
import {
  type CancellationToken,
  type ClientCapabilities,
  CodeLensRefreshRequest,
  type Connection,
  createConnection,
  InlayHintRefreshRequest,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Language } from "../frontend/source.js";
import type { Settings } from "./messages.js";
import { type Revision, Schedule } from "./schedule.js";
import { codeLenses, diagnostics, hover, inlayHints, taskAt, type View } from "./views.js";

export interface ServerOptions extends Settings {
  readonly version: string;
  readonly show: "hints" | "lenses" | "both";
  /** For every document, whatever its name. */
  readonly language: Language | undefined;
}

/** Milliseconds between two requests that the editor ask for its lenses and hints again. */
const REFRESH_INTERVAL = 50;

export class Server {
  private readonly connection: Connection;
  private readonly documents = new TextDocuments(TextDocument);
  private readonly schedule: Schedule;
  /** The requests that wait for the thread. Each is called when anything changes. */
  private readonly waiting = new Set<() => void>();
  /** By URI: the version and the diagnostics that were last sent. */
  private readonly published = new Map<string, string>();
  private client: ClientCapabilities = {};
  private refreshTimer: NodeJS.Timeout | undefined;
  private isRefreshDue = false;

  constructor(private readonly options: ServerOptions) {
    this.connection = createConnection(process.stdin, process.stdout);
    this.schedule = new Schedule(options, (uri) => this.announce(uri));
  }

  /** Serves until the editor says `exit` or goes away, and then ends the process. */
  listen(): void {
    const { connection, documents, options } = this;
    const [showsHints, showsLenses] = [options.show !== "lenses", options.show !== "hints"];
    connection.onInitialize(({ capabilities }) => {
      this.client = capabilities;
      return {
        serverInfo: { name: "pcf-maude", version: options.version },
        capabilities: {
          textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
          hoverProvider: true,
          inlayHintProvider: showsHints,
          ...(showsLenses && { codeLensProvider: { resolveProvider: false } }),
        },
      };
    });
    connection.onShutdown(() => this.schedule.close());
    documents.onDidChangeContent(({ document }) => this.change(document));
    documents.onDidClose(({ document: { uri } }) => this.close(uri));

    connection.onCodeLens(async ({ textDocument }, token) => {
      const view = await this.costs(textDocument.uri, token, this.client.workspace?.codeLens?.refreshSupport);
      return view && codeLenses(view);
    });
    connection.languages.inlayHint.on(async ({ textDocument, range }, token) => {
      const view = await this.costs(textDocument.uri, token, this.client.workspace?.inlayHint?.refreshSupport);
      return view && inlayHints(view, range);
    });
    connection.onHover(async ({ textDocument, position }, token) => {
      const view = await this.viewWhen(textDocument.uri, token, (view) => {
        const task = taskAt(view, position);
        return task === undefined || view.answers.has(task.key);
      });
      const takesMarkdown = this.client.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown);
      return view && hover(view, position, takesMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText);
    });
    documents.listen(connection);
    connection.listen();
  }

  private change(document: TextDocument): void {
    const { uri, languageId } = document;
    const isOcaml = /\.(ra)?ml$/.test(uri) || (languageId === "ocaml" && !uri.endsWith(".pcf"));
    const language = this.options.language ?? (isOcaml ? "ocaml" : "pcf");
    // An interface or a grammar has OCaml's name in some editors, and no code of ours.
    if (/\.ml[ily]$/.test(uri)) return;
    this.schedule.change(uri, { file: fileName(uri), language, text: document.getText() });
    this.wake();
  }

  private close(uri: string): void {
    this.schedule.change(uri, null);
    this.published.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.wake();
  }

  /** An editor that can be told to ask again gets what is known at once. Any other waits for every first try. */
  private costs(uri: string, token: CancellationToken, asksAgain = false): Promise<View | null> {
    return this.viewWhen(uri, token, ({ tasks, answers }) => asksAgain || tasks.every(({ key }) => answers.has(key)));
  }

  /** The view of a document's present text, once it is ready. If the text changes first, the request fails. */
  private viewWhen(uri: string, token: CancellationToken, isReady: (view: View) => boolean): Promise<View | null> {
    const revision = this.schedule.revision(uri);
    if (revision === undefined) return Promise.resolve(null);
    return new Promise((resolve, reject) => {
      const look = (): void => {
        const view = viewOf(revision);
        if (token.isCancellationRequested) reject(new ResponseError(LSPErrorCodes.RequestCancelled, "cancelled"));
        else if (this.schedule.revision(uri) !== revision)
          reject(new ResponseError(LSPErrorCodes.ContentModified, "the text has changed"));
        else if (view !== null && isReady(view)) resolve(view);
        else return;
        this.waiting.delete(look);
      };
      this.waiting.add(look);
      token.onCancellationRequested(look);
      look();
    });
  }

  private wake(): void {
    for (const look of this.waiting) look();
  }

  private announce(uri: string): void {
    const revision = this.schedule.revision(uri);
    const view = revision && viewOf(revision);
    if (!view) return;
    const news = { uri, version: this.documents.get(uri)?.version, diagnostics: diagnostics(view) };
    const text = JSON.stringify(news);
    if (this.published.get(uri) !== text) void this.connection.sendDiagnostics(news);
    this.published.set(uri, text);
    this.wake();
    this.refresh();
  }

  private refresh(): void {
    this.isRefreshDue = this.refreshTimer !== undefined;
    if (this.isRefreshDue) return;
    const { codeLens, inlayHint } = this.client.workspace ?? {};
    // An editor that refuses has nothing of ours on show.
    const ignore = (): void => {};
    if (codeLens?.refreshSupport) this.connection.sendRequest(CodeLensRefreshRequest.type).catch(ignore);
    if (inlayHint?.refreshSupport) this.connection.sendRequest(InlayHintRefreshRequest.type).catch(ignore);
    this.refreshTimer = setTimeout(() => {
      this.refreshTimer = undefined;
      if (this.isRefreshDue) this.refresh();
    }, REFRESH_INTERVAL);
  }
}

function viewOf({ outline, answers, queue }: Revision): View | null {
  return outline && { ...outline, answers, unfinished: new Set(queue.map(({ task }) => task.key)) };
}

function fileName(uri: string): string {
  const name = uri.slice(uri.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
