use super::*;

#[track_caller]
fn assert_true(conditions: &[&str]) {
    for condition in conditions {
        let listing = format!("A=2:B=3:IF {condition} THEN ~(1)");
        assert_eq!(pitches(&listing), [1], "{condition}");
    }
}

#[test]
fn operators_have_the_precedence_of_bbc_basic() {
    assert_true(&[
        "1+A*B=7",
        "-A^2=4",
        "A^B^2=64",
        "A*B^2=18",
        "9-A-B=4",
        "A^-1=.5",
        "(A=2 OR B=0 AND A=0)=TRUE",
        "(1 OR A EOR B)=0",
        "NOT A+1=-2",
        "INT 2.5*A=4",
        "7 MOD 4*A=6",
        "(A<B)+(A>=B)+(A<>B)=-2",
    ]);
}

#[test]
fn integer_operations_drop_fractions_toward_zero_but_int_rounds_down() {
    assert_true(&["-7 DIV A=-3", "-7 MOD A=-1", "7.9 DIV 2.9=3", "(5.9 AND 7)=5", "INT(-A/4)=-1"]);
    assert_eq!(pitches("A%=-2.9:DIM N%(1):N%(1)=7.9:~(-A%):~(N%(1)*2):~(9.9)"), [2, 14, 9]);
}

#[test]
fn numbers_are_read_in_every_form() {
    assert_true(&[
        "&FFFFFFFF=-1",
        "&1f=31",
        "1E3=1000",
        "25E-2=.25",
        "5.=5",
        "(1EOR3)=2",
        "- 10=-10",
    ]);
}

#[test]
fn functions_give_their_values() {
    assert_true(&[
        "ABS(A-B)=1",
        "SGN-A+SGN0=-1",
        "SQR(8*A)=4",
        "SIN(PI/A)=1",
        "COSRAD180=-1",
        "LOG1000=B",
        "INT(DEG ATN 1+.5)=45",
        "FALSE=0",
        "INKEY(1)=-1",
        "INKEY-99=0",
        "1/B*B=1",
    ]);
}

#[test]
fn rnd_has_all_its_forms() {
    assert_true(&[
        "RND(1)=RND(0)",
        "RND(1)<1",
        "RND<>RND",
        "RND(-5)+RND=RND(-5)+RND",
        "RND(-5)=-5",
    ]);
    let mut throws = pitches("FOR I=1 TO 60:~(RND(6)):NEXT");
    throws.sort();
    throws.dedup();
    assert_eq!(throws, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn every_run_is_the_same() {
    let listing = "FOR I=1 TO 20:A%=A%+1:?&70=?&70+1:SOUND 1,-9,RND(99)+A%+?&70+TIME,1:NEXT";
    assert!(changes(listing, 100).len() > 15);
    assert_eq!(run(listing), run(listing));
}

#[test]
fn resident_integers_and_self_assignments_start_from_zero() {
    assert_eq!(pitches("~(Z%+1):count=count+2:~(count):LET X=3:@%=10:~(X)"), [1, 2, 3]);
}

#[test]
fn arrays_run_from_zero_to_their_bound_in_each_dimension() {
    let listing =
        "DIM A(2,3),B(0):A=9:B(0)=5:A(2,3)=7:A(1,0)=1:A(0,1)=2:~(A(2,3)):~(A(1,0)):~(B(0)):~(A)";
    assert_eq!(pitches(listing), [7, 1, 5, 9]);
}

#[test]
fn a_for_loop_runs_at_least_once_and_ends_past_its_limit() {
    assert_eq!(pitches("FOR I=5 TO 1:~(I):NEXT:~(I)"), [5, 6]);
    assert_eq!(pitches("FOR I%=9 TO 3 STEP -3:~(I%):NEXT I%"), [9, 6, 3]);
}

#[test]
fn one_next_can_close_several_loops_or_abandon_inner_ones() {
    for next in ["NEXT J,I", "NEXT,", "NEXT:NEXT"] {
        let listing = format!("FOR I=10 TO 20 STEP 10:FOR J=1 TO 2:~(I+J):{next}");
        assert_eq!(pitches(&listing), [11, 12, 21, 22]);
    }
    assert_eq!(pitches("FOR I=1 TO 2:FOR J=5 TO 9:~(J):NEXT I"), [5, 5]);
}

#[test]
fn a_false_if_goes_to_the_first_else_on_its_line() {
    assert_eq!(pitches("IF 1 THEN ~(1):~(2) ELSE ~(3):~(4)"), [1, 2]);
    assert_eq!(pitches("IF 0 ~(1):~(2) ELSE ~(3):~(4)"), [3, 4]);
    assert_eq!(pitches("IF 0 THEN IF 1 THEN ~(1) ELSE ~(2) ELSE ~(3)"), [2]);
    assert_eq!(pitches("IF 0 ~(1) ELSE IF 0 ~(2) ELSE ~(3)"), [3]);
    assert_eq!(pitches("IF .5 PRINT \"ELSE\" ELSE ~(1)"), [1]);
}

#[test]
fn line_numbers_may_be_implied_or_computed() {
    let listing = "10 IF 0 THEN 20 ELSE 30\n20 ~(1)\n30 N=5:GOSUB (N*10)\n40 END\n50 ~(2):RETURN";
    assert_eq!(pitches(listing), [2]);
}

#[test]
fn on_picks_a_line_or_falls_to_its_else() {
    let listing = "10 FOR I=0 TO 3\n20 ON I GOSUB 50,60 ELSE ~(9)\n30 NEXT:ON 2 GOTO 50,70\n\
        50 ~(1):RETURN\n60 ~(2):RETURN\n70 ~(3)";
    assert_eq!(pitches(listing), [9, 1, 2, 9, 3]);
}

#[test]
fn parameters_and_locals_hide_variables_until_the_call_ends() {
    let listing = "A=1:B=2:C=3:PROCswap(B,A):~(A):~(C):END\nDEFPROCswap(A,B) LOCAL C:~(A):~(B):\
        ~(C):C=9:ENDPROC";
    assert_eq!(pitches(listing), [2, 1, 0, 1, 3]);
}

#[test]
fn a_named_next_closes_the_loop_that_a_procedure_left_open() {
    let listing = "FOR I=1 TO 2:PROCa:NEXT I:END\nDEF PROCa:FOR J=7 TO 9:REPEAT ~(J):ENDPROC";
    assert_eq!(pitches(listing), [7, 7]);
}

#[test]
fn functions_may_recurse_and_def_lines_are_passed_over() {
    let listing = "DEF FNfact(N) IF N>0 AND N<2 =1 ELSE =N*FNfact(N-1)\nDEF FNfour=4\n\
        DEF PROCs(A$):~(1)\n~(FNfact(FNfour))";
    assert_eq!(pitches(listing), [24]);
}

#[test]
fn data_holds_expressions_and_restore_picks_its_line() {
    let listing = "10 DIM N(1):K=4:READ A,N(1):~(A):~(N(1))\n20 DATA K*2,&10,it's \"a,b\"\n\
        30 RESTORE K*10:READ A:~(A)\n40 RESTORE:K=1:READ A:~(A)\n50 DATA 77:REM last";
    assert_eq!(pitches(listing), [8, 16, 77, 2]);
}

#[test]
fn screen_statements_star_commands_and_error_handlers_make_no_sound() {
    let listing = "ON ERROR MODE 7:END\nMODE 7:VDU 23;8202;0;:PRINT TAB(3)\"a:b\";A%':~(1)\n\
        *FX 4,1:~(2)\nCLS:REM:~(3)";
    assert_eq!(pitches(listing), [1]);
}

#[test]
fn crunched_code_runs() {
    assert_eq!(pitches("FORI=1TO6STEP2:IFI=3THEN~(9)ELSE~(I)\nNEXTI"), [1, 9, 5]);
    assert_eq!(pitches("A=1:B=2:FORI=ATOBSTEPA:IFI=BANDA=1THENC=7:~(C)\nNEXT"), [7]);
    assert_eq!(pitches("~(&FFAND3):~(&1AOR1):IF0THENA=&EELSEA=&EEOR1\n~(A)"), [3, 27, 239]);
    assert_eq!(pitches("REPEATA%=A%+1:UNTILA%=3:~(A%)"), [3]);
    assert_eq!(pitches("n=3:fori=1tonstep2:ifi=3thenx=9elsex=i\n~(x):nexti"), [1, 9]);
}

#[test]
fn an_assignment_may_be_crunched_against_the_keyword_before_it() {
    assert_eq!(pitches("IF0THENA=1ELSEA=2\nIF1THENB=3ELSEB=4\nLETC=5:~(A):~(B):~(C)"), [2, 3, 5]);
    assert_eq!(pitches("deffna(x)=x*2\nrepeat n=n+1:until(n)=2:~(fna(n))"), [4]);
}

#[test]
fn a_name_may_be_used_above_the_line_that_sets_it() {
    let listing = "PROCinit:PROCchoose:~(val):END\nDEF PROCchoose:IF len>1 THEN val=len\nENDPROC\n\
        DEF PROCinit:len=6:ENDPROC";
    assert_eq!(pitches(listing), [6]);
}

#[test]
fn names_may_start_with_a_keyword_or_be_one_in_lower_case() {
    let names = "tone note time pitch step% end total order data% data step to mode form iffy rem \
        remainder letter sound1 envelope repeats length val int fnord process elsewhere PI1 AS \
        ALA TIMER ENDING NOTE";
    for name in names.split(' ') {
        for template in [
            "#=2:FOR I=# TO #*2 STEP #:IF I=4 #=#+1\nNEXT:PRINT #:SOUND 1,-15,#,1",
            "read #:for i=# to 2*# step #:if i>2 and # then #=#+1\nnext:print #:sound 1,-15,#,1:\
             data 2",
        ] {
            assert_eq!(pitches(&template.replace('#', name)), [3], "{name}");
        }
    }
}

#[test]
fn lower_case_functions_and_time_work_where_they_are_not_variables() {
    let listing = "x=inkey(9):time=0:repeat until time>4:~(time):~(int pi):~(not true):~(7 mod 4)";
    assert_eq!(pitches(listing), [5, 3, 0, 3]);
}

#[test]
fn strings_and_memory_work_in_lower_case_too() {
    let listing = "dim b% 9,note$(1):line$=\"abc\":note$(1)=mid$(line$,2):\
        $b%=note$(1)+chr$(65)\n~(len $b%):~(b%?2):~(asc left$(line$,1)):~(instr(line$,\"c\")):\
        ~(eval(\"len line$\")):~(top>page and 1)";
    assert_eq!(pitches(listing), [3, 65, 97, 3, 3, 1]);
}

#[test]
fn a_program_may_move_itself_down_and_run_again() {
    let listing = "10 ~(PAGE DIV 256):IF PAGE=&E00 END\n20 FOR I%=0 TO TOP-PAGE STEP 4:\
        I%!&E00=I%!PAGE:NEXT:PAGE=&E00:RUN";
    assert_eq!(pitches(listing), [0x19, 0x0e]);
}

#[test]
fn a_function_key_may_move_the_program_down_and_run_it_again() {
    let listing = "10 ~(PAGE DIV 256):IF PAGE=&E00 END\n\
        20 *KEY0 *TAPE|MF.I%=0TOTOP-PAGE STEP4:I%!&E00=I%!PAGE:N.:PAGE=&E00|MOLD|MRUN|F|M\n\
        30 *FX138,0,128";
    assert_eq!(pitches(listing), [0x19, 0x0e]);
    assert_eq!(pitches("10 *K.9DEL.10,20|MRUN|M\n20 *FX138,0,137\n30 ~(1)"), [1, 1]);
    assert_eq!(pitches("10 *KEY0 GOTO 40|M\n20 *FX138,0,128\n30 END\n40 ~(4)"), [4]);
    assert!(failure("10 *KEY1 RUN|M\n20 *FX138,0,129").contains("more than 32 times"));
}

#[test]
fn on_takes_a_later_else_and_a_remark_in_data_may_open_a_bracket() {
    assert_eq!(
        pitches("10 ON 3 GOTO 10,10:~(1) ELSE READ A,B:~(A):~(B)\n20 DATA 10 (x,20"),
        [10, 20]
    );
}

#[test]
fn a_typed_listing_may_space_out_a_bracket_and_use_a_masters_vdu() {
    assert_eq!(pitches("VDU 23,1,0|:PRINT TAB (5,5) LEFT$ (\"AB\",1);:~(POS)"), [6]);
}

#[test]
fn osbyte_151_reaches_the_chip() {
    assert!(run("*FX151,79,144\n*FX151,64,0\n*FX151,64,8").recording.makes_sound());
}
