/** Decides what the thread does next, and keeps what it has answered. */
import type { Answer, Outline, Settings, Source, Task } from "./messages.js";
import { AnalysisThread } from "./thread.js";

/** In milliseconds. Every function gets this much first, so that a hard one does not hold up the rest. */
const FIRST_TRY = 3000;
/** The answers that are kept for text which has gone, so that an undo or a repaired typo costs nothing. */
const SPARE_ANSWERS = 200;

/** One version of one document. Whatever is shown comes from here, so none of it is about any other text. */
export interface Revision {
  readonly source: Source;
  /** Null until the text has been read. */
  outline: Outline | null;
  readonly answers: Map<string, Answer>;
  /** What is left to do, in order. */
  readonly queue: { readonly task: Task; readonly timeLimit: number }[];
  /** The keys of the last outline before this one. */
  readonly earlier: ReadonlySet<string>;
}

export class Schedule {
  /** By URI, with the one that changed last at the end. */
  private readonly revisions = new Map<string, Revision>();
  /** By key, with the one that was used last at the end. */
  private readonly settled = new Map<string, Answer>();
  private readonly thread: AnalysisThread;
  private isWorking = false;

  constructor(
    private readonly settings: Settings,
    private readonly onNews: (uri: string) => void,
  ) {
    this.thread = new AnalysisThread(settings);
  }

  revision(uri: string): Revision | undefined {
    return this.revisions.get(uri);
  }

  /** Takes a document's new text, or null when it is closed. */
  change(uri: string, source: Source | null): void {
    const last = this.revisions.get(uri);
    const earlier = last?.outline ? new Set(last.outline.tasks.map(({ key }) => key)) : (last?.earlier ?? new Set());
    this.revisions.delete(uri);
    if (source !== null) this.revisions.set(uri, { source, outline: null, answers: new Map(), queue: [], earlier });
    this.thread.cancel();
    void this.work();
  }

  close(): Promise<void> {
    this.revisions.clear();
    return this.thread.stop("the server has shut down");
  }

  private async work(): Promise<void> {
    if (this.isWorking) return;
    this.isWorking = true;
    for (let next = this.mostUrgent(); next !== undefined; next = this.mostUrgent()) {
      const [uri, revision] = next;
      await (revision.outline === null ? this.read(revision) : this.answerNext(revision));
      if (this.revisions.get(uri) === revision) this.onNews(uri);
    }
    this.isWorking = false;
  }

  /** Reading comes before first tries, and those before second ones. Among equals, the latest edit comes first. */
  private mostUrgent(): [string, Revision] | undefined {
    const all = [...this.revisions].reverse();
    return (
      all.find(([, { outline }]) => outline === null) ??
      all.find(([, { queue, answers }]) => queue[0] !== undefined && !answers.has(queue[0].task.key)) ??
      all.find(([, { queue }]) => queue.length > 0)
    );
  }

  private async read(revision: Revision): Promise<void> {
    const { source, answers, queue, earlier } = revision;
    revision.outline = await this.thread.outline(source);
    const tasks = [...new Map(revision.outline?.tasks.map((task) => [task.key, task])).values()];
    const timeLimit = Math.min(FIRST_TRY, this.settings.timeLimit);
    // What the edit has changed goes before what was left over from earlier.
    for (const task of tasks.sort((one, other) => Number(earlier.has(one.key)) - Number(earlier.has(other.key)))) {
      const known = this.settled.get(task.key);
      if (known === undefined) queue.push({ task, timeLimit });
      else this.keep(task.key, known, answers);
    }
  }

  private async answerNext({ source, answers, queue }: Revision): Promise<void> {
    const [{ task, timeLimit }] = queue as [Revision["queue"][number]];
    const answer = await this.thread.answer(source, task.key, timeLimit);
    if (answer === null) return;
    queue.shift();
    answers.set(task.key, answer);
    const wantsMoreTime = "report" in answer ? answer.report.timedOut : answer.problem.kind === "fault";
    if (wantsMoreTime && timeLimit < this.settings.timeLimit) queue.push({ task, timeLimit: this.settings.timeLimit });
    // A fault is not kept: the next edit may find Maude mended.
    else if ("report" in answer || answer.problem.kind !== "fault") this.keep(task.key, answer, answers);
  }

  private keep(key: string, answer: Answer, answers: Map<string, Answer>): void {
    answers.set(key, answer);
    this.settled.delete(key);
    this.settled.set(key, answer);
    let room = SPARE_ANSWERS;
    for (const { outline, earlier } of this.revisions.values()) room += outline?.tasks.length ?? earlier.size;
    for (const oldest of this.settled.keys()) {
      if (this.settled.size <= room) break;
      this.settled.delete(oldest);
    }
  }
}
