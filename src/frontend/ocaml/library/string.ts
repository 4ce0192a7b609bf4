/** `String`. */
export const STRING = String.raw`
type t = string
external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_safe_get"
external slice' : string -> int -> int -> string = "string_sub"
external cat : string -> string -> string = "^"
external equal : string -> string -> bool = "%equal"
external compare : string -> string -> int = "%compare"
let empty = ""
let sub text start count =
  if start >= 0 && count >= 0 && start + count <= length text then slice' text start count
  else invalid_arg "String.sub / Bytes.sub"
let rec build' f position count =
  if count <= 0 then "" else match f position with c -> string_of_char' c ^ build' f (position + 1) (count - 1)
let init count f = if count >= 0 then build' f 0 count else invalid_arg "Bytes.create"
let make count c = init count (fun _ -> c)
let rec concat separator texts =
  match texts with
  | [] -> ""
  | [last] -> last
  | first :: others -> first ^ separator ^ concat separator others

let mapi f text = build' (fun position -> f position (string_get' text position)) 0 (length text)
let map f text = build' (fun position -> f (string_get' text position)) 0 (length text)
let uppercase_ascii text = map Char.uppercase_ascii text
let lowercase_ascii text = map Char.lowercase_ascii text
let with_initial' change text =
  if text = "" then text else string_of_char' (change (string_get' text 0)) ^ slice' text 1 (length text - 1)
let capitalize_ascii text = with_initial' Char.uppercase_ascii text
let uncapitalize_ascii text = with_initial' Char.lowercase_ascii text

let rec fold_from' f total text position =
  if position >= length text then total else fold_from' f (f total position) text (position + 1)
let fold_left f start text = fold_from' (fun total position -> f total (string_get' text position)) start text 0
let fold_right f text start =
  fold_from' (fun total position -> f (string_get' text (length text - 1 - position)) total) start text 0
let iteri action text = fold_from' (fun () position -> action position (string_get' text position)) () text 0
let iter action text = fold_from' (fun () position -> action (string_get' text position)) () text 0
let escaped text =
  let written c = match c with '"' -> "\\\"" | '\'' -> "'" | _ -> Char.escaped c in
  fold_left (fun before c -> before ^ written c) "" text
let rec seq_from' text position () =
  if position >= length text then Seq.Nil else Seq.Cons (string_get' text position, seq_from' text (position + 1))
let to_seq text = seq_from' text 0
let of_seq characters = Seq.fold_left (fun text c -> text ^ string_of_char' c) "" characters

let rec first' test text position =
  if position >= length text then None
  else if test (string_get' text position) then Some position
  else first' test text (position + 1)
let rec last' test text position =
  if position < 0 then None else if test (string_get' text position) then Some position else last' test text (position - 1)
let found' position = match position with Some at -> at | None -> raise Not_found
let exists test text = first' test text 0 <> None
let for_all test text = first' (fun c -> not (test c)) text 0 = None
let index_opt text wanted = first' (( = ) wanted) text 0
let rindex_opt text wanted = last' (( = ) wanted) text (length text - 1)
let index text wanted = found' (index_opt text wanted)
let rindex text wanted = found' (rindex_opt text wanted)
let contains text wanted = index_opt text wanted <> None
let starts_with ~prefix text = length prefix <= length text && slice' text 0 (length prefix) = prefix
let ends_with ~suffix text =
  length suffix <= length text && slice' text (length text - length suffix) (length suffix) = suffix
let trim text =
  let shows c = match c with ' ' | '\t' | '\n' | '\012' | '\r' -> false | _ -> true in
  match first' shows text 0, last' shows text (length text - 1) with
  | Some start, Some stop -> slice' text start (stop - start + 1)
  | _ -> ""
let rec split_from' separator text start position =
  if position >= length text then [slice' text start (position - start)]
  else if string_get' text position = separator then
    slice' text start (position - start) :: split_from' separator text (position + 1) (position + 1)
  else split_from' separator text start (position + 1)
let split_on_char separator text = split_from' separator text 0 0
`;
