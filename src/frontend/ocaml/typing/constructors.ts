/** Which constructor or record a name means. As in OCaml, a type that is known already decides before the scope does. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { Field, Path } from "../syntax/ast.js";
import { type Context, wrongCount } from "./context.js";
import { type ConstructorDeclaration, resolve, type Type, type TypeDeclaration } from "./types.js";

function declarationOf(type: Type): TypeDeclaration | null {
  const known = resolve(type);
  return known.kind === "applied" ? known.declaration : null;
}

export function constructorFor({ scope }: Context, path: Path, expected: Type): ConstructorDeclaration {
  const declaration = declarationOf(expected);
  if (declaration === null || path.modules.length > 0) return scope.lookUp("constructor", path);
  for (const meaning of scope.meanings("constructor", path.name)) {
    // A skipped one may be a later exception.
    if (meaning.kind === "skipped" && declaration.constructors.length === 0) break;
    if (meaning.kind === "constructor" && meaning.declaration === declaration) return meaning;
  }
  return declaration.constructors.find(({ name }) => name === path.name) ?? scope.lookUp("constructor", path);
}

/** The parts of a constructor's argument, one for each field. */
export function operandsFor<Operand extends { readonly kind: string }>(
  head: ConstructorDeclaration,
  argument: (Operand & { readonly components?: readonly Operand[] }) | null,
  span: Span,
): readonly Operand[] {
  const arity = head.fields.length;
  if (argument?.kind === "any") return head.fields.map(() => argument);
  const operands = argument === null ? [] : arity > 1 ? (argument.components ?? [argument]) : [argument];
  if (operands.length !== arity) throw wrongCount(`the constructor \`${head.name}\``, arity, operands.length, span);
  return operands;
}

/** The record that the `evidence` points to, or else the latest with the fields named and, if they are `complete`, no others. */
export function recordFor(
  { scope }: Context,
  paths: readonly Path[],
  evidence: readonly Type[],
  complete: boolean,
): ConstructorDeclaration {
  const known = evidence.map(declarationOf).find((declaration) => declaration?.notation === "record");
  if (known) return present(known.constructors[0]);
  const leader = paths.find(({ modules }) => modules.length > 0) ?? present(paths[0]);
  const latest = scope.lookUp("field", leader);
  if (leader.modules.length > 0) return latest;
  for (const meaning of scope.meanings("field", leader.name)) {
    if (meaning.kind === "skipped") break;
    const labels = new Set(meaning.labels);
    if (paths.every(({ name }) => labels.has(name)) && (!complete || labels.size === paths.length)) return meaning;
  }
  return latest;
}

/** What is written for each field of a record, in the order of their declaration. */
export function fieldsInOrder<Value>(head: ConstructorDeclaration, fields: readonly Field<Value>[]): (Value | null)[] {
  const values = new Map<string, Value | null>(present(head.labels).map((label) => [label, null]));
  for (const { path, value } of fields) {
    if (!values.has(path.name))
      throw new InputError("type", `the type \`${head.declaration.name}\` has no field \`${path.name}\``, path.span);
    if (values.get(path.name) !== null)
      throw new InputError("type", `the field \`${path.name}\` is given twice`, path.span);
    values.set(path.name, value);
  }
  return [...values.values()];
}
