import t from "tap";
import { parseFormula } from "../../src/logic/parse.js";
import { bareName, variable } from "../../src/logic/formula.js";
import { sizesOf } from "../../src/relations/sizes/extract.js";
import { inputsOfSize } from "../../src/relations/sizes/inputs.js";
import { printValue } from "../../src/core/print-value.js";
import { read, recordedPrograms } from "../ocaml/support.js";

const TYPES = `
type tree = Leaf | Node of tree * int * tree
type rose = Rose of string * rose list
type bit = Zero | One
type queue = { front : int list; back : bit list; limit : int option }
`;

/** Each size of one input of the type, with its value at the literal. */
function measured(type: string, literal: string): Record<string, number> {
  const entry = read(`${TYPES} let main (x : ${type}) = 0`).entry();
  const [value] = entry.readInputs([literal]);
  return Object.fromEntries(sizesOf(entry.program).map(({ name, of }) => [bareName(name), Number(of!(value!))]));
}

function meanings(type: string): Record<string, string> {
  const { program } = read(`${TYPES} let main (x : ${type}) = 0`).entry();
  return Object.fromEntries(sizesOf(program).map(({ name, meaning }) => [bareName(name), meaning]));
}

t.test("measures of concrete values", async (t) => {
  t.same(measured("int", "-4"), { x: -4 });
  t.same(measured("string", '"abc"'), { "len(x)": 3 });
  t.same(measured("int list list", "[[1; -5]; []; [2]]"), {
    ...{ "len(x)": 3, "total(x)": 3, "longest(x)": 2 },
    ...{ "sum(x)": 8, "greatest(x)": 5 },
  });
  t.same(measured("tree", "Node (Node (Leaf, -1, Node (Leaf, 2, Leaf)), 3, Node (Leaf, 0, Leaf))"), {
    ...{ "size(x)": 4, "height(x)": 3 },
    ...{ "sum(x)": 6, "greatest(x)": 3 },
  });
  t.has(measured("rose", 'Rose ("ab", [Rose ("", []); Rose ("c", [Rose ("def", [])])])'), {
    "size(x)": 3,
    "total(x)": 6,
  });
  t.has(measured("queue", "{ front = [7]; back = [One; Zero; One]; limit = Some (-2) }"), {
    ...{ "len(x.front)": 1, "len(x.back)": 3, "count(One, x.back)": 2 },
    ...{ "x.limit": 1, "x.limit.Some": -2 },
  });
  t.has(measured("(int list * string) list", '[([1; 2], "a"); ([3], "bcde")]'), { "total(x.1)": 3, "total(x.2)": 5 });
  t.has(measured("unit list list list", "[[[(); ()]; []]; [[()]]]"), { "total(x)": 3, "total(x.items)": 3 });
});

t.test("a long list is measured without recursion", async (t) => {
  const { program } = read("let main (xs : int list) = 0").entry();
  const [inputs] = inputsOfSize(program, 100_000);
  t.equal(sizesOf(program)[0]!.of!(inputs![0]!), 100_000n);
});

t.test("meanings", async (t) => {
  t.has(meanings("int list list"), {
    "len(x)": "the length of x",
    "total(x)": "the total length of the lists in x",
    "sum(x)": "the total absolute value of the integers in the lists of x",
  });
  t.has(meanings("tree"), {
    "size(x)": "the number of Node constructors in x",
    "height(x)": "the most Node constructors on one path in x",
  });
  t.has(meanings("bool"), { x: "x as a number: 0 for false, 1 for true" });
  t.has(meanings("int -> bool"), { "cost(x)": "the most that one call of x costs, rounded up" });
});

t.test("the names of an entry's sizes are distinct, and each reads back as itself", async (t) => {
  for (const { name: file, source } of recordedPrograms()) {
    const names = sizesOf(read(source).entry().program).map(({ name }) => name);
    t.equal(new Set(names.map(bareName)).size, names.length, file);
    t.same(
      names.map((name) => parseFormula(bareName(name), names)),
      names.map(variable),
    );
  }
});

t.test("inputs of a size come in the shapes that cost most", async (t) => {
  const shown = (type: string, size: number): string[] => {
    const { program } = read(`${TYPES} type loop = Loop of loop let main (x : ${type}) = 0`).entry();
    return [...inputsOfSize(program, size)].map(([value]) => printValue(value!, program.parameters[0]!.type));
  };
  const has = (type: string, size: number, ...wanted: string[]): void =>
    void t.same(
      wanted.filter((text) => !shown(type, size).includes(text)),
      [],
    );
  has("int list", 3, "[0; 1; 2]", "[3; 2; 1]", "[1; 1; 1]");
  has("int", 3, "3", "0", "-3");
  has("bit list", 4, "[One; One; One; One]", "[Zero; One; Zero; One]", "[Zero; Zero; One; One]");
  has("int list list", 4, "[[0; 1]; [2; 3]]", "[[0; 1; 2; 3]]", "[[0]; [1]; [2]; [3]]");
  has(
    "tree",
    3,
    "Node (Node (Node (Leaf, 0, Leaf), 1, Leaf), 2, Leaf)",
    "Node (Node (Leaf, 1, Leaf), 1, Node (Leaf, 1, Leaf))",
  );
  t.same(shown("loop", 3), [], "a type without finite values");
  t.same(shown("loop list", 3), ["[]"]);
  t.same(shown("int -> int", 3), []);
});
