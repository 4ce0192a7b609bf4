/** Types `let` and `let rec`. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { type Binding, type Expression, type ExpressionOf, type Pattern, unsupported } from "../syntax/ast.js";
import { loneName } from "../syntax/patterns.js";
import { checkMatch, destructure } from "./cases.js";
import type { Context } from "./context.js";
import { check } from "./expressions.js";
import { bindNames, checkPattern } from "./patterns.js";
import type { External } from "./scope.js";
import { type Binder, type Definition, isCopyable, newBinder, type Typed } from "./typed.js";
import { arrow, type Type } from "./types.js";

/** Where a definition stands at the top level. */
export interface Placement {
  readonly rank: number;
  /** The modules that enclose it, such as `Queue.`. */
  readonly prefix: string;
}

export function checkLet(
  context: Context,
  { recursive, bindings, body, span }: ExpressionOf<"let">,
  expected: Type,
): Typed {
  const [first] = bindings;
  // OCaml reads this one as a `match`, which shows in the order of evaluation and in the place of a failure.
  if (!recursive && bindings.length === 1 && first !== undefined && hasConstructor(first.pattern))
    return checkMatch(context, first.value, [{ pattern: first.pattern, guard: null, body }], expected, span);
  const { scope } = context;
  const groups = recursive ? [bindings] : bindings.map((binding) => [binding]);
  const steps = groups.map((group): { declare(): void; enclose(inner: Typed): Typed } => {
    const { pattern, value } = present(group[0]);
    const [name, tick] = [loneName(pattern), recursive ? null : tickNamed(context, value)];
    if (name !== null && tick !== null)
      return { declare: () => scope.define("value", name, tick), enclose: (inner) => inner };
    if (name !== null || recursive) {
      const definition = checkDefinition(context, group, recursive, null);
      return {
        declare: () => definition.bindings.forEach(({ binder }) => scope.define("value", present(binder.name), binder)),
        enclose: (inner) => ({ kind: "let", definition, body: inner, type: inner.type, span }),
      };
    }
    const type = context.types.fresh();
    const checked = checkPattern(context, pattern, type);
    const typed = check(context, value, type);
    return {
      declare: () => bindNames(context, checked),
      enclose: (inner) => destructure(context, typed, checked, inner, pattern.span),
    };
  });
  return scope.nested(() => {
    for (const step of steps) step.declare();
    return steps.reduceRight((inner, step) => step.enclose(inner), check(context, body, expected));
  });
}

/** `let tick = Raml.tick` gives the primitive another name, since only a call of it shows an amount. */
export function tickNamed({ scope }: Context, value: Expression): External | null {
  const meaning = value.kind === "name" ? scope.lookUp("value", value.path) : null;
  return meaning?.kind === "external" && meaning.primitive === "tick" ? meaning : null;
}

/** One binding of a name, or the bindings of a `let rec`. */
export function checkDefinition(
  context: Context,
  written: readonly Binding[],
  isRec: boolean,
  placement: Placement | null,
): Definition {
  const { scope, types } = context;
  // `let rec x = 1` is harmless, but a value that mentions itself is cyclic.
  const recursive = isRec && (written.length > 1 || written.some(({ value }) => functionIn(value) !== null));
  const bindings = types.deeper(() =>
    scope.nested(() => {
      const binders = written.map((binding) => binderFor(context, binding, recursive));
      for (const binder of isRec ? binders : [])
        scope.define("value", present(binder.name), recursive ? binder : CYCLIC);
      return written.map(({ value, span }, position) => {
        const binder = present(binders[position]);
        const typed = check(context, value, binder.type);
        const name = `${placement?.prefix ?? ""}${binder.name}`;
        return { binder, value: typed, named: typed.kind === "lambda" ? { name, span } : null };
      });
    }),
  );
  const copyable = bindings.every(({ value }) => isCopyable(value));
  // With no mutable state, any definition could be generalised. But one that computes must run once, at one type.
  const generalises = copyable || placement !== null;
  const generics = bindings.flatMap(({ binder }) =>
    generalises ? types.generalise(binder.type) : (types.restrict(binder.type), []),
  );
  const span = { start: present(written[0]).span.start, end: present(written.at(-1)).span.end };
  const definition = { recursive, bindings, generics, copyable, rank: placement?.rank ?? null, span };
  for (const { binder } of bindings) binder.definition = definition;
  return definition;
}

const CYCLIC = {
  kind: "skipped",
  arity: 0,
  error: (_: string, span: Span) => unsupported("recursive values", span),
} as const;

function binderFor(context: Context, { pattern, value }: Binding, recursive: boolean): Binder {
  const name = loneName(pattern);
  if (value.kind === "refused") throw value.error;
  if (pattern.kind === "refused") throw pattern.error;
  if (name === null) throw new InputError("syntax", "`let rec` can only bind names", pattern.span);
  const lambda = functionIn(value);
  if (recursive && lambda === null) throw unsupported("recursive values", value.span);
  // A call that comes before the definition must know its labels.
  const parameters = recursive && lambda?.kind === "fun" ? lambda.parameters : [];
  const type = parameters.reduceRight<Type>(
    (to, { label }) => arrow(context.types.fresh(), to, label),
    context.types.fresh(),
  );
  checkPattern(context, pattern, type);
  return newBinder(name, type);
}

/** The `fun` or `function` that an expression is, under its annotations. */
export function functionIn(value: Expression): ExpressionOf<"fun" | "function"> | null {
  if (value.kind === "annotated") return functionIn(value.expression);
  if (value.kind === "abstract" || value.kind === "open") return functionIn(value.body);
  return value.kind === "fun" || value.kind === "function" ? value : null;
}

function hasConstructor(pattern: Pattern): boolean {
  if ("pattern" in pattern) return hasConstructor(pattern.pattern);
  if (pattern.kind === "tuple") return pattern.components.some(hasConstructor);
  if (pattern.kind === "or") return pattern.alternatives.some(hasConstructor);
  if (pattern.kind === "record") return pattern.fields.some(({ value }) => hasConstructor(value));
  return pattern.kind === "construct";
}
