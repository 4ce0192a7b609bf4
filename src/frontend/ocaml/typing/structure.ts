/** Types the items of a file in order. One that fails is skipped: its names then stand for its error. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import {
  type Binding,
  type Declared,
  type Expression,
  type Item,
  type ModuleExpression,
  type Namespace,
  simplePath,
} from "../syntax/ast.js";
import { loneName } from "../syntax/patterns.js";
import { checkDefinition, functionIn, tickNamed } from "./bindings.js";
import { Context, type SourceFile } from "./context.js";
import { checkException, checkTypes, declaredBy } from "./declarations.js";
import { checkSignature, sealed, unreadModule } from "./modules.js";
import { type External, type Meanings, type Module, Scope, type Skipped, skippedFor } from "./scope.js";
import type { Binder } from "./typed.js";
import { arrowsOf } from "./types.js";

export interface TopLevel {
  /** With the modules that enclose it. */
  readonly name: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly isFunction: boolean;
  readonly outcome: Binder | InputError;
}

export interface Surroundings {
  readonly file: SourceFile;
  /** Greater at each call. */
  nextRank(): number;
  /** The library's declaration of a primitive. Null within the library, which may declare any. */
  readonly declarationOf: ((primitive: string) => External | undefined) | null;
}

/** No source can spell it. It names the value that a top-level pattern takes apart. */
const WHOLE = "the whole";

/** The items of one file or module. */
export class Structure {
  /** What it defines, as others see it. */
  readonly exports = new Scope();

  constructor(
    private readonly scope: Scope,
    private readonly surroundings: Surroundings,
    private readonly prefix = "",
    /** Those of inner modules too, in source order. */
    readonly definitions: TopLevel[] = [],
    /** Why all its definitions are skipped. */
    private readonly refusal: InputError | null = null,
  ) {}

  add(item: Item): void {
    const { scope, prefix } = this;
    const context = this.context(item.span);
    switch (item.kind) {
      case "let":
        return this.addBindings(item.bindings, item.recursive);
      case "external":
        return this.attempt("value", item.name.name, () => this.external(context, item));
      case "exception":
        return this.attempt("constructor", item.declared.name, () =>
          item.original === null
            ? checkException(context, item.declared, prefix)
            : scope.lookUp("constructor", item.original),
        );
      case "types": {
        const declare = caught(() => checkTypes(context, item.types, item.recursive, prefix));
        return declare instanceof InputError
          ? this.skip(item.types.flatMap(declaredBy), declare)
          : [scope, this.exports].forEach(declare);
      }
      case "module":
        // A file may define `Raml.tick` so that OCaml can compile it. Its calls are still the ticks.
        if (item.name === "Raml" && prefix === "" && this.surroundings.declarationOf !== null)
          return this.addRaml(item.module);
        return this.attempt("module", item.name, () => this.module(item.module, `${prefix}${item.name}.`));
      case "signature":
        return this.attempt("signature", item.name, () => checkSignature(scope, item.signature));
      case "open":
      case "include": {
        const found = caught(() => this.module(item.module, prefix));
        const module = found instanceof InputError ? unreadModule(item.module, item.span) : found;
        if (item.kind === "include") this.exports.open(module);
        return scope.open(module);
      }
      case "skipped":
        return this.skip(item.declared, item.error);
    }
  }

  private context(span: Span): Context {
    return new Context(this.scope, this.surroundings.file, span);
  }

  private define<Space extends Namespace>(space: Space, name: string, meaning: Meanings[Space] | Skipped): void {
    for (const scope of [this.scope, this.exports]) scope.define(space, name, meaning);
  }

  private attempt<Space extends Namespace>(space: Space, name: string, check: () => Meanings[Space]): void {
    const meaning = caught(check);
    this.define(space, name, meaning instanceof InputError ? skippedFor(meaning) : meaning);
  }

  private skip(declared: readonly Declared[], cause: InputError): void {
    for (const { space, name } of declared) this.define(space, name, skippedFor(cause));
  }

  private addRaml(written: ModuleExpression): void {
    const [own, module] = [caught(() => this.module(written, "Raml.")), new Scope()];
    if (!(own instanceof InputError)) module.open(own);
    module.define("value", "tick", present(this.surroundings.declarationOf?.("tick")));
    this.define("module", "Raml", module);
  }

  /** The bindings of one `let` do not see each other, so all are typed before any is defined. */
  private addBindings(bindings: readonly Binding[], recursive: boolean): void {
    const groups = recursive ? [bindings] : bindings.map((binding) => [binding]);
    const results = groups.flatMap((group) => {
      const outcome = this.refusal ?? caught(() => this.meaningsOf(group, recursive));
      const names = group.flatMap((binding) => binding.names.map((path) => ({ path, binding })));
      return names.map(({ path, binding }, position) => {
        const arity = outcome instanceof InputError && binding.names.length === 1 ? this.arityOf(binding.value) : 0;
        return {
          path,
          span: binding.span,
          arity,
          outcome: outcome instanceof InputError ? outcome : present(outcome[position]),
        };
      });
    });
    for (const { path, span, arity, outcome } of results) {
      const isSkipped = outcome instanceof InputError;
      this.define("value", path.name, isSkipped ? skippedFor(outcome, arity) : outcome);
      if (!isSkipped && outcome.kind === "external") continue;
      const isFunction = (isSkipped ? arity : arrowsOf(outcome.type).length) > 0;
      this.definitions.push({ name: this.prefix + path.name, span, nameSpan: path.span, isFunction, outcome });
    }
  }

  /** One for each name that the bindings bind. */
  private meaningsOf(group: readonly Binding[], recursive: boolean): (Binder | External)[] {
    const bindersOf = (bindings: readonly Binding[]): Binder[] => {
      const placement = { rank: this.surroundings.nextRank(), prefix: this.prefix };
      const definition = checkDefinition(this.context(present(bindings[0]).span), bindings, recursive, placement);
      return definition.bindings.map(({ binder }) => binder);
    };
    const first = present(group[0]);
    const { pattern, value, names, span } = first;
    if (recursive) return bindersOf(group);
    if (loneName(pattern) !== null) {
      const tick = tickNamed(this.context(span), value);
      return tick === null ? bindersOf(group) : [tick];
    }
    // `let (a, b) = t` is `let whole = t`, then `let a = match whole with (a, b) -> a`, and so on.
    const binding = (name: string, bound: Expression): Binding[] => [
      { ...first, pattern: { kind: "alias", name, pattern: { kind: "any", span }, span }, value: bound },
    ];
    const use = (name: string): Expression => ({ kind: "name", path: simplePath(name, value.span), span: value.span });
    return this.scope.nested(() => {
      this.scope.define("value", WHOLE, present(bindersOf(binding(WHOLE, value))[0]));
      return names.flatMap(({ name }) => {
        const cases = [{ pattern, guard: null, body: use(name) }];
        return bindersOf(binding(name, { kind: "match", subject: use(WHOLE), cases, span: pattern.span }));
      });
    });
  }

  /** How many arguments an expression that has no type seems to take. */
  private arityOf(value: Expression): number {
    const lambda = functionIn(value);
    if (lambda !== null) return lambda.kind === "fun" ? lambda.parameters.length + this.arityOf(lambda.body) : 1;
    if (value.kind === "let") return this.arityOf(value.body);
    if (value.kind === "annotated") return value.type.kind === "arrow" ? 1 : 0;
    if (value.kind === "apply") return Math.max(0, this.arityOf(value.callee) - value.operands.length);
    if (value.kind !== "name") return 0;
    const { path } = value;
    const meaning =
      path.modules.length === 0 ? this.scope.find("value", path.name) : caught(() => this.scope.lookUp("value", path));
    if (meaning === undefined || meaning instanceof InputError) return 0;
    return meaning.kind === "skipped" ? meaning.arity : arrowsOf(meaning.type).length;
  }

  private external(context: Context, { primitive, type: written, span }: Item & { kind: "external" }): External {
    const { types } = context;
    const { declarationOf } = this.surroundings;
    const type = types.deeper(() => {
      const declared = context.annotation(written);
      if (declarationOf === null) return declared;
      const known = primitive.startsWith("%") ? declarationOf(primitive) : undefined;
      if (known === undefined || arrowsOf(known.type).length !== arrowsOf(declared).length)
        throw new InputError("unsupported", `the primitive \`${primitive}\` is not supported`, span);
      context.expect(types.instantiate(known.type), declared, span, "this primitive");
      return declared;
    });
    types.generalise(type);
    return { kind: "external", primitive, type };
  }

  private module(written: ModuleExpression, prefix: string, refusal = this.refusal): Module {
    switch (written.kind) {
      case "refused":
        throw written.error;
      case "name":
        return this.scope.lookUp("module", written.path);
      case "sealed":
        return sealed(this.module(written.module, prefix, refusal), checkSignature(this.scope, written.signature));
      case "skipped":
        caught(() => this.module(written.module, prefix, written.error));
        throw written.error;
      case "structure": {
        const inner = new Structure(this.scope, this.surroundings, prefix, this.definitions, refusal);
        this.scope.nested(() => written.items.forEach((item) => inner.add(item)));
        return inner.exports;
      }
    }
  }
}

function caught<Result>(action: () => Result): Result | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
