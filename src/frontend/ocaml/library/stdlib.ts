/** `Stdlib`, which every file has open. typing/primitives.ts says what each primitive does. */
export const STDLIB = String.raw`
exception Exit
exception Sys_error of string
external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise"
external failwith : string -> 'a = "failwith"
external invalid_arg : string -> 'a = "invalid_arg"

external ( = ) : 'a -> 'a -> bool = "%equal"
external ( <> ) : 'a -> 'a -> bool = "%notequal"
external ( < ) : 'a -> 'a -> bool = "%lessthan"
external ( > ) : 'a -> 'a -> bool = "%greaterthan"
external ( <= ) : 'a -> 'a -> bool = "%lessequal"
external ( >= ) : 'a -> 'a -> bool = "%greaterequal"
external compare : 'a -> 'a -> int = "%compare"
external ( == ) : 'a -> 'a -> bool = "%eq"
external ( != ) : 'a -> 'a -> bool = "%noteq"
let min first second = if first <= second then first else second
let max first second = if first >= second then first else second

external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( & ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external ( or ) : bool -> bool -> bool = "%sequor"

external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"
external ignore : 'a -> unit = "%ignore"
external fst : 'a * 'b -> 'a = "%field0"
external snd : 'a * 'b -> 'b = "%field1"
let rec ( @ ) front back =
  match front with
  | [] -> back
  | x :: rest -> x :: (rest @ back)

external ( ~- ) : int -> int = "%negint"
external ( + ) : int -> int -> int = "%addint"
external ( - ) : int -> int -> int = "%subint"
external ( * ) : int -> int -> int = "%mulint"
external ( / ) : int -> int -> int = "%divint"
external ( mod ) : int -> int -> int = "%modint"
external succ : int -> int = "%succint"
external pred : int -> int = "%predint"
external ( land ) : int -> int -> int = "%andint"
external ( lor ) : int -> int -> int = "%orint"
external ( lxor ) : int -> int -> int = "%xorint"
external ( lsl ) : int -> int -> int = "%lslint"
external ( lsr ) : int -> int -> int = "%lsrint"
external ( asr ) : int -> int -> int = "%asrint"
let ( ~+ ) (n : int) = n
let lnot n = -1 - n
let abs n = if n < 0 then -n else n
let max_int = 4611686018427387903
let min_int = -4611686018427387904

external ( ~-. ) : float -> float = "%negfloat"
external ( +. ) : float -> float -> float = "%addfloat"
external ( -. ) : float -> float -> float = "%subfloat"
external ( *. ) : float -> float -> float = "%mulfloat"
external ( /. ) : float -> float -> float = "%divfloat"
external ( ** ) : float -> float -> float = "**"
external mod_float : float -> float -> float = "mod_float"
external abs_float : float -> float = "%absfloat"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external sqrt : float -> float = "sqrt"
external exp : float -> float = "exp"
external log : float -> float = "log"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external atan : float -> float = "atan"
external float : int -> float = "%floatofint"
external float_of_int : int -> float = "%floatofint"
external truncate : float -> int = "%intoffloat"
external int_of_float : float -> int = "%intoffloat"
let ( ~+. ) (x : float) = x
let infinity = 1e999
let neg_infinity = -1e999
let nan = 0. /. 0.
let max_float = 1.7976931348623157e308
let min_float = 2.2250738585072014e-308
let epsilon_float = 2.220446049250313e-16

external int_of_char : char -> int = "code"
external character' : int -> char = "code"
let char_of_int code = if 0 <= code && code < 256 then character' code else invalid_arg "char_of_int"

external ( ^ ) : string -> string -> string = "^"
external string_of_char' : char -> string = "string_of_char"
external string_length' : string -> int = "%string_length"
external string_get' : string -> int -> char = "%string_unsafe_get"
external string_of_int : int -> string = "string_of_int"
external string_of_float : float -> string = "string_of_float"
let string_of_bool truth = if truth then "true" else "false"
let bool_of_string_opt text = if text = "true" then Some true else if text = "false" then Some false else None
let bool_of_string text = text = "true" || (text <> "false" && invalid_arg "bool_of_string")

let digit' c =
  match c with
  | '0' .. '9' -> int_of_char c - int_of_char '0'
  | 'a' .. 'f' -> int_of_char c - int_of_char 'a' + 10
  | 'A' .. 'F' -> int_of_char c - int_of_char 'A' + 10
  | _ -> 16
let rec digits' text base at number =
  if at >= string_length' text then Some number
  else
    let c = string_get' text at in
    if c = '_' then digits' text base (at + 1) number
    else if digit' c < base then digits' text base (at + 1) (number * base + digit' c)
    else None
let int_of_string_opt text =
  let peek at = if at < string_length' text then string_get' text at else ' ' in
  let sign = if peek 0 = '-' then -1 else 1 in
  let start = if peek 0 = '-' || peek 0 = '+' then 1 else 0 in
  let base, first =
    match peek start, peek (start + 1) with
    | '0', ('x' | 'X') -> (16, start + 2)
    | '0', ('o' | 'O') -> (8, start + 2)
    | '0', ('b' | 'B') -> (2, start + 2)
    | '0', ('u' | 'U') -> (10, start + 2)
    | _ -> (10, start)
  in
  match digits' text base first 0 with
  | Some size when digit' (peek first) < base ->
    if min_int <= sign * size && sign * size <= max_int then Some (sign * size)
    else if first > start && size / 2 <= max_int then Some (sign * (size + min_int + min_int))
    else None
  | _ -> None
let int_of_string text = match int_of_string_opt text with Some n -> n | None -> failwith "int_of_string"

external print_string : string -> unit = "print"
external print_endline : string -> unit = "print"
external print_newline : unit -> unit = "print"
external print_int : int -> unit = "print"
external print_char : char -> unit = "print"
external print_float : float -> unit = "print"
external prerr_string : string -> unit = "print"
external prerr_endline : string -> unit = "print"
external prerr_newline : unit -> unit = "print"
external prerr_int : int -> unit = "print"
external prerr_char : char -> unit = "print"
external prerr_float : float -> unit = "print"
external flush_all : unit -> unit = "print"
`;
