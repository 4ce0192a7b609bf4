/** The small modules: numbers, characters, functions and printing, and the two that RaML's programs use. */
export const SCALARS = {
  Int: String.raw`
type t = int
let zero = 0
let one = 1
let minus_one = -1
let max_int = max_int
let min_int = min_int
external neg : int -> int = "%negint"
external add : int -> int -> int = "%addint"
external sub : int -> int -> int = "%subint"
external mul : int -> int -> int = "%mulint"
external div : int -> int -> int = "%divint"
external rem : int -> int -> int = "%modint"
external succ : int -> int = "%succint"
external pred : int -> int = "%predint"
external logand : int -> int -> int = "%andint"
external logor : int -> int -> int = "%orint"
external logxor : int -> int -> int = "%xorint"
external shift_left : int -> int -> int = "%lslint"
external shift_right : int -> int -> int = "%asrint"
external shift_right_logical : int -> int -> int = "%lsrint"
external equal : int -> int -> bool = "%equal"
external compare : int -> int -> int = "%compare"
external to_float : int -> float = "%floatofint"
external of_float : float -> int = "%intoffloat"
external to_string : int -> string = "string_of_int"
let lognot = lnot
let abs = abs
let min : int -> int -> int = min
let max : int -> int -> int = max
`,

  Float: String.raw`
type t = float
let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 3.141592653589793
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
let epsilon = epsilon_float
external neg : float -> float = "%negfloat"
external add : float -> float -> float = "%addfloat"
external sub : float -> float -> float = "%subfloat"
external mul : float -> float -> float = "%mulfloat"
external div : float -> float -> float = "%divfloat"
external rem : float -> float -> float = "mod_float"
external pow : float -> float -> float = "**"
external abs : float -> float = "%absfloat"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external sqrt : float -> float = "sqrt"
external exp : float -> float = "exp"
external log : float -> float = "log"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external atan : float -> float = "atan"
external of_int : int -> float = "%floatofint"
external to_int : float -> int = "%intoffloat"
external to_string : float -> string = "string_of_float"
external compare : float -> float -> int = "%compare"
let equal first second = compare first second = 0
let is_nan (x : float) = x <> x
let below' first second = first < second || (first = second && 1. /. first < 1. /. second)
let min first second = if is_nan first || below' first second then first else second
let max first second = if is_nan first || below' second first then first else second
`,

  Bool: String.raw`
type t = bool
external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external equal : bool -> bool -> bool = "%equal"
external compare : bool -> bool -> int = "%compare"
let to_int truth = if truth then 1 else 0
let to_float truth = if truth then 1. else 0.
let to_string = string_of_bool
`,

  Char: String.raw`
type t = char
external code : char -> int = "code"
external equal : char -> char -> bool = "%equal"
let chr code = if 0 <= code && code < 256 then character' code else invalid_arg "Char.chr"
let compare first second = code first - code second
let lowercase_ascii c = if 'A' <= c && c <= 'Z' then character' (code c - code 'A' + code 'a') else c
let uppercase_ascii c = if 'a' <= c && c <= 'z' then character' (code c - code 'a' + code 'A') else c
let escaped c =
  match c with
  | '\'' | '\\' -> "\\" ^ string_of_char' c
  | '\b' -> "\\b"
  | '\t' -> "\\t"
  | '\n' -> "\\n"
  | '\r' -> "\\r"
  | ' ' .. '~' -> string_of_char' c
  | _ -> (if code c < 10 then "\\00" else if code c < 100 then "\\0" else "\\") ^ string_of_int (code c)
`,

  Fun: String.raw`
external id : 'a -> 'a = "%identity"
let const result _ = result
let flip f first second = f second first
let negate test x = not (test x)
let compose outer inner x = outer (inner x)
exception Finally_raised of exn
let clean_up' (finally : unit -> unit) = try finally () with problem -> raise (Finally_raised problem)
let protect ~finally work =
  match work () with
  | result -> clean_up' finally; result
  | exception problem -> clean_up' finally; raise problem
`,

  Sys: String.raw`
type backend_type = Native | Bytecode | Other of string
let backend_type = Bytecode
let word_size = 64
let int_size = 63
external opaque_identity : 'a -> 'a = "%identity"
`,

  Printf: String.raw`
external printf : 'a = "printf"
external eprintf : 'a = "printf"
external sprintf : 'a = "sprintf"
`,

  Format: String.raw`
external printf : 'a = "printf"
external eprintf : 'a = "printf"
external print_string : string -> unit = "print"
external print_newline : unit -> unit = "print"
external print_int : int -> unit = "print"
`,

  Raml: String.raw`
external tick : float -> unit = "tick"
external consume : 'a -> unit = "%ignore"
`,

  // The messages are those of RaML's runtime, with its spelling. RaML has no negative `Rnat.t`: `ifz` takes one for 0.
  Rnat: String.raw`
type t = int
let zero = 0
external succ : int -> int = "%succint"
external add : int -> int -> int = "%addint"
external mult : int -> int -> int = "%mulint"
external to_int : int -> int = "%identity"
let of_int n = if n >= 0 then n else invalid_arg "Rnat.of_int : negtive integer"
let minus n m = if n > m then (n - m, m) else invalid_arg "Rnat.minus : underflow"
let minusc m n = if n > m then (n - m, m) else invalid_arg "Rnat.minusc : underflow"
let div_mod n m = (n / m, n mod m, m)
let ifz n if_zero if_positive = if n <= 0 then if_zero () else if_positive (n - 1)
`,
};
