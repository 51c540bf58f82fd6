/* The vector language, without a bench. */
#include "support/runs.h"

#include "vector/vector.h"

static vk_vector vector;
static vk_error error;

static bool parse_bytes(const void *bytes, size_t size, const char *path,
                        const char *const *overrides)
{
    vk_vector_source source = {path, .text = {(char *)bytes, size}};
    for (size_t i = 0; overrides && overrides[i]; i++)
        source.overrides[i] = overrides[i];
    return vk_vector_parse(&vector, &source, &error);
}

static void parse_with(const char *text, const char *const *overrides)
{
    vk_vector_free(&vector);
    cr_assert(parse_bytes(text, strlen(text), "v.vec", overrides), "%s", error.text);
}

static void parse(const char *text)
{
    parse_with(text, NULL);
}

static const char *refusal_with(const char *text, const char *const *overrides)
{
    vk_vector_free(&vector);
    cr_assert_not(parse_bytes(text, strlen(text), "v.vec", overrides), "%s", text);
    return text_of("%s", error.text);
}

static const char *data_of(size_t index, const char *format)
{
    const char *text = "";
    const vk_step *step = &vector.steps[index];
    for (size_t i = 0; i < step->size; i++) {
        unsigned value = vector.data[step->offset + i];
        text = *format == 'b' ? text_of("%s%u", text, value) : text_of("%s%02X", text, value);
    }
    return text;
}

static const char *parameters(void)
{
    const char *text = "";
    for (size_t i = 0; i < vector.design.count; i++)
        text = text_of("%s%s%s=%d", text, i ? " " : "", vector.design.parameters[i].name,
                       vector.design.parameters[i].value);
    return text;
}

Test(vector, three_wire_frames_are_the_datasheets_bits)
{
    parse("part vk1024b\ncommand 01 29\nwrite 13 1 C\nbits 110 0100-11_1");
    cr_assert_str_eq(data_of(0, "bits"), "100"
                                         "000000010"
                                         "001010010");
    cr_assert_str_eq(data_of(1, "bits"), "101"
                                         "010011"
                                         "1000"
                                         "0011");
    cr_assert_str_eq(data_of(2, "bits"), "1100100111");
}

Test(vector, bytes_may_be_pasted_from_c_or_a_datasheet)
{
    parse("part vkl128\nwrite 0xEA, bch,C8 5 00*3");
    cr_assert_str_eq(data_of(0, "hex"), "EABCC805000000");
    cr_assert_eq(vector.steps[0].address, 0x3E);
}

Test(vector, a_read_can_leave_bytes_open_and_name_another_address)
{
    parse("part vk2c24b\nwrite 80 00\nrestart\nread address=0x50 A5 xx\nexpect nack");
    cr_assert_eq(vector.steps[0].flags, VK_NO_STOP);
    cr_assert_eq(vector.steps[1].flags, VK_EXPECT_NACK);
    cr_assert_eq(vector.steps[1].address, 0x50);
    cr_assert_str_eq(data_of(1, "hex"), "A5FF0000");
}

Test(vector, windows_line_ends_a_byte_order_mark_and_upper_case_change_nothing)
{
    parse("\xEF\xBB\xBF# Größe\r\nVDD: 5 V\r\n\r\nPART\tVKL128\r\nCLOCK = 25 MHZ\r\n"
          "TIMING T_LOW = 1,5 US, T_HIGH 1US\r\nWAIT 1MS\r\nWRITE EA\r\nEXPECT FAIL T_LOW\r\n"
          "EXPECT LIT SEG2:COM1\r\nEXPECT DUTY 1/4 FRAME=80 HZ");
    cr_assert_str_eq(vector.config.part->name, "vkl128");
    cr_assert_eq(vector.config.vdd, 5);
    cr_assert_str_eq(parameters(), "CLK_HZ=25000000 T_HIGH_NS=1000 T_LOW_NS=1500");
    cr_assert_eq(vector.steps[0].time, VK_MS(1));
    cr_assert_str_eq(vector.failing.id[0], "t_LOW");
    cr_assert_eq(vector.steps[3].value, 4);
    cr_assert_eq(vector.steps[4].value, 80);
}

Test(vector, utf16_reads_like_utf8)
{
    const char text[] = "part vkl128\nwrite EA\n";
    char wide[2 * sizeof text] = {'\xFF', '\xFE'};
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    cr_assert(parse_bytes(wide, sizeof wide, "v.vec", NULL), "%s", error.text);
    cr_assert_str_eq(data_of(0, "hex"), "EA");
}

Test(vector, pixels_take_ranges)
{
    parse("part vk2c24b\nexpect lit 12..13:0..1 54:15, 20-21:3");
    vk_pixels lit;
    memcpy(&lit, vector.data, sizeof lit);
    vk_pixels expected = {.com = {[12] = 3, [13] = 3, [20] = 8, [21] = 8, [54] = 0x8000}};
    cr_assert_arr_eq(&lit, &expected, sizeof lit);
}

Test(vector, a_rate_is_shared_between_low_and_high)
{
    parse("part vkl128\ntiming f_SCL=100kHz");
    cr_assert_str_eq(parameters(), "CLK_HZ=12000000 T_HIGH_NS=3400 T_LOW_NS=6600");
    parse("part vkl128\ntiming f_SCL=400kHz t_HIGH=1us");
    cr_assert_str_eq(parameters(), "CLK_HZ=12000000 T_HIGH_NS=1000 T_LOW_NS=1500");
    parse("part vk1072d\ntiming F_CLK=300kHz");
    cr_assert_str_eq(parameters(), "CLK_HZ=12000000 T_CLK_HIGH_NS=1667 T_CLK_LOW_NS=1667");
}

Test(vector, only_the_hosts_parameters_make_another_design)
{
    parse("part vkl128\ntiming t_LOW=2us t_BUF=3us\nwrite EA");
    vk_design first = vector.design;
    parse("part vk2c24b\nvdd 5V\nskew sda=1us\npanel duty=8\nclock 12MHz\ntiming t_BUF=3000ns\n"
          "timing t_LOW=2us");
    cr_assert_arr_eq(&first, &vector.design, sizeof first);
}

Test(vector, the_controller_takes_its_duty_and_bias_from_the_panel_unless_told)
{
    parse("part vk2c24b\ncontroller refresh=50ms\npanel duty=16 bias=5");
    cr_assert_str_eq(parameters(), "BIAS=5 CLK_HZ=12000000 DUTY=16 REFRESH_MS=50");
    parse("part vk2c24b\npanel duty=16 bias=5\ncontroller bias=4 voltage_step=3 power_on=5ms");
    cr_assert_str_eq(parameters(), "BIAS=4 CLK_HZ=12000000 DUTY=16 POWER_ON_MS=5 VOLTAGE_STEP=3");
}

Test(vector, an_override_replaces_the_files_setting)
{
    const char *text = "part vkl128\nvdd 3V\nclock 1MHz\ntiming t_LOW=2us";
    parse_with(text, (const char *const[]){"VDD=5V", "clock=2MHz", "t_low=3us", NULL});
    cr_assert_eq(vector.config.vdd, 5);
    cr_assert_str_eq(parameters(), "CLK_HZ=2000000 T_LOW_NS=3000");
    assert_contains(refusal_with(text, (const char *const[]){"clok=1MHz", NULL}),
                    "v.vec: clok=1MHz: unknown setting clok: did you mean clock?");
    assert_contains(refusal_with(text, (const char *const[]){"vdd", NULL}), "NAME=VALUE");
}

Test(vector, a_panel_file_is_found_beside_the_vector_and_can_be_amended)
{
    write_scratch("glass/my.panel", "duty 1/4\nbias 1/2\n");
    const char text[] = "part vkl128\npanel my.panel bias=3";
    cr_assert(parse_bytes(text, strlen(text), scratch("glass/v.vec"), NULL), "%s", error.text);
    cr_assert(vector.config.panel.duty == 4 && vector.config.panel.bias == 3);
}

Test(vector, a_repeat_takes_no_more_memory_for_more_turns)
{
    parse("part vkl128\nrepeat 1000\nrepeat 1000\nwrite 00 FF\nend\nend");
    cr_assert_eq(vector.step_count, 5);
    cr_assert_eq(vector.steps_played, 1 + 1000 * (2 + 1000 * 2));
}

Test(vector, nesting_has_a_limit)
{
    const char *text = "part vkl128\n";
    for (int i = 0; i < 17; i++)
        text = text_of("%srepeat 1\n", text);
    assert_contains(refusal_with(text, NULL), "v.vec:18: `repeat` may be nested 16 deep at most");
}

#define I2C "part vkl128\n"
#define WIRES "part vk1024b\n"

Test(vector, each_mistake_gets_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"", "v.vec: the vector names no part"},
        {"# x\npart vkl12", "v.vec:2: unknown part vkl12: did you mean vkl128?"},
        {"prat vkl128", "v.vec:1: unknown statement prat: did you mean part?"},
        {"part", ":1: `part` needs a value"},
        {"part i2c-fast", ":1: i2c-fast has no chip to answer"},
        {I2C "part vk2c24b", ":2: the part was already named on line 1"},
        {I2C "wirte EA", ":2: unknown statement wirte: did you mean write?"},
        {I2C "vdd 5V\nvdd 3V", ":3: vdd was already set on line 2"},
        {I2C "vdd", ":2: `vdd` needs a value"},
        {I2C "wait 1ms\nvdd 3V", ":3: `vdd` holds for the whole run"},
        {I2C "wait 10", ":2: "},
        {I2C "capacitance 100pF", "v.vec: an I2C bus with a capacitance needs its pullup"},
        {I2C "clock 12", ":2: the clock is 12 Hz, but must be from 1 kHz"},
        {I2C "timing t_LO=1us", "did you mean t_LOW?"},
        {I2C "timing t_LOW", ":2: t_LOW needs a value"},
        {I2C "timing t_LOW=2s", ":2: t_LOW may be 1 s at most"},
        {I2C "timing f_SCL=1MHz t_LOW=1us\nwait 1ms", ":2: t_LOW fills the whole"},
        {I2C "timing f_SCL=1kHz t_LOW=1us t_HIGH=1us", ":2: f_SCL follows from"},
        {I2C "skew data=1us", ":2: unknown line data"},
        {I2C "skew sda=1us sda=2us", ":2: sda already has a skew"},
        {I2C "watchdog 0", ":2: the watchdog's time must be above 0"},
        {I2C "panel", ":2: `panel` needs a value"},
        {I2C "panel duty=4\npanel vkl128-7seg", ":3: the panel file vkl128-7seg would replace"},
        {I2C "panel absent.panel", "absent.panel"},
        {I2C "waive t_LOW", ":2: `waive` needs a check and a reason"},
        {I2C "write EA G1", ":2: G1 is not a byte"},
        {I2C "write 100", ":2: 100 is not a byte"},
        {I2C "write xx", ":2: xx is not a byte"},
        {I2C "write address=80 00", ":2: 80 is not a 7-bit address"},
        {I2C "write 00*60000 00*60000", ":2: a line may hold 65536 values at most"},
        {I2C "read", ":2: `read` needs the bytes to expect"},
        {I2C "command 01", ":2: `command` is for 3-wire parts"},
        {I2C "wait 1ms\nrestart", ":3: `restart` must follow an I2C `write` or `read`"},
        {I2C "write\nexpect ack\nexpect nack", ":4: the transfer on line 2 already has"},
        {I2C "stop now", ":2: `stop` does not take the word now"},
        {I2C "power down", ":2: `power` is followed by on or off"},
        {I2C "glitch scl=0", ":2: a glitch must last longer than 0"},
        {I2C "glitch scl=1ns aftr=1us", "did you mean after?"},
        {I2C "repeat 2\nwait 1ms", ":2: this `repeat` has no `end`"},
        {I2C "end", ":2: this `end` has no `repeat`"},
        {I2C "repeat 1000000\nwait 1000s\nend", ":4: the vector waits for more than 20 days"},
        {I2C "repeat 1000000\nrepeat 1000000\nend\nend", ":5: the vector repeats to more than"},
        {I2C "expect", ":2: `expect` needs something"},
        {I2C "expect lti 0:0", "did you mean lit?"},
        {I2C "expect lit", ":2: no pixel is named"},
        {I2C "expect lit 32:0", ":2: the VKL128 has no SEG32"},
        {I2C "expect lit 0:4", ":2: the VKL128 has no COM4"},
        {I2C "expect lit 3..1:0", ":2: 3..1:0 is not a pixel"},
        {I2C "expect duty=8", ":2: the VKL128 has no 1/8 duty, only 1/4"},
        {I2C "expect text \"1\"", ":2: text needs a panel with digits"},
        {I2C "panel vkl128-7seg\nexpect text 1 2", ":3: text goes in one pair of quotes"},
        {I2C "expect fail", ":2: `expect fail` needs the checks"},
        {I2C "expect fail t_LOV", "did you mean t_LOW?"},
        {I2C "expect error none", ":2: `expect error` reads the controller's"},
        {I2C "pixel on 0:0", ":2: `pixel` drives the controller"},
        {I2C "controller\nwrite EA", ":3: `write` drives a master"},
        {I2C "controller\nclock 32768Hz", ":2: the controller needs a clock of 100 kHz"},
        {I2C "controller refresh=1.5ms", ":2: refresh must be whole milliseconds"},
        {I2C "controller voltage_step=1", ":2: the VKL128 has no voltage adjustment"},
        {WIRES "controller duty=2\npixel on 19:2", ":3: there is no pixel 19:2 at"},
        {WIRES "read 00", ":2: `read` is for I2C parts"},
        {WIRES "write 40 1", ":2: 40 is not a RAM address"},
        {WIRES "write 13 F0", ":2: F0 is not a nibble"},
        {WIRES "write 13", ":2: `write` needs nibbles"},
        {WIRES "bits 102", ":2: 102 is not a row of bits"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_contains(refusal_with(cases[i][0], NULL), cases[i][1]);
}

Test(vector, the_master_gets_longer_times_only_where_the_part_needs_them)
{
    static const char *const rows[][2] = {
        {"part bu9796", "CLK_HZ=12000000"},
        {"part ht1621", "CLK_HZ=12000000"},
        {"part ht16c22\nvdd 3V", "CLK_HZ=12000000"},
        {"part ht1622", "CLK_HZ=12000000 T_CS_NS=625 T_H1_NS=875 T_H_NS=625 T_SU1_NS=625"},
        {"part ht16c22\nvdd 2.9V", "CLK_HZ=12000000 T_BUF_NS=5875 T_HD_STA_NS=5000 T_HIGH_NS=5000 "
                                   "T_LOW_NS=5875 T_SU_STA_NS=5875 T_SU_STO_NS=5000"},
        {"part pcf8576\ntiming t_BUF=1us f_SCL=50kHz",
         "CLK_HZ=12000000 T_BUF_NS=1000 T_HD_STA_NS=5000 T_HIGH_NS=6800 T_LOW_NS=13200 "
         "T_SU_STA_NS=5875 T_SU_STO_NS=5000"},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        parse(rows[i][0]);
        cr_assert_str_eq(parameters(), rows[i][1]);
        cr_assert_eq(vector.sets_timing, strstr(rows[i][0], "timing") != NULL);
    }
}

Test(vector, segs_address_and_subaddress_describe_the_package_and_its_pins)
{
    char list[64];
    parse("part vk1128c\nsegs 0..5 13..24\nexpect lit 24:0");
    vk_segs_list(vector.config.segs, list, sizeof list);
    cr_assert_str_eq(list, "0-5, 13-24");
    assert_contains(refusal_with("part vk1128c\nsegs 0..5 13..24\nexpect lit 6:0", NULL),
                    "v.vec:3: ");
    assert_contains(refusal_with("part vk1128c\nsegs 0..40", NULL),
                    "v.vec:2: the VK1128C has RAM only up to SEG31");
    parse("part pcf8576\naddress 1\nsubaddress 7\nwrite 48");
    cr_assert(vector.steps[0].address == 0x39 && vector.config.subaddress == 7);
    assert_contains(refusal_with("part pcf8576\nsubaddress 8", NULL), "v.vec:2: ");
    assert_contains(refusal_with("part vkl128\naddress 1", NULL),
                    "has no pin that sets its address");
}

Test(vector, the_controller_refuses_other_parts_than_its_four)
{
    assert_contains(refusal_with("part ht1621\ncontroller", NULL),
                    "v.vec:2: the controller drives only the vk1024b");
}
