/** The names of OCaml's library, in 4.13 or 5.3, that ours lacks. With them, `open` hides exactly what it does in OCaml. */
export interface Absent {
  /** What they are for, if that is why we lack them. */
  readonly part?: string;
  readonly names: string;
}

export const ABSENT: Readonly<Record<string, readonly Absent[]>> = {
  Stdlib: [
    { part: "references", names: `ref ! := incr decr` },
    { part: "arrays", names: `array` },
    { part: "lazy values", names: `lazy_t` },
    { part: "functors", names: `Map Set` },
    {
      part: "input and output",
      names: `in_channel out_channel stdin stdout stderr print_bytes prerr_bytes read_line read_int_opt read_int
        read_float_opt read_float open_flag open_out open_out_bin open_out_gen flush output_char output_string
        output_bytes output output_substring output_byte output_binary_int output_value seek_out pos_out
        out_channel_length close_out close_out_noerr set_binary_mode_out open_in open_in_bin open_in_gen
        input_char input_line input really_input really_input_string input_byte input_binary_int input_value
        seek_in pos_in in_channel_length close_in close_in_noerr set_binary_mode_in unsafe_really_input
        In_channel Out_channel`,
    },
    {
      names: `Sys_blocked_io Undefined_recursive_module __LOC__ __FILE__ __LINE__ __MODULE__ __POS__ __FUNCTION__ __LOC_OF__
        __LINE_OF__ __POS_OF__ log10 expm1 log1p acos asin atan2 hypot cosh sinh tanh acosh asinh atanh copysign
        frexp ldexp modf fpclass classify_float float_of_string_opt float_of_string LargeFile format6 format4
        format string_of_format format_of_string ^^ exit at_exit valid_float_lexem do_at_exit Arg ArrayLabels
        Atomic Bigarray Bytes BytesLabels Callback Complex Digest Ephemeron Filename Gc Genlex Int32 Int64
        Lexing ListLabels Marshal MoreLabels Nativeint Obj Oo Parsing Printexc StdLabels Stream StringLabels
        Uchar Unit Weak do_domain_local_at_exit Condition Domain Dynarray Effect Mutex Semaphore Type bytes
        int32 int64 nativeint`,
    },
  ],
  Result: [{ names: `iter_error equal compare to_seq` }],
  Either: [{ names: `map_left map_right map fold iter for_all equal compare` }],
  String: [
    {
      names: `of_bytes to_bytes contains_from rcontains_from index_from index_from_opt rindex_from rindex_from_opt
        to_seqi create set blit copy fill uppercase lowercase capitalize uncapitalize get_uint8 get_int8
        get_uint16_ne get_uint16_be get_uint16_le get_int16_ne get_int16_be get_int16_le get_int32_ne
        get_int32_be get_int32_le get_int64_ne get_int64_be get_int64_le unsafe_get unsafe_set unsafe_blit
        unsafe_fill get_utf_8_uchar is_valid_utf_8 get_utf_16be_uchar is_valid_utf_16be get_utf_16le_uchar
        is_valid_utf_16le hash seeded_hash`,
    },
  ],
  Char: [{ names: `lowercase uppercase unsafe_chr seeded_hash hash` }],
  Int: [{ names: `seeded_hash hash` }],
  Bool: [{ names: `seeded_hash hash` }],
  Float: [
    {
      names: `fma succ pred is_finite is_infinite is_integer of_string of_string_opt fpclass classify_float cbrt exp2 log10
        log2 expm1 log1p acos asin atan2 hypot cosh sinh tanh acosh asinh atanh erf erfc trunc round next_after
        copy_sign sign_bit frexp ldexp modf min_max min_num max_num min_max_num hash Array ArrayLabels
        signaling_nan quiet_nan seeded_hash`,
    },
  ],
  Seq: [
    {
      names: `filter_map concat flat_map concat_map is_empty uncons length iteri fold_lefti for_all exists find find_index
        find_map find_mapi iter2 fold_left2 for_all2 exists2 equal compare init forever cycle iterate
        mapi scan drop take_while drop_while group memoize Forced_twice once transpose zip map2 interleave
        sorted_merge product map_product unzip split partition_map partition of_dispenser to_dispenser`,
    },
  ],
  Printf: [{ names: `fprintf bprintf ifprintf ibprintf kfprintf ikfprintf ksprintf kbprintf ikbprintf kprintf` }],
  Array: [
    {
      part: "arrays",
      names: `t length get set make create create_float make_float init make_matrix create_matrix append concat sub copy fill
        blit to_list of_list iter iteri map mapi fold_left fold_left_map fold_right iter2 map2 for_all exists
        for_all2 exists2 mem memq find_opt find_map split combine sort stable_sort fast_sort to_seq to_seqi
        of_seq unsafe_get unsafe_set Floatarray init_matrix map_inplace mapi_inplace find_index find_mapi
        shuffle`,
    },
  ],
  Hashtbl: [
    {
      part: "mutable tables",
      names: `t create clear reset copy add find find_opt find_all mem remove replace iter filter_map_inplace fold length
        randomize is_randomized rebuild statistics stats to_seq to_seq_keys to_seq_values add_seq replace_seq
        of_seq HashedType S Make SeededHashedType SeededS MakeSeeded hash seeded_hash hash_param
        seeded_hash_param`,
    },
  ],
  Scanf: [
    {
      part: "input and output",
      names: `Scanning scanner Scan_failure bscanf sscanf scanf kscanf ksscanf bscanf_format sscanf_format format_from_string
        unescaped fscanf kfscanf scanner_opt bscanf_opt sscanf_opt scanf_opt`,
    },
  ],
  Random: [
    {
      part: "random numbers",
      names: `init full_init self_init bits int full_int int32 nativeint int64 float bool State get_state set_state
        int_in_range int32_in_range nativeint_in_range int64_in_range bits32 bits64 nativebits split`,
    },
  ],
  Sys: [
    {
      names: `argv executable_name file_exists is_directory remove rename getenv getenv_opt command time chdir mkdir rmdir
        getcwd readdir interactive os_type unix win32 cygwin big_endian max_string_length max_array_length
        max_floatarray_length runtime_variant runtime_parameters signal_behavior signal set_signal sigabrt
        sigalrm sigfpe sighup sigill sigint sigkill sigpipe sigquit sigsegv sigterm sigusr1 sigusr2 sigchld
        sigcont sigstop sigtstp sigttin sigttou sigvtalrm sigprof sigbus sigpoll sigsys sigtrap sigurg sigxcpu
        sigxfsz Break catch_break ocaml_version enable_runtime_warnings runtime_warnings_enabled Immediate64
        is_regular_file poll_actions development_version extra_prefix extra_info ocaml_release_info
        ocaml_release`,
    },
  ],
  Stack: [
    {
      part: "mutable containers",
      names: `t Empty create push pop pop_opt top top_opt clear copy is_empty length iter fold to_seq add_seq of_seq drop`,
    },
  ],
  Queue: [
    {
      part: "mutable containers",
      names: `t Empty create add push take take_opt pop peek peek_opt top clear copy is_empty length iter fold transfer to_seq
        add_seq of_seq drop`,
    },
  ],
  Buffer: [
    {
      part: "mutable containers",
      names: `t create contents to_bytes sub blit nth length clear reset output_buffer truncate add_char add_utf_8_uchar
        add_utf_16le_uchar add_utf_16be_uchar add_string add_bytes add_substring add_subbytes add_substitute
        add_buffer add_channel to_seq to_seqi add_seq of_seq add_uint8 add_int8 add_uint16_ne add_uint16_be
        add_uint16_le add_int16_ne add_int16_be add_int16_le add_int32_ne add_int32_be add_int32_le add_int64_ne
        add_int64_be add_int64_le`,
    },
  ],
  Lazy: [
    {
      part: "lazy values",
      names: `t Undefined force map is_val from_val map_val from_fun force_val lazy_from_fun lazy_from_val lazy_is_val`,
    },
  ],
  Format: [
    {
      names: `formatter pp_open_box open_box pp_close_box close_box pp_open_hbox open_hbox pp_open_vbox open_vbox
        pp_open_hvbox open_hvbox pp_open_hovbox open_hovbox pp_print_string pp_print_bytes print_bytes
        pp_print_as print_as pp_print_int pp_print_float print_float pp_print_char print_char pp_print_bool
        print_bool pp_print_space print_space pp_print_cut print_cut pp_print_break print_break
        pp_print_custom_break pp_force_newline force_newline pp_print_if_newline print_if_newline pp_print_flush
        print_flush pp_print_newline pp_set_margin set_margin pp_get_margin get_margin pp_set_max_indent
        set_max_indent pp_get_max_indent get_max_indent geometry check_geometry pp_set_geometry set_geometry
        pp_safe_set_geometry safe_set_geometry pp_update_geometry update_geometry pp_get_geometry get_geometry
        pp_set_max_boxes set_max_boxes pp_get_max_boxes get_max_boxes pp_over_max_boxes over_max_boxes
        pp_open_tbox open_tbox pp_close_tbox close_tbox pp_set_tab set_tab pp_print_tab print_tab
        pp_print_tbreak print_tbreak pp_set_ellipsis_text set_ellipsis_text pp_get_ellipsis_text
        get_ellipsis_text stag tag pp_open_stag open_stag pp_close_stag close_stag pp_set_tags set_tags
        pp_set_print_tags set_print_tags pp_set_mark_tags set_mark_tags pp_get_print_tags get_print_tags
        pp_get_mark_tags get_mark_tags pp_set_formatter_out_channel set_formatter_out_channel
        pp_set_formatter_output_functions set_formatter_output_functions pp_get_formatter_output_functions
        get_formatter_output_functions formatter_out_functions pp_set_formatter_out_functions
        set_formatter_out_functions pp_get_formatter_out_functions get_formatter_out_functions
        formatter_stag_functions pp_set_formatter_stag_functions set_formatter_stag_functions
        pp_get_formatter_stag_functions get_formatter_stag_functions formatter_of_out_channel std_formatter
        err_formatter formatter_of_buffer stdbuf str_formatter flush_str_formatter make_formatter
        formatter_of_out_functions symbolic_output_item symbolic_output_buffer make_symbolic_output_buffer
        clear_symbolic_output_buffer get_symbolic_output_buffer flush_symbolic_output_buffer
        add_symbolic_output_item formatter_of_symbolic_output_buffer pp_print_list pp_print_seq pp_print_text
        pp_print_option pp_print_result pp_print_either fprintf sprintf asprintf dprintf ifprintf kfprintf
        kdprintf ikfprintf ksprintf kasprintf bprintf kprintf set_all_formatter_output_functions
        get_all_formatter_output_functions pp_set_all_formatter_output_functions
        pp_get_all_formatter_output_functions pp_open_tag open_tag pp_close_tag close_tag
        formatter_tag_functions pp_set_formatter_tag_functions set_formatter_tag_functions
        pp_get_formatter_tag_functions get_formatter_tag_functions pp_print_substring print_substring
        pp_print_substring_as print_substring_as pp_print_nothing pp_infinity
        synchronized_formatter_of_out_channel get_std_formatter get_err_formatter get_stdbuf get_str_formatter
        make_synchronized_formatter pp_print_iter pp_print_array`,
    },
  ],
  OUnit2: [
    {
      part: "unit tests",
      names: `>: >:: >::: @? assert_bool assert_command assert_equal assert_failure assert_raises assert_string bracket
        bracket_tmpdir bracket_tmpfile cmp_float Conf in_testdata_dir log_severity logf non_fatal run_test_tt_main skip_if
        test test_case test_ctxt test_fun test_length test_list todo with_bracket_chdir`,
    },
  ],
  Raml: [{ part: "references", names: `ref_swap` }],
  Rarray: [{ part: "arrays", names: `t make create get set length` }],
};

/** Jane Street's replacements for `Stdlib`. Of their names we know only that these mean what they mean in `Stdlib`. */
export const REPLACEMENTS = {
  modules: ["Base", "Core", "Core_kernel"],
  unchanged: `+ - * / ~- mod abs succ pred +. -. *. /. ~-. = <> < > <= >= compare min max && || not ^ @ |> @@ fst snd ignore
    raise failwith invalid_arg int bool char string float unit list option exn None Some Failure Invalid_argument`,
};
