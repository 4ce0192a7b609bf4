/** Signatures, and modules whose content we do not know. */
import { InputError } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { type ModuleExpression, type Namespace, pathText, type Signature } from "../syntax/ast.js";
import { keyOf, type Meanings, type Module, type Scope, type Shown, type Skipped } from "./scope.js";

export function checkSignature(scope: Scope, signature: Signature): Shown {
  if (signature.kind === "refused") throw signature.error;
  if (signature.kind === "name") return scope.lookUp("signature", signature.path);
  const names = new Map(signature.included.flatMap((included) => [...checkSignature(scope, included).names]));
  for (const { space, name, signature: inner } of signature.declared)
    names.set(keyOf(space, name), inner === undefined ? null : checkSignature(scope, inner));
  return { kind: "signature", names };
}

/** A signature hides names. It also hides what a type is, but that only rejects programs, so we see through it. */
export function sealed(module: Module, { names }: Shown): Module {
  return {
    kind: "module",
    find<Space extends Namespace>(space: Space, name: string) {
      const inner = names.get(keyOf(space, name));
      const meaning = inner === undefined ? undefined : module.find(space, name);
      return inner && meaning?.kind === "module" ? (sealed(meaning, inner) as Meanings[Space]) : meaning;
    },
  };
}

/** What a program has no sensible way to do without, and no module redefines. */
const NEVER_HIDDEN = new Set([
  ...["[]", "::", "()", "true", "false"].map((name) => keyOf("constructor", name)),
  ...["Stdlib", "Raml"].map((name) => keyOf("module", name)),
]);

/** Once a module that we cannot read is opened, any earlier name may have a new meaning. `doubt` says so of a name. */
export function unknownModule(doubt: string, advice: string | null = null): Module {
  const error = (name: string, span: Span): InputError =>
    new InputError("unsupported", `\`${name}\` ${doubt}`, span, advice);
  const skipped: Skipped = { kind: "skipped", arity: 0, error };
  return { kind: "module", find: (space, name) => (NEVER_HIDDEN.has(keyOf(space, name)) ? undefined : skipped) };
}

/** What `open` brings into scope when its module is skipped or unknown. */
export function unreadModule(written: ModuleExpression, opening: Span): Module {
  const module = written.kind === "name" ? `\`${pathText(written.path)}\`` : "a module";
  const doubt = `may come from ${module}, which is opened on line ${opening.start.line} and cannot be read`;
  return unknownModule(doubt, "Move the `open` below this definition, or remove it.");
}
