const PRELUDE = `
let rec add x y = ifz x then y else succ (add (pred x) y)
let rec mult x y = ifz x then 0 else add y (mult (pred x) y)
let rec double n = ifz n then 0 else succ (succ (double (pred n)))
let rec iter n f x = ifz n then x else f (iter (pred n) f x)
let rec loop n = loop n
let id x = x
let inc x = tick (succ x)
let twice f x = f (f x)
let compose f g x = f (g x)
let pair a b = fun pick -> pick a b
let first q = q (fun a b -> a)
let second q = q (fun a b -> b)
`;

export const withPrelude = (text: string) => PRELUDE + text;

/** Higher-order programs beyond the corpus, each of which terminates by value and has recurrences. */
export const HIGHER_ORDER: Record<string, string> = {
  "a tail-recursive iterator": `
    let rec run n f x = ifz n then x else run (pred n) f (f x)
    let main n m = run n (add m) 0`,
  "three nested iterators": `let main a b c = iter a (iter b (iter c inc)) 0`,
  "five nested iterators": `let main a = iter a (iter 1 (iter a (iter 1 (iter 2 inc)))) 0`,
  "a power by iteration": `let main n = iter n (mult 2) 1`,
  "one function at two constants": `
    let rec power b n = ifz n then 1 else b * power b (pred n)
    let main n = power 2 n + power 3 n`,
  "an iterated twice": `let main n = iter n twice inc 0`,
  "Ackermann's function by iteration": `let main m n = iter (m % 3) (fun f k -> iter (succ k) f 1) inc n`,
  "a power of a function": `
    let rec power n f = ifz n then id else compose f (power (pred n) f)
    let main n m = power n (add m) 0`,
  "a power of a function by squaring": `
    let rec power n f = ifz n then id else ifz n % 2 then twice (power (n / 2) f) else compose f (power (pred n) f)
    let main n = power n inc 0`,
  "a power of a function that is built under a lambda": `
    let rec power n f = ifz n then id else fun x -> f (power (pred n) f x)
    let main n = power n inc 0`,
  "Church numerals from a successor": `
    let next c f x = f (c f x)
    let rec church n = ifz n then (fun f x -> x) else next (church (pred n))
    let plus a b f x = a f (b f x)
    let main n m = plus (church n) (church m) inc 0`,
  "Church exponentiation": `
    let rec church n = fun f x -> ifz n then x else f (church (pred n) f x)
    let main n m = church m (church n) inc 0`,
  "an iterator applied to an iterator": `let main m n = iter m (iter n) (add 2) 1`,
  "a tree with many children": `
    let rec sum f n = ifz n then 0 else f 0 + sum f (pred n)
    let rec tree d = ifz d then 1 else sum (fun i -> tree (pred d)) d
    let main d = tree d`,
  "a Church power of two": `
    let rec church n = fun f x -> ifz n then x else f (church (pred n) f x)
    let main n = church n (church 2) inc 0`,
  "a Church power of three, with built numerals": `
    let next c f x = f (c f x)
    let rec church n = ifz n then (fun f x -> x) else next (church (pred n))
    let power b e = e b
    let main n = power (church 3) (church n) inc 0`,
  "the Church predecessor": `
    let rec church n = fun f x -> ifz n then x else f (church (pred n) f x)
    let before c f x = c (fun g h -> h (g f)) (fun u -> x) id
    let main n = before (church n) inc 0`,
  "a Church list": `
    let cons head tail f z = f head (tail f z)
    let rec range n = ifz n then (fun f z -> z) else cons n (range (pred n))
    let main n = range n add 0`,
  "a Church list in an accumulator": `
    let cons head tail f z = f head (tail f z)
    let rec squares n list = ifz n then list else squares (pred n) (cons (n * n) list)
    let main n = squares n (fun f z -> z) (fun a b -> a + b) 0`,
  "a recursor at a function type": `
    let rec natrec z f n = ifz n then z else f (pred n) (natrec z f (pred n))
    let main n m = natrec id (fun k g x -> g (x + k)) n m`,
  "Church numerals in an accumulator": `
    let rec church n c = ifz n then c else church (pred n) (fun f x -> f (c f x))
    let main n = church n (fun f x -> x) inc 0`,
  "addition in continuation-passing style": `
    let rec plus x y k = ifz x then k y else plus (pred x) y (fun r -> k (succ r))
    let main x y = plus x y id`,
  "multiplication in continuation-passing style": `
    let rec plus x y k = ifz x then k y else plus (pred x) y (fun r -> k (succ r))
    let rec times x y k = ifz x then k 0 else times (pred x) y (fun r -> plus y r k)
    let main x y = times x y id`,
  "Fibonacci in continuation-passing style": `
    let rec fibonacci n k = if n < 2 then k n else fibonacci (n - 1) (fun a -> fibonacci (n - 2) (fun b -> k (a + b)))
    let main n = fibonacci n id`,
  "a factorial in continuation-passing style": `
    let rec go n k = ifz n then k 1 else go (pred n) (fun r -> k (n * r))
    let main n = go n id`,
  "a continuation of two arguments": `
    let rec go n k = ifz n then k 0 1 else go (pred n) (fun a b -> k b (a + b))
    let main n = go n (fun a b -> a)`,
  "a continuation that may be dropped": `
    let rec go n m k = ifz n then k 0 else ifz m then 7 else go (pred n) (pred m) (fun r -> k (r + n))
    let main n m = go n m double`,
  "two continuations": `
    let rec go n yes no = ifz n then yes 0 else ifz pred n then no 0
      else go (n - 2) (fun r -> yes (succ r)) (fun r -> no (r + n))
    let main n = go n double id`,
  "two continuations that change places": `
    let rec go n yes no = ifz n then yes 0 else go (pred n) (fun r -> no (succ r)) yes
    let main n = go n double id`,
  "mutual recursion in continuation-passing style": `
    let rec even n k = ifz n then k 1 else odd (pred n) (fun r -> k r)
    and odd n k = ifz n then k 0 else even (pred n) (fun r -> k (tick r))
    let main n = even n id`,
  "a continuation that an inner loop captures": `
    let rec go n m k = ifz n then k 0
      else (let rec wait j = ifz j then go (pred n) m (fun r -> k (succ r)) else wait (pred j) in wait m)
    let main n m = go n m id`,
  "a composition accumulated on the outside": `
    let rec go n f = ifz n then f else go (pred n) (compose inc f)
    let main n x = go n id x`,
  "a composition accumulated on the inside": `
    let rec go n f = ifz n then f else go (pred n) (compose f (add n))
    let main n x = go n id x`,
  "a composition with work on both sides": `
    let rec go n f = ifz n then f 0 else go (pred n) (fun x -> add n (f (x + n)))
    let main n = go n id`,
  "an accumulated composition that runs twice": `
    let rec go n f = ifz n then f else go (pred n) (fun x -> f x + n)
    let main n = twice (go n id) 0`,
  "an accumulator that is run twice at the end": `
    let rec go n f = ifz n then f (f 0) else go (pred n) (fun x -> succ (f x))
    let main n = go n id`,
  "an accumulator that is run at every step": `
    let rec go n f = ifz n then 0 else f n + go (pred n) (fun x -> succ (f x))
    let main n = go n id`,
  "an accumulated twice": `
    let rec go n f = ifz n then f 0 else go (pred n) (twice f)
    let main n = go n inc`,
  "a doubling wrapper that holds a number": `
    let rec go n m f = ifz n then f 0 else go (pred n) m (fun x -> f (f (x + m)))
    let main n m = go n m id`,
  "a doubling wrapper that holds the counter": `
    let rec go n f = ifz n then f 0 else go (pred n) (fun x -> f (f x) + n)
    let main n = go n id`,
  "an accumulator that holds the counter and is run at every step": `
    let rec go n f = ifz n then 0 else f 0 + go (pred n) (fun x -> f (x + n))
    let main n = go n id`,
  "an accumulator that holds a rising counter": `
    let rec go i n f = if i >= n then f (f 0) else go (i + 2) n (fun x -> f (x + i))
    let main n = go 0 n id`,
  "a function iterated in an accumulator": `
    let rec run n f x = ifz n then x else run (pred n) f (f x)
    let main n = run n twice inc 0`,
  "the differences of a stream": `
    let rec go n stream = ifz n then stream else go (pred n) (fun i -> stream (succ i) - stream i)
    let main n i = go n (fun k -> k * k) i`,
  "the sum of a stream by its tails": `
    let rec sum n stream = ifz n then 0 else stream 0 + sum (pred n) (fun i -> stream (succ i))
    let main n = sum n double`,
  "a table with updates": `
    let set table key value = fun i -> if i = key then value else table i
    let rec fill n table = ifz n then table else fill (pred n) (set table n (n * n))
    let main n i = fill n (fun i -> 0) i`,
  "Fibonacci by pairs": `let main n = first (iter n (fun q -> pair (second q) (first q + second q)) (pair 0 1))`,
  "pairs in an accumulator": `
    let rec go n q = ifz n then q else go (pred n) (pair (second q) (first q + second q))
    let main n = first (go n (pair 0 1))`,
  "pairs as functions of an index": `
    let both a b = fun i -> ifz i then a else b
    let main n = iter n (fun q -> both (q 1) (succ (q 1))) (both 0 0) 0`,
  "a search for a root": `
    let rec least test k = if test k then k else least test (succ k)
    let main n = least (fun k -> k * k >= n) 0`,
  "a double sum": `
    let rec sum f n = ifz n then 0 else f (pred n) + sum f (pred n)
    let main n = sum (fun i -> sum (fun j -> add i j) i) n`,
  "open recursion": `
    let step self n = ifz n then 0 else succ (self (pred n))
    let main n = fix step n`,
  "a fixed-point combinator": `
    let rec y f x = f (y f) x
    let main n = y (fun self k -> ifz k then 1 else k * self (pred k)) n`,
  "two functions that change places": `
    let rec go n f g x = ifz n then x else go (pred n) g f (f x)
    let main n = go n inc (add 2) 0`,
  "a recursion that does work before its last parameter": `
    let rec go n = let d = double n in fun x -> ifz n then x else go (pred n) (x + d)
    let main n = twice (go n) 0`,
  "a match and comparisons as values": `
    let rec count n = match n with | 0 -> 0 | succ m -> (if m % 2 = 0 then 1 else 0) + count m
    let main n m = if count n <> m then n > m else n = m`,
};
