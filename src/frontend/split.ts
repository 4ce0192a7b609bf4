/** A string, a character, or any one symbol. */
const PIECE = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.[^']{0,3})'|./gs;

/** Splits at the separators that stand outside brackets and quotes, as in `[1, 2], ",", max(3, 4)`. */
export function splitOutsideBrackets(text: string, separators = ","): string[] {
  if (text.trim() === "") return [];
  const parts: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    if (piece.length > 1) continue;
    depth += Number("([{".includes(piece)) - Number(")]}".includes(piece));
    if (depth !== 0 || !separators.includes(piece)) continue;
    parts.push(text.slice(start, index));
    start = index + 1;
  }
  return [...parts, text.slice(start)];
}
