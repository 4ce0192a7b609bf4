/** Types the declarations of types and exceptions. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import {
  type ConstructorSyntax,
  type Declared,
  type FieldSyntax,
  type TypeExpression,
  type TypeSyntax,
  unsupported,
} from "../syntax/ast.js";
import type { Context } from "./context.js";
import { exception } from "./predefined.js";
import type { Scope, TypeName } from "./scope.js";
import {
  applied,
  type ConstructorDeclaration,
  declareConstructor,
  genericVariable,
  partsOf,
  resolve,
  type Type,
  type TypeDeclaration,
  type TypeVariable,
} from "./types.js";

export function nameOfType(declaration: TypeDeclaration): TypeName {
  const { parameters } = declaration;
  return { kind: "type", parameters, body: () => applied(declaration, parameters) };
}

/** Types a group of declarations, and gives what defines its names in a scope. */
export function checkTypes(
  context: Context,
  group: readonly TypeSyntax[],
  recursive: boolean,
  prefix: string,
): (scope: Scope) => void {
  const members = group.map((written) => {
    const parameters = written.parameters.map(genericVariable);
    const read = typeReader(context, written.parameters, parameters);
    const notation = written.fields.length > 0 ? "record" : "variant";
    const declaration: TypeDeclaration = { name: prefix + written.name, parameters, notation, constructors: [] };
    const { equation } = written;
    const name = equation === null ? nameOfType(declaration) : abbreviation(written, parameters, () => read(equation));
    return { written, read, declaration, name };
  });
  context.scope.nested(() => {
    for (const { written, name } of recursive ? members : []) context.scope.define("type", written.name, name);
    for (const { written, read, declaration, name } of members) {
      name.body();
      if (written.equation !== null) continue;
      if (written.fields.length > 0) declareRecord(declaration, written.name, written.fields, read, prefix);
      for (const each of written.constructors)
        declareConstructor(declaration, each.name, fieldsOf(each, declaration.parameters, read, prefix), { prefix });
    }
  });
  const declared = new Set(members.map(({ declaration }) => declaration));
  for (const { declaration, written } of members) requireRegular(declaration, declared, written.span);
  return (scope) => {
    for (const { written, name } of members) {
      scope.define("type", written.name, name);
      // `type t = u = A | B` repeats the constructors of `u`.
      const body = resolve(name.body());
      if (body.kind !== "applied" || written.constructors.length + written.fields.length === 0) continue;
      for (const head of body.declaration.constructors) {
        if (head.labels === null) scope.define("constructor", head.name, head);
        for (const label of head.labels ?? []) scope.define("field", label, head);
      }
    }
  };
}

export function checkException(context: Context, written: ConstructorSyntax, prefix: string): ConstructorDeclaration {
  return exception(written.name, fieldsOf(written, [], typeReader(context, [], []), ""), prefix);
}

/** The names that a declaration defines, or would have defined. */
export function declaredBy({ name, constructors, fields }: TypeSyntax): Declared[] {
  return [
    { space: "type", name },
    ...constructors.map((each): Declared => ({ space: "constructor", name: each.name })),
    ...fields.map((each): Declared => ({ space: "field", name: each.name })),
  ];
}

type TypeReader = (written: TypeExpression) => Type;

function typeReader(context: Context, names: readonly string[], parameters: readonly TypeVariable[]): TypeReader {
  return (written) =>
    context.typeOf(written, (name, span) => {
      const parameter = name === "_" ? undefined : parameters[names.indexOf(name)];
      if (parameter === undefined) throw new InputError("unbound", `\`${name}\` is not a parameter of the type`, span);
      return parameter;
    });
}

/** It is expanded when first asked for, since it may mention a later one of its group. */
function abbreviation({ name, span }: TypeSyntax, parameters: readonly TypeVariable[], expand: () => Type): TypeName {
  let expansion: Type | "under way" | undefined;
  const body = (): Type => {
    if (expansion === "under way")
      throw new InputError("type", `the type \`${name}\` is an abbreviation of itself`, span);
    if (expansion !== undefined) return expansion;
    expansion = "under way";
    return (expansion = expand());
  };
  return { kind: "type", parameters, body };
}

function declareRecord(
  declaration: TypeDeclaration,
  name: string,
  fields: readonly FieldSyntax[],
  read: TypeReader,
  prefix: string,
): void {
  declareConstructor(
    declaration,
    name,
    fields.map(({ type }) => read(type)),
    { labels: fields.map((field) => field.name), prefix },
  );
}

/** `C of { … }` has one field, a record of a type of its own. */
function fieldsOf(
  { name, fields, record }: ConstructorSyntax,
  parameters: readonly TypeVariable[],
  read: TypeReader,
  prefix: string,
): Type[] {
  if (record === null) return fields.map(read);
  const declaration: TypeDeclaration = { name, parameters, notation: "record", constructors: [], isInline: true };
  declareRecord(declaration, name, record, read, prefix);
  return [applied(declaration, parameters)];
}

/** A type such as `'a t = … ('a * 'a) t` has infinitely many instances. */
function requireRegular({ constructors }: TypeDeclaration, group: ReadonlySet<TypeDeclaration>, span: Span): void {
  const isGround = (type: Type): boolean => type.kind !== "variable" && partsOf(type).every(isGround);
  const types = constructors.flatMap(({ fields }) => fields);
  for (const type of types) {
    types.push(...partsOf(type));
    if (type.kind !== "applied") continue;
    if (type.declaration.isInline) types.push(...present(type.declaration.constructors[0]).fields);
    if (group.has(type.declaration) && !type.parameters.every((each) => each.kind === "variable" || isGround(each)))
      throw unsupported("types that recur at larger parameters", span);
  }
}
