/** Sequences, options, results and `Either`. */
export const CONTAINERS = {
  Seq: String.raw`
type 'a t = unit -> 'a node and 'a node = Nil | Cons of 'a * 'a t
let empty () = Nil
let cons first rest () = Cons (first, rest)
let return only () = Cons (only, empty)
let rec append front back () =
  match front () with
  | Cons (x, rest) -> Cons (x, append rest back)
  | Nil -> back ()
let rec map f items () =
  match items () with
  | Cons (x, rest) -> Cons (f x, map f rest)
  | Nil -> Nil
let rec filter keep items () =
  match items () with
  | Cons (x, rest) -> if keep x then Cons (x, filter keep rest) else filter keep rest ()
  | Nil -> Nil
let rec fold_left f total items =
  match items () with
  | Cons (x, rest) -> fold_left f (f total x) rest
  | Nil -> total
let rec iter action items =
  match items () with
  | Cons (x, rest) -> (action x : unit); iter action rest
  | Nil -> ()
let rec take' count items () =
  if count <= 0 then Nil else match items () with Cons (x, rest) -> Cons (x, take' (count - 1) rest) | Nil -> Nil
let take count items = if count >= 0 then take' count items else invalid_arg "Seq.take"
let rec ints start () = Cons (start, ints (start + 1))
let rec repeat x () = Cons (x, repeat x)
let rec unfold step state () =
  match step state with
  | Some (x, later) -> Cons (x, unfold step later)
  | None -> Nil
`,

  Option: String.raw`
type 'a t = 'a option = None | Some of 'a
let none = None
let some x = Some x
let is_some option = option <> None
let is_none option = option = None
let value option ~default = match option with None -> default | Some x -> x
let get option = match option with None -> invalid_arg "option is None" | Some x -> x
let bind option f = match option with Some x -> f x | None -> None
let join nested = match nested with None -> None | Some inner -> inner
let map f option = match option with Some x -> Some (f x) | None -> None
let fold ~none ~some option = match option with None -> none | Some x -> some x
let iter action option = match option with None -> () | Some x -> action x
let equal same first second =
  match first, second with
  | Some x, Some y -> same x y
  | _ -> first = None && second = None
let compare order first second =
  match first, second with
  | None, _ -> if second = None then 0 else -1
  | _, None -> 1
  | Some x, Some y -> order x y
let to_result ~none option = match option with Some x -> Ok x | None -> Error none
let to_list option = match option with Some x -> [x] | None -> []
let to_seq option = match option with Some x -> Seq.return x | None -> Seq.empty
`,

  Result: String.raw`
type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e
let ok x = Ok x
let error cause = Error cause
let is_ok result = match result with Error _ -> false | Ok _ -> true
let is_error result = match result with Error _ -> true | Ok _ -> false
let value result ~default = match result with Error _ -> default | Ok x -> x
let get_ok result = match result with Error _ -> invalid_arg "result is Error _" | Ok x -> x
let get_error result = match result with Error cause -> cause | Ok _ -> invalid_arg "result is Ok _"
let bind result f = match result with Error cause -> Error cause | Ok x -> f x
let join nested = match nested with Error cause -> Error cause | Ok inner -> inner
let map f result = match result with Error cause -> Error cause | Ok x -> Ok (f x)
let map_error f result = match result with Error cause -> Error (f cause) | Ok x -> Ok x
let fold ~ok ~error result = match result with Error cause -> error cause | Ok x -> ok x
let iter action result = match result with Error _ -> () | Ok x -> action x
let to_option result = match result with Error _ -> None | Ok x -> Some x
let to_list result = match result with Error _ -> [] | Ok x -> [x]
`,

  Either: String.raw`
type ('a, 'b) t = Left of 'a | Right of 'b
let left x = Left x
let right y = Right y
let is_left either = match either with Right _ -> false | Left _ -> true
let is_right either = match either with Right _ -> true | Left _ -> false
let find_left either = match either with Right _ -> None | Left x -> Some x
let find_right either = match either with Right y -> Some y | Left _ -> None
`,
};
