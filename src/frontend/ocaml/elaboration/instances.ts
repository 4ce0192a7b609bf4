/** From OCaml's types to those of the core, at the types that the enclosing definitions are being copied for. */
import { present } from "../../../base/errors.js";
import { MAX_TYPE_SIZE, overLimit } from "../../../base/limits.js";
import type { Span } from "../../../base/span.js";
import {
  addConstructor,
  arrowOf,
  type Constructor,
  type DataType,
  dataType,
  INT,
  listOf,
  type SimpleType,
  tupleOf,
} from "../../../core/type.js";
import { EXN } from "../typing/predefined.js";
import {
  type ConstructorDeclaration,
  partsOf,
  resolve,
  type Type,
  type TypeDeclaration,
  type TypeVariable,
} from "../typing/types.js";

export type Assignment = ReadonlyMap<TypeVariable, SimpleType>;

export class Instances {
  /** It has the exceptions that the program mentions. */
  readonly exn = dataType("exn");
  private readonly exceptions = new Map<ConstructorDeclaration, Constructor>();
  private readonly data = new Map<TypeDeclaration, Map<string, DataType>>();
  /** A number for each type, and its size written out. */
  private readonly known = new Map<SimpleType, { id: number; size: number }>();
  private assignment: Assignment = new Map();
  private cache = new Map<Type, SimpleType>();

  /** `isInScope` says whether the toplevel would print a constructor without its modules. */
  constructor(
    private readonly isInScope: (head: ConstructorDeclaration) => boolean,
    private readonly span: Span,
  ) {}

  /** A variable that nothing decides is `int`. */
  of(written: Type): SimpleType {
    const type = resolve(written);
    if (type.kind === "variable") return this.assignment.get(type) ?? INT;
    const cached = this.cache.get(type);
    if (cached !== undefined) return cached;
    const parts = partsOf(type).map((part) => this.of(part));
    const size = parts.reduce((sum, part) => sum + this.measured(part).size, 1);
    if (size > MAX_TYPE_SIZE) throw overLimit("a type", MAX_TYPE_SIZE, "symbols", this.span);
    const simple =
      type.kind === "arrow" ? arrowOf(present(parts[0]), present(parts[1])) : this.instance(type.declaration, parts);
    this.measured(simple).size = size;
    this.cache.set(type, simple);
    return simple;
  }

  /** The values of the `generics` in a `scheme` that make it the type `simple`. */
  matching(generics: readonly TypeVariable[], scheme: Type, simple: SimpleType): Assignment {
    const assignment = new Map<TypeVariable, SimpleType>(generics.map((generic) => [generic, INT]));
    const pending = generics.length === 0 ? [] : [[scheme, simple] as const];
    for (const [written, instance] of pending) {
      const type = resolve(written);
      if (type.kind === "variable" && assignment.has(type)) assignment.set(type, instance);
      const parts =
        instance.kind === "arrow" ? [instance.from, instance.to] : instance.kind === "data" ? instance.parameters : [];
      partsOf(type).forEach((part, position) => pending.push([part, present(parts[position])]));
    }
    return assignment;
  }

  /** Equal for equal sequences of types. */
  keyOf(types: Iterable<SimpleType>): string {
    return Array.from(types, (type) => this.measured(type).id).join();
  }

  at<Result>(added: Assignment, action: () => Result): Result {
    if (added.size === 0) return action();
    const { assignment, cache } = this;
    [this.assignment, this.cache] = [new Map([...assignment, ...added]), new Map()];
    const result = action();
    [this.assignment, this.cache] = [assignment, cache];
    return result;
  }

  constructorOf(head: ConstructorDeclaration, type: SimpleType): Constructor {
    if (type !== this.exn) return present((type as DataType).constructors[head.tag]);
    const added =
      this.exceptions.get(head) ??
      addConstructor(
        this.exn,
        head.prefix + head.name,
        head.fields.map((field) => this.of(field)),
      );
    this.exceptions.set(head, added);
    return added;
  }

  private measured(type: SimpleType): { id: number; size: number } {
    const entry = this.known.get(type) ?? { id: this.known.size, size: 1 };
    this.known.set(type, entry);
    return entry;
  }

  private instance(declaration: TypeDeclaration, parameters: readonly SimpleType[]): SimpleType {
    const { builtIn, notation, name, constructors } = declaration;
    if (builtIn !== undefined) return builtIn;
    if (declaration === EXN.declaration) return this.exn;
    if (notation === "tuple") return tupleOf(parameters);
    if (notation === "list") return listOf(present(parameters[0]));
    const instances = this.data.get(declaration) ?? new Map<string, DataType>();
    this.data.set(declaration, instances);
    const made = instances.get(this.keyOf(parameters));
    if (made !== undefined) return made;
    const type = dataType(name, parameters, notation);
    instances.set(this.keyOf(parameters), type);
    this.at(
      new Map(declaration.parameters.map((variable, position) => [variable, present(parameters[position])])),
      () => {
        for (const head of constructors) {
          const prefix = head.prefix === "" || this.isInScope(head) ? "" : head.prefix;
          const labels = head.labels?.map((label, position) => (position === 0 ? prefix + label : label)) ?? null;
          addConstructor(
            type,
            prefix + head.name,
            head.fields.map((field) => this.of(field)),
            labels,
          );
        }
      },
    );
    return type;
  }
}
