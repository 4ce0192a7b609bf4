/* IMPORTANT
 * This snapshot file is auto-generated, but designed for humans.
 * It should be checked into source control and tracked carefully.
 * Re-generate by setting TAP_SNAPSHOT=1 and running tests.
 * Make sure to inspect the output below.  Do not ignore changes!
 */
'use strict'
exports[`test/project/documents.test.ts > TAP > docs/commands.md > pcf-maude run examples/mult.pcf 3 4 > output 1`] = `
status 0
result  12
weight  59
steps   322
ticks   0

`

exports[`test/project/documents.test.ts > TAP > docs/commands.md > pcf-maude run examples/sort.ml '[3; 1; -2]' --json > output 1`] = `
status 0
{"result":"[-2; 1; 3]","exception":null,"weight":39,"steps":317,"ticks":0,"stopped":null}

`

exports[`test/project/documents.test.ts > TAP > docs/editor.md > pcf-maude check last.ml > output 1`] = `
status 1
last.ml:1: last: cost <= 5 is refuted at xs = [0; 1]: the cost is 6 and the bound is 5 (replayed on the machine)

`

exports[`test/project/documents.test.ts > TAP > docs/editor.md > printf '(* @bound 5 *)\\nlet rec last xs = match xs with [] -> 0 | _ :: rest -> last rest\\n' > last.ml > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/exports.md > coqc Mult.v > output 1`] = `
status 0
`

exports[`test/project/documents.test.ts > TAP > docs/exports.md > pcf-maude emit examples/add.pcf --format why3 -o add.mlw > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/exports.md > pcf-maude emit examples/mult.pcf --format coq -o Mult.v > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/exports.md > why3 prove --type-only add.mlw > output 1`] = `
status 0
`

exports[`test/project/documents.test.ts > TAP > docs/hints.md > pcf-maude analyze examples/add.pcf --hint 'add: cost <= 2*x + 3' > output 1`] = `
status 0
examples/add.pcf: add x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]
  result   x + y
  cost     3*x + 3   O(x), which is O(n)
  verdict  proved: it terminates on all inputs (6 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

Hint \`add: cost <= 2*x + 3\` fails
  branch    x <> 0, in add
  needs     3*monus(x, 1) + 3 + 3 <= 2*x + 3
  fails at  x = 1, y = 0

`

exports[`test/project/documents.test.ts > TAP > docs/language.md > pcf-maude analyze examples/add.pcf --strategy cbn > output 1`] = `
status 0
examples/add.pcf: add x y  (weight by name)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]
  result   x + y
  cost     1/2*x^2 + 7/2*x + 2   O(x^2), which is O(n^2)
  verdict  proved: it terminates on all inputs (11 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the recurrences (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > docs/maude.md > echo 'red weight(3, 4) .' | maude -no-banner add.maude > output 1`] = `
status 0
`

exports[`test/project/documents.test.ts > TAP > docs/maude.md > pcf-maude derive examples/add.pcf --at 2,3 --check > output 1`] = `
status 0
Derivation of add, by value
  add : Nat[x] ⊸ Nat[y] ⊸ Nat[result(x, y)]
  Weights count β-steps and unfoldings. Every symbol also takes the inputs x, y.
  A judgement reads \`constraints; context ⊢_weight term : type\`. Long parts get a name (Φ1, Γ1, K1, σ1)
  where they first occur, and constraints a < 1 on which nothing depends are left out.
  The calls of a recursion are numbered in pre-order. If call c makes I(c) calls, △_c^{s, n} I(c) counts those
  in the n trees from s on, so child b of call a has the number a + 1 + △_c^{a + 1, b} I(c).

   1  (Fix) at 9:9, from 2
        ⊢_{3 · addNodes} fix add. λx. λy. ifz x then y else succ (ad… : σ1
          σ1 = [a < 1]·(Nat[x] ⊸ [b < 1]·(Nat[y] ⊸ Nat[addResult(0)]))
   2  (Abs) at 9:13, from 3
        a < addNodes; add : σ2 ⊢_2 λx. λy. ifz x then y else succ (add (pred x… : σ3
          σ2 = [b < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, b} addCalls(a'))]))
          σ3 = [b < 1]·(Nat[addX(a)] ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a)]))
   3  (Abs) at 9:15, from 4
        a < addNodes; add : σ4, x : Nat[addX(a)] ⊢_1 λy. ifz x then y else succ (add (pred x) y) : σ5
          σ4 = [c < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, c} addCalls(a'))]))
          σ5 = [c < 1]·(Nat[y] ⊸ Nat[addResult(a)])
   4  (If) at 9:19, from 5, 6, 7
        a < addNodes; Γ1 ⊢_0 ifz x then y else succ (add (pred x) y) : Nat[addResult(a)]
          σ6 = [d < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
          Γ1 = add : σ6, x : Nat[addX(a)], y : Nat[y]
   5  │ (Ax) at 9:23
      │   a < addNodes; x : Nat[addX(a)] ⊢_0 x : Nat[addX(a)]
   6  │ (Ax) at 9:30
      │   Φ1; y : Nat[y] ⊢_0 y : Nat[y]
      │     Φ1 = a < addNodes, addX(a) = 0
   7  │ (Succ) at 9:37, from 8
      │   Φ2; Γ2 ⊢_0 succ (add (pred x) y) : Nat[addResult(a + 1) + 1]
      │     Φ2 = a < addNodes, addX(a) ≥ 1
      │     σ7 = [d < 1]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
      │     Γ2 = add : σ7, x : Nat[addX(a)], y : Nat[y]
   8  │ (App) at 9:42, from 9, 13
      │   Φ2; Γ2 ⊢_0 add (pred x) y : Nat[addResult(a + 1)]
   9  │ │ (App) at 9:43, from 10, 11
      │ │   Φ2; add : σ7, x : Nat[addX(a)] ⊢_0 add (pred x) : σ8
      │ │     σ8 = [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)])
…
`

exports[`test/project/documents.test.ts > TAP > docs/maude.md > pcf-maude emit examples/add.pcf --format maude -o add.maude > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/report.md > pcf-maude analyze examples/mult.pcf --profile > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

Profile
                                                                    function  calls    weight
  5 | let rec add x y = ifz x then y else succ (add (pred x) y)     add       x*y + x  3*x*y + 3*x      ◀ dominates
  6 | let rec mult x y = ifz x then 0 else add y (mult (pred x) y)  mult      x + 1    3*x + 3
  7 | let main x y = mult x y                                       main      1        2
  (outside any function)                                                               0
  total                                                                                3*x*y + 6*x + 5

`

exports[`test/project/documents.test.ts > TAP > docs/report.md > pcf-maude analyze examples/mult.pcf > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > docs/report.md > pcf-maude analyze examples/trees.ml --entry complete > output 1`] = `
status 1
examples/trees.ml: complete depth  (weight by value)

  type     int -> tree
  cost     no formula, since it can diverge
  domain   it terminates when depth >= 0
           cost 4*2^depth - 2   O(2^n)
  worst    of those tried at size 5, depth = 6 costs 254
  verdict  refuted: it diverges at depth = -1
  proof    the kernel in Maude checked the domain and its formulas against the relations over sizes (see docs/trust.md)

complete (line 18) diverges
  18 | let rec complete depth =
  why  complete calls itself for ever, on arguments that pass the same tests each time

Next
  # watch the first steps of that run
  pcf-maude run examples/trees.ml --entry complete -1 --trace --fuel 200

`

exports[`test/project/documents.test.ts > TAP > docs/start.md > echo 'let rec unique = function [] -> [] | x :: r -> x :: unique (List.filter ((<>) x) r)' > unique.ml > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/start.md > pcf-maude analyze unique.ml --bound '10*len(xs) + 10' > output 1`] = `
status 1
unique.ml: unique xs  (weight by value)

  type     'a list -> 'a list
  cost     at most 3/2*len(xs)^2 + 7/2*len(xs) + 2   O(n^2)
  where    len(xs) is the length of xs
  worst    of those tried at size 8, xs = [0; 1; 2; 3; 4; 5; 6; 7] costs 126, and the bound is 126
  bound    cost <= 10*len(xs) + 10 is refuted at xs = [0; 1; 2; 3; 4; 5; 6; 7]: the cost is 126 and the bound is 90 (replayed on the machine)
  verdict  refuted: the bound fails; it terminates on all inputs
  proof    the kernel in Maude checked termination and the formulas against the relations over sizes (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > docs/start.md > pcf-maude analyze unique.ml > output 1`] = `
status 0
unique.ml  (weight by value)

  line  function  order   cost
  1     unique    O(n^2)  at most 3/2*len(xs)^2 + 7/2*len(xs) + 2

\`--entry NAME\` gives one function's report, with the meaning of its measures.

`

exports[`test/project/documents.test.ts > TAP > docs/trust.md > echo 'red check .' | maude -no-banner proof.maude > output 1`] = `
status 0
`

exports[`test/project/documents.test.ts > TAP > docs/trust.md > pcf-maude emit examples/mult.pcf --format proof -o proof.maude > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > coqc Fifths.v > output 1`] = `
status 0
`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > cp examples/fifths.pcf fifths.pcf > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > echo '(* @hint fifths: cost = 2*mod(5*note, 12) + 2 *)' >> fifths.pcf > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > echo '(* @hint fifths: result = mod(5*note, 12) *)' >> fifths.pcf > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > echo 'red o4(3) .' | pcf-maude repl examples/fifths.pcf > output 1`] = `
status 0
Maude holds the index program of examples/fifths.pcf: fifths, and what is proved of it.
Verdict: termination is not proved (7 of 7 obligations open).
Symbols
  result(NOTE)       the result of fifths
  weight(NOTE)       the cost of fifths
  fifthsNodes(NOTE)  the unfoldings of fifths
Try
  red result(3) .              the result of fifths
  red weight(3) .              the cost of fifths
  red count(fifthsNodes(3)) .  the number of unfoldings of fifths
  red o4(3) .                  whether the obligation o4 holds there
  red verdict(4) .             what o4 follows from, given the stated lemmas
Ctrl-C interrupts a reduction, and \`abort .\` then drops it. \`quit\` or Ctrl-D leaves.
==========================================
reduce in FIFTHS-CBV-LEMMAS : o4(3) .
result Bool: true
Bye.

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > grep -A 1 -e 'Theorem obligation_o4' -e 'Theorem index_cost' Fifths.v > output 1`] = `
status 0
Theorem obligation_o4 :
  forall note, 0 <= note -> Defined (Index.fifthsNodes note).
--
Theorem index_cost :
  forall note, 0 <= note -> exists cost result, Index.weight note cost /\\ Index.result note result /\\ cost = 2 * modulo (5 * note) 12 + 2.

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > pcf-maude analyze examples/fifths.pcf --explain --hint 'fifths: ranking mod(5*note, 12)' > output 1`] = `
status 0
examples/fifths.pcf: fifths note  (weight by value)

  type     Nat[note] ⊸ Nat[result(note)]
  result   no formula found
  cost     at most 24   O(1)
  verdict  proved: it terminates on all inputs (7 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

Hint \`fifths: ranking mod(5*note, 12)\` is proved

Recurrences
  fifths.cost(note) = 2                          if mod(note, 12) = 0
                    = fifths.cost(note + 7) + 2  if mod(note, 12) <> 0
  fifths.result(note) = 0                            if mod(note, 12) = 0
                      = fifths.result(note + 7) + 1  if mod(note, 12) <> 0
  program.cost(note) = fifths.cost(note)
  program.result(note) = fifths.result(note)

Lemmas
  L1  fifths(note) terminates, with the ranking mod(5*note, 12)
      that is, the tree of fifthsCalls(a) is finite and its indices are defined, since mod(5*fifthsNote(a), 12) falls along its calls
      by induction on the ranking, from a hint
      mod(note, 12) <> 0 ⊢ mod(5*(note + 7), 12) < mod(5*note, 12)  [maude]
      mod(note, 12) <> 0 ⊢ mod(5*note, 12) >= 0  [maude]
  L2  fifths.cost(note) <= 2*mod(5*note, 12) + 2
      that is, weightBelow(a) <= 2*mod(5*fifthsNote(a), 12) + 2
      by induction on the evaluation
      mod(note, 12) = 0 ⊢ 2*mod(5*note, 12) + 2 >= 2  [maude]
      mod(note, 12) <> 0, c <= 2*mod(5*(note + 7), 12) + 2 ⊢ c + 2 <= 2*mod(5*note, 12) + 2  [maude]
  L3  program(note) terminates
      that is, every obligation holds
      since every call that it makes terminates, using L1
  L4  program.cost(note) <= 24
      that is, weight <= 24
      by unfolding it, using L2
      c <= 2*mod(5*note, 12) + 2 ⊢ c <= 24  [maude]

Obligations
  o1  a < fifthsNodes ⊨ fifthsNote(a)↓
      from (Abs) at 4:16: note = if note % 12 = 0 then 0 else 1 + fifths (…
…
`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > pcf-maude analyze examples/fifths.pcf --explain > output 1`] = `
status 3
examples/fifths.pcf: fifths note  (weight by value)

  type     Nat[note] ⊸ Nat[result(note)]
  result   no formula found
  cost     no formula found
  verdict  open: termination is not proved (7 of 7 obligations open)

fifths (line 4) is not proved to terminate
  4 | let rec fifths note =

    fifths.cost(note) = 2                          if mod(note, 12) = 0
                      = fifths.cost(note + 7) + 2  if mod(note, 12) <> 0
    fifths.result(note) = 0                            if mod(note, 12) = 0
                        = fifths.result(note + 7) + 1  if mod(note, 12) <> 0

  why          no ranking was found that falls at every recursive call, except under a precondition that a caller was not shown to meet
  obligations  o1, o2, o3, o4, o5, o6, o7

Next
  # exact numbers at one input
  pcf-maude analyze examples/fifths.pcf --at 3
  # check a claim of yours; edit this one
  pcf-maude analyze examples/fifths.pcf --hint 'fifths: ranking note'
  # explore the equations in Maude
  pcf-maude repl examples/fifths.pcf
  # finish the proof by hand
  pcf-maude emit examples/fifths.pcf --format coq

Recurrences
  fifths.cost(note) = 2                          if mod(note, 12) = 0
                    = fifths.cost(note + 7) + 2  if mod(note, 12) <> 0
  fifths.result(note) = 0                            if mod(note, 12) = 0
                      = fifths.result(note + 7) + 1  if mod(note, 12) <> 0
  program.cost(note) = fifths.cost(note)
  program.result(note) = fifths.result(note)

Lemmas
  L1  fifths(note) terminates when mod(note, 12) = 0
      that is, the tree of fifthsCalls(a) is finite and its indices are defined when mod(fifthsNote(a), 12) = 0
      since every call that it makes terminates
…
`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > pcf-maude analyze examples/fifths.pcf --hint 'fifths: ranking 12 - mod(note, 12)' > output 1`] = `
status 3
examples/fifths.pcf: fifths note  (weight by value)

  type     Nat[note] ⊸ Nat[result(note)]
  result   no formula found
  cost     no formula found
  verdict  open: termination is not proved (7 of 7 obligations open)

Hint \`fifths: ranking 12 - mod(note, 12)\` fails
  branch    mod(note, 12) <> 0, in fifths
  needs     12 - mod(note + 7, 12) < 12 - mod(note, 12)
  fails at  note = 6

fifths (line 4) is not proved to terminate
  4 | let rec fifths note =

    fifths.cost(note) = 2                          if mod(note, 12) = 0
                      = fifths.cost(note + 7) + 2  if mod(note, 12) <> 0
    fifths.result(note) = 0                            if mod(note, 12) = 0
                        = fifths.result(note + 7) + 1  if mod(note, 12) <> 0

  why          no ranking was found that falls at every recursive call, except under a precondition that a caller was not shown to meet
  obligations  o1, o2, o3, o4, o5, o6, o7

Next
  # exact numbers at one input
  pcf-maude analyze examples/fifths.pcf --at 3
  # check a claim of yours; edit this one
  pcf-maude analyze examples/fifths.pcf --hint 'fifths: ranking note'
  # explore the equations in Maude
  pcf-maude repl examples/fifths.pcf
  # finish the proof by hand
  pcf-maude emit examples/fifths.pcf --format coq

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > pcf-maude emit examples/fifths.pcf --format coq | grep -A 3 'Admitted:' > output 1`] = `
status 0
   Admitted:
     - program_terminates: open, and perhaps false
   Proved from these:
     - obligation_o1

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > pcf-maude emit fifths.pcf --format coq -o Fifths.v > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > docs/tutorial.md > printf 'red count(fifthsNodes(%s)) .\\n' 1 2 3 4 5 | pcf-maude repl examples/fifths.pcf > output 1`] = `
status 0
Maude holds the index program of examples/fifths.pcf: fifths, and what is proved of it.
Verdict: termination is not proved (7 of 7 obligations open).
Symbols
  result(NOTE)       the result of fifths
  weight(NOTE)       the cost of fifths
  fifthsNodes(NOTE)  the unfoldings of fifths
Try
  red result(3) .              the result of fifths
  red weight(3) .              the cost of fifths
  red count(fifthsNodes(3)) .  the number of unfoldings of fifths
  red o4(3) .                  whether the obligation o4 holds there
  red verdict(4) .             what o4 follows from, given the stated lemmas
Ctrl-C interrupts a reduction, and \`abort .\` then drops it. \`quit\` or Ctrl-D leaves.
==========================================
reduce in FIFTHS-CBV-LEMMAS : count(fifthsNodes(1)) .
result NzNat: 6
==========================================
reduce in FIFTHS-CBV-LEMMAS : count(fifthsNodes(2)) .
result NzNat: 11
==========================================
reduce in FIFTHS-CBV-LEMMAS : count(fifthsNodes(3)) .
result NzNat: 4
==========================================
reduce in FIFTHS-CBV-LEMMAS : count(fifthsNodes(4)) .
result NzNat: 9
==========================================
reduce in FIFTHS-CBV-LEMMAS : count(fifthsNodes(5)) .
result NzNat: 2
Bye.

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude analyze examples/add.pcf --bound '2x + 9'   № prove a bound, or give a counterexample > output 1`] = `
status 1
examples/add.pcf: add x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]
  result   x + y
  cost     3*x + 3   O(x), which is O(n)
  bound    cost <= 2x + 9 is refuted at x = 7, y = 0: the cost is 24 and the bound is 23 (replayed on the machine)
  verdict  refuted: the bound fails; it terminates on all inputs (6 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude analyze examples/add.pcf --strategy cbn     № call by name; also --metric steps or ticks > output 1`] = `
status 0
examples/add.pcf: add x y  (weight by name)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]
  result   x + y
  cost     1/2*x^2 + 7/2*x + 2   O(x^2), which is O(n^2)
  verdict  proved: it terminates on all inputs (11 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the recurrences (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude analyze examples/mult.pcf --at 10^30,2      № the cost of a run too long to make > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)
  at       x = 1000000000000000000000000000000, y = 2: result 2000000000000000000000000000000, cost 12000000000000000000000000000005

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude analyze examples/mult.pcf --html mult.html  № one page, with each function's share > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude analyze examples/mult.pcf > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude analyze examples/sort.ml > output 1`] = `
status 0
examples/sort.ml  (weight by value)

  line  function  order         cost
  5     split     O(n)          2*len(xs) + 2
  11    merge     O(n)          at most 3*len(xs) + 3*len(ys) + 3
  17    sort      O(n*log2(n))  at most 29/4*len(xs)*log2(len(xs)) + 29/4*len(xs) + 9/2*log2(len(xs)) + 13/2, the bound O(n*log2(n)) is proved

\`--entry NAME\` gives one function's report, with the meaning of its measures.

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude analyze examples/trees.ml --entry complete  № an input on which it diverges, and where it ends > output 1`] = `
status 1
examples/trees.ml: complete depth  (weight by value)

  type     int -> tree
  cost     no formula, since it can diverge
  domain   it terminates when depth >= 0
           cost 4*2^depth - 2   O(2^n)
  worst    of those tried at size 5, depth = 6 costs 254
  verdict  refuted: it diverges at depth = -1
  proof    the kernel in Maude checked the domain and its formulas against the relations over sizes (see docs/trust.md)

complete (line 18) diverges
  18 | let rec complete depth =
  why  complete calls itself for ever, on arguments that pass the same tests each time

Next
  # watch the first steps of that run
  pcf-maude run examples/trees.ml --entry complete -1 --trace --fuel 200

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude check examples/sort.ml                      № hold each (* @bound … *) comment, as in CI > output 1`] = `
status 0
examples/sort.ml:16: sort: cost in O(n*log2(n)) is proved

`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude derive examples/add.pcf --at 2,3 --check    № the typing derivation, checked > output 1`] = `
status 0
Derivation of add, by value
  add : Nat[x] ⊸ Nat[y] ⊸ Nat[result(x, y)]
  Weights count β-steps and unfoldings. Every symbol also takes the inputs x, y.
  A judgement reads \`constraints; context ⊢_weight term : type\`. Long parts get a name (Φ1, Γ1, K1, σ1)
  where they first occur, and constraints a < 1 on which nothing depends are left out.
  The calls of a recursion are numbered in pre-order. If call c makes I(c) calls, △_c^{s, n} I(c) counts those
  in the n trees from s on, so child b of call a has the number a + 1 + △_c^{a + 1, b} I(c).

   1  (Fix) at 9:9, from 2
        ⊢_{3 · addNodes} fix add. λx. λy. ifz x then y else succ (ad… : σ1
          σ1 = [a < 1]·(Nat[x] ⊸ [b < 1]·(Nat[y] ⊸ Nat[addResult(0)]))
   2  (Abs) at 9:13, from 3
        a < addNodes; add : σ2 ⊢_2 λx. λy. ifz x then y else succ (add (pred x… : σ3
          σ2 = [b < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, b} addCalls(a'))]))
          σ3 = [b < 1]·(Nat[addX(a)] ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a)]))
   3  (Abs) at 9:15, from 4
        a < addNodes; add : σ4, x : Nat[addX(a)] ⊢_1 λy. ifz x then y else succ (add (pred x) y) : σ5
          σ4 = [c < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, c} addCalls(a'))]))
          σ5 = [c < 1]·(Nat[y] ⊸ Nat[addResult(a)])
   4  (If) at 9:19, from 5, 6, 7
        a < addNodes; Γ1 ⊢_0 ifz x then y else succ (add (pred x) y) : Nat[addResult(a)]
          σ6 = [d < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
          Γ1 = add : σ6, x : Nat[addX(a)], y : Nat[y]
   5  │ (Ax) at 9:23
      │   a < addNodes; x : Nat[addX(a)] ⊢_0 x : Nat[addX(a)]
   6  │ (Ax) at 9:30
      │   Φ1; y : Nat[y] ⊢_0 y : Nat[y]
      │     Φ1 = a < addNodes, addX(a) = 0
   7  │ (Succ) at 9:37, from 8
      │   Φ2; Γ2 ⊢_0 succ (add (pred x) y) : Nat[addResult(a + 1) + 1]
      │     Φ2 = a < addNodes, addX(a) ≥ 1
      │     σ7 = [d < 1]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
      │     Γ2 = add : σ7, x : Nat[addX(a)], y : Nat[y]
   8  │ (App) at 9:42, from 9, 13
      │   Φ2; Γ2 ⊢_0 add (pred x) y : Nat[addResult(a + 1)]
   9  │ │ (App) at 9:43, from 10, 11
      │ │   Φ2; add : σ7, x : Nat[addX(a)] ⊢_0 add (pred x) : σ8
      │ │     σ8 = [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)])
…
`

exports[`test/project/documents.test.ts > TAP > README.md > pcf-maude emit examples/add.pcf --format proof        № the proof for plain Maude; also coq, why3 > output 1`] = `
status 0
--- Written by pcf-maude for add in examples/add.pcf, by value. The cost is the weight.
--- A proof by pcf-maude, with the kernel that checks it. Load this file in Maude, and reduce \`check\`.
--- The answer is "proved" if the relations, in the module PROOF, have the properties that its theorem states.
--- It lists any step that is taken on Z3's word instead. PROOF must hold data alone: an equation there for an operator
--- of the kernel, such as law, changes the kernel.
--- The kernel also reads the index module below, and checks that the relations describe it. So where the theorem
--- says that the entry terminates, every obligation of that module holds, and the theorem's cost and result are its
--- weight and result.

--- The kernel: it checks claims on cost relations, and is the only part of pcf-maude that says "proved".
---
--- It is given relations, lemmas and a theorem. From the relations it works out every case of each induction, with
--- its premises and its goal. The proof gives one refutation for each case, and the kernel recomputes each line of
--- it. It never searches.
---
--- Every check is a partial operator (~>). Where a check fails no equation applies, the term keeps no sort, and so
--- it matches no variable further out. Only a term of sort Verdict counts.

--- What is said. All values are integers.
fmod KERNEL-STATEMENT is
  protecting INT .
  protecting STRING .

  sorts Function Variable Expr Exprs .
  subsorts Variable < Expr < Exprs .
  ops monus min max ifz div mod gcd pow log isqrt fact fib : -> Function [ctor] .
  ops nat int : String -> Variable [ctor] .  --- a nat is at least 0
  op #_ : Int -> Expr [ctor prec 10] .
  op _*_ : Expr Expr -> Expr [ctor prec 31 gather (E e)] .
  ops _+_ _-_ : Expr Expr -> Expr [ctor prec 33 gather (E e)] .
  op _[_] : Function Exprs -> Expr [ctor prec 0] .
  op nil : -> Exprs [ctor] .
  op _;_ : Exprs Exprs -> Exprs [ctor assoc id: nil prec 45] .

  sorts Condition Conditions .
  subsort Condition < Conditions .
  ops _<=_ _<_ _is_ _isnt_ : Expr Expr -> Condition [ctor prec 37] .
  op always : -> Conditions [ctor] .
  op _;_ : Conditions Conditions -> Conditions [ctor assoc id: always prec 45] .

…
`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/add.pcf --strategy cbn > output 1`] = `
status 0
examples/add.pcf: add x y  (weight by name)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]
  result   x + y
  cost     1/2*x^2 + 7/2*x + 2   O(x^2), which is O(n^2)
  verdict  proved: it terminates on all inputs (11 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the recurrences (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/add.pcf > output 1`] = `
status 0
examples/add.pcf: add x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]
  result   x + y
  cost     3*x + 3   O(x), which is O(n)
  verdict  proved: it terminates on all inputs (6 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/collatz.pcf --at 27 > output 1`] = `
status 3
examples/collatz.pcf: collatz n  (weight by value)

  type     Nat[n] ⊸ Nat[result(n)]
  result   no formula found
  cost     no formula found
  verdict  open: termination is not proved (7 of 7 obligations open)
  at       n = 27: result 111, cost 224

collatz (line 6) is not proved to terminate
  6 | let rec collatz n =

    collatz.cost(n) = 2                            if n <= 1
                    = collatz.cost(div(n, 2)) + 2  if n > 1 and mod(n, 2) = 0
                    = collatz.cost(3*n + 1) + 2    if n > 1 and mod(n, 2) <> 0
    collatz.result(n) = 0                              if n <= 1
                      = collatz.result(div(n, 2)) + 1  if n > 1 and mod(n, 2) = 0
                      = collatz.result(3*n + 1) + 1    if n > 1 and mod(n, 2) <> 0

  why          no ranking was found that falls at every recursive call, except under a precondition that a caller was not shown to meet
  obligations  o1, o2, o3, o4, o5, o6, o7

Next
  # check a claim of yours; edit this one
  pcf-maude analyze examples/collatz.pcf --hint 'collatz: ranking n'
  # explore the equations in Maude
  pcf-maude repl examples/collatz.pcf
  # finish the proof by hand
  pcf-maude emit examples/collatz.pcf --format coq

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/collatz.pcf --bound '10*n + 10' > output 1`] = `
status 3
examples/collatz.pcf: collatz n  (weight by value)

  type     Nat[n] ⊸ Nat[result(n)]
  result   no formula found
  cost     no formula found
  bound    cost <= 10*n + 10 is open
  verdict  open: the bound is not decided; termination is not proved (7 of 7 obligations open)

collatz (line 6) is not proved to terminate
  6 | let rec collatz n =

    collatz.cost(n) = 2                            if n <= 1
                    = collatz.cost(div(n, 2)) + 2  if n > 1 and mod(n, 2) = 0
                    = collatz.cost(3*n + 1) + 2    if n > 1 and mod(n, 2) <> 0
    collatz.result(n) = 0                              if n <= 1
                      = collatz.result(div(n, 2)) + 1  if n > 1 and mod(n, 2) = 0
                      = collatz.result(3*n + 1) + 1    if n > 1 and mod(n, 2) <> 0

  why          no ranking was found that falls at every recursive call, except under a precondition that a caller was not shown to meet
  obligations  o1, o2, o3, o4, o5, o6, o7

Next
  # exact numbers at one input
  pcf-maude analyze examples/collatz.pcf --at 3
  # check a claim of yours; edit this one
  pcf-maude analyze examples/collatz.pcf --bound '10*n + 10' --hint 'collatz: ranking n'
  # explore the equations in Maude
  pcf-maude repl examples/collatz.pcf
  # finish the proof by hand
  pcf-maude emit examples/collatz.pcf --bound '10*n + 10' --format coq

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/countdown.pcf > output 1`] = `
status 1
examples/countdown.pcf: main n  (weight by value)

  type     Nat[n] ⊸ Nat[result(n)]
  result   no formula, since it can diverge
  cost     no formula, since it can diverge
  domain   it terminates when mod(n, 2) = 0
           result 1/2*n
           cost 3/2*n + 4   O(n)
  verdict  refuted: it diverges at n = 1
  proof    the kernel in Maude checked the domain and its formulas against the index program (see docs/trust.md)

meet (line 5) diverges
  5 | let rec meet low high = if low = high then low else meet (low + 1) (high - 1)

    meet.cost(low, high) = 3                                       if low = high
                         = meet.cost(low + 1, monus(high, 1)) + 3  if low <> high
    meet.result(low, high) = low                                   if low = high
                           = meet.result(low + 1, monus(high, 1))  if low <> high

  why          the run reaches meet(low = 1, high = 0), and every call of meet with high < low leads to another such call
  obligations  o1, o2, o3, o4, o5, o6, o7, o8

Next
  # watch the first steps of that run
  pcf-maude run examples/countdown.pcf 1 --trace --fuel 200

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/fibonacci.pcf --metric ticks --all > output 1`] = `
status 0
examples/fibonacci.pcf: fast n  (ticks by value)

  type     Nat[n] ⊸ Nat[fib(n)]
  result   fib(n)
  cost     n   O(n)
  verdict  proved: it terminates on all inputs (9 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

Functions
  function    result                              cost            class      order      verdict
  slow n      fib(n)                              fib(n + 1) - 1  O(fib(n))  O(1.62^n)  proved
  loop n a b  a*fib(n + 1) - a*fib(n) + b*fib(n)  n               O(n)       O(n)       proved
  fast n      fib(n)                              n               O(n)       O(n)       proved

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/halving.pcf --at 1000 > output 1`] = `
status 0
examples/halving.pcf: sort n  (weight by value)

  type     Nat[n] ⊸ Nat[0]
  result   0
  cost     2*n*log2(2*n) - 2*2^log2(2*n) + 8*monus(n, 1) + 4   O(n*log2(n))
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)
  at       n = 1000: result 0, cost 25948

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/iterate.pcf --all > output 1`] = `
status 0
examples/iterate.pcf: power n  (weight by value)

  type     Nat[n] ⊸ Nat[2^n]
  result   2^n
  cost     2*2^n + 6*n + 3   O(2^n)
  verdict  proved: it terminates on all inputs (13 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

Functions
  function  result  cost             class   order   verdict
  double x  2*x     2*x + 2          O(x)    O(n)    proved
  plus n x  n + x   5*n + 6          O(n)    O(n)    proved
  power n   2^n     2*2^n + 6*n + 3  O(2^n)  O(2^n)  proved

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/iterate.pcf --entry iterate > output 1`] = `
status 0
examples/iterate.pcf: iterate f n x  (weight by value)

  type     [a < iterateUses]·([b < iterateFUses(△_a'^{0, a} iterateCalls(a'))]·(Nat[iterateFArg(△_a'^{0, a} iterateCalls(a'), b)] ⊸ Nat[iterateArgResult(a, b)]) ⊸ [b < iterateResultUses(a)]·(Nat[iterateResultArg(a, b)] ⊸ [c < iterateResultUses2(a, b)]·(Nat[iterateResultArg2(a, b, c)] ⊸ Nat[iterateResult2(△_a'^{0, a} iterateCalls(a'), b, c)])))
  cost     at most cost(f)*n + 4*n + 4   O(n)
  where    cost(f) is the most that one call of f costs, rounded up
  verdict  proved: it terminates on all inputs, if the functions given to it do (20 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the relations over sizes (see docs/trust.md)

Next
  # the equations behind the type
  pcf-maude derive examples/iterate.pcf --entry iterate

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/mult.pcf --bound '4*x*y + 100' > output 1`] = `
status 1
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  bound    cost <= 4*x*y + 100 is refuted at x = 16, y = 0: the cost is 101 and the bound is 100 (replayed on the machine)
  verdict  refuted: the bound fails; it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/mult.pcf > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/sort.ml --entry sort --bound 'O(n^2)' --at '[3; 1; 2]' > output 1`] = `
status 0
examples/sort.ml: sort xs  (weight by value)

  type     'a list -> 'a list
  result   len(result) = len(xs)
  cost     at most 29/4*len(xs)*log2(len(xs)) + 29/4*len(xs) + 9/2*log2(len(xs)) + 13/2   O(n*log2(n))
  where    len(xs) is the length of xs
  worst    of those tried at size 8, xs = [0; 1; 2; 3; 4; 5; 6; 7] costs 164, and the bound is 252
  bound    cost in O(n^2) is proved
  verdict  proved: the bound holds; it terminates on all inputs (26 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the relations over sizes (see docs/trust.md)
  at       xs = [3; 1; 2]: result [1; 2; 3], cost 36, bound 54.5 (the index program gives the same in Maude)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/sort.ml > output 1`] = `
status 0
examples/sort.ml  (weight by value)

  line  function  order         cost
  5     split     O(n)          2*len(xs) + 2
  11    merge     O(n)          at most 3*len(xs) + 3*len(ys) + 3
  17    sort      O(n*log2(n))  at most 29/4*len(xs)*log2(len(xs)) + 29/4*len(xs) + 9/2*log2(len(xs)) + 13/2, the bound O(n*log2(n)) is proved

\`--entry NAME\` gives one function's report, with the meaning of its measures.

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/textbook.pcf > output 1`] = `
status 0
examples/textbook.pcf: expression  (weight by value)

  type     Nat[520]
  result   520
  cost     1805
  verdict  proved: it terminates (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

Functions
  function   result  cost             class   order   verdict
  plus x y   x + y   3*x + 3          O(x)    O(n)    proved
  times x y  x*y     3*x*y + 6*x + 3  O(x*y)  O(n^2)  proved

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/trees.ml --entry complete --assume 'depth >= 0' > output 1`] = `
status 0
examples/trees.ml: complete depth  (weight by value)

  type      int -> tree
  assuming  depth >= 0
  result    size(result) = 2^depth - 1
  cost      4*2^depth - 2   O(2^n)
  worst     of those tried at size 8, depth = 9 costs 2046, and the bound is 2046
  verdict   proved: it terminates on all inputs with depth >= 0
  proof     the kernel in Maude checked termination and the formulas against the relations over sizes (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/trees.ml --entry fold > output 1`] = `
status 0
examples/trees.ml: fold f acc t  (weight by value)

  type     ('a -> int -> 'a) -> 'a -> tree -> 'a
  cost     at most cost(f)*size(t) + 8*size(t) + 4   O(n)
  where    cost(f) is the most that one call of f costs on all its arguments, rounded up
           size(t) is the number of Node constructors in t
  verdict  proved: it terminates on all inputs, if the functions given to it do
  proof    the kernel in Maude checked termination and the formulas against the relations over sizes (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude analyze examples/twice.pcf > output 1`] = `
status 0
examples/twice.pcf: expression n1  (weight by value)

  type     Nat[n1] ⊸ Nat[n1 + 2]
  result   n1 + 2
  cost     4   O(1)
  verdict  proved: it terminates on all inputs (2 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the examples > pcf-maude derive examples/twice.pcf > output 1`] = `
status 0
Derivation of expression, by value
  expression : Nat[n1] ⊸ Nat[result(n1)]
  Weights count β-steps and unfoldings. Every symbol also takes the input n1.
  A judgement reads \`constraints; context ⊢_weight term : type\`. Long parts get a name (Φ1, Γ1, K1, σ1)
  where they first occur, and constraints a < 1 on which nothing depends are left out.

   1  (App) at 6:1, from 2, 9
        ⊢_4 (λx. λy. x (x y)) (λz. succ z) : σ1
          σ1 = [a < 1]·(Nat[n1] ⊸ Nat[n1 + 2])
   2  │ (Abs) at 6:1, from 3
      │   ⊢_2 λx. λy. x (x y) : σ2
      │     σ2 = [a < 1]·([b < 2]·(Nat[expressionXArg(b)] ⊸ Nat[expressionXArg2(b) + 1])
      │         ⊸ [b < 1]·(Nat[n1] ⊸ Nat[n1 + 2]))
   3  │ (Abs) at 6:6, from 4
      │   x : σ3 ⊢_1 λy. x (x y) : σ4
      │     σ3 = [b < 2]·(Nat[expressionXArg(b)] ⊸ Nat[expressionXArg2(b) + 1])
      │     σ4 = [b < 1]·(Nat[n1] ⊸ Nat[n1 + 2])
   4  │ (App) at 6:10, from 5, 6
      │   x : σ5, y : Nat[n1] ⊢_0 x (x y) : Nat[n1 + 2]
      │     σ5 = [c < 2]·(Nat[expressionXArg2(c)] ⊸ Nat[expressionXArg2(c) + 1])
   5  │ │ (Ax) at 6:10
      │ │   x : σ6 ⊢_0 x : σ6
      │ │     σ6 = [c < 1]·(Nat[n1 + 1] ⊸ Nat[n1 + 2])
   6  │ │ (App) at 6:12, from 7, 8
      │ │   x : σ7, y : Nat[n1] ⊢_0 x y : Nat[n1 + 1]
      │ │     σ7 = [c < 1]·(Nat[n1] ⊸ Nat[n1 + 1])
   7  │ │ │ (Ax) at 6:13
      │ │ │   x : σ7 ⊢_0 x : σ7
   8  │ │ │ (Ax) at 6:15
      │ │ │   y : Nat[n1] ⊢_0 y : Nat[n1]
   9  │ (Abs) at 6:19, from 10
      │   ⊢_2 λz. succ z : σ8
      │     σ8 = [a < 2]·(Nat[expressionZ(a)] ⊸ Nat[expressionXArg2(a) + 1])
  10  │ (Succ) at 6:24, from 11
      │   a < 2; z : Nat[expressionZ(a)] ⊢_0 succ z : Nat[expressionXArg2(a) + 1]
  11  │ (Ax) at 6:26
      │   a < 2; z : Nat[expressionZ(a)] ⊢_0 z : Nat[expressionZ2(a)]

Equations
  result: the result of expression (6:1)
…
`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude analyze examples/add.pcf --bound '2x + 9' > output 1`] = `
status 1
examples/add.pcf: add x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]
  result   x + y
  cost     3*x + 3   O(x), which is O(n)
  bound    cost <= 2x + 9 is refuted at x = 7, y = 0: the cost is 24 and the bound is 23 (replayed on the machine)
  verdict  refuted: the bound fails; it terminates on all inputs (6 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude analyze examples/mult.pcf --all --json > output 1`] = `
status 0
{"schemaVersion":1,"file":"examples/mult.pcf","language":"pcf","entry":"add","strategy":"cbv","metric":"weight","inputs":["x","y"],"parameters":["x","y"],"booleans":[],"higherOrder":false,"status":"proved","type":"Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]","sourceType":"Nat -> Nat -> Nat","assume":[],"result":{"exact":"x + y"},"cost":{"exact":"3*x + 3","upper":"3*x + 3","class":"O(x)","order":"O(n)"},"sizes":{},"domain":null,"parametric":null,"worst":null,"proof":{"about":"index","assumed":[]},"termination":{"status":"proved","witness":null,"reason":null},"bound":null,"obligations":[{"id":"o1","statement":"a < addNodes ⊨ addX(a)↓","status":"proved","by":"maude","reason":"by L1, which the kernel checked on the index program","line":5,"column":13},{"id":"o2","statement":"a < addNodes ⊨ addCalls(a)↓","status":"proved","by":"maude","reason":"by L1, which the kernel checked on the index program","line":5,"column":9},{"id":"o3","statement":"⊨ addNodes↓","status":"proved","by":"maude","reason":"by L1, which the kernel checked on the index program","line":5,"column":9},{"id":"o4","statement":"a < addNodes ⊨ addResult(a)↓","status":"proved","by":"maude","reason":"by L1, which the kernel checked on the index program","line":5,"column":19},{"id":"o5","statement":"⊨ result↓","status":"proved","by":"maude","reason":"by L1, which the kernel checked on the index program","line":5,"column":9},{"id":"o6","statement":"⊨ weight↓","status":"proved","by":"maude","reason":"by L1, which the kernel checked on the index program","line":5,"column":9}],"points":[],"recursions":[],"hints":[],"timedOut":false,"next":[],"line":5}
{"schemaVersion":1,"file":"examples/mult.pcf","language":"pcf","entry":"mult","strategy":"cbv","metric":"weight","inputs":["x","y"],"parameters":["x","y"],"booleans":[],"higherOrder":false,"status":"proved","type":"Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]","sourceType":"Nat -> Nat -> Nat","assume":[],"result":{"exact":"x*y"},"cost":{"exact":"3*x*y + 6*x + 3","upper":"3*x*y + 6*x + 3","class":"O(x*y)","order":"O(n^2)"},"sizes":{},"domain":null,"parametric":null,"worst":null,"proof":{"about":"index","assumed":[]},"termination":{"status":"proved","witness":null,"reason":null},"bound":null,"obligations":[{"id":"o1","statement":"a < addNodes ⊨ addX(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":13},{"id":"o2","statement":"a < addNodes ⊨ addCalls(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":9},{"id":"o3","statement":"a < multNodes ⊨ multX(a)↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":14},{"id":"o4","statement":"a < multNodes ⊨ multCalls(a)↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":9},{"id":"o5","statement":"⊨ multNodes↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":9},{"id":"o6","statement":"a < multNodes ⊨ addUses(a)↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":14},{"id":"o7","statement":"⊨ addNodes↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":9},{"id":"o8","statement":"a < addNodes ⊨ addY(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":15},{"id":"o9","statement":"a < addNodes ⊨ addResult(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":19},{"id":"o10","statement":"a < multNodes ⊨ multResult(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":6,"column":20},{"id":"o11","statement":"⊨ result↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":6,"column":9},{"id":"o12","statement":"⊨ weight↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":6,"column":9}],"points":[],"recursions":[],"hints":[],"timedOut":false,"next":[],"line":6}
{"schemaVersion":1,"file":"examples/mult.pcf","language":"pcf","entry":"main","strategy":"cbv","metric":"weight","inputs":["x","y"],"parameters":["x","y"],"booleans":[],"higherOrder":false,"status":"proved","type":"Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]","sourceType":"Nat -> Nat -> Nat","assume":[],"result":{"exact":"x*y"},"cost":{"exact":"3*x*y + 6*x + 5","upper":"3*x*y + 6*x + 5","class":"O(x*y)","order":"O(n^2)"},"sizes":{},"domain":null,"parametric":null,"worst":null,"proof":{"about":"index","assumed":[]},"termination":{"status":"proved","witness":null,"reason":null},"bound":null,"obligations":[{"id":"o1","statement":"a < addNodes ⊨ addX(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":13},{"id":"o2","statement":"a < addNodes ⊨ addCalls(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":9},{"id":"o3","statement":"a < multNodes ⊨ multX(a)↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":14},{"id":"o4","statement":"a < multNodes ⊨ multCalls(a)↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":9},{"id":"o5","statement":"⊨ multNodes↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":9},{"id":"o6","statement":"a < multNodes ⊨ addUses(a)↓","status":"proved","by":"maude","reason":"by L4, which the kernel checked on the index program","line":6,"column":14},{"id":"o7","statement":"⊨ addNodes↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":9},{"id":"o8","statement":"a < addNodes ⊨ addY(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":15},{"id":"o9","statement":"a < addNodes ⊨ addResult(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":5,"column":19},{"id":"o10","statement":"a < multNodes ⊨ multResult(a)↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":6,"column":20},{"id":"o11","statement":"⊨ result↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":7,"column":10},{"id":"o12","statement":"⊨ weight↓","status":"proved","by":"maude","reason":"by L1, L4, which the kernel checked on the index program","line":7,"column":10}],"points":[],"recursions":[],"hints":[],"timedOut":false,"next":[],"line":7}

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude analyze examples/mult.pcf --at 10^30,2 > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)
  at       x = 1000000000000000000000000000000, y = 2: result 2000000000000000000000000000000, cost 12000000000000000000000000000005

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude analyze examples/mult.pcf > output 1`] = `
status 0
examples/mult.pcf: main x y  (weight by value)

  type     Nat[x] ⊸ Nat[y] ⊸ Nat[x*y]
  result   x*y
  cost     3*x*y + 6*x + 5   O(x*y), which is O(n^2)
  verdict  proved: it terminates on all inputs (12 obligations closed)
  proof    the kernel in Maude checked termination and the formulas against the index program (see docs/trust.md)

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude analyze examples/sort.ml --all > output 1`] = `
status 0
examples/sort.ml  (weight by value)

  line  function  order         cost
  5     split     O(n)          2*len(xs) + 2
  11    merge     O(n)          at most 3*len(xs) + 3*len(ys) + 3
  17    sort      O(n*log2(n))  at most 29/4*len(xs)*log2(len(xs)) + 29/4*len(xs) + 9/2*log2(len(xs)) + 13/2, the bound O(n*log2(n)) is proved

\`--entry NAME\` gives one function's report, with the meaning of its measures.

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude check examples > output 1`] = `
status 0
examples/sort.ml:16: sort: cost in O(n*log2(n)) is proved

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude derive examples/add.pcf --at 2,3 --check > output 1`] = `
status 0
Derivation of add, by value
  add : Nat[x] ⊸ Nat[y] ⊸ Nat[result(x, y)]
  Weights count β-steps and unfoldings. Every symbol also takes the inputs x, y.
  A judgement reads \`constraints; context ⊢_weight term : type\`. Long parts get a name (Φ1, Γ1, K1, σ1)
  where they first occur, and constraints a < 1 on which nothing depends are left out.
  The calls of a recursion are numbered in pre-order. If call c makes I(c) calls, △_c^{s, n} I(c) counts those
  in the n trees from s on, so child b of call a has the number a + 1 + △_c^{a + 1, b} I(c).

   1  (Fix) at 9:9, from 2
        ⊢_{3 · addNodes} fix add. λx. λy. ifz x then y else succ (ad… : σ1
          σ1 = [a < 1]·(Nat[x] ⊸ [b < 1]·(Nat[y] ⊸ Nat[addResult(0)]))
   2  (Abs) at 9:13, from 3
        a < addNodes; add : σ2 ⊢_2 λx. λy. ifz x then y else succ (add (pred x… : σ3
          σ2 = [b < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, b} addCalls(a'))]))
          σ3 = [b < 1]·(Nat[addX(a)] ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a)]))
   3  (Abs) at 9:15, from 4
        a < addNodes; add : σ4, x : Nat[addX(a)] ⊢_1 λy. ifz x then y else succ (add (pred x) y) : σ5
          σ4 = [c < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, c} addCalls(a'))]))
          σ5 = [c < 1]·(Nat[y] ⊸ Nat[addResult(a)])
   4  (If) at 9:19, from 5, 6, 7
        a < addNodes; Γ1 ⊢_0 ifz x then y else succ (add (pred x) y) : Nat[addResult(a)]
          σ6 = [d < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
          Γ1 = add : σ6, x : Nat[addX(a)], y : Nat[y]
   5  │ (Ax) at 9:23
      │   a < addNodes; x : Nat[addX(a)] ⊢_0 x : Nat[addX(a)]
   6  │ (Ax) at 9:30
      │   Φ1; y : Nat[y] ⊢_0 y : Nat[y]
      │     Φ1 = a < addNodes, addX(a) = 0
   7  │ (Succ) at 9:37, from 8
      │   Φ2; Γ2 ⊢_0 succ (add (pred x) y) : Nat[addResult(a + 1) + 1]
      │     Φ2 = a < addNodes, addX(a) ≥ 1
      │     σ7 = [d < 1]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
      │     Γ2 = add : σ7, x : Nat[addX(a)], y : Nat[y]
   8  │ (App) at 9:42, from 9, 13
      │   Φ2; Γ2 ⊢_0 add (pred x) y : Nat[addResult(a + 1)]
   9  │ │ (App) at 9:43, from 10, 11
      │ │   Φ2; add : σ7, x : Nat[addX(a)] ⊢_0 add (pred x) : σ8
      │ │     σ8 = [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)])
…
`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude derive examples/add.pcf > output 1`] = `
status 0
Derivation of add, by value
  add : Nat[x] ⊸ Nat[y] ⊸ Nat[result(x, y)]
  Weights count β-steps and unfoldings. Every symbol also takes the inputs x, y.
  A judgement reads \`constraints; context ⊢_weight term : type\`. Long parts get a name (Φ1, Γ1, K1, σ1)
  where they first occur, and constraints a < 1 on which nothing depends are left out.
  The calls of a recursion are numbered in pre-order. If call c makes I(c) calls, △_c^{s, n} I(c) counts those
  in the n trees from s on, so child b of call a has the number a + 1 + △_c^{a + 1, b} I(c).

   1  (Fix) at 9:9, from 2
        ⊢_{3 · addNodes} fix add. λx. λy. ifz x then y else succ (ad… : σ1
          σ1 = [a < 1]·(Nat[x] ⊸ [b < 1]·(Nat[y] ⊸ Nat[addResult(0)]))
   2  (Abs) at 9:13, from 3
        a < addNodes; add : σ2 ⊢_2 λx. λy. ifz x then y else succ (add (pred x… : σ3
          σ2 = [b < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, b} addCalls(a'))]))
          σ3 = [b < 1]·(Nat[addX(a)] ⊸ [c < 1]·(Nat[y] ⊸ Nat[addResult(a)]))
   3  (Abs) at 9:15, from 4
        a < addNodes; add : σ4, x : Nat[addX(a)] ⊢_1 λy. ifz x then y else succ (add (pred x) y) : σ5
          σ4 = [c < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1]
              ⊸ [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1 + △_a'^{a + 1, c} addCalls(a'))]))
          σ5 = [c < 1]·(Nat[y] ⊸ Nat[addResult(a)])
   4  (If) at 9:19, from 5, 6, 7
        a < addNodes; Γ1 ⊢_0 ifz x then y else succ (add (pred x) y) : Nat[addResult(a)]
          σ6 = [d < ifz(addX(a), 0, 1)]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
          Γ1 = add : σ6, x : Nat[addX(a)], y : Nat[y]
   5  │ (Ax) at 9:23
      │   a < addNodes; x : Nat[addX(a)] ⊢_0 x : Nat[addX(a)]
   6  │ (Ax) at 9:30
      │   Φ1; y : Nat[y] ⊢_0 y : Nat[y]
      │     Φ1 = a < addNodes, addX(a) = 0
   7  │ (Succ) at 9:37, from 8
      │   Φ2; Γ2 ⊢_0 succ (add (pred x) y) : Nat[addResult(a + 1) + 1]
      │     Φ2 = a < addNodes, addX(a) ≥ 1
      │     σ7 = [d < 1]·(Nat[addX(a) ∸ 1] ⊸ [e < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)]))
      │     Γ2 = add : σ7, x : Nat[addX(a)], y : Nat[y]
   8  │ (App) at 9:42, from 9, 13
      │   Φ2; Γ2 ⊢_0 add (pred x) y : Nat[addResult(a + 1)]
   9  │ │ (App) at 9:43, from 10, 11
      │ │   Φ2; add : σ7, x : Nat[addX(a)] ⊢_0 add (pred x) : σ8
      │ │     σ8 = [d < 1]·(Nat[y] ⊸ Nat[addResult(a + 1)])
…
`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude emit examples/add.pcf --format coq -o Add.v > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude emit examples/add.pcf --format maude > output 1`] = `
status 0
--- Written by pcf-maude for add. The program's own modules follow the fixed ones. After loading, try
--- red result(3, 4) .
--- red weight(3, 4) .
--- red count(addNodes(3, 4)) .
--- red o3(3, 4) .

--- The language of indices of Dal Lago and Petit, "The Geometry of Types" (POPL 2013), with copies named by paths.
---
--- An index is defined when it reduces to a term that has a sort. Partial operators are declared with ~>, so an
--- index that gets stuck has only a kind, such as [Nat].

--- The operators of PCF on the naturals. They compute on numerals, and stay as they are on unknowns.
fmod PCF-ARITHMETIC is
  protecting NAT .

  vars M N : Nat .
  var D : NzNat .
  vars A B : [Nat] .

  --- Only the branch that is taken is reduced. The test is matched, since == calls a stuck term different from 0.
  op ifz : Nat Nat Nat ~> Nat [strat (1 0)] .
  eq [ifz-zero] : ifz(0, A, B) = A .
  eq [ifz-nonzero] : ifz(D, A, B) = B .

  --- Subtraction that stops at zero.
  op monus : Nat Nat -> Nat .
  ceq [monus-difference] : monus(M, N) = sd(M, N) if N <= M .
  ceq [monus-floor] : monus(M, N) = 0 if M < N .

  --- Division by zero gives 0 and leaves everything over. The conditions hold of numerals only.
  ops div mod : Nat Nat -> Nat .
  eq [div-zero] : div(M, 0) = 0 .
  ceq [div] : div(M, D) = M quo D if M + D > 0 .
  eq [mod-zero] : mod(M, 0) = M .
  ceq [mod] : mod(M, D) = M rem D if M + D > 0 .

  --- Comparisons give 1 for true and 0 for false.
  ops less atmost equal unequal : Nat Nat ~> Nat .
  eq [less] : less(A, B) = ifz(monus(B, A), 0, 1) .
  eq [atmost] : atmost(A, B) = ifz(monus(A, B), 1, 0) .
…
`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude emit examples/add.pcf --format proof -o add.maude > output 1`] = `
status 0

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude repl examples/mult.pcf > output 1`] = `
status 0
Maude holds the index program of examples/mult.pcf: main, and what is proved of it.
Verdict: it terminates on all inputs (12 obligations closed).
Symbols
  result(X, Y)         the result of main
  weight(X, Y)         the cost of main
  addNodes(X, Y)       the unfoldings of add
  multNodes(X, Y)      the unfoldings of mult
  proved-result(X, Y)  the proved closed form of the result
  proved-weight(X, Y)  the proved closed form of the weight
Try
  red result(3, 4) .                                    the result of main
  red weight(3, 4) .                                    the cost of main
  red count(addNodes(3, 4)) .                           the number of unfoldings of add
  red o5(3, 4) .                                        whether the obligation o5 holds there
  red verdict(5) .                                      what o5 follows from, given the stated lemmas
  red proved-weight(3, 4) .                             the proved closed form of the weight
  red in MAIN-CBV-PROVED : addResult(x1, x2, a-node) .  with the lemmas as equations, here L2
Ctrl-C interrupts a reduction, and \`abort .\` then drops it. \`quit\` or Ctrl-D leaves.
Bye.

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude run examples/add.pcf 1 2 --trace > output 1`] = `
status 0
    0  start     (fix add. λx. λy. ifz x then y else succ (add (pred x) y))…  ⋆  ε
    1  apply     (fix add. λx. λy. ifz x then y else succ (add (pred x) y)) 1  ⋆  arg(2) · ε
    2  apply     fix add. λx. λy. ifz x then y else succ (add (pred x) y)  ⋆  arg(1) · arg(2) · ε
    3  swap      1  ⋆  fun(fix add. λx. λy. if…) · arg(2) · ε
    4  unfold    λx. λy. ifz x then y else succ (add (pred x) y)  {add = fix add. λx. λy. if…}  ⋆  arg(1) · arg(2) · ε
    5  swap      1  ⋆  fun(λx. λy. ifz x then…) · arg(2) · ε
    6  beta      λy. ifz x then y else succ (add (pred x) y)  {x = 1, add = fix add. λx. λy. if…}  ⋆  arg(2) · ε
    7  swap      2  ⋆  fun(λy. ifz x then y el…) · ε
    8  beta      ifz x then y else succ (add (pred x) y)  {x = 1, y = 2, add = fix add. λx. λy. if…}  ⋆  ε
    9  test      x  {x = 1}  ⋆  ifz(y, succ (add (pred x)…) · ε
   10  look up   1  ⋆  ifz(y, succ (add (pred x)…) · ε
   11  branch    succ (add (pred x) y)  {add = fix add. λx. λy. if…, x = 1, y = 2}  ⋆  ε
   12  operand   add (pred x) y  {add = fix add. λx. λy. if…, x = 1, y = 2}  ⋆  succ · ε
   13  apply     add (pred x)  {add = fix add. λx. λy. if…, x = 1}  ⋆  arg(y) · succ · ε
   14  apply     add  {add = fix add. λx. λy. if…}  ⋆  arg(pred x) · arg(y) · succ · ε
   15  look up   fix add. λx. λy. ifz x then y else succ (add (pred x) y)  ⋆  arg(pred x) · arg(y) · succ · ε
   16  swap      pred x  {x = 1}  ⋆  fun(fix add. λx. λy. if…) · arg(y) · succ · ε
   17  operand   x  {x = 1}  ⋆  pred · fun(fix add. λx. λy. if…) · arg(y) · succ · ε
   18  look up   1  ⋆  pred · fun(fix add. λx. λy. if…) · arg(y) · succ · ε
   19  pred      0  ⋆  fun(fix add. λx. λy. if…) · arg(y) · succ · ε
   20  unfold    λx. λy. ifz x then y else succ (add (pred x) y)  {add = fix add. λx. λy. if…}  ⋆  arg(0) · arg(y) · succ · ε
   21  swap      0  ⋆  fun(λx. λy. ifz x then…) · arg(y) · succ · ε
   22  beta      λy. ifz x then y else succ (add (pred x) y)  {x = 0, add = fix add. λx. λy. if…}  ⋆  arg(y) · succ · ε
   23  swap      y  {y = 2}  ⋆  fun(λy. ifz x then y el…) · succ · ε
   24  look up   2  ⋆  fun(λy. ifz x then y el…) · succ · ε
   25  beta      ifz x then y else succ (add (pred x) y)  {x = 0, y = 2, add = fix add. λx. λy. if…}  ⋆  succ · ε
   26  test      x  {x = 0}  ⋆  ifz(y, succ (add (pred x)…) · succ · ε
   27  look up   0  ⋆  ifz(y, succ (add (pred x)…) · succ · ε
   28  branch    y  {y = 2}  ⋆  succ · ε
   29  look up   2  ⋆  succ · ε
   30  succ      3  ⋆  ε

result  3
weight  6
steps   30
ticks   0

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude run examples/mult.pcf 3 4 > output 1`] = `
status 0
result  12
weight  59
steps   322
ticks   0

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude run examples/sort.ml '[3; 1; -2]' > output 1`] = `
status 0
result  [-2; 1; 3]
weight  39
steps   317
ticks   0

`

exports[`test/project/documents.test.ts > TAP > the help > pcf-maude setup > output 1`] = `
status 0
Maude works.

`
