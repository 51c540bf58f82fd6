#include "support/model_host.h"

#include "base/text.h"
#include "log/wording.h"

#include <stdlib.h>

static void on_violation(void *context, const vk_violation *violation)
{
    host *h = context;
    h->violations++;
    if (violation->message)
        vk_append(h->told, sizeof h->told, "%s %s: %s\n", vk_status_name(violation->status),
                  vk_show_time(violation->at).text, violation->message);
}

static void on_event(void *context, const vk_event *event)
{
    host *h = context;
    h->transfer_bytes += event->kind == VK_EVENT_BYTE || event->kind == VK_EVENT_BIT;
    if (event->kind < VK_EVENT_STOP)
        return;
    vk_append(h->commands, sizeof h->commands, "|");
    if (event->transfer->counts)
        vk_append(h->transfers, sizeof h->transfers, "%s\n", event->transfer->text);
}

static void on_state(void *context, vk_time at, const vk_state *state)
{
    host *h = context;
    (void)at;
    vk_word_state(state, h->states, sizeof h->states);
    vk_append(h->states, sizeof h->states, "|");
}

static void on_decoded(void *context, const vk_decoding *word)
{
    host *h = context;
    if (word->command)
        vk_append(h->commands, sizeof h->commands, "%s|", word->command);
    else
        vk_append(h->commands, sizeof h->commands, "%0*X|", word->nibbles, word->value);
}

static void on_lcd(void *context, const vk_lcd_step *step)
{
    host *h = context;
    cr_assert(step->at >= h->last_step.at);
    h->last_step = *step;
    h->lcd_steps++;
}

host *host_new(const char *part)
{
    static host the_host;
    host *h = &the_host;
    vk_error error;
    vk_model_destroy(h->model);
    memset(h, 0, sizeof *h);
    vk_config_init(&h->config, vk_part_find(part, &error), "lcd");
    h->pins = h->config.part->bus == VK_BUS_I2C ? VK_SCL | VK_SDA : VK_CS_N | VK_WR_N | VK_DATA;
    h->pins |= h->config.part->has_rd ? VK_RD_N : 0;
    h->rd_low = h->rd_high = VK_US(8);
    h->low = h->high = h->hd_sta = h->su_sta = h->su_sto = h->buf = VK_US(6);
    h->su1 = h->h1 = h->cs = VK_US(1);
    h->hd_dat = VK_NS(300);
    h->fake_aa = VK_NS(500);
    return h;
}

void host_set(host *h, const char *key, const char *value)
{
    vk_error error;
    cr_assert(vk_config_set(&h->config, key, value, &error), "%s", error.text);
}

void host_as_capture(host *h, double sample_hz)
{
    h->config.capture = h->fakes_ack = true;
    h->config.power_on_known = false;
    h->config.sample_hz = sample_hz;
}

static vk_pins wired(const host *h)
{
    bool pulled = (h->answer.seen & (VK_CHIP_DRIVES_DATA | VK_DATA)) == VK_CHIP_DRIVES_DATA;
    if (h->knows_direction)
        return h->pins | (h->released ? VK_HOST_RELEASES_DATA : VK_HOST_DRIVES_DATA);
    if (h->released)
        return pulled ? h->pins & ~VK_DATA : h->pins | VK_DATA;
    return h->wired_and && h->answer.sda_low ? h->pins & ~VK_SDA : h->pins;
}

static void call(host *h)
{
    if (!h->model) {
        vk_error error;
        vk_observer observer = {h,
                                on_violation,
                                on_event,
                                NULL,
                                on_decoded,
                                on_state,
                                .lcd = h->watches_lcd ? on_lcd : NULL};
        h->model = vk_model_create(&h->config, &observer, &error);
        cr_assert(h->model, "%s", error.text);
    }
    vk_pins given;
    do {
        given = wired(h);
        h->answer = vk_model_pins(h->model, h->now, given);
        cr_assert(h->answer.wake > h->now);
    } while (given != wired(h));
}

void host_pins(host *h, vk_pins pins)
{
    h->pins = pins;
    call(h);
}

void host_line(host *h, vk_pins line, bool high)
{
    host_pins(h, high ? h->pins | line : h->pins & ~line);
}

void host_wait(host *h, vk_time time)
{
    vk_time end = h->now + time;
    if (!h->model)
        call(h);
    while (h->answer.wake <= end) {
        h->now = h->answer.wake;
        call(h);
    }
    h->now = end;
}

void host_pulse(host *h, vk_pins line, vk_time width)
{
    host_pins(h, h->pins ^ line);
    host_wait(h, width);
    host_pins(h, h->pins ^ line);
}

void host_power(host *h, bool on)
{
    call(h);
    vk_model_power(h->model, h->now, on);
    call(h);
}

const vk_display *host_display(host *h)
{
    host_wait(h, VK_US(1));
    return vk_model_display(h->model, h->now);
}

const vk_result *host_finish(host *h)
{
    host_wait(h, 0);
    return vk_model_finish(h->model, h->now);
}

/* From SCL's fall, through SDA's change, to SCL's rise. */
static void low_phase(host *h, bool sda, vk_time delay)
{
    host_wait(h, delay);
    host_line(h, VK_SDA, sda);
    host_wait(h, h->low - delay);
    host_line(h, VK_SCL, true);
}

void i2c_start(host *h)
{
    if (h->now == 0)
        host_wait(h, VK_MS(2));
    if (h->busy) {
        low_phase(h, true, h->hd_dat);
        host_wait(h, h->su_sta);
    }
    h->busy = true;
    host_line(h, VK_SDA, false);
    host_wait(h, h->hd_sta);
    host_line(h, VK_SCL, false);
}

void i2c_stop(host *h)
{
    low_phase(h, false, h->hd_dat);
    host_wait(h, h->su_sto);
    host_line(h, VK_SDA, true);
    host_wait(h, h->buf);
    h->busy = false;
}

static bool clock_bit(host *h, bool bit, vk_time delay)
{
    low_phase(h, bit, delay);
    bool seen = h->answer.seen & VK_SDA;
    host_wait(h, h->high);
    host_line(h, VK_SCL, false);
    return seen;
}

bool i2c_bit(host *h, bool bit)
{
    return clock_bit(h, bit, h->hd_dat);
}

bool i2c_byte(host *h, unsigned byte)
{
    for (int bit = 7; bit >= 0; bit--)
        i2c_bit(h, byte >> bit & 1);
    return !clock_bit(h, !h->fakes_ack, h->fakes_ack ? h->fake_aa : h->hd_dat);
}

unsigned i2c_take(host *h, bool ack)
{
    unsigned byte = 0;
    for (int bit = 0; bit < 8; bit++)
        byte = byte << 1 | i2c_bit(h, true);
    i2c_bit(h, !ack);
    return byte;
}

static unsigned address_of(const host *h)
{
    return h->config.address < 0 ? 0x50 : (unsigned)h->config.address;
}

bool i2c_write(host *h, const char *hex)
{
    i2c_start(h);
    bool acked = i2c_byte(h, address_of(h) << 1);
    for (char *end; *hex; hex = end) {
        unsigned byte = strtoul(hex, &end, 16);
        for (long times = *end == '*' ? strtol(end + 1, &end, 10) : 1; times > 0; times--)
            acked &= i2c_byte(h, byte);
    }
    i2c_stop(h);
    return acked;
}

const char *i2c_read(host *h, int count)
{
    const char *hex = "";
    i2c_start(h);
    cr_assert(i2c_byte(h, address_of(h) << 1 | 1));
    while (count-- > 0)
        hex = text_of("%s%s%02X", hex, *hex ? " " : "", i2c_take(h, count > 0));
    i2c_stop(h);
    return hex;
}

void i2c_clear(host *h)
{
    host_line(h, VK_SCL, false);
    for (int clock = 0; clock < 9; clock++)
        i2c_bit(h, true);
    i2c_stop(h);
}

static bool read_clock(host *h, char kind)
{
    h->released = kind == 'r';
    host_line(h, VK_RD_N, false);
    if (!h->released)
        host_line(h, VK_DATA, kind == 'H');
    host_wait(h, h->rd_low);
    host_line(h, VK_RD_N, true);
    return h->answer.seen & VK_DATA;
}

const char *wire3_frame(host *h, const char *bits)
{
    const char *read = "";
    host_wait(h, h->cs);
    host_line(h, VK_CS_N, false);
    for (vk_time lead = h->su1; *bits; bits++) {
        if (*bits == ' ')
            continue;
        host_wait(h, lead);
        if (strchr("rLH", *bits)) {
            read = text_of("%s%d", read, read_clock(h, *bits));
            lead = h->rd_high;
            continue;
        }
        host_line(h, VK_WR_N, false);
        host_wait(h, h->data_delay);
        h->released = false;
        host_line(h, VK_DATA, *bits == '1');
        host_wait(h, h->low - h->data_delay);
        host_line(h, VK_WR_N, true);
        lead = h->high;
    }
    host_wait(h, h->h1);
    host_line(h, VK_CS_N, true);
    return read;
}

static const char *with_bits(const char *bits, unsigned value, int count)
{
    while (count-- > 0)
        bits = text_of("%s%u", bits, value >> count & 1);
    return bits;
}

void wire3_commands(host *h, const char *hex)
{
    const char *bits = "100";
    for (char *end; *hex; hex = end)
        bits = with_bits(bits, strtoul(hex, &end, 16) << 1, 9);
    wire3_frame(h, bits);
}

void wire3_write(host *h, unsigned address, const char *nibbles)
{
    const char *bits = with_bits("101", address, 6);
    for (; *nibbles; nibbles++) {
        unsigned value = strtoul((char[]){*nibbles, 0}, NULL, 16);
        for (int com = 0; com < 4; com++)
            bits = with_bits(bits, value >> com, 1);
    }
    wire3_frame(h, bits);
}

const vk_check *check_of(host *h, const char *name)
{
    vk_error error;
    int id = vk_part_find_check(h->config.part, name, &error);
    cr_assert(id >= 0, "%s", error.text);
    return &host_finish(h)->checks[id];
}

const vk_finding *finding_of(host *h, const char *id)
{
    const vk_result *result = host_finish(h);
    for (size_t i = 0; i < result->finding_count; i++)
        if (strcmp(result->findings[i].id, id) == 0)
            return &result->findings[i];
    return NULL;
}

static const char *with_word(const char *list, const char *word)
{
    if (strstr(text_of(" %s ", list), text_of(" %s ", word)))
        return list;
    return text_of("%s%s%s", list, *list ? " " : "", word);
}

static const char *listed(host *h, vk_status status, vk_severity severity)
{
    const vk_result *result = host_finish(h);
    const char *list = "";
    for (size_t i = 0; i < VK_CHECK_COUNT; i++)
        if (result->checks[i].status == status)
            list = with_word(list, vk_checks[i].name);
    for (size_t i = 0; i < result->finding_count; i++)
        if (result->findings[i].severity == severity && !result->findings[i].waiver)
            list = with_word(list, result->findings[i].id);
    return list;
}

const char *failed(host *h)
{
    return listed(h, VK_FAIL, VK_FAILURE);
}

const char *warned(host *h)
{
    return listed(h, VK_WARN, VK_WARNING);
}

const char *noted(host *h)
{
    return listed(h, (vk_status)-1, VK_NOTE);
}

const char *lit_text(const vk_pixels *pixels)
{
    char text[8192] = "";
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        for (int com = 0; com < VK_MAX_COM; com++)
            if (pixels->com[seg] >> com & 1)
                vk_append(text, sizeof text, "%s%d:%d", *text ? " " : "", seg, com);
    return text_of("%s", text);
}
