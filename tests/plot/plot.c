#include "support.h"

#include "plot/axis.h"
#include "plot/trace.h"

static bg_figure chart_of(const bg_network *network, bg_plot_kind kind) {
    bg_figure figure = {.first_hz = 1};
    EXPECT(bg_chart(fresh_log(), &figure, kind, &(bg_plot_input){.name = "x", .network = network}, 1,
                    &(bg_entries_list){0}),
           "%s", messages);
    return figure;
}

TEST(a_divider_gets_two_panels_with_markers) {
    EXPECT_STATUS(0, "bagley plot $ROOT/netlists/bagley-3way-ideal.cir $ROOT/data/measured-3way.csv -o -");
    ck_assert(strstr(out, ">Split<") < strstr(out, ">Return loss and isolation<"));
    EXPECT_TEXT(out, ">S21, S41<");
    EXPECT_TEXT(strstr(out, ">measured-3way<"), ">S32<");
    ck_assert_int_eq(occurrences(out, "bagley-3way-ideal"), 2);
    EXPECT_TEXT(out, ">Frequency (GHz)<");
}

TEST(each_kind_shows_its_quantity) {
    const bg_network *n = simulate("* t\nP1 a 0\nT1 a b z0=50 td=0.5n\nR1 b 0 150\n.sp lin 21 0.125G 2.125G");
    const double first[] = {[BG_PLOT_DB] = 20 * log10(0.5),
                            [BG_PLOT_PHASE] = -45,
                            [BG_PLOT_DELAY] = 1e-9,
                            [BG_PLOT_VSWR] = 3,
                            [BG_PLOT_SMITH] = sqrt(0.125)};
    for (int kind = 0; kind <= BG_PLOT_SMITH; kind++) {
        bg_figure figure = chart_of(n, (bg_plot_kind)kind);
        const bg_points *points = &figure.panels.items[0].traces.items[0].points;
        ck_assert_int_eq(points->count, 21);
        EXPECT_NEAR(points->items[0].value / first[kind], 1, 1e-9);
        EXPECT_NEAR(points->items[10].value / first[kind], 1, 1e-9); /* a whole turn later */
        bg_figure_free(&figure);
    }
}

TEST(a_million_points_make_a_small_file_with_every_notch) {
    bg_network n;
    ck_assert(bg_network_allocate(&n, fresh_log(), 1, 1000000));
    for (size_t k = 0; k < n.points; k++) {
        n.hz[k] = 1e9 + 1e3 * (double)k;
        n.s[k] = k % 9973 == 5000 ? 1e-3 : uniform(0.5, 0.9);
    }
    bg_figure figure = chart_of(&n, BG_PLOT_DB);
    const bg_points *points = &figure.panels.items[0].traces.items[0].points;
    size_t notches = 0;
    for (size_t i = 0; i < points->count; i++)
        notches += fabs(points->items[i].value + 60) < 1e-9;
    ck_assert_int_eq(notches, 100);
    ck_assert(bg_write_figure(fresh_log(), &figure, "a.svg") && strlen(read_file("a.svg")) < 30000);
    bg_figure_free(&figure);
    bg_network_free(&n);
}

TEST(ticks_are_round) {
    static bg_axis axis;
    bg_frequency_axis(&(bg_figure){.first_hz = 433.1e6, .last_hz = 434.77e6}, &axis);
    ck_assert_str_eq(axis.title.text, "Frequency (MHz)");
    ck_assert_str_eq(axis.tick[0].label.text, "433.2");
    ck_assert_str_eq(axis.tick[axis.ticks - 1].label.text, "434.6");
    bg_frequency_axis(&(bg_figure){.logarithmic = true, .first_hz = 1e3, .last_hz = 1e9}, &axis);
    ck_assert_str_eq(axis.tick[9].label.text, "10 kHz");
}

TEST_EACH(users_text_stays_text, 2) {
    write_file("<script>&\xff.s1p", "! <script>alert(1)</script>\n# RI\n1 0 0\n");
    EXPECT_STATUS(0,
                  "bagley plot *.s1p $ROOT/netlists/wilkinson.cir --kind db,vswr,delay,phase,smith --title '</title><b "
                  "a=\"' -o a.%s",
                  _i ? "html" : "svg");
    const char *page = read_file(_i ? "a.html" : "a.svg");
    EXPECT_TEXT(page, "&lt;script&gt;&amp;\u00ff");
    EXPECT_TEXT(page, "&lt;/title&gt;&lt;b a=&quot;");
    ck_assert_int_eq(occurrences(page, "<script"), _i);
    EXPECT_NO_TEXT(page, "nan");
}

TEST(a_netlists_group_delay_does_not_depend_on_its_sweep) {
    write_file("a.cir", "* t\nP1 a 0\nP2 c 0\nP3 b 0\nT1 a b z0=50 td=70n\n.sp lin 11 0 100Meg\n");
    EXPECT_STATUS(0, "bagley plot a.cir --ports 1,3 --kind delay -o a.html");
    EXPECT_TEXT(read_file("a.html"), "data-values=\"0,70 10000000,70 20000000,70 ");
    EXPECT_TEXT(read_file("a.html"), "aria-label=\"S31\"");
}

TEST(each_step_has_a_colour_of_its_own) {
    write_file("a.cir", "* t\nP1 a 0\nR1 a 0 {r}\n.step param r 10 90 10\n.sp lin 3 1G 2G\n");
    EXPECT_STATUS(
        0, "bagley plot a.cir -o - | grep -o 'fill=\"none\" stroke=\"#......\" stroke-width=\"1.6' | sort -u | wc -l");
    ck_assert_str_eq(out, "9\n");
}

TEST(a_deep_null_is_cut_off_and_a_stop_band_is_not) {
    static const char *const circuits[] = {
        "T1 a b z0=100.001 e=90 f=1G\nR1 b 0 200\nP2 a 0 z0=1e9\n.sp lin 201 0.5G 1.5G",
        "L1 a b 1m\nP2 b 0\n.sp lin 201 1Meg 1G"};
    for (size_t i = 0; i < 2; i++) {
        static bg_axis axis;
        bg_figure figure = {.first_hz = 1};
        bg_plot_input input = {.name = "", .network = simulate(text("* t\nP1 a 0\n%s", circuits[i]))};
        ck_assert(bg_chart(fresh_log(), &figure, BG_PLOT_DB, &input, 1, &(bg_entries_list){&(bg_entry){i, 0}, 1}));
        bg_value_axis(&figure, &figure.panels.items[0], &axis);
        EXPECT_NEAR(axis.low, i ? -100 : -40, 5);
        bg_figure_free(&figure);
    }
}

TEST(an_isolated_port_is_not_part_of_the_split) {
    EXPECT_STATUS(0, "bagley plot $ROOT/netlists/branch-line.cir -o -");
    EXPECT_TEXT(strstr(out, ">Return loss and isolation<"), "S41");
    ck_assert_int_eq(occurrences(out, "S41"), 1);
    EXPECT_STATUS(0, "bagley design 1:20:1 --f0 1GHz --z-range 5:120 -o d.cir >/dev/null; bagley plot d.cir -o -");
    EXPECT_NO_TEXT(strstr(out, ">Return loss and isolation<"), "S21");
}

TEST(markers_masks_and_circles_are_drawn) {
    write_file("c.cir", "* series\nP1 a 0\nP2 b 0\nR1 a b 25\n.sp lin 11 1G 3G\n.goal db(s11) < -20 from=1G to=2G\n");
    EXPECT_STATUS(0, "bagley plot c.cir --kind db,smith --marker 2.45GHz --circles noise -o c.svg");
    const char *svg = read_file("c.svg");
    EXPECT_TEXT(svg, "1: 2.45 GHz");
    EXPECT_TEXT(svg, "13.979 dB");
    EXPECT_TEXT(svg, "75.0 + j0.0");
    EXPECT_TEXT(svg, "Noise figure 0.50 dB");
    ck_assert_uint_eq(occurrences(svg, "class=\"mask\""), 1);
    EXPECT_STATUS(0, "bagley plot c.cir --expr 'zin(1)' --kind smith --marker 2GHz --goals no -o c.svg");
    EXPECT_TEXT(read_file("c.svg"), "75.0 + j0.0");
    EXPECT_STATUS(2, "bagley plot c.cir --marker 5GHz -o c.svg");
}
END_TEST
