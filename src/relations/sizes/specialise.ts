/** One relation for each function and each shape of its arguments. */
import { present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import type { SimpleType } from "../../core/type.js";
import type { Subject } from "../system.js";
import type { Context } from "./evaluate.js";
import { LIMITS } from "./limits.js";
import { Path } from "./path.js";
import { type Procedure, signatureOf } from "./procedures.js";
import {
  anyShape,
  encloses,
  exactShape,
  generalShape,
  instantiate,
  sameShape,
  type Shape,
  type Symbolic,
} from "./values.js";

export interface Callee {
  /** The same object in each attempt. */
  readonly identity: object;
  readonly name: string;
  readonly span: Span;
  /** One for each value that it takes. */
  readonly names: readonly string[];
  readonly result: SimpleType;
  readonly loops: boolean;
  readonly fixes: readonly number[];
  /** Set if a hint names it. It is then specialised only on closures, and its result is known only by its measures. */
  readonly subjectOf: ((values: readonly Symbolic[]) => Subject) | null;
  run(values: readonly Symbolic[], path: Path): void;
}

/** What one attempt at the translation learns too late, and the next one assumes from its start. */
export class Lessons {
  /** For each function, the positions of the closures that grow from call to call, and are therefore data. */
  readonly growing = new Map<object, Set<number>>();
  /** What each recursion may raise, by its key. */
  readonly raises = new Map<string, Shape>();
  private readonly numbers = new Map<object, number>();

  keyOf({ identity, names }: Callee, shapes: readonly Shape[]): string {
    const numberOf = (thing: object): number => {
      if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
      return present(this.numbers.get(thing));
    };
    const write = (shape: Shape): string => {
      if (shape.kind === "built") return `${numberOf(shape.head)}(${shape.fields.map(write).join()})`;
      return shape.kind === "any" ? "_" : String(shape.value);
    };
    return `${numberOf(identity)}/${names.length}(${shapes.map(write).join()})`;
  }
}

export class Specialiser {
  /** True once something is added to the lessons. What has been written is then void. */
  hasLearnt = false;
  private readonly byKey = new Map<string, Procedure>();
  private readonly copies = new Map<object, number>();
  private readonly unfinished: { readonly identity: object; readonly shapes: readonly Shape[] }[] = [];

  constructor(
    private readonly context: Context,
    private readonly lessons: Lessons,
  ) {}

  call(callee: Callee, values: readonly Symbolic[], path: Path): void {
    const { procedures } = this.context;
    const known = values.map((value) => exactShape(value, path));
    const shapes = this.generalise(callee, known);
    const key = this.lessons.keyOf(callee, shapes);
    const procedure = this.byKey.get(key) ?? this.specialise(key, callee, shapes);
    if (procedure.body === null) procedure.recursive = true;
    const passed = values.flatMap((value, at) => procedures.flatten(value, present(shapes[at]), path));
    procedures.invoke(procedure, passed, path);
  }

  /** A loop is specialised only on closures, and on those only if they do not grow. */
  private generalise(callee: Callee, known: readonly Shape[]): readonly Shape[] {
    const { identity, loops, subjectOf } = callee;
    const { growing } = this.lessons;
    const hasRoom =
      (this.copies.get(identity) ?? 0) < LIMITS.copies || this.byKey.has(this.lessons.keyOf(callee, known));
    const callers = loops ? this.unfinished.filter((one) => one.identity === identity) : [];
    return known.map((exact, at) => {
      const shape = loops || subjectOf !== null || !hasRoom ? generalShape(exact) : exact;
      if (growing.get(identity)?.has(at)) return anyShape(shape.type);
      if (!callers.some(({ shapes }) => shapes[at] !== undefined && encloses(shape, shapes[at]))) return shape;
      growing.set(identity, (growing.get(identity) ?? new Set()).add(at));
      this.hasLearnt = true;
      return anyShape(shape.type);
    });
  }

  private specialise(key: string, callee: Callee, shapes: readonly Shape[]): Procedure {
    const { abstraction, procedures } = this.context;
    const { identity, name, span, names, loops, fixes, subjectOf } = callee;
    const parameters: string[] = [];
    const values = shapes.map((shape, at) =>
      instantiate(shape, present(names[at]), (type, subject) => abstraction.unknown(type, subject, parameters)),
    );
    // A recursive call is written before the body is complete, so it must assume what the body will give.
    const assumed = { returns: anyShape(callee.result), raises: this.lessons.raises.get(key) ?? null };
    const procedure = procedures.declare(name, span, parameters, assumed);
    Object.assign(procedure, { loops, fixes, subject: subjectOf?.(values) ?? null });
    this.byKey.set(key, procedure);
    this.copies.set(identity, (this.copies.get(identity) ?? 0) + 1);
    const root = Path.start();
    this.unfinished.push({ identity, shapes });
    callee.run(values, root);
    this.unfinished.pop();
    const signature =
      procedure.recursive || procedure.subject !== null ? signatureOf(root.exits, assumed) : signatureOf(root.exits);
    const { raises } = signature;
    if (procedure.recursive && raises !== null && (assumed.raises === null || !sameShape(raises, assumed.raises))) {
      this.lessons.raises.set(key, raises);
      this.hasLearnt = true;
    }
    procedures.define(procedure, root, signature);
    return procedure;
  }
}
