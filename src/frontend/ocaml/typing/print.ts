import { present } from "../../../base/errors.js";
import { ATOM, layOut, type Layout, OPEN, PRODUCT, separated } from "../../../core/layout.js";
import { resolve, type Type, type TypeVariable } from "./types.js";

/** Prints types in OCaml's notation. Variables are named in the order met, and keep their names from type to type. */
export function typePrinter(maxLength?: number): (type: Type) => string {
  const names = new Map<TypeVariable, string>();

  function layout(written: Type): Layout<Type> {
    const type = resolve(written);
    if (type.kind === "variable") {
      const name =
        names.get(type) ?? `'${String.fromCharCode(97 + (names.size % 26))}${Math.floor(names.size / 26) || ""}`;
      names.set(type, name);
      return [ATOM, name];
    }
    if (type.kind === "arrow") {
      const from = resolve(type.from);
      const shown = type.label.startsWith("?") && from.kind === "applied" ? present(from.parameters[0]) : from;
      return [
        OPEN,
        type.label === "" ? "" : `${type.label.replace("~", "")}:`,
        [shown, PRODUCT],
        " -> ",
        [type.to, OPEN],
      ];
    }
    const { declaration, parameters } = type;
    if (declaration.notation === "tuple") return [PRODUCT, ...separated(parameters, " * ", ATOM)];
    if (parameters.length > 1) return [ATOM, "(", ...separated(parameters, ", "), `) ${declaration.name}`];
    return [ATOM, ...separated(parameters, "", ATOM), `${parameters.length === 0 ? "" : " "}${declaration.name}`];
  }

  return (type) => layOut(type, layout, maxLength);
}
