import fc from "fast-check";
import t from "tap";
import { ABSENT } from "../../src/frontend/ocaml/library/absent.js";
import { libraryFor, SOURCES } from "../../src/frontend/ocaml/library/library.js";
import { type Arrow, arrowsOf, resolve, type Type } from "../../src/frontend/ocaml/typing/types.js";
import { needs } from "../support/external.js";
import { parser, runSource } from "./support.js";
import { byMachine, byToplevel, lines, type Outcome, type Trial } from "./toplevel.js";

/** Those that print, take a format, or are not OCaml's. */
const UNCOMPARED = /^(Stdlib\.(print|prerr|flush)|Printf\.|Format\.|Raml\.|Rnat\.)/;
/** The sorts have many paths. */
const callsOf = (name: string): number => (/sort/.test(name) ? 24 : /List|String|of_string/.test(name) ? 10 : 5);

/** A callback ticks by a digest of its arguments, and raises at some, so that the calls made and their order show. */
const CALLBACKS = `let rec spend n = if n > 0 then (Raml.tick 1.; spend (n - 1))
let called digest = let n = abs digest mod 97 in spend n; if n = 13 then failwith (string_of_int digest) else n
let rec sum = function [] -> 0 | x :: rest -> x + (3 * sum rest)
let rec front n items = if n = 0 then [] else match items () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: front (n - 1) rest
`;

const scope = libraryFor(parser).newScope();
const span = { start: { offset: 0, line: 1, column: 1 }, end: { offset: 0, line: 1, column: 1 } };
const functions = Object.entries(SOURCES).flatMap(([module, source]) =>
  Array.from(source.matchAll(/^(?:let(?: rec)?|external) (?!rec )(\( \S+ \)|\w+) /gm), ([, written = ""]) => {
    const { type } = scope.lookUp("value", { modules: [module], name: written.replace(/^\( | \)$/g, ""), span });
    return { name: `${module}.${written}`, type };
  }),
);

/** `Seq.t` is a function of `unit`. */
function shapeOf(type: Type): { name: string; parts: readonly Type[] } {
  const known = resolve(type);
  if (known.kind === "variable") return { name: "int", parts: [] };
  if (known.kind === "applied") return { name: known.declaration.name, parts: known.parameters };
  const result = shapeOf(known.to);
  return result.name === "Seq.node" ? { name: "seq", parts: result.parts } : { name: "function", parts: [] };
}

function domainsOf(type: Type): { domains: Arrow[]; result: Type } {
  const domains = arrowsOf(type).filter((arrow) => shapeOf(arrow).name !== "seq");
  return { domains, result: domains.at(-1)?.to ?? type };
}

/** An expression of the type. Within a callback it may depend on the digest `n`. */
function expressions(type: Type, inCallback = false): fc.Arbitrary<string> {
  const { name, parts } = shapeOf(type);
  const [first, second] = parts.map((part) => expressions(part, inCallback));
  const either = (left: fc.Arbitrary<string>, right: fc.Arbitrary<string>): fc.Arbitrary<string> =>
    inCallback
      ? fc.tuple(left, right).map(([yes, no]) => `(if n mod 3 = 0 then ${yes} else ${no})`)
      : fc.oneof(left, right);
  const list = (): fc.Arbitrary<string> =>
    fc
      .oneof(fc.array(first!, { minLength: 3, maxLength: 3 }), fc.array(first!, { maxLength: 9 }))
      .map((all) => `[${all.join("; ")}]`);
  const constants: Record<string, readonly string[]> = {
    int: inCallback ? ["(n mod 3 - 1)", "(n mod 5 - 2)"] : ["0", "1", "2", "3", "4", "5", "(-1)", "(-7)", "55"],
    bool: inCallback ? ["(n mod 2 = 0)", "(n mod 5 > 0)"] : ["true", "false"],
    char: inCallback ? ["(Char.chr (n + 20))"] : ["'a'", "'Z'", "' '", "'\\n'", "'\\''", "'\\003'", "'\\127'"],
    string: [
      '""',
      '"a"',
      '" Za a\\t"',
      String.raw`"it's \"\\\001"`,
      '"true"',
      '"false"',
      '"-1_2"',
      '"0x1F"',
      '"0b12"',
      '"4611686018427387904"',
      '"0x7fffffffffffffff"',
    ],
    float: ["0.", "1.", "(-2.5)", "0.1", "30.", "(-0.)"],
    unit: ["()"],
    exn: ["Exit", '(Failure "x")'],
  };
  if (name in constants) return fc.constantFrom(...constants[name]!);
  if (name === "list") return list();
  if (name === "seq") return list().map((items) => `(List.to_seq ${items})`);
  if (name === "tuple") return fc.tuple(first!, second!).map(([left, right]) => `(${left}, ${right})`);
  if (name === "option")
    return either(
      fc.constant("None"),
      first!.map((x) => `(Some ${x})`),
    );
  const [left, right] = name === "result" ? ["Ok", "Error"] : ["Either.Left", "Either.Right"];
  if (name !== "function")
    return either(
      first!.map((x) => `(${left} ${x})`),
      second!.map((x) => `(${right} ${x})`),
    );
  const { domains, result } = domainsOf(type);
  const digests = domains.map(
    ({ from }, at) => ({ char: `Char.code a${at}`, unit: "1" })[shapeOf(from).name] ?? `a${at}`,
  );
  const parameters = domains.map((_, at) => `a${at}`).join(" ");
  return expressions(result, true).map(
    (body) => `(fun ${parameters} -> let n = called (sum [${digests.join("; ")}]) in ${body})`,
  );
}

/** `main k` makes the call number `k`. */
function trialOf(name: string, type: Type): Trial {
  const { domains, result } = domainsOf(type);
  const operands = domains.map(({ label, from }) =>
    expressions(from).map((text) => (label === "" ? text : `${label}:${text}`)),
  );
  // A shift by a negative count is unspecified, and by a large one it overflows.
  // On lists of two lengths, OCaml's versions differ in how many calls `map2` makes before it raises.
  const length = (list: string): number => list.match(/\d+/g)?.length ?? 0;
  const isSpecified = ([, second = "", third = ""]: string[]): boolean =>
    /shift|lsl|lsr|asr/.test(name) ? second.length === 1 : name !== "List.map2" || length(second) === length(third);
  const calls = fc.sample(fc.tuple(...operands).filter(isSpecified), {
    seed: 1,
    numRuns: domains.length === 0 ? 1 : callsOf(name),
  });
  const shown = shapeOf(result).name === "seq" ? "front 12" : "";
  const cases = calls.map((all, at) => `\n  | ${at} -> ${shown} (${name} ${all.join(" ")})`);
  return { source: `${CALLBACKS}let main = function${cases.join("")}`, runs: calls.map((_, at) => [`${at}`]) };
}

/** Functions such as `exp` may differ from the C library's in the last digit. */
function rounded({ result, ticks }: Outcome): Outcome {
  return { result: result.replace(/^-?\d+\.\d{13,}(e.*)?$/, (text) => Number(text).toPrecision(12)), ticks };
}

await t.test(
  "each function gives the results and exceptions of OCaml's, with the same calls",
  needs("ocaml"),
  async (t) => {
    const compared = functions.filter(({ name }) => !UNCOMPARED.test(name));
    const trials = compared.map(({ name, type }) => trialOf(name, type));
    const expected = byToplevel(trials);
    const isNewer = (position: number): boolean => expected[position]![0]!.result.includes("Unbound value");
    t.ok(compared.filter((_, position) => isNewer(position)).length < 20, "the toplevel has nearly all of them");
    compared.forEach(({ name }, position) => {
      if (!isNewer(position))
        t.equal(lines(byMachine(trials[position]!).map(rounded)), lines(expected[position]!.map(rounded)), name);
    });
  },
);

await t.test("no name is both in the library and listed as absent", async (t) => {
  const absent = Object.entries(ABSENT).flatMap(([module, groups]) =>
    groups.flatMap(({ names }) => names.split(/\s+/).map((name) => `${module}.${name}`)),
  );
  t.same(
    functions.filter(({ name }) => absent.includes(name)),
    [],
  );
});

await t.test("Rnat has the functions of RaML's runtime", async (t) => {
  const source = `let rec down n = Rnat.ifz n (fun () -> []) (fun m -> Rnat.to_int m :: down m)
    let main n m = (down (Rnat.add (Rnat.succ Rnat.zero) (Rnat.of_int 2)), Rnat.minus n m, Rnat.div_mod n m)`;
  t.equal(runSource(source, "7", "2").result, "([2; 1; 0], (5, 2), (3, 1, 2))");
  t.equal(runSource(source, "2", "2").result, 'exception Invalid_argument "Rnat.minus : underflow"');
});
