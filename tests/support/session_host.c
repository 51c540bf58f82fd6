#include "support/session_host.h"

#include <stdlib.h>

host start(vk_session_options options)
{
    host bus = {.low = VK_NS(1700), .high = VK_NS(1300), .now = VK_MS(2), .terminal = tmpfile()};
    options.folder = bus.folder = options.folder ? scratch(options.folder) : NULL;
    options.title = options.title ? options.title : "bench";
    options.terminal = bus.terminal;
    bus.session = vk_session_open(&options, &bus.error);
    cr_assert(bus.session, "%s", bus.error.text);
    return bus;
}

vk_config *config_of(const char *part, const char *name)
{
    static vk_config config;
    vk_error error;
    vk_config_init(&config, vk_part_find(part, &error), name);
    return &config;
}

void add_chip(host *bus, const vk_config *config)
{
    vk_model *model = vk_session_add_chip(bus->session, config, &bus->error);
    cr_assert(model, "%s", bus->error.text);
    bus->chips[bus->chip_count++] = model;
    vk_model_pins(model, 0, config->part->bus == VK_BUS_I2C ? VK_SCL | VK_SDA : VK_CS_N | VK_WR_N);
}

static const char *take_text(FILE *file)
{
    static char text[1 << 17];
    rewind(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text_of("%s", text);
}

vk_exit finish(host *bus)
{
    vk_exit code = vk_session_finish(bus->session, bus->now, &bus->error);
    vk_session_close(bus->session);
    bus->printed = take_text(bus->terminal);
    return code;
}

static void hold(host *bus, vk_bus kind, vk_pins pins, vk_time length)
{
    for (size_t i = 0; i < bus->chip_count; i++)
        if (vk_model_config(bus->chips[i])->part->bus == kind)
            vk_model_pins(bus->chips[i], bus->now, pins);
    bus->now += length;
}

static void i2c_bit(host *bus, vk_pins *sda, bool level)
{
    hold(bus, VK_BUS_I2C, *sda, VK_NS(300));
    *sda = level ? VK_SDA : 0;
    hold(bus, VK_BUS_I2C, *sda, bus->low - VK_NS(300));
    hold(bus, VK_BUS_I2C, *sda | VK_SCL, bus->high);
}

void i2c_write_bytes(host *bus, int address, const uint8_t *bytes, size_t size)
{
    vk_pins sda = 0;
    hold(bus, VK_BUS_I2C, VK_SCL, VK_NS(1000));
    for (size_t i = 0; i <= size; i++) {
        unsigned word = (i ? bytes[i - 1] : (unsigned)address << 1) << 1 | 1;
        for (int bit = 8; bit >= 0; bit--)
            i2c_bit(bus, &sda, word >> bit & 1);
    }
    i2c_bit(bus, &sda, false);
    hold(bus, VK_BUS_I2C, VK_SCL | VK_SDA, VK_US(10));
}

void send_frame(host *bus, const char *bits)
{
    hold(bus, VK_BUS_3WIRE, VK_WR_N, VK_US(1));
    for (; *bits; bits++) {
        if (*bits == ' ')
            continue;
        hold(bus, VK_BUS_3WIRE, *bits == '1' ? VK_DATA : 0, VK_US(4));
        hold(bus, VK_BUS_3WIRE, (*bits == '1' ? VK_DATA : 0) | VK_WR_N, VK_US(4));
    }
    hold(bus, VK_BUS_3WIRE, VK_CS_N | VK_WR_N, VK_US(10));
}

void light_vkl128(host *bus)
{
    uint8_t ram[17] = {0x00, 0xF0, 0xA5};
    I2C_WRITE(bus, 0x3E, 0xEA, 0xBC);
    i2c_write_bytes(bus, 0x3E, ram, sizeof ram);
    I2C_WRITE(bus, 0x3E, 0xC8);
    bus->now += VK_MS(50);
}

void light_vk1024b(host *bus)
{
    send_frame(bus, "101 010011 1111 0000 1010 0000 0000 0000");
    send_frame(bus, "100 00000001 0 00101001 0 00000011 0");
    bus->now += VK_MS(50);
}

host vkl128_run(vk_session_options options, vk_time low, vk_exit expected)
{
    host bus = start(options);
    add_chip(&bus, config_of("vkl128", "tb.lcd"));
    bus.low = low;
    light_vkl128(&bus);
    vk_exit code = finish(&bus);
    cr_assert_eq(code, expected, "exit %d: %s\n%s", code, bus.error.text, bus.printed);
    return bus;
}

vk_exit play_vector(const char *suite, const char *name)
{
    host bus = start((vk_session_options){.folder = text_of("%s/%s", suite, name), .title = name});
    bool three_wire = strstr(name, "3v") || strstr(name, "5v");
    vk_config *config = config_of(three_wire ? "vk1024b" : "vkl128", "lcd");
    config->vdd = strstr(name, "5v") ? 5 : 3.3;
    add_chip(&bus, config);
    vk_session_describe(bus.session, "command", text_of("vksim run %s.vec", name));
    if (strstr(name, "fault"))
        vk_session_expect(bus.session, "fail", "t_LOW");
    if (strstr(name, "fault") || strstr(name, "short") || strstr(name, "tight"))
        bus.low = VK_NS(strstr(name, "tight") ? 1310 : 1250);
    if (!strstr(name, "idle"))
        (three_wire ? light_vk1024b : light_vkl128)(&bus);
    vk_exit code = finish(&bus);
    cr_assert_neq(code, VK_EXIT_BAD_INPUT, "%s", bus.error.text);
    return code;
}

vk_exit run_suite(vk_suite suite, const char *const *names, const char **printed)
{
    vk_suite_entry entries[16];
    vk_claim claim;
    vk_error error;
    const char *folder = suite.folder;
    suite.folder = scratch(folder);
    suite.shard = suite.shard ? suite.shard : 1;
    suite.shards = suite.shards ? suite.shards : 1;
    suite.command = "vksim run vectors";
    suite.terminal = tmpfile();
    suite.entries = entries;
    for (; names[suite.count]; suite.count++)
        entries[suite.count] = (vk_suite_entry){
            names[suite.count], "0123456789abcdef",
            (int)suite.count % suite.shards + 1 == suite.shard,
            strstr(names[suite.count], "broken") ? "the bench did not build" : NULL,
            .status = VK_EXIT_BAD_INPUT};
    cr_assert(vk_suite_begin(&suite, &claim, &error), "%s", error.text);
    for (size_t i = 0; i < suite.count; i++)
        if (entries[i].in_shard && !entries[i].problem)
            entries[i].status = play_vector(folder, names[i]);
    vk_exit code = vk_suite_finish(&suite, &claim, &error);
    const char *text = take_text(suite.terminal);
    if (printed)
        *printed = text;
    return code;
}

const char *file_of(const char *folder, const char *name)
{
    return read_file(scratch(text_of("%s/%s", folder, name)));
}

json_t *report_of(const char *folder)
{
    return read_json(scratch(text_of("%s/report.json", folder)));
}

json_t *chip_of(const json_t *report, size_t index)
{
    json_t *chip = json_array_get(json_object_get(report, "chips"), index);
    cr_assert(chip, "no chip %zu", index);
    return chip;
}

json_t *check_of(const json_t *chip, const char *id)
{
    json_t *check = vk_doc_find(chip, "checks", "id", id);
    cr_assert(check, "no check %s", id);
    return check;
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

const char *xpath(const char *path, const char *expression)
{
    outcome result = RUN("xmllint", "--xpath", expression, scratch(path));
    assert_status(result, 0);
    size_t length = strlen(result.out);
    return text_of("%.*s", (int)(length - (length && result.out[length - 1] == '\n')), result.out);
}
