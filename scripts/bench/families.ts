/** Files of any size, in families of five functions that use each other. A number in each function can be varied. */
import type { Language } from "../../src/frontend/source.js";

/** `@` stands for the family's number, and `#` for the one that is varied. */
const FAMILY: Record<Language, readonly string[]> = {
  ocaml: [
    "let rec sum@ xs = match xs with [] -> # | x :: rest -> x + sum@ rest",
    "let rec insert@ x xs = match xs with [] -> [x] | y :: rest -> if x <= y + # then x :: xs else y :: insert@ x rest",
    "let rec sort@ xs = match xs with [] -> [] | x :: rest -> insert@ (x + #) (sort@ rest)",
    "let shift@ xs = List.map (fun x -> x + #) xs",
    "let rec range@ n = if n <= 0 then [#] else n :: range@ (n - 1)",
  ],
  pcf: [
    "let rec add@ x y = ifz x then y + # else succ (add@ (pred x) y)",
    "let rec mult@ x y = ifz x then # else add@ y (mult@ (pred x) y)",
    "let rec double@ n = ifz n then # else succ (succ (double@ (pred n)))",
    "let twice@ n = double@ (double@ (n + #))",
    "let rec down@ n = ifz n then # else down@ (pred n)",
  ],
};

/** The line of the function at a position in the file. */
export function functionAt(language: Language, position: number, number = position): string {
  const family = FAMILY[language];
  const line = family[position % family.length] ?? "";
  return line.replaceAll("@", `${Math.floor(position / family.length)}`).replaceAll("#", `${number}`);
}

export function fileOf(language: Language, functions: number): string {
  return Array.from({ length: functions }, (_, position) => `${functionAt(language, position)}\n`).join("");
}
