import fc from "fast-check";

const pick = (...options) => fc.constantFrom(...options);
const name = pick("x", "y");
const spelled = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));

const small = fc.integer({ min: 1, max: 4 }).map(String);
const test = fc.oneof(
  spelled(name, pick("<", "<=", "=", ">"), fc.oneof(name, small, pick("0", "17", "300"))),
  spelled(name, "%", pick("2", "3"), "= 0"),
  pick("x + y < 5", "x * x > y"),
);
const change = (own) =>
  fc.oneof(
    { weight: 4, arbitrary: spelled("(", own, "-", small, ")") },
    { weight: 3, arbitrary: fc.constant(own) },
    { weight: 3, arbitrary: spelled("(", own, pick("+", "/", "*"), pick("1", "2", "3"), ")") },
    { weight: 2, arbitrary: pick("x", "y", "0", "(x + y)", "(x - y)", "(y - 1)", "(x % (y + 1))") },
  );
const call = spelled("f", change("x"), change("y"));
const work = fc.oneof(pick("0", "1", "x", "y"), spelled("drain", change("x")), spelled("drain", change("y")));
const step = fc.oneof(
  call,
  spelled(work, pick("+", "+", "-", "*"), call),
  spelled(call, "+", call),
  spelled("drain (", call, ")"),
  spelled("f (x - 1) (", call, ")"),
);
const body = fc.oneof(step, spelled("if", test, "then", fc.oneof(step, work), "else", step));

/** Recursions on two counters with arbitrary tests and updates. Many diverge somewhere, and many bend late. */
export const loopPrograms = spelled(
  "let rec drain n = ifz n then 0 else succ (drain (pred n))\nlet rec f x y = if",
  fc.oneof(pick("x = 0", "x < 2", "x <= y"), test),
  "then",
  work,
  "else",
  body,
  "\nlet main x y =",
  pick("f x y", "f x y", "f x 1", "f (2 * x) y", "drain (f x y)", "f 3 y + f y x"),
);

const calls = (...sizes) =>
  fc.array(pick(...sizes), { minLength: 1, maxLength: 3 }).map((all) => all.map((size) => `f (${size})`).join(" + "));

/** Divide and conquer, and linear recurrences, with work beside the calls. */
export const textbookPrograms = spelled(
  "let rec drain n = ifz n then 0 else succ (drain (pred n))\nlet rec f n = if n <= 2 then 1 else",
  fc.oneof(calls("n / 2", "n - n / 2", "n / 4"), calls("n / 3", "2 * n / 3"), calls("n - 1", "n - 2", "n - 3")),
  pick("", "+ drain n", "+ drain (n * n)"),
);

const flag = spelled("(less", pick("x y", "y x", "0 x", "0 y"), ")");
const moved = pick("(x - 1) y", "x (y - 1)", "x (y + 1)", "y y", "(x / 2) y");

/** Loops as rewrite systems write them: a test is computed in one call and examined in the next. */
export const flagPrograms = spelled(
  "let rec less a b = ifz b then 1 else ifz a then 0 else less (a - 1) (b - 1)\nlet rec f c x y = ifz c then g",
  flag,
  "x y else 0\nand g c x y = ifz c then f",
  flag,
  moved,
  "else",
  fc.oneof(fc.constant("0"), spelled("f", flag, moved)),
  "\nlet main x y = f 0 x y",
);
