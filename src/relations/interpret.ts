import { present } from "../base/errors.js";
import { TooLarge } from "../logic/evaluate.js";
import { type Call, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "./system.js";
import { type CallCode, type Code, compile, type FreshCode, type Slots } from "./compile.js";

/** Answers a call that is known to return, or gives null. It may throw `TooLarge`. */
export type Shortcut = (recurrence: string, args: readonly bigint[]) => readonly bigint[] | null;

/** Gives one of the numbers from 0 up to, but not including, `count`. */
export type Picker = (count: number) => number;

/** A call that has begun and not returned. */
export interface Activation {
  readonly recurrence: string;
  readonly args: readonly bigint[];
  /** The call in the caller's body; null for the outermost. */
  readonly call: Call | null;
}

export type Outcome =
  | { readonly kind: "returned"; readonly values: readonly bigint[]; readonly spent: number }
  | {
      /** `undetermined`: the last call on the stack can go on in several ways, or in none. It has no single answer. */
      readonly kind: "repeat" | "fuel" | "size" | "undetermined";
      /** Outermost first. After `repeat` its last call also stands earlier in it. */
      readonly stack: readonly Activation[];
      readonly spent: number;
    };

/** What is remembered of one recurrence at one tuple of arguments. */
interface Memo {
  values: readonly bigint[] | null;
  entered: boolean;
  /** The fuel that long arguments cost beside the call itself, so that fuel bounds time and memory. */
  readonly bulk: number;
  /** The last run that entered it. While it has no values, it is on that run's stack. */
  run: number;
}

interface Table {
  readonly recurrence: Recurrence;
  readonly memos: Map<string, Memo>;
  readonly reached: (readonly bigint[])[];
  code: Code | null;
}

interface Frame extends Activation {
  readonly memo: Memo;
  readonly slots: Slots;
  /** What remains of the body. While a callee runs, it is that call. */
  code: Code;
}

const DIGITS_PER_CALL = 400;
const DEFAULT_MAX_BITS = 4096;
/** Free values are drawn this often before their constraints are given up, and are never above the limit. */
const DRAWS = 32;
const MAX_DRAWN = 1_000_000;

/** Evaluates recurrences strictly, on a stack of its own, and remembers every call that has returned. */
export class Interpreter {
  /** Told of each call whose body has returned, callees first. */
  onReturn?: (recurrence: string, args: readonly bigint[], values: readonly bigint[]) => void;
  private readonly tables = new Map<string, Table>();
  private runs = 0;

  constructor(
    private readonly system: RecurrenceSystem,
    private readonly shortcut: Shortcut = () => null,
    private readonly maxBits = DEFAULT_MAX_BITS,
    /** Settles what the relations leave open. A run is then one of many, and a call that repeats may yet return. */
    private readonly pick?: Picker,
  ) {}

  /** The outputs, or null when `run` would stop short of them. It enters at most `fuel` bodies. */
  call(recurrence: string, args: readonly bigint[], fuel: number): readonly bigint[] | null {
    const outcome = this.run(recurrence, args, fuel);
    return outcome.kind === "returned" ? outcome.values : null;
  }

  /** The distinct argument tuples at which the body has been entered so far, oldest first. */
  reached(recurrence: string): readonly (readonly bigint[])[] {
    return this.table(recurrence).reached;
  }

  /** As `call`, and tells why and where a run stopped. */
  run(recurrence: string, args: readonly bigint[], fuel: number): Outcome {
    const run = ++this.runs;
    const stack: Frame[] = [];
    let spent = 0;
    let next: Activation = { recurrence, args, call: null };
    try {
      for (;;) {
        const table = this.table(next.recurrence);
        const memo = memoOf(table, next.args);
        let values = (memo.values ??= this.shortcut(next.recurrence, next.args));
        if (values === null) {
          if (memo.run === run && this.pick === undefined) return { kind: "repeat", stack: [...stack, next], spent };
          if (spent >= fuel) return { kind: "fuel", stack, spent };
          spent += 1 + memo.bulk;
          memo.run = run;
          stack.push(this.enter(table, memo, next));
        }
        for (;;) {
          const frame = stack[stack.length - 1];
          if (frame === undefined) return { kind: "returned", values: present(values), spent };
          const code = advance(frame, values, this.pick);
          if (typeof code === "string") return { kind: "undetermined", stack, spent };
          if (code.kind === "call") {
            next = { recurrence: code.call.callee, args: code.args.map((at) => at(frame.slots)), call: code.call };
            break;
          }
          values = frame.memo.values = code.values.map((at) => at(frame.slots));
          this.onReturn?.(frame.recurrence, frame.args, values);
          stack.pop();
        }
      }
    } catch (error) {
      if (error instanceof TooLarge) return { kind: "size", stack, spent };
      throw error;
    }
  }

  private enter(table: Table, memo: Memo, { recurrence, args, call }: Activation): Frame {
    if (!memo.entered) table.reached.push(args);
    memo.entered = true;
    table.code ??= compile(table.recurrence, this.maxBits);
    return { recurrence, args, call, memo, slots: args.slice(), code: table.code };
  }

  private table(name: string): Table {
    let table = this.tables.get(name);
    if (table === undefined) {
      const recurrence = recurrenceNamed(this.system, name);
      this.tables.set(name, (table = { recurrence, memos: new Map(), reached: [], code: null }));
    }
    return table;
  }
}

function memoOf(table: Table, args: readonly bigint[]): Memo {
  // Hexadecimal digits take linear time to write, and decimal ones do not.
  let key = "";
  for (const argument of args) key += argument.toString(16) + ",";
  let memo = table.memos.get(key);
  if (memo === undefined)
    table.memos.set(
      key,
      (memo = { values: null, entered: false, bulk: Math.floor(key.length / DIGITS_PER_CALL), run: 0 }),
    );
  return memo;
}

/** A body's next call or its return, unless there are several ways on or none. */
type Stop = CallCode | Extract<Code, { kind: "return" }> | "several" | "none";

/** Hands the frame what its pending call returned, if anything, and takes it to its next call or its return. */
function advance(frame: Frame, returned: readonly bigint[] | null, pick?: Picker): Stop {
  let { code } = frame;
  if (returned !== null && code.kind === "call") {
    code.binds.forEach((slot, output) => (frame.slots[slot] = returned[output]));
    code = code.next;
  }
  const stop = nextStop(code, frame.slots, pick);
  if (typeof stop !== "string") frame.code = stop;
  return stop;
}

function nextStop(code: Code, slots: Slots, pick?: Picker): Stop {
  while (code.kind === "branch") code = code.test(slots) ? code.yes : code.no;
  if (code.kind === "fresh") {
    if (code.free.length === 0) return code.solve(slots) ? nextStop(code.next, slots, pick) : "none";
    if (pick === undefined) return "several";
    return draw(code, slots, pick) ? nextStop(code.next, slots, pick) : "none";
  }
  if (code.kind !== "choice") return code;
  const ways = code.options.flatMap((option) => {
    const own = slots.slice();
    const stop = nextStop(option, own, pick);
    return stop === "none" ? [] : [{ stop, own }];
  });
  if (ways.length === 0) return "none";
  if (ways.length > 1 && pick === undefined) return "several";
  const { stop, own } = present(ways[ways.length > 1 && pick !== undefined ? pick(ways.length) : 0]);
  Object.assign(slots, own);
  return stop;
}

/** Looks for values that meet the constraints: as large as the numbers in those at first, and then ever smaller. */
function draw({ free, given, solve }: FreshCode, slots: Slots, pick: Picker): boolean {
  const scale = Math.min(MAX_DRAWN, Math.max(2, ...given.map((value) => Math.abs(Number(value(slots))))));
  for (let left = DRAWS - 1; left >= 0; left--) {
    const trial = slots.slice();
    const most = Math.ceil((scale * left) / (DRAWS - 1));
    for (const { slot, sort } of free)
      trial[slot] = BigInt(sort === "Nat" ? pick(most + 1) : pick(2 * most + 1) - most);
    if (!solve(trial)) continue;
    Object.assign(slots, trial);
    return true;
  }
  return false;
}
