/** Stands in for the package string-width, with which yargs lays out our help. */
export default function width(text: string): number {
  return text.length;
}
