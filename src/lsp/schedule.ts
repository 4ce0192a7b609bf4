/** Decides what the thread does next, and keeps what it has answered. */
import { present } from "../base/errors.js";
import type { Report } from "../output/report/schema.js";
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

interface Known {
  readonly answer: Answer;
  /** False for a first try that was cut short. */
  readonly isFinal: boolean;
}

export class Schedule {
  /** By URI, with the one that changed last at the end. */
  private readonly revisions = new Map<string, Revision>();
  /** By key, with the one that was used last at the end. */
  private readonly known = new Map<string, Known>();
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
    revision.outline = await this.thread.outline(revision.source);
    const tasks = [...new Map(revision.outline?.tasks.map((task) => [task.key, task])).values()];
    const urgency = ({ key }: Task): number => (this.known.has(key) ? 2 : revision.earlier.has(key) ? 1 : 0);
    // What the edit has changed goes first, then what was left over from earlier, and last what needs a second try.
    for (const task of tasks.sort((one, other) => urgency(one) - urgency(other))) {
      const known = this.known.get(task.key);
      if (known === undefined) revision.queue.push({ task, timeLimit: Math.min(FIRST_TRY, this.settings.timeLimit) });
      else this.record(revision, task, known);
    }
    this.forgetOldest();
  }

  private async answerNext(revision: Revision): Promise<void> {
    const { task, timeLimit } = present(revision.queue[0]);
    const answer = await this.thread.answer(revision.source, task.key, timeLimit);
    if (answer === null) return;
    revision.queue.shift();
    const wasCutShort = "report" in answer ? mayImprove(answer.report) : isFault(answer);
    this.record(revision, task, { answer, isFinal: !wasCutShort || timeLimit === this.settings.timeLimit });
  }

  private record({ answers, queue }: Revision, task: Task, known: Known): void {
    answers.set(task.key, known.answer);
    if (!known.isFinal) queue.push({ task, timeLimit: this.settings.timeLimit });
    this.known.delete(task.key);
    // A fault is not kept: the next edit may find Maude mended.
    if (!isFault(known.answer)) this.known.set(task.key, known);
  }

  private forgetOldest(): void {
    const revisions = [...this.revisions.values()];
    const inUse = new Set(revisions.flatMap(({ answers, earlier }) => [...answers.keys(), ...earlier]));
    const spare = [...this.known.keys()].filter((key) => !inUse.has(key));
    for (const key of spare.slice(0, -SPARE_ANSWERS)) this.known.delete(key);
  }
}

/** A divergence settles the verdict, so the report does not say whether the search for a domain ran out of time. */
function mayImprove({ timedOut, termination, domain }: Report): boolean {
  return timedOut || (termination.status === "refuted" && domain === null);
}

function isFault(answer: Answer): boolean {
  return "problem" in answer && answer.problem.kind === "fault";
}
