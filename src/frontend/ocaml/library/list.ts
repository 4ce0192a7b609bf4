/** `List`. A function passed to one of these is called on the same arguments, in the same order, as in OCaml's. */
export const LIST = String.raw`
type 'a t = 'a list = [] | ( :: ) of 'a * 'a list
let rec length items = match items with [] -> 0 | _ :: rest -> 1 + length rest
let is_empty items = items = []
let cons first rest = first :: rest
let hd items = match items with first :: _ -> first | [] -> failwith "hd"
let tl items = match items with _ :: rest -> rest | [] -> failwith "tl"
let rec at' items position =
  match items with
  | x :: rest -> if position <= 0 then Some x else at' rest (position - 1)
  | [] -> None
let nth_opt items position = if position >= 0 then at' items position else invalid_arg "List.nth"
let nth items position = match nth_opt items position with Some x -> x | None -> failwith "nth"
let rec compare_lengths lefts rights =
  match lefts with
  | [] -> if rights = [] then 0 else -1
  | _ :: xs -> (match rights with [] -> 1 | _ :: ys -> compare_lengths xs ys)
let rec compare_length_with items count =
  match items with
  | _ :: rest -> if count > 0 then compare_length_with rest (count - 1) else 1
  | [] -> compare 0 count

let append = ( @ )
let rec rev_append items reversed = match items with x :: rest -> rev_append rest (x :: reversed) | [] -> reversed
let rev items = rev_append items []
let rec concat rows = match rows with row :: others -> row @ concat others | [] -> []
let flatten = concat
let rec tabulate' f position count =
  if count <= 0 then [] else match f position with x -> x :: tabulate' f (position + 1) (count - 1)
let init count f = if count >= 0 then tabulate' f 0 count else invalid_arg "List.init"

let rec iter action items = match items with x :: rest -> (action x : unit); iter action rest | [] -> ()
let rec iter_from' position action items =
  match items with x :: rest -> (action position x : unit); iter_from' (position + 1) action rest | [] -> ()
let iteri action items = iter_from' 0 action items
let rec map f items = match items with x :: rest -> (match f x with y -> y :: map f rest) | [] -> []
let rec map_from' position f items =
  match items with x :: rest -> (match f position x with y -> y :: map_from' (position + 1) f rest) | [] -> []
let mapi f items = map_from' 0 f items
let rec map_onto' f items mapped = match items with x :: rest -> map_onto' f rest (f x :: mapped) | [] -> mapped
let rev_map f items = map_onto' f items []
let rec filter_map f items =
  match items with
  | x :: rest -> (match f x with Some y -> y :: filter_map f rest | None -> filter_map f rest)
  | [] -> []
let rec concat_map f items = match items with x :: rest -> (match f x with row -> row @ concat_map f rest) | [] -> []
let rec fold_left f total items = match items with x :: rest -> fold_left f (f total x) rest | [] -> total
let rec fold_right f items start = match items with x :: rest -> f x (fold_right f rest start) | [] -> start
let rec fold_left_map f state items =
  match items with
  | x :: rest ->
    let next, y = f state x in
    let final, ys = fold_left_map f next rest in
    (final, y :: ys)
  | [] -> (state, [])

let rec iter2 action lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> (action x y : unit); iter2 action xs ys
  | [], [] -> ()
  | _ -> invalid_arg "List.iter2"
let rec map2 f lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> (match f x y with z -> z :: map2 f xs ys)
  | [], [] -> []
  | _ -> invalid_arg "List.map2"
let rec map2_onto' f lefts rights mapped =
  match lefts, rights with
  | x :: xs, y :: ys -> map2_onto' f xs ys (f x y :: mapped)
  | [], [] -> mapped
  | _ -> invalid_arg "List.rev_map2"
let rev_map2 f lefts rights = map2_onto' f lefts rights []
let rec fold_left2 f total lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> fold_left2 f (f total x y) xs ys
  | [], [] -> total
  | _ -> invalid_arg "List.fold_left2"
let rec fold_right2 f lefts rights start =
  match lefts, rights with
  | x :: xs, y :: ys -> f x y (fold_right2 f xs ys start)
  | [], [] -> start
  | _ -> invalid_arg "List.fold_right2"
let rec for_all2 test lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> test x y && for_all2 test xs ys
  | [], [] -> true
  | _ -> invalid_arg "List.for_all2"
let rec exists2 test lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> test x y || exists2 test xs ys
  | [], [] -> false
  | _ -> invalid_arg "List.exists2"
let rec combine lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> (x, y) :: combine xs ys
  | [], [] -> []
  | _ -> invalid_arg "List.combine"
let rec split pairs =
  match pairs with
  | (x, y) :: rest -> let xs, ys = split rest in (x :: xs, y :: ys)
  | [] -> ([], [])

let rec for_all test items = match items with x :: rest -> test x && for_all test rest | [] -> true
let rec exists test items = match items with x :: rest -> test x || exists test rest | [] -> false
let rec mem wanted items = match items with x :: rest -> compare x wanted = 0 || mem wanted rest | [] -> false
let rec memq wanted items = match items with x :: rest -> x == wanted || memq wanted rest | [] -> false
let rec find_opt test items = match items with x :: rest -> if test x then Some x else find_opt test rest | [] -> None
let find test items = match find_opt test items with Some x -> x | None -> raise Not_found
let rec find_from' position f items =
  match items with
  | x :: rest -> (match f position x with None -> find_from' (position + 1) f rest | found -> found)
  | [] -> None
let find_mapi f items = find_from' 0 f items
let find_index test items = find_from' 0 (fun position x -> if test x then Some position else None) items
let rec find_map f items =
  match items with x :: rest -> (match f x with None -> find_map f rest | found -> found) | [] -> None
let rec filter keep items =
  match items with x :: rest -> if keep x then x :: filter keep rest else filter keep rest | [] -> []
let find_all = filter
let rec filter_from' position keep items =
  match items with
  | x :: rest ->
    if keep position x then x :: filter_from' (position + 1) keep rest else filter_from' (position + 1) keep rest
  | [] -> []
let filteri keep items = filter_from' 0 keep items
let rec partition test items =
  match items with
  | x :: rest ->
    (match test x, partition test rest with
     | true, (passed, failed) -> (x :: passed, failed)
     | false, (passed, failed) -> (passed, x :: failed))
  | [] -> ([], [])
let rec partition_map f items =
  match items with
  | x :: rest ->
    (match f x, partition_map f rest with
     | Either.Left y, (lefts, rights) -> (y :: lefts, rights)
     | Either.Right z, (lefts, rights) -> (lefts, z :: rights))
  | [] -> ([], [])
let rec cut' count items =
  match items with
  | x :: rest when count > 0 -> let front, back = cut' (count - 1) rest in (x :: front, back)
  | _ -> ([], items)
let take count items = if count >= 0 then fst (cut' count items) else invalid_arg "List.take"
let drop count items = if count >= 0 then snd (cut' count items) else invalid_arg "List.drop"
let rec take_while test items = match items with x :: rest when test x -> x :: take_while test rest | _ -> []
let rec drop_while test items = match items with x :: rest when test x -> drop_while test rest | _ -> items

let rec assoc_opt wanted pairs =
  match pairs with
  | (key, value) :: rest -> if compare key wanted = 0 then Some value else assoc_opt wanted rest
  | [] -> None
let assoc wanted pairs = match assoc_opt wanted pairs with Some value -> value | None -> raise Not_found
let mem_assoc wanted pairs = assoc_opt wanted pairs <> None
let rec remove_assoc unwanted pairs =
  match pairs with
  | first :: rest -> if compare (fst first) unwanted = 0 then rest else first :: remove_assoc unwanted rest
  | [] -> []
let rec assq_opt wanted pairs =
  match pairs with (key, value) :: rest -> if key == wanted then Some value else assq_opt wanted rest | [] -> None
let assq wanted pairs = match assq_opt wanted pairs with Some value -> value | None -> raise Not_found
let mem_assq wanted pairs = assq_opt wanted pairs <> None
let rec remove_assq unwanted pairs =
  match pairs with first :: rest -> if fst first == unwanted then rest else first :: remove_assq unwanted rest | [] -> []

let rec merge order lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> if order x y > 0 then y :: merge order lefts ys else x :: merge order xs rights
  | [], rest | rest, [] -> rest
(* OCaml sorts the halves in the opposite direction, and turns them round as it merges them. *)
let precedes' order rising x y = if order x y <= 0 then rising else not rising
let rec merge_onto' order rising lefts rights merged =
  match lefts, rights with
  | x :: xs, y :: ys ->
    if precedes' order rising x y then merge_onto' order rising xs rights (x :: merged)
    else merge_onto' order rising lefts ys (y :: merged)
  | [], rest | rest, [] -> rev_append rest merged
let sort_three' order rising x y z =
  let low, high = if precedes' order rising x y then (x, y) else (y, x) in
  if precedes' order rising high z then [low; high; z]
  else if precedes' order rising low z then [low; z; high]
  else [z; low; high]
let rec sort' order rising items =
  match items with
  | [] | [_] -> items
  | [x; y] -> if precedes' order rising x y then items else [y; x]
  | [x; y; z] -> sort_three' order rising x y z
  | _ ->
    let front, back = cut' (length items / 2) items in
    match sort' order (not rising) front, sort' order (not rising) back with
    | lefts, rights -> merge_onto' order (not rising) lefts rights []
let sort order items = sort' order true items
let stable_sort = sort
let fast_sort = sort

let rec unite_onto' order sign lefts rights merged =
  match lefts, rights with
  | x :: xs, y :: ys ->
    let answer = sign * order x y in
    if answer < 0 then unite_onto' order sign xs rights (x :: merged)
    else if answer > 0 then unite_onto' order sign lefts ys (y :: merged)
    else unite_onto' order sign xs ys (x :: merged)
  | [], rest | rest, [] -> rev_append rest merged
let unite_two' order sign x y =
  let answer = sign * order x y in
  if answer < 0 then [x; y] else if answer > 0 then [y; x] else [x]
let unite_three' order sign x y z =
  match unite_two' order sign x y with
  | [low; high] ->
    (match sign * order high z with
     | 0 -> [low; high]
     | answer when answer < 0 -> [low; high; z]
     | _ -> unite_two' order sign low z @ [high])
  | _ -> unite_two' order sign y z
let rec unite' order sign items =
  match items with
  | [] | [_] -> items
  | [x; y] -> unite_two' order sign x y
  | [x; y; z] -> unite_three' order sign x y z
  | _ ->
    let front, back = cut' (length items / 2) items in
    match unite' order (-sign) front, unite' order (-sign) back with
    | lefts, rights -> unite_onto' order (-sign) lefts rights []
let sort_uniq order items = unite' order 1 items

let rec equal same lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> same x y && equal same xs ys
  | _ -> lefts = [] && rights = []
let rec compare order lefts rights =
  match lefts, rights with
  | x :: xs, y :: ys -> (match order x y with 0 -> compare order xs ys | answer -> answer)
  | _ -> compare_lengths lefts rights
let rec to_seq items () = match items with x :: rest -> Seq.Cons (x, to_seq rest) | [] -> Seq.Nil
let rec of_seq items = match items () with Seq.Cons (x, rest) -> x :: of_seq rest | Seq.Nil -> []
`;
