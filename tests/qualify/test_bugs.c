/* Sound masters qualify, and each kind of bug in them does not. */
#include "qualify/qualifying.h"

#include <criterion/parameterized.h>

static void assert_all_exercised(size_t situations)
{
    json_t *list = json_object_get(report(), "coverage");
    cr_assert_eq(json_array_size(list), situations);
    for (size_t i = 0; i < situations; i++)
        cr_assert_gt(count_of(text_in(json_array_get(list, i), "id")), 0);
    cr_assert_eq(json_array_size(failures()), 0);
}

Test(sound, an_i2c_master_that_is_unlike_ours_qualifies)
{
    plant(0);
    assert_status(HERE("qualify", "--part", "vkl128", "--master", TICKING, "--clock",
                       "2.8MHz,12MHz", "--seeds", "2", "--strict"),
                  0);
    assert_all_exercised(14);
}

Test(sound, so_does_one_on_three_wires)
{
    plant(0);
    assert_status(HERE("qualify", "--part", "vk1024b", "--master", MODE0, "--clock", "2.8MHz,50MHz",
                       "--seeds", "2", "--strict"),
                  0);
    assert_all_exercised(6);
}

typedef struct {
    bool i2c;
    int number;
    char clock[8], id[16], level[8], says[64];
} bug;

ParameterizedTestParameters(bugs, are_told_once_with_a_short_vector)
{
    static bug list[] = {
        {true, 1, "2.8MHz", "scoreboard", "fail", "writes 5A, and the bus carried 5B"},
        {true, 2, "2.8MHz", "scoreboard", "fail", "That is byte 256 of the line"},
        {true, 3, "2.8MHz", "scoreboard", "fail", "where cmd_nack_i was"},
        {true, 4, "2.8MHz", "scoreboard", "fail", ""},
        {true, 5, "2.8MHz", "scoreboard", "fail", "idle_o is high before that is done"},
        {true, 6, "2.8MHz", "scoreboard", "fail", "carried a NACK, and rsp_nack_o was 0"},
        {true, 7, "2.8MHz", "scoreboard", "fail", ", and the bus carried a ST"},
        {true, 8, "2.8MHz", "scoreboard", "fail", ""},
        {true, 9, "12MHz", "t_BUF", "fail", "under the 1300 ns minimum"},
        {true, 10, "2.8MHz", "scoreboard", "warn", "asks for a STOP, and the master went on"},
        {true, 11, "12MHz", "scoreboard", "fail", "and rsp_data_o was"},
        {true, 12, "12MHz", "t_SU_STA", "fail", "under the 600 ns minimum"},
        {true, 13, "2.8MHz", "t_LOW", "fail", "under the 1300 ns minimum"},
        {true, 14, "2.8MHz", "scoreboard", "fail", ""},
        {true, 15, "2.8MHz", "scoreboard", "fail", "SDA is still low 16 clocks after the reset"},
        {true, 16, "2.8MHz", "scoreboard", "fail", ""},
        {true, 17, "2.8MHz", "scoreboard", "fail", "its response changed before rsp_ready_i"},
        {true, 18, "2.8MHz", "scoreboard", "fail", "an ACK of the master's own"},
        {true, 21, "2.8MHz", "scoreboard", "fail", "no WRITE or READ is waiting for a response"},
        {true, 22, "2.8MHz", "scoreboard", "fail", "asks for a "},
        {true, 23, "2.8MHz", "scoreboard", "fail", "went away before rsp_ready_i took it"},
        {true, 24, "2.8MHz", "scoreboard", "fail", "its response "},
        {false, 1, "2.8MHz", "scoreboard", "fail", ", and the bus carried "},
        {false, 2, "2.8MHz", "scoreboard", "fail", ", and the bus carried 1"},
        {false, 3, "2.8MHz", "scoreboard", "fail", ", and the bus carried "},
        {false, 4, "2.8MHz", "scoreboard", "fail", "That is word 258 of the line"},
        {false, 5, "2.8MHz", "scoreboard", "fail", "idle_o is high before that is done"},
        {false, 6, "50MHz", "t_CS", "fail", "under the 250 ns minimum"},
        {false, 7, "2.8MHz", "scoreboard", "fail", "a fall of /CS that was not asked for"},
        {false, 8, "2.8MHz", "scoreboard", "fail", "raises /WR together with /CS"},
        {false, 9, "2.8MHz", "t_CLK_high", "fail", "under the 3340 ns minimum"},
        {false, 10, "2.8MHz", "scoreboard", "fail", "/CS is still low 16 clocks after the reset"},
    };
    return cr_make_param_array(bug, list, sizeof list / sizeof *list);
}

/* Each runs in a folder of its own, since they share the test's name. */
ParameterizedTest(const bug *planted, bugs, are_told_once_with_a_short_vector)
{
    const char *name = text_of("%s%d", planted->i2c ? "i2c" : "wires", planted->number);
    const char *master = planted->i2c ? TICKING : MODE0, *vksim = project("build/vksim");
    const char *home = project(text_of("build/scratch/bugs-%s", name));
    assert_status(RUN("sh", "-c",
                      "rm -rf \"$1\"; mkdir -p \"$1\"; printf '%x\\n' \"$2\" > \"$1/bug.hex\"",
                      "sh", home, text_of("%d", planted->number)),
                  0);
    outcome result = RUN_IN(home, vksim, "qualify", "--part", planted->i2c ? "vkl128" : "vk1024b",
                            "--master", master, "--clock", planted->clock, "--seeds", "2");
    json_t *list =
        json_object_get(read_json(text_of("%s/vksim-out/report.json", home)), "failures");
    json_t *failure = json_array_get(list, 0);
    cr_assert_eq(json_array_size(list), 1, "%s: %s", name, result.out);
    assert_status(result, strcmp(planted->level, "fail") == 0);
    cr_assert_str_eq(text_in(failure, "id"), planted->id, "%s: %s", name,
                     text_in(failure, "message"));
    cr_assert_str_eq(text_in(failure, "level"), planted->level, "%s", name);
    assert_contains(text_in(failure, "message"), planted->says);

    const char *file = text_of("%s/vksim-out/%s", home, text_in(failure, "file"));
    cr_assert_leq(lines_in(read_file(file)), 20, "%s: %s", name, read_file(file));
    assert_status(RUN_IN(home, vksim, "run", file, "--master", master, "--out", "replay"), 1);
    assert_status(RUN_IN(home, vksim, "run", file, "--out", "replay"), 0);
}

/* Masters that others wrote. They are not part of the project, and this test is skipped without
 * them. */
Test(shared_masters, qualify_and_none_of_their_bugs_does)
{
    const char *table = project("../shared/masters/bugs.tsv");
    if (!exists(table))
        cr_skip_test("skipped: there is no %s", table);
    char *rest = (char *)read_file(table);
    const char *sound = "";
    strsep(&rest, "\n");
    for (char *row; (row = strsep(&rest, "\n")) && *row;) {
        const char *file = project(text_of("../shared/masters/%s", strsep(&row, "\t")));
        const char *macro = strsep(&row, "\t"), *kind = strsep(&row, "\t"),
                   *clock = strsep(&row, "\t");
        const char *part = strstr(file, "i2c_") ? "vkl128" : "vk1024b";
        if (strcmp(file, sound) != 0)
            assert_status(HERE("qualify", "--part", part, "--master", sound = file, "--strict"), 0);
        if (strcmp(kind, "structure") != 0)
            cr_expect_eq(HERE("qualify", "--part", part, "--master", file, "-D", macro, "--clock",
                              clock, "--seeds", "1", "--strict")
                             .status,
                         1, "%s", macro);
    }
}
