/* Plays seeded random hosts, good and bad, into the model, and prints a hash of all that comes out
 * of each. It knows no right answer: two builds behave alike if they print the same. */
#include "config/panel_figures.h"
#include "model/model.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ONE_OF(...) one_of((const char *const[]){__VA_ARGS__, NULL})

static uint64_t state, hash;
static vk_config config;
static vk_model *model;
static vk_time now, wake;
static vk_pins pins;
static unsigned sloppiness; /* of 256 intervals, so many are off */

static unsigned below(size_t n)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)((state >> 33) % n);
}

static const char *one_of(const char *const *words)
{
    size_t count = 1;
    while (words[count])
        count++;
    return words[below(count)];
}

__attribute__((format(printf, 1, 2))) static void note(const char *format, ...)
{
    char text[2 * VK_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *c = text; *c; c++)
        hash = (hash ^ (uint8_t)*c) * 1099511628211U;
}

static void note_number(int64_t number)
{
    hash = (hash ^ (uint64_t)number) * 1099511628211U;
}

static void on_violation(void *context, const vk_violation *v)
{
    (void)context;
    note("%s %d %" PRId64 " %" PRId64 " %" PRIu64 " %s", v->id, v->status, v->from, v->at, v->nth,
         v->message ? v->message : "");
}

static void on_event(void *context, const vk_event *event)
{
    const vk_transfer *t = event->transfer;
    (void)context;
    note_number(event->at * 8 + event->kind);
    note_number(event->value);
    if (event->kind >= VK_EVENT_STOP)
        note("%" PRId64 " %d %d %d %d %d %s", t->at, t->counts, t->reached, t->address, t->read,
             t->acked, t->text);
}

static void on_bus(void *context, vk_time at, vk_pins levels)
{
    (void)context;
    note_number(at * 256 + levels);
}

static void note_pixels(const vk_pixels *pixels)
{
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        note_number(pixels->com[seg]);
}

static void note_display(const vk_display *d)
{
    note("%d %d %d %d %.4f %.4f %.3f %.3f %.4f %.4f %.4f", d->on, d->frozen, d->duty, d->bias,
         d->vop, d->v_low, d->frame_hz, d->blink_hz, d->v_on_rms, d->v_off_rms, d->dc);
    note_pixels(&d->lit);
}

static void note_check(const vk_check *c)
{
    note("%d %.7g %.7g %.7g %.7g %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRId64 " %" PRId64
         " %g %s %s %s",
         c->status, c->limit.min, c->limit.max, c->worst, c->margin, c->count, c->violations,
         c->undecided, c->from, c->at, c->deciding_hz, c->limit.source, c->where, c->message);
    note("%s", c->status > VK_PASS && c->advice ? c->advice : "");
    for (size_t i = 0; i < VK_HISTOGRAM_BINS; i++)
        note_number((int64_t)c->histogram[i]);
    for (size_t i = 0; i < c->edge_count; i++)
        on_bus(NULL, c->edges[i].at, c->edges[i].pins);
}

static void note_result(const vk_result *r)
{
    note("%d %u %u %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRId64 " %.5g %.5g %" PRIu64, r->verdict,
         r->failures, r->warnings, r->edges, r->transfers, r->transfers_reached, r->first_transfer,
         r->pullup_min_ohms, r->pullup_max_ohms, r->film_total);
    for (int id = 0; id < VK_CHECK_COUNT; id++)
        note_check(&r->checks[id]);
    for (const vk_finding *f = r->findings; f < r->findings + r->finding_count; f++)
        note("%s %d %" PRId64 " %" PRIu64 " %s %d", f->id, f->severity, f->at, f->count, f->message,
             f->waiver != NULL);
    for (const vk_picture *p = r->film; p < r->film + r->film_count; p++) {
        note("%" PRId64 " %d %d", p->at, p->on, p->duty);
        note_pixels(&p->lit);
    }
    note_display(&r->display);
}

static void tell(vk_time at)
{
    vk_answer answer = vk_model_pins(model, at, pins);
    note_number(answer.sda_low + 2 * (int64_t)answer.seen);
    wake = answer.wake;
}

static void wait_for(vk_time time)
{
    now += time;
    while (wake < now)
        tell(wake);
}

/* Waits `ns`, or now and then a time on or next to some limit, and sets a line. */
static void after(int ns, vk_pins line, bool high)
{
    static const int limits[] = {0, 20, 50, 100, 120, 250, 300, 600, 900, 1300, 1670, 3340};
    vk_time time = VK_NS(ns);
    if (below(256) < sloppiness)
        time = llabs(VK_NS(limits[below(COUNT(limits))]) + (vk_time)below(3) - 1);
    wait_for(time);
    if (below(4096) < sloppiness) {
        vk_pins upset = (1U << below(config.part->bus == VK_BUS_I2C ? 2 : 3)) << (below(4) ? 0 : 4);
        pins ^= upset;
        tell(now);
        wait_for(VK_NS(10 * below(8)));
        pins ^= upset;
    }
    pins = high ? pins | line : pins & ~line;
    tell(now);
}

static void send(unsigned word, int bits)
{
    bool i2c = config.part->bus == VK_BUS_I2C;
    for (int bit = bits - 1; bit >= 0 && below(2048) >= sloppiness; bit--) {
        after(i2c ? 1000 : 3500, i2c ? VK_SCL : VK_WR_N, false);
        after(i2c ? 500 : 1000, i2c ? VK_SDA : VK_DATA, word >> bit & 1);
        after(i2c ? 1100 : 2500, i2c ? VK_SCL : VK_WR_N, true);
    }
}

/* In a capture the chip's ACK is part of the input. */
static void send_byte(unsigned byte)
{
    send(byte << 1 | (!config.capture || !below(30)), 9);
}

static void i2c_payload(void)
{
    static const unsigned vk2c[] = {0x8403, 0x8403, 0x8403, 0x8402, 0x8200, 0x8203, 0x820C,
                                    0x8601, 0x8801, 0x8802, 0x8803, 0x8800, 0x8A35, 0x8A3F};
    static const unsigned vkl[] = {0xC8, 0xC8, 0xC8, 0xCC, 0xC0, 0xEA, 0xE9, 0xE8,
                                   0xBC, 0xA2, 0xF1, 0xF2, 0xF3, 0xF0, 0xFE, 0xFC};
    bool is_vk2c = config.part->family == VK_FAMILY_VK2C;
    if (below(3)) {
        unsigned command = is_vk2c ? vk2c[below(COUNT(vk2c))] : vkl[below(COUNT(vkl))];
        if (is_vk2c)
            send_byte(command >> 8);
        send_byte(below(12) ? command & 0xFF : below(256));
        return;
    }
    if (is_vk2c)
        send_byte(0x80);
    send_byte(below(2) ? 0 : below(32));
    for (unsigned left = below(2) ? below(4) : is_vk2c ? 38 : 16; left > 0; left--)
        send_byte(below(256));
}

static void i2c_transfer(void)
{
    bool read = !below(5);
    after(2500, VK_SDA, below(512) < sloppiness);
    send_byte((below(10) ? (unsigned)config.part->address & 0x7F : below(128)) << 1 | read);
    for (unsigned left = read ? 1 + below(3) : 0; left > 0; left--)
        send((config.capture ? below(2) * below(256) : 0xFF) << 1 | (left == 1 && below(8)), 9);
    if (!read)
        i2c_payload();
    bool restart = !below(6);
    send(restart, 1);
    after(1000, VK_SDA, true);
}

/* A nibble through /RD. Some hosts say which way DATA points, and some forget to let it go. */
static void read_nibble(void)
{
    bool tells = !config.capture && below(2);
    if (tells)
        pins |= below(8) ? VK_HOST_RELEASES_DATA : VK_HOST_DRIVES_DATA;
    for (int bit = 0; bit < 4; bit++) {
        after(7000, VK_RD_N, false);
        after(2000, VK_DATA, !below(tells ? 2 : 8));
        after(5000, VK_RD_N, true);
    }
    pins &= ~(vk_pins)(VK_HOST_RELEASES_DATA | VK_HOST_DRIVES_DATA);
}

static void wire3_transfer(void)
{
    static const unsigned codes[] = {1, 1, 3, 3, 3, 0x29, 0x29, 0x28, 0x25, 0x21, 2, 0, 0x18};
    after(1000, VK_CS_N, false);
    unsigned id = below(12) ? 4 + !below(3) : below(8);
    bool reads = config.part->has_rd && !below(3);
    id = reads && below(2) ? 6 : id;
    send(id, 3);
    if (id == 5 || id == 6)
        send(below(2) ? 0 : below(64), 6);
    for (unsigned left = reads ? 1 + below(2) : 0; left > 0; left--)
        read_nibble();
    for (unsigned left = id == 5 && below(2) ? 32 : below(4); left > 0; left--)
        send(id == 5 || !below(12) ? below(512) : codes[below(COUNT(codes))] << 1, id == 5 ? 4 : 9);
    after(500, VK_CS_N, true);
}

static void maybe_set(unsigned one_in, const char *key, const char *value)
{
    vk_error error;
    if (!below(one_in) && !vk_config_set(&config, key, value, &error))
        vk_panel_set(&config.panel, config.part, key, value, &error);
}

static void configure(void)
{
    vk_error error;
    const char *part =
        ONE_OF("vk1024b", "vk1072d", "vk2c24b", "vk2c24b", "vkl128", "vkl128", "vkl128", "i2c-fast",
               "i2c-standard", "ht1621", "ht1622", "ht16c24", "bu9796", "pcf8576");
    vk_config_init(&config, vk_part_find(part, &error), "lcd");
    maybe_set(2, "vdd", ONE_OF("2.4V", "2.8V", "3V", "4.5V", "5V", "5.6V"));
    if (!below(3)) {
        maybe_set(1, "capacitance", ONE_OF("20pF", "100pF", "200pF"));
        maybe_set(1, "pullup", ONE_OF("680", "2.2k", "4.7k", "10k"));
        maybe_set(2, "series", ONE_OF("33", "220", "1k"));
        maybe_set(3, "host", ONE_OF("2.5V", "3.3V", "5V"));
    } else if (!below(2)) {
        config.capture = true;
        config.power_on_known = below(2);
        config.sample_hz = below(3) ? 1e6 * (1 << below(7)) : 0;
    }
    maybe_set(6, "vlcd_resistor", ONE_OF("15k", "300k"));
    maybe_set(8, "oscin", ONE_OF("32768Hz", "10kHz"));
    maybe_set(3, "oscillator", ONE_OF("slow", "fast", "+5%", "-40%"));
    maybe_set(4, "t_aa", ONE_OF("0", "300ns"));
    maybe_set(4, "ram_seed", "7");
    maybe_set(2, "duty", ONE_OF("4", "4", "3", "8"));
    maybe_set(2, "bias", ONE_OF("3", "3", "2"));
    maybe_set(3, "vop", ONE_OF("3V", "5V"));
    maybe_set(3, "on", ONE_OF("1.8V", "2.5V"));
    maybe_set(3, "threshold", ONE_OF("1V", "1.2V"));
    maybe_set(6, "dc", "20mV");
    maybe_set(5, "frame", "60Hz..100Hz");
    maybe_set(5, "blink", "0.4Hz..1.5Hz");
    maybe_set(4, "glass_capacitance", ONE_OF("100pF", "700pF", "3nF"));
    maybe_set(2, "track", ONE_OF("5k", "50k"));
    maybe_set(4, "levels", "3%");
    if (!below(4))
        vk_config_waive(&config, ONE_OF("t_LOW", "t_su", "lcd_bias", "no-ack"), "known", &error);
    sloppiness = below(3) ? 1U << below(7) : 0;
}

static void play(void)
{
    vk_error error;
    vk_observer observer = {.violation = on_violation, .event = on_event, .bus = on_bus};
    model = vk_model_create(&config, &observer, &error);
    if (!model)
        return;
    now = 0;
    pins = (below(8) ? 3 : below(4)) | (config.part->has_rd && below(8) ? VK_RD_N : 0);
    tell(now);
    wait_for(below(8) ? VK_MS(1) : VK_US(500));
    for (unsigned left = below(24); left > 0; left--) {
        if (config.part->bus == VK_BUS_I2C)
            i2c_transfer();
        else
            wire3_transfer();
        if (!below(5))
            wait_for(below(8) ? VK_MS(below(120)) : VK_MS(below(7000)));
        if (!below(30))
            note_display(vk_model_display(model, now));
        if (!below(60) && !config.capture) {
            vk_model_power(model, now, false);
            wait_for(VK_MS(20 * below(7)));
            vk_model_power(model, now, true);
            wait_for(VK_US(500 * below(4)));
        }
    }
    note_result(vk_model_finish(model, now + VK_US(below(3))));
    vk_model_destroy(model);
}

int main(int argc, char **argv)
{
    long hosts = argc > 1 ? strtol(argv[1], NULL, 10) : 100;
    for (long host = 0; host < hosts; host++) {
        state = (uint64_t)host * 0x9E3779B97F4A7C15U;
        hash = 0;
        configure();
        play();
        printf("%016" PRIx64 "\n", hash);
        fflush(stdout);
    }
    return 0;
}
