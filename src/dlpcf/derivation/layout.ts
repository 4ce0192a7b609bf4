/** Lines of a fixed width. Output does not depend on the terminal. */

export const WIDTH = 110;
/** However deep the indentation, this much text fits on a line. */
const MIN_ROOM = 40;

/** Folds at a space, the one in the fewest brackets among those that fill a third of the line. */
export function fold(text: string, first = "", rest = `${first}    `): string[] {
  const lines: string[] = [];
  let [start, prefix] = [0, first];
  for (;;) {
    const room = Math.max(WIDTH - prefix.length, MIN_ROOM);
    const end = text.length - start <= room ? -1 : breakIn(text, start, room);
    if (end < 0) return [...lines, prefix + text.slice(start)];
    lines.push(prefix + text.slice(start, end).trimEnd());
    for (start = end; text[start] === " ";) start++;
    prefix = rest;
  }
}

function breakIn(text: string, start: number, room: number): number {
  let [depth, best, bestDepth] = [0, -1, Infinity];
  for (let at = start; at <= start + room; at++) {
    const character = text.charAt(at);
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character !== " ") continue;
    // A line is better begun by an arrow or a clause than by an operand.
    const cost = depth - (/^(?:⊸|⊢|: |where )/.test(text.slice(at + 1, at + 7)) ? 0.5 : 0);
    if (best < start + room / 3 || cost <= bestDepth) [best, bestDepth] = [at, cost];
  }
  return best > start ? best : text.indexOf(" ", start + room);
}

export function paragraph(text: string, prefix = "  "): string[] {
  return fold(text, prefix, prefix);
}

export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${count} ${Number(count) === 1 ? noun : plural}`;
}

/** The widest of the texts, among those that are not wider than the limit. */
export function columnFor(texts: readonly string[], limit: number): number {
  return texts.reduce((width, { length }) => (length > limit ? width : Math.max(width, length)), 0);
}
