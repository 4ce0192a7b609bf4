(* Merge sort, as OCaml reads it. Try:
     pcf-maude analyze examples/sort.ml
     pcf-maude analyze examples/sort.ml --entry sort --bound 'O(n^2)' --at '[3; 1; 2]' *)

let rec split = function
  | [] -> ([], [])
  | x :: rest ->
    let left, right = split rest in
    (x :: right, left)

let rec merge xs ys =
  match xs, ys with
  | [], rest | rest, [] -> rest
  | x :: xs', y :: ys' -> if x <= y then x :: merge xs' ys else y :: merge xs ys'

(* @bound O(n*log2(n)) *)
let rec sort xs =
  match xs with
  | [] | [_] -> xs
  | _ ->
    let left, right = split xs in
    merge (sort left) (sort right)
