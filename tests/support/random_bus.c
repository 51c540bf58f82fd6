#include "support/random_bus.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum { MOST_DRIVES = 512, ADVISED_POINTS = 20 };

#define BEYOND 0.2

/* From the datasheets, in ns. A rate is given as its period, and a level as a share of VDD. */
typedef struct {
    const char *name;
    double vdd;
    unsigned address; /* 0 for three wires */
    double limit[VK_CHECK_COUNT];
} datasheet;

#define I2C(period, low, high, su_sta, su_dat, aa, rise, fall, v_ih)                               \
    [VK_F_SCL] = (period), [VK_T_LOW] = (low), [VK_T_BUF] = (low), [VK_T_HIGH] = (high),           \
    [VK_T_HD_STA] = (high), [VK_T_SU_STO] = (high), [VK_T_SU_STA] = (su_sta),                      \
    [VK_T_SU_DAT] = (su_dat), [VK_T_AA] = (aa), [VK_T_RISE_I2C] = (rise),                          \
    [VK_T_FALL_I2C] = (fall), [VK_V_IH] = (v_ih), [VK_V_IL] = 0.3
#define WIRE3(period, pulse, su, h, su1, h1, cs, slope)                                            \
    [VK_F_CLK] = (period), [VK_T_CLK_LOW] = (pulse), [VK_T_CLK_HIGH] = (pulse), [VK_T_SU] = (su),  \
    [VK_T_H] = (h), [VK_T_SU1] = (su1), [VK_T_H1] = (h1), [VK_T_CS] = (cs),                        \
    [VK_T_RISE_3WIRE] = (slope), [VK_T_FALL_3WIRE] = (slope), [VK_V_IH] = 0.8, [VK_V_IL] = 0.2

static const datasheet datasheets[] = {
    {"vkl128", 3.3, 0x3E, {I2C(2500, 1300, 600, 600, 100, 900, 300, 300, 0.8)}},
    {"bu9796", 5, 0x3E, {I2C(2500, 1300, 600, 600, 100, 900, 300, 300, 0.7), [VK_T_HD_DAT] = 100}},
    /* These two may stretch the clock, so a late answer is no fault. */
    {"pcf8576", 5, 0x38, {I2C(10000, 4700, 4000, 4700, 250, 0, 1000, 300, 0.7)}},
    {"i2c-fast-plus", 3.3, 0x51, {I2C(1000, 500, 260, 260, 50, 0, 120, 120, 0.7)}},
    {"vk1072d", 3.3, 0, {WIRE3(6667, 3340, 120, 120, 100, 100, 250, 120)}},
    {"ht1621", 5, 0, {WIRE3(3334, 1670, 120, 120, 100, 100, 250, 120)}},
    {"ht1622", 3.3, 0, {WIRE3(6667, 3340, 60, 500, 500, 700, 500, 160)}},
};

typedef struct {
    double at, goal, tau;
} drive;

typedef struct {
    bool high;
    double driven, from, tau; /* of its last edge: when, from how many volts, and how fast */
    double arrived, rose;
    size_t count;
    drive drives[MOST_DRIVES];
} wire;

typedef struct {
    uint64_t random;
    const datasheet *sheet;
    double sample, tau[2]; /* in ns; of a fall and a rise */
    vk_check_id fault;
    size_t chances, chosen; /* to break that limit, so far; and the one that is taken */
    wire wires[3];
} host;

static double uniform(uint64_t *state, double from, double to)
{
    uint64_t z = *state += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return from + (to - from) * (double)((z ^ z >> 31) >> 11) / 9007199254740992.0;
}

static bool one_in(host *h, double n)
{
    return uniform(&h->random, 0, n) < 1;
}

static bool breaks(host *h, vk_check_id id)
{
    return id == h->fault && h->chances++ == h->chosen;
}

/* A legal length, often a tight one. The samples must show which of two edges came first. */
static double legal(host *h, vk_check_id id)
{
    double spare = uniform(&h->random, 0, 1);
    return fmax(h->sheet->limit[id] * (1.02 + spare * spare * spare), 2 * h->sample);
}

/* When an edge may leave its level: at `earliest`, and a legal time after `since`. A broken limit
 * sets it outright, which a negative time stands for. */
static double after(host *h, double earliest, vk_check_id id, double since)
{
    double allowed = since + legal(h, id);
    if (breaks(h, id))
        return -(since + (1 - BEYOND) * h->sheet->limit[id]);
    return earliest < 0 ? earliest : fmax(earliest, allowed);
}

/* The time constants in a rise or fall time: from 30 % to 70 %, or from 10 % to 90 %. */
static double constants_of(const datasheet *sheet)
{
    return sheet->address ? log(7.0 / 3) : log(9);
}

static vk_check_id slope_of(const datasheet *sheet, bool rising)
{
    return sheet->address ? (rising ? VK_T_RISE_I2C : VK_T_FALL_I2C)
                          : (rising ? VK_T_RISE_3WIRE : VK_T_FALL_3WIRE);
}

/* Turns a line over, so that it passes its first threshold at `leaves`. Volts are shares of VDD. */
static void turn(host *h, wire *w, double leaves)
{
    const double *limit = h->sheet->limit;
    bool high = !w->high;
    double near = limit[high ? VK_V_IL : VK_V_IH], far = limit[high ? VK_V_IH : VK_V_IL];
    double tau = h->tau[high], at = fabs(leaves), from = 0, goal = high;
    if (breaks(h, slope_of(h->sheet, high)))
        tau = (1 + BEYOND) * limit[h->fault] / constants_of(h->sheet);
    for (int round = 0; round < 4; round++) {
        from = w->high + (w->from - w->high) * exp((w->driven - at) / w->tau);
        at = fabs(leaves) - tau * log((from - high) / (near - high));
    }
    if (breaks(h, high ? VK_V_IH : VK_V_IL))
        goal = far * (high ? 1 - BEYOND : 1 + BEYOND);
    w->drives[w->count++] = (drive){at, goal, tau};
    w->high = high;
    w->driven = at;
    w->from = from;
    w->tau = tau;
    w->arrived = at + tau * log((from - high) / (far - high));
}

/* A rise that keeps the clock's period, if there has been one. */
static void raise_clock(host *h, wire *clock, double leaves, vk_check_id rate)
{
    double period = h->sheet->limit[rate];
    if (clock->rose > 0 && breaks(h, rate))
        leaves = clock->rose + period / (1 + BEYOND);
    else if (clock->rose > 0 && leaves > 0)
        leaves = fmax(leaves, clock->rose + 1.02 * period);
    turn(h, clock, leaves);
    clock->rose = fabs(leaves);
}

/* A clock whose period is to be broken has no time to spare. */
static double end_high(host *h, const wire *clock, vk_check_id id)
{
    double leaves = after(h, 0, id, clock->arrived);
    bool hurried = (h->fault == VK_F_SCL || h->fault == VK_F_CLK) && h->chances == h->chosen;
    return hurried ? clock->arrived + h->sheet->limit[id] : leaves;
}

/* From SCL's fall to its rise. SDA moves at once, or if it is the host's, maybe at the last. */
static void i2c_bit(host *h, bool bit, bool acks, bool released, bool starts)
{
    wire *scl = &h->wires[0], *sda = &h->wires[1];
    const double *limit = h->sheet->limit;
    turn(h, scl, starts ? after(h, 0, VK_T_HD_STA, sda->arrived) : end_high(h, scl, VK_T_HIGH));
    double rise = after(h, 0, VK_T_LOW, scl->arrived);
    double moves = scl->arrived + 1.02 * limit[VK_T_HD_DAT] + uniform(&h->random, 2, 50);
    bool late = one_in(h, 3) && !acks && !released && h->fault != VK_T_LOW && h->fault != VK_F_SCL;
    if (bit != sda->high) {
        if (late || (h->fault == VK_T_SU_DAT && !acks && !released))
            moves = fmax(moves, rise - limit[VK_T_SU_DAT] - h->tau[bit]);
        if (!acks && !released && breaks(h, VK_T_HD_DAT))
            moves = scl->arrived + (1 - BEYOND) * limit[VK_T_HD_DAT];
        if (acks && breaks(h, VK_T_AA))
            moves = scl->arrived + (1 + BEYOND) * limit[VK_T_AA] -
                    h->tau[false] * log(limit[VK_V_IH] / limit[VK_V_IL]);
        turn(h, sda, moves);
        rise = after(h, rise, VK_T_SU_DAT, sda->arrived);
    }
    raise_clock(h, scl, rise, VK_F_SCL);
}

static void i2c_traffic(host *h)
{
    wire *scl = &h->wires[0], *sda = &h->wires[1];
    for (int transfer = 0; transfer < 3; transfer++) {
        if (transfer == 1)
            i2c_bit(h, true, false, true, false);
        turn(h, sda,
             transfer == 0 ? 3 * h->sheet->limit[VK_T_BUF]
                           : after(h, 0, transfer == 1 ? VK_T_SU_STA : VK_T_BUF,
                                   transfer == 1 ? scl->arrived : sda->arrived));
        scl->rose = 0;
        /* The address; then RAM address 1, and a byte for it. An ACK after a 1 makes an edge. */
        unsigned bytes[] = {h->sheet->address << 1, 1, (unsigned)uniform(&h->random, 0, 256)};
        for (int bit = 0; bit < (transfer == 2 ? 27 : 9); bit++)
            i2c_bit(h, bytes[bit / 9] << 1 >> (8 - bit % 9) & 1, bit % 9 == 8,
                    bit % 9 == 0 && bit > 0, bit == 0);
        if (transfer == 0)
            continue;
        i2c_bit(h, false, false, true, false);
        turn(h, sda, after(h, 0, VK_T_SU_STO, scl->arrived));
    }
}

/* DATA moves just after the rise before, or just before its own. */
static void wire3_bit(host *h, bool bit, bool first)
{
    wire *cs = &h->wires[0], *wr = &h->wires[1], *data = &h->wires[2];
    bool early = (one_in(h, 2) || h->fault == VK_T_H) && h->fault != VK_T_SU && !first;
    if (bit != data->high && early)
        turn(h, data, after(h, 0, VK_T_H, wr->arrived));
    turn(h, wr, first ? after(h, 0, VK_T_SU1, cs->arrived) : end_high(h, wr, VK_T_CLK_HIGH));
    double rise = after(h, 0, VK_T_CLK_LOW, wr->arrived);
    if (bit != data->high) {
        bool hurried = h->fault == VK_T_CLK_LOW || h->fault == VK_F_CLK;
        turn(h, data, hurried ? wr->arrived : rise - h->sheet->limit[VK_T_SU]);
        rise = after(h, rise, VK_T_SU, data->arrived);
    }
    raise_clock(h, wr, rise, VK_F_CLK);
}

static void wire3_traffic(host *h)
{
    wire *cs = &h->wires[0], *wr = &h->wires[1];
    for (int frame = 0; frame < 2; frame++) {
        turn(h, cs, frame ? after(h, 0, VK_T_CS, cs->arrived) : 5000);
        wr->rose = 0;
        /* WRITE: 101, an address under 32, and a nibble. */
        unsigned bits = 5 << 10 | (unsigned)uniform(&h->random, 0, 512);
        for (int bit = 12; bit >= 0; bit--)
            wire3_bit(h, bits >> bit & 1, bit == 12);
        turn(h, cs, after(h, 0, VK_T_H1, wr->arrived));
    }
}

/* With 0.6 % of noise, 0.3 % of hum, and up to 3 % of gain and 60 mV of offset on each channel. */
static void record(host *h, recorded *scope, int channel, char *story, size_t size)
{
    const wire *w = &h->wires[channel];
    double vdd = h->sheet->vdd, step = 1.5 * vdd / 256;
    double gain = uniform(&h->random, 0.97, 1.03), offset = uniform(&h->random, -0.06, 0.06);
    double phase = uniform(&h->random, 0, 2 * M_PI), from = 1;
    drive last = {0, 1, 1};
    vk_append(story, size, ", gain %.3f and %.0f mV", gain, 1000 * offset);
    for (size_t i = 0, next = 0; i < scope->count; i++) {
        double now = (double)i * h->sample, noise = -2;
        for (; next < w->count && w->drives[next].at <= now; last = w->drives[next++])
            from = last.goal + (from - last.goal) * exp((last.at - w->drives[next].at) / last.tau);
        for (int n = 0; n < 4; n++)
            noise += uniform(&h->random, 0, 1);
        double share = last.goal + (from - last.goal) * exp(fmax((last.at - now) / last.tau, -50)) +
                       0.006 * sqrt(3) * noise + 0.003 * sin(phase + 2 * M_PI * 50e-9 * now);
        scope->volts[channel][i] = round((share * vdd * gain + offset) / step) * step;
    }
}

static void play(host *h)
{
    for (wire *w = h->wires; w < h->wires + 3; w++)
        *w = (wire){.high = true, .from = 1, .tau = 1};
    (h->sheet->address ? i2c_traffic : wire3_traffic)(h);
}

random_bus random_bus_trace(uint64_t seed)
{
    static host h, dry;
    const datasheet *sheet = &datasheets[seed / 2 % VK_COUNT(datasheets)];
    h = (host){seed, sheet, .chosen = SIZE_MAX};
    vk_check_id aim;
    while (!sheet->limit[aim = (vk_check_id)uniform(&h.random, 0, VK_CHECK_COUNT)])
        continue;
    bool of_level = aim == VK_V_IH || aim == VK_V_IL;
    double span = sheet->limit[!of_level ? aim : sheet->address ? VK_T_HIGH : VK_T_CLK_HIGH];
    h.sample = span / ADVISED_POINTS * uniform(&h.random, 0.9, 1);
    h.sample /= of_level ? 2 : 1;
    h.fault = seed % 2 ? aim : VK_CHECK_COUNT;
    for (int rising = 0; rising < 2; rising++) {
        double slowest = 0.98 * sheet->limit[slope_of(sheet, rising)];
        if (h.fault < VK_T_OFF)
            slowest = fmin(slowest, span / 2);
        h.tau[rising] = uniform(&h.random, 0.05, 1) * slowest / constants_of(sheet);
    }
    double place = uniform(&h.random, -0.3, 1.3); /* so that it is often the first or the last */
    dry = h;
    play(&dry);
    h.chosen = (size_t)(fmin(fmax(place, 0), 0.999) * (double)dry.chances);
    play(&h);

    random_bus bus = {.fault = h.fault, .transfers = sheet->address ? 3 : 2};
    vk_config_init(&bus.config, vk_part_find(sheet->name, &(vk_error){""}), "capture");
    bus.config.vdd = sheet->vdd;
    double end =
        fmax(h.wires[0].arrived, h.wires[1].arrived) + 1000 + 6 * h.tau[true] + 8 * h.sample;
    bus.scope = scope_begin(sheet->address ? 2 : 3, 1e9 / h.sample, (size_t)(end / h.sample));
    vk_print(bus.story, sizeof bus.story,
             "seed %llu: %s at %.1f MHz, %s %s at %zu of %zu, RC %.0f and %.0f ns",
             (unsigned long long)seed, sheet->name, 1e3 / h.sample, vk_checks[aim].name,
             seed % 2 ? "broken" : "kept", h.chosen, dry.chances, h.tau[true], h.tau[false]);
    for (int channel = 0; channel < bus.scope->channels; channel++)
        record(&h, bus.scope, channel, bus.story, sizeof bus.story);
    return bus;
}
