/** Users' words as identifiers and comments of Coq and Why3, which agree on both. */
import type { Analysis } from "../../analysis/analysis.js";
import type { Span } from "../../base/span.js";

const WIDTH = 110;
const MAX_NAME_LENGTH = 40;
const STRATEGIES = { cbv: "by value", cbn: "by name" };

/** Hands out distinct identifiers. Each begins with a small letter, which leaves the capitals to hypotheses. */
export class Identifiers {
  private readonly taken: Set<string>;
  private readonly lastNumber = new Map<string, number>();

  constructor(
    reserved: Iterable<string>,
    private readonly outer: Identifiers | null = null,
  ) {
    this.taken = new Set(reserved);
  }

  /** The identifier is also free with each of the suffixes, and those are taken with it. */
  fresh(wish: string, suffixes: readonly string[] = []): string {
    const stem = stemOf(wish);
    for (let count = this.lastNumber.get(stem) ?? 1; ; count++) {
      const name = count === 1 ? stem : `${stem}_${count}`;
      const family = [name, ...suffixes.map((suffix) => name + suffix)];
      if (family.some((member) => this.has(member))) continue;
      for (const member of family) this.taken.add(member);
      this.lastNumber.set(stem, count);
      return name;
    }
  }

  /** For bound variables. They hide no name that has been handed out so far. */
  local(): Identifiers {
    return new Identifiers([], this);
  }

  reserve(names: Iterable<string>): void {
    for (const name of names) this.taken.add(name);
  }

  private has(name: string): boolean {
    return this.taken.has(name) || (this.outer?.has(name) ?? false);
  }
}

/** Primes stay only at the end, since Why3 keeps names such as `f'vc` for itself. */
function stemOf(wish: string): string {
  const word = wish
    .normalize("NFKD")
    .replace(/\p{M}|\)$/gu, "")
    .replace(/'(?!'*$)|[^\w']/gu, "_")
    .replace(/^_+/, "")
    .slice(0, MAX_NAME_LENGTH);
  return /^[A-Za-z]/.test(word) ? word.charAt(0).toLowerCase() + word.slice(1) : `v${word}`;
}

/** No other identifier begins with a capital and holds `_case`. */
export function ruleName(relation: string, index: number): string {
  return `${capitalised(relation)}_case${index + 1}`;
}

/** A comment that no text can leave. Coq reads strings inside comments, so double quotes go too. */
export function comment(...paragraphs: readonly string[]): string {
  const lines = paragraphs.flatMap((paragraph) =>
    wrap(
      paragraph
        .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")
        .replaceAll('"', "''")
        .replace(/\((?=\*)|\*(?=\))/g, "$& "),
    ),
  );
  return `(* ${lines.map((line, index) => (index === 0 || line === "" ? line : `   ${line}`)).join("\n")} *)`;
}

/** A paragraph that begins with a space is laid out already. */
function wrap(paragraph: string): string[] {
  if (paragraph.startsWith(" ")) return [paragraph];
  const lines: string[] = [];
  let line = "";
  for (const word of paragraph.split(" ")) {
    if (line !== "" && line.length + word.length >= WIDTH) {
      lines.push(line);
      line = word;
    } else line = line === "" ? word : `${line} ${word}`;
  }
  return [...lines, line];
}

export function indent(lines: readonly string[]): string[] {
  return lines.flatMap((text) => text.split("\n")).map((line) => (line === "" ? line : `  ${line}`));
}

/** In parentheses, unless it is a word or is in them already. */
function enclosed(text: string): string {
  let depth = 0;
  for (const character of text) {
    if (character === " " && depth === 0) return `(${text})`;
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
  }
  return text;
}

export function applyTo(head: string, ...args: readonly string[]): string {
  return [head, ...args.map(enclosed)].join(" ");
}

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function placeIn(file: string, { start }: Span): string {
  return `${file}:${start.line}:${start.column}`;
}

export function titleOf({ program, strategy, metric, hasData }: Analysis, file: string): string {
  const unit =
    hasData && metric === "ticks" ? " Where ticks have fractions, the relations count in a smaller unit." : "";
  return `Written by pcf-maude for ${program.entry} in ${file}, ${STRATEGIES[strategy]}. The cost is the ${metric}.${unit}`;
}

/** Why an analysis has no recurrences. */
export function whyNoSystem({ program, stuck }: Analysis): string {
  if (program.inputs === null) return `${program.entry} takes a function, so it has no recurrences.`;
  return `No recurrences were found${stuck === null ? "" : `: ${stuck.reason}`}.`;
}

/** A definition or a lemma that a file holds only if it mentions the name. */
export interface Entry {
  readonly name: string;
  readonly text: string;
}

/** The entries that the code needs, in order. An entry may mention only those before it. */
export function entriesFor(code: string, library: readonly Entry[]): Entry[] {
  const words = wordsIn(code);
  const needed: Entry[] = [];
  for (const entry of library.toReversed()) {
    if (!words.has(entry.name)) continue;
    needed.unshift(entry);
    for (const word of wordsIn(entry.text)) words.add(word);
  }
  return needed;
}

/** The words outside comments. */
export function wordsIn(code: string): Set<string> {
  return new Set(code.replace(/\(\*[^]*?\*\)/g, " ").match(/[\w']+/g));
}
