/** Relations as the sizes of well-known programs give them, each with the bound that its entry should get. */
const APPEND = `
append(n, k) -> length
  n = 0 => 0, k
  n = m + 1; c, o := append(m, k) => c + 1, o + 1`;

const AT_MOST = `
le(x, y) -> flag
  x = 0 => 1, 1
  x > 0 and y = 0 => 1, 0
  x = a + 1 and y = b + 1; c, f := le(a, b) => c + 1, f`;

const MINUS = `
minus(x, y) -> rest
  y = 0 => 1, x
  x = 0 and y > 0 => 1, 0
  x = a + 1 and y = b + 1; c, r := minus(a, b) => c + 1, r`;

const PAIRS = `${APPEND}
pairs(n) -> length
  n = 0 => 0, 0
  n = m + 1; c, p := pairs(m); d, o := append(m, p) => c + d + 1, o`;

const entry = (call: string, parameters: string, results = 0): string =>
  `\nmain(${parameters})\n  c${Array.from({ length: results }, (_, at) => `, r${at}`).join("")} := ${call} => c`;

export const EXAMPLES: Record<string, readonly [relations: string, bound: string | null]> = {
  "naive reverse": [
    `${APPEND}
reverse(n) -> length
  n = 0 => 0, 0
  n = m + 1; c, r := reverse(m); d, o := append(r, 1) => c + d + 1, o${entry("reverse(n)", "n", 1)}`,
    "= 1/2*n^2 + 1/2*n",
  ],
  quicksort: [
    `${APPEND}
partition(n) -> smaller, larger
  n = 0 => 0, 0, 0
  n = m + 1; c, s, l := partition(m) => c + 1, s + 1, l
  n = m + 1; c, s, l := partition(m) => c + 1, s, l + 1
sort(n) -> length
  n = 0 => 0, 0
  n = m + 1; c, s, l := partition(m); d, a := sort(s); e, b := sort(l); f, o := append(a, b + 1) => c + d + e + f + 1, o${entry("sort(n)", "n", 1)}`,
    "<= n^2",
  ],
  "merge sort": [
    `
deal(n) -> left, right
  n = 0 => 0, 0, 0
  n = m + 1; c, l, r := deal(m) => c + 1, r + 1, l
merge(a, b) -> length
  a = 0 => 0, b
  b = 0 => 0, a
  a = m + 1 and b > 0; c, o := merge(m, b) => c + 1, o + 1
  b = m + 1 and a > 0; c, o := merge(a, m) => c + 1, o + 1
sort(n) -> length
  n <= 1 => 0, n
  n >= 2; c, l, r := deal(n); d, a := sort(l); e, b := sort(r); f, o := merge(a, b) => c + d + e + f + 1, o${entry("sort(n)", "n", 1)}`,
    "<= 9/4*n*log2(n) + 9/4*n + 1/2*log2(n) + 1/2",
  ],
  "a queue of two lists": [
    `${APPEND}
refill(f, b) -> front, back
  f = 0; c, o := append(b, 0) => c, o, 0
  f > 0 => 0, f, b
run(f, b, n)
  n = 0 => 0
  n = m + 1; c := run(f, b + 1, m) => c + 1
  n = m + 1; c, g, a := refill(f, b); d := run(monus(g, 1), a, m) => c + d + 1${entry("run(0, 0, n)", "n")}`,
    "<= 2*n",
  ],
  "a binary counter": [
    `
bump(z, o) -> zeros, ones
  z = 0 and o = 0 => 1, 0, 1
  z = y + 1 => 1, y, o + 1
  o = p + 1; c, a, b := bump(z, p) => c + 1, a + 1, b
count(i, z, o)
  i <= 0 => 0
  i > 0; c, a, b := bump(z, o); d := count(i - 1, a, b) => c + d + 1${entry("count(i, 0, 0)", "i")}`,
    "<= 3*max(i, 0)",
  ],
  "a product of matrices, in totals": [
    `
dot(a, b)
  a = 0 => 0
  b = 0 => 0
  a = x + 1 and b = y + 1; c := dot(x, y) => c + 1
row(a, n, t)
  n = 0 and t = 0 => 0
  n = m + 1 and b + u = t; c := dot(a, b); d := row(a, m, u) => c + d + 1
product(k, s, n, t)
  k = 0 and s = 0 => 0
  k = m + 1 and a + u = s; c := row(a, n, t); d := product(m, u, n, t) => c + d + 1${entry("product(k, s, n, t)", "k, s, n, t")}`,
    "<= k*n + k*t + k",
  ],
  "a zip with a list of three": [
    `
zip(a, b)
  a = 0 => 0
  b = 0 => 0
  a = x + 1 and b = y + 1; c := zip(x, y) => c + 1
main(n)
  c := zip(3, n); d := zip(n, 3) => c + d`,
    "<= 6",
  ],
  "pairs of pairs": [
    `${PAIRS}\nmain(n)\n  c, p := pairs(n); d, q := pairs(p) => c + d`,
    "= 1/8*n^4 - 1/4*n^3 + 7/8*n^2 + 1/4*n",
  ],
  "a range of integers": [
    `
range(i, j)
  i >= j => 0
  i < j; c := range(i + 1, j) => c + 1${entry("range(i, j)", "i, j")}`,
    "= max(j - i, 0)",
  ],
  "a triangle of integers": [
    `
range(i, j)
  i >= j => 0
  i < j; c := range(i + 1, j) => c + 1
rows(i, j)
  i >= j => 0
  i < j; c := range(i, j); d := rows(i + 1, j) => c + d + 1${entry("rows(0, j)", "j")}`,
    "= 1/2*max(j, 0)^2 + 3/2*max(j, 0)",
  ],
  "a loop whose test is passed on as a flag": [
    `${AT_MOST}
upto(x, y)
  c, f := le(x, y); d := step(f, x, y) => c + d + 1
step(f, x, y)
  f = 0 => 1
  f > 0; c := upto(x + 1, y) => c + 1${entry("upto(x, y)", "x, y")}`,
    "<= y^2 + 5*y + 6",
  ],
  "division by subtraction": [
    `${AT_MOST}${MINUS}
quotient(x, y)
  y = 0 => 1
  y > 0; c, f := le(y, x); f = 0 => c
  y > 0; c, f := le(y, x); f > 0; d, r := minus(x, y); e := quotient(r, y) => c + d + e${entry("quotient(x, y)", "x, y")}`,
    "<= 4*x + 1",
  ],
  "Euclid's swaps, as flags": [
    `${AT_MOST}${MINUS}
step(f, x, y)
  f = 0; c, g := le(x, y); d := step(g, y, x) => c + d + 1
  f = 1 and y = 0 => 1
  f = 1 and y > 0; c, r := minus(x, y); d, g := le(y, r); e := step(g, r, y) => c + d + e + 1
main(x, y)
  c, f := le(y, x); d := step(f, x, y) => c + d`,
    "<= 5*x + 10*y + 2",
  ],
  "the derivative of a term": [
    `
derive(n) -> size
  n = 0 => 1, 0
  l + r + 1 = n; c, a := derive(l); d, b := derive(r) => c + d + 1, a + b + 1
  l + r + 1 = n; c, a := derive(l); d, b := derive(r) => c + d + 1, a + b + l + r + 3
value(n)
  n = 0 => 1
  l + r + 1 = n; c := value(l); d := value(r) => c + d + 1
main(n)
  c, s := derive(n); d := value(s) => c + d`,
    "<= n^2 + 7*n + 2",
  ],
  subsets: [
    `
both(n) -> length
  n = 0 => 0, 0
  n = m + 1; c, o := both(m) => c + 1, o + 2
subsets(n) -> length
  n = 0 => 0, 1
  n = m + 1; c, s := subsets(m); d, o := both(s) => c + d + 1, o${entry("subsets(n)", "n", 1)}`,
    "= 2^n + n - 1",
  ],
  "a search that may try both ways": [
    `
choose(n)
  n = 0 => 1
  n = m + 1; c := choose(m) => c + 1
  n = m + 1; c := choose(m); d := choose(m) => c + d + 1${entry("choose(n)", "n")}`,
    "<= 2*2^n - 1",
  ],
  "arrangements, onto an accumulator": [
    `${APPEND}
arrange(s, a, f) -> found
  a = 0 and s = 0 => 1, f + 1
  a = 0 and s > 0 => 1, f
  a = b + 1; c, g := arrange(0, s + b, f); d, h := arrange(s + 1, b, g) => c + d + 1, h
main(n)
  c, f := arrange(0, n, 0); d, o := append(f, 0) => c + d`,
    "<= 7*n*fact(n - 1) + 2",
  ],
  "a binary search": [
    `
search(i, j)
  i >= j => 0
  i < j; c := search(i, i + div(j - i, 2)) => c + 1
  i < j; c := search(i + div(j - i, 2) + 1, j) => c + 1${entry("search(0, n)", "n")}`,
    "<= log2(n) + 1",
  ],
  "a helper that stops only for its caller": [
    `
count(i, j)
  i = j => 0
  i <> j; c := count(i + 1, j) => c + 1${entry("count(0, n)", "n")}`,
    "= n",
  ],
  "a loop that may stand still": [
    `
wait(n)
  n = 0 => 0
  n > 0 and m <= n; c := wait(m) => c + 1${entry("wait(n)", "n")}`,
    null,
  ],
};
