#include "support.h"

#define WILKINSON "$ROOT/netlists/wilkinson.cir"

static const char *const commands[] = {"run",    "show",     "compare", "convert", "plot",    "line",  "design",
                                       "layout", "optimize", "yield",   "merge",   "deembed", "export"};

/* The manual is written by hand, so this keeps it level with the program. */
TEST_EACH(help_has_examples_and_the_manuals_have_each_option, BG_COUNT(commands)) {
    EXPECT_STATUS(0, "bagley %s --help", commands[_i]);
    EXPECT_TEXT(out, text("examples:\n  bagley %s ", commands[_i]));
    EXPECT_STATUS(0,
                  "bagley %s --help | sed -n 's/^  .... *--\\([a-z0-9-]*\\).*/\\1/p' | while read -r option; do"
                  " grep -q -e \"--$option\" $ROOT/docs/commands.md && sed 's/\\\\-/-/g' $ROOT/docs/bagley.1 | grep -q "
                  "-e \"--$option\" || echo $option; done",
                  commands[_i]);
    ck_assert_str_eq(out, "");
}

static const char *const misuses[][2] = {
    {"", "usage"},
    {"rnu", "did you mean 'run'"},
    {"run", "too few"},
    {"run missing.cir", "cannot open 'missing.cir'"},
    {"run .", "cannot read '.'"},
    {"run " WILKINSON " --formt ri", "did you mean '--format'"},
    {"run " WILKINSON " --format xy", "one of ri|ma|db"},
    {"run " WILKINSON " --digits 0", "from 1"},
    {"run " WILKINSON " -o", "takes FILE"},
    {"run " WILKINSON " --set f1=1G", "did you mean 'f0'"},
    {"run " WILKINSON " --set f0=2,5G", "decimal comma"},
    {"run " WILKINSON " --sweep 1G:2G", "START:STOP:POINTS"},
    {"show " WILKINSON " --at 1nH", "unit"},
    {"convert " WILKINSON, "needs --output"},
    {"plot " WILKINSON " -o a.png", "name it .svg or .html"},
    {"plot " WILKINSON " -o a.svg --params s44", "no input has S44"},
    {"optimize " WILKINSON, "nothing to tune"},
    {"yield " WILKINSON, "nothing in the netlist varies"},
};

TEST_EACH(misuse_gives_status_2_and_no_file, BG_COUNT(misuses)) {
    EXPECT_STATUS(2, "bagley %s", misuses[_i][0]);
    EXPECT_TEXT(err, misuses[_i][1]);
    ck_assert_str_eq(out, "");
    EXPECT_STATUS(0, "test -z \"$(ls)\"");
}

TEST(a_message_shows_the_line_and_a_hint) {
    write_file("a.cir", "* t\nP1 a 0\nT1 a\t0 z0=50\u03a9 tf=1n\n.sp list 1G\n");
    EXPECT_STATUS(2, "bagley run a.cir");
    ck_assert_str_eq(err, "a.cir:3:15: error: T1 has no parameter 'tf'\n    T1 a 0 z0=50\u03a9 tf=1n\n                 "
                          " ^\n    hint: did you mean 'td'?\n");
}

TEST(run_names_its_output_and_takes_settings_and_pipes) {
    EXPECT_STATUS(0, "bagley --version && bagley run " WILKINSON " && test -f wilkinson.s3p");
    ck_assert_str_eq(out, "bagley " BAGLEY_VERSION "\n");
    ck_assert_str_eq(err, "");
    EXPECT_STATUS(0, "bagley run - --set F0=1GHz --set z0=75 --sweep 1GHz:1GHz:1 <" WILKINSON
                     " | bagley show - --at 1GHz");
    EXPECT_TEXT(out, "reference    75 ohm\n");
    EXPECT_TEXT(out, "passive      yes");
    EXPECT_TEXT(out, "reciprocal   yes");
    EXPECT_TEXT(out, "S21            -3.010     -90.00\n");
}

TEST(show_interpolates_a_file_and_writes_csv) {
    write_file("a.s2p", "# GHz S MA\n1 0 0 2 0 0.1 0 0 0\n2 0 0 2 -120 0.1 0 0 0\n");
    EXPECT_STATUS(0, "bagley show a.s2p && bagley show a.s2p --at 1.5GHz --csv");
    EXPECT_TEXT(out, "passive      no");
    EXPECT_TEXT(out, "reciprocal   no");
    EXPECT_TEXT(out, "frequency_hz,S11_db,S11_deg,S12_db,S12_deg,S21_db,S21_deg,S22_db,S22_deg\n1500000000,-400,0,-20,"
                     "0,6.02059991,-60,-400,0\n");
    EXPECT_STATUS(2, "bagley show a.s2p --at 3GHz");
}

TEST(compare_crosses_grids_references_and_ports) {
    EXPECT_STATUS(0, "bagley run " WILKINSON " --sweep 1.5G:4G:37 -o w.s3p && bagley convert w.s3p --ports 1,3 --z0 75 "
                     "-o path.s2p && bagley run " WILKINSON);
    EXPECT_STATUS(0, "bagley compare " WILKINSON " path.s2p --ports 1,3 --tol 1e-10");
    EXPECT_TEXT(out, "22 points from 1.5 GHz");
    EXPECT_STATUS(0, "bagley compare path.s2p " WILKINSON " --ports 1,3 --tol 1e-10");
    EXPECT_STATUS(0, "bagley compare wilkinson.s3p w.s3p --tol 0.005 --band 2.2G:3G");
    EXPECT_STATUS(0, "bagley compare " WILKINSON " " WILKINSON " --tol 0");
    EXPECT_STATUS(1, "bagley compare " WILKINSON " path.s2p --ports 2,3 --tol 0.01");
    EXPECT_STATUS(1, "bagley compare " WILKINSON " w.s3p --set f0=2.2G --params s21 --tol-db 0.01");
    EXPECT_STATUS(2, "bagley compare " WILKINSON " path.s2p");
    EXPECT_TEXT(err, "--ports 1,3");
    EXPECT_STATUS(2, "bagley compare " WILKINSON " w.s3p --sweep 5G:6G:3 --tol 1");
    EXPECT_TEXT(err, "no overlap");
}

TEST(compare_gives_the_largest_and_rms_difference_and_where) {
    write_file("a.s1p", "# RI\n1 0.1 0\n2 0.5 0\n");
    write_file("b.s1p", "# RI\n1 0.1 0.3\n2 0.1 0\n");
    EXPECT_STATUS(0, "bagley compare a.s1p b.s1p | tr -s ' '");
    EXPECT_TEXT(out, "S11 0.4 2 GHz 0.3536 0.3215 13.979 2 GHz\n");
}

TEST(a_rows_own_tolerance_wins) {
    write_file("a.csv", "frequency_hz,parameter,db,tolerance_db\n2e9,S21,-3.2,0.2\n2e9,S31,-3.1,\n");
    EXPECT_STATUS(0, "bagley compare " WILKINSON " a.csv --tol-db 0.1");
    EXPECT_STATUS(1, "bagley compare " WILKINSON " a.csv --tol-db 0.05");
    ck_assert_int_eq(occurrences(out, "  FAIL"), 1);
    EXPECT_STATUS(2, "bagley compare " WILKINSON " a.csv --sweep 3G:4G:2");
}

TEST(every_example_netlist_runs_without_a_warning) {
    EXPECT_STATUS(0, "for netlist in $ROOT/netlists/*.cir $ROOT/netlists/*.sch; do bagley run $netlist || exit; done");
    ck_assert_str_eq(err, "");
}

TEST(an_option_given_twice_counts_twice_or_draws_a_warning) {
    EXPECT_STATUS(0, "bagley show " WILKINSON " --at 2GHz --at 1GHz");
    ck_assert(strstr(out, "at 1 GHz:") && strstr(out, "at 2 GHz:") && !err[0]);
    EXPECT_STATUS(0, "bagley run " WILKINSON " -o a.s3p -o b.s3p --set f0=1G --set F0=2G");
    EXPECT_TEXT(err, "--output is given twice, and only the last counts: 'a.s3p' is dropped");
    EXPECT_TEXT(err, "--set gives 'F0' twice");
}

TEST(picked_ports_answer_to_the_devices_own_numbers) {
    write_file("a.csv", "frequency_hz,parameter,db\n2e9,S31,-3.01\n");
    EXPECT_STATUS(0, "bagley convert " WILKINSON " --ports 1,3 -o path.s2p && for name in S21 S31; do bagley "
                     "compare " WILKINSON " path.s2p --ports 1,3 --params $name --tol 1e-9 || exit; done && bagley "
                     "compare " WILKINSON " a.csv --ports 1,3 --tol-db 0.01");
    ck_assert_int_eq(occurrences(out, "\nS31 "), 3);
    EXPECT_STATUS(0, "bagley plot " WILKINSON " path.s2p a.csv --ports 1,3 --params S31 -o -");
    ck_assert(occurrences(out, ">S31<") == 3 && !strstr(out, "S21"));
}

TEST(names_and_units_that_mislead_are_caught) {
    EXPECT_STATUS(0, "bagley run " WILKINSON " -o x.csv");
    EXPECT_TEXT(err, "'x.csv' will hold Touchstone");
    EXPECT_STATUS(0,
                  "for t in 0.5oz 17.5um; do bagley line --er 4 --h 1mm --f 1GHz --z0 50 --t $t >$t; done; cmp 0* 1*");
    EXPECT_STATUS(2, "bagley design 1:1 --f0 2GHz --er 4.4 --h 1.6");
    EXPECT_TEXT(err, "for millimetres, write 1.6mm");
    EXPECT_STATUS(2, "bagley design 1:2:1 --f0 1MHz --er 2 --h 1mm --rho 0 --layout a.gbr");
    EXPECT_TEXT(err, "from its origin");
}

static const char *const completions[][2] = {{"de", "deembed design"},
                                             {"layout a.cir --l", "--launch"},
                                             {"run a.cir --mesh ''", "coarse normal fine"},
                                             {"run w", ""}};

TEST_EACH(the_shell_completes_commands_options_and_choices, BG_COUNT(completions)) {
    write_file("try",
               text(". \"$ROOT/src/cli/bagley.bash\"; COMP_WORDS=(bagley %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n"
                    "_bagley; printf %%s \"${COMPREPLY[*]}\"\n",
                    completions[_i][0]));
    EXPECT_STATUS(0, "ROOT=$ROOT bash try");
    ck_assert_str_eq(out, completions[_i][1]);
}
