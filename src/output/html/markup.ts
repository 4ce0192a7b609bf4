/** HTML as a type of its own: a string that enters a template is always text. */
import { harmless } from "../report/style.js";

export class Markup {
  /** Only for what a library or the package itself wrote. */
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | bigint | null | undefined | false | readonly Content[];

/** The result is safe between tags and within quoted attributes. Null, undefined and false leave nothing. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  // The indentation of a template is for the reader of the code.
  return new Markup(concatenate(parts.map((part, position) => part.replace(/\n\s*/g, "\n") + write(values[position]))));
}

/** `join` would copy the texts, once at each level of a deep derivation. */
function concatenate(texts: readonly string[]): string {
  return texts.reduce((whole, text) => whole + text, "");
}

function write(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === null || content === undefined || content === false) return "";
  if (typeof content === "object") return concatenate(content.map(write));
  const text = `${content}`.replace(/[^\t]+/g, (part) => harmless(part, "lines"));
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function joined(items: readonly Content[], separator: Content): Content[] {
  return items.flatMap((item, position) => (position === 0 ? [item] : [separator, item]));
}
