import { InputError } from "../../base/errors.js";

/** Longer names are not compared, as the distance takes quadratic time. */
const MAX_LENGTH = 40;

/** "Did you mean …?" with the candidate nearest to a misspelt name; null if none is near. The last of equals wins. */
export function suggestion(name: string, candidates: Iterable<string>): string | null {
  if (name.length > MAX_LENGTH) return null;
  let nearest: string | null = null;
  let least = Math.floor((name.length + 1) / 3);
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits <= least && edits < name.length) [nearest, least] = [candidate, edits];
  }
  return nearest === null ? null : `Did you mean \`${nearest}\`?`;
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function distance(from: string, to: string): number {
  const rows: number[][] = [];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 0; row <= from.length; row++) {
    const cells = [row];
    rows.push(cells);
    for (let column = 1; column <= to.length; column++) {
      const replaced = at(row - 1, column - 1) + (from[row - 1] === to[column - 1] ? 0 : 1);
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const edited = Math.min(at(row - 1, column), at(row, column - 1), swapped ? at(row - 2, column - 2) : Infinity);
      cells.push(Math.min(replaced, edited + 1));
    }
  }
  return at(from.length, to.length);
}

/** The error for an entry that is not among the `names`, or for a file that has none. */
export function noEntry(name: string | undefined, names: readonly string[]): InputError {
  if (name === undefined) return new InputError("entry", "the file has no definition and no expression to analyse");
  const listed = names.length > 20 ? [...names.slice(0, 20), "…"] : names;
  const advice = [suggestion(name, names), `The file defines ${listed.join(", ") || "no name"}.`];
  return new InputError("entry", `there is no definition named \`${name}\``, null, advice.join(" ").trim());
}
