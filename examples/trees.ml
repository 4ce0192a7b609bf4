(* A fold, search trees, and a function that loops on negative numbers. Try:
     pcf-maude analyze examples/trees.ml --entry fold
     pcf-maude analyze examples/trees.ml --entry complete --assume 'depth >= 0' *)

type tree = Leaf | Node of tree * int * tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) ->
    if x < y then Node (insert x left, y, right) else Node (left, y, insert x right)

let rec fold f acc = function
  | Leaf -> acc
  | Node (left, x, right) -> fold f (f (fold f acc left) x) right

let of_list xs = List.fold_left (fun tree x -> insert x tree) Leaf xs

let rec complete depth =
  if depth = 0 then Leaf else Node (complete (depth - 1), depth, complete (depth - 1))
