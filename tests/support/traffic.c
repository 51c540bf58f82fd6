#include "support/traffic.h"

#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <zip.h>

traffic *traffic_begin(int lines, vk_time step)
{
    static traffic bus;
    bus.lines = lines;
    bus.step = step;
    bus.now = 10 * step;
    bus.pins = (1U << lines) - 1;
    bus.count = 1;
    bus.edges[0] = (vk_edge){0, bus.pins};
    return &bus;
}

void traffic_set(traffic *bus, vk_pins line, bool high)
{
    vk_pins pins = high ? bus->pins | line : bus->pins & ~line;
    cr_assert(bus->count < TRAFFIC_MAX_EDGES);
    if (pins != bus->pins)
        bus->edges[bus->count++] = (vk_edge){bus->now, pins};
    bus->pins = pins;
    bus->now += bus->step;
}

static void clock_bit(traffic *bus, vk_pins clock, vk_pins data, bool bit)
{
    traffic_set(bus, clock, false);
    traffic_set(bus, data, bit);
    traffic_set(bus, clock, true);
    bus->now += bus->step;
}

void traffic_i2c(traffic *bus, const char *script)
{
    bool busy = false;
    for (const char *at = script; *at; at += strspn(at, " ")) {
        if (*at == 'S' || *at == 'P') {
            bool start = *at++ == 'S';
            if (busy)
                clock_bit(bus, VK_SCL, VK_SDA, start);
            traffic_set(bus, VK_SDA, !start);
            bus->now += (start ? 1 : 5) * bus->step;
            busy = start;
            continue;
        }
        char *end;
        long bits = strtol(at, &end, 16) << 1;
        bits |= *end == 'n';
        at = end + (*end == 'n');
        for (int bit = 8; bit >= 0; bit--)
            clock_bit(bus, VK_SCL, VK_SDA, bits >> bit & 1);
    }
}

void traffic_3wire(traffic *bus, const char *bits)
{
    traffic_set(bus, VK_CS_N, false);
    for (; *bits; bits++)
        if (*bits != ' ')
            clock_bit(bus, VK_WR_N, VK_DATA, *bits == '1');
    traffic_set(bus, VK_CS_N, true);
}

const char *write_vcd(const traffic *bus, const char *name, const char *const *names)
{
    FILE *file = fopen(scratch(name), "w");
    cr_assert(file);
    fputs("$timescale 1ps $end\n$scope module tb $end\n", file);
    for (int line = 0; line < bus->lines; line++)
        fprintf(file, "$var wire 1 %c %s $end\n", 'a' + line, names[line]);
    fputs("$var reg 16 n count [15:0] $end\n$upscope $end\n$enddefinitions $end\n", file);
    for (size_t i = 0; i < bus->count; i++) {
        fprintf(file, "#%lld\nb1%d n\n", (long long)bus->edges[i].at, (int)(i % 2));
        for (int line = 0; line < bus->lines; line++)
            fprintf(file, "%c%c\n",
                    "01xx"[(bus->edges[i].pins >> line & 1) +
                           (bus->edges[i].pins & VK_UNKNOWN(1 << line) ? 2 : 0)],
                    'a' + line);
    }
    fprintf(file, "#%lld\n", (long long)bus->now);
    fclose(file);
    return scratch(name);
}

static size_t first_sample_from(vk_time at, double sample_hz)
{
    return (size_t)ceil((double)at * sample_hz / 1e12 - 1e-6);
}

const char *write_csv(const traffic *bus, const char *name, double sample_hz)
{
    FILE *file = fopen(scratch(name), "w");
    cr_assert(file);
    fputs(bus->lines == 2 ? "Time [s],SCL,SDA\n" : "Time [s],CS,WR,DATA\n", file);
    for (size_t i = 0; i <= bus->count; i++) {
        vk_edge edge = i < bus->count ? bus->edges[i] : (vk_edge){bus->now, bus->pins};
        fprintf(file, "%.9f", (double)first_sample_from(edge.at, sample_hz) / sample_hz);
        for (int line = 0; line < bus->lines; line++)
            fprintf(file, ",%u", edge.pins >> line & 1);
        fputc('\n', file);
    }
    fclose(file);
    return scratch(name);
}

const char *write_sr(const traffic *bus, const char *name, double sample_hz)
{
    size_t count = first_sample_from(bus->now, sample_hz);
    uint8_t *samples = malloc(count);
    cr_assert(samples);
    for (size_t i = 0; i < bus->count; i++) {
        size_t from = first_sample_from(bus->edges[i].at, sample_hz);
        size_t to = i + 1 < bus->count ? first_sample_from(bus->edges[i + 1].at, sample_hz) : count;
        memset(samples + from, (int)bus->edges[i].pins, to - from);
    }
    const char *metadata = text_of(
        "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
        "total probes=%d\nsamplerate=%.0f Hz\n%sunitsize=1\n",
        bus->lines, sample_hz,
        bus->lines == 2 ? "probe1=SCL\nprobe2=SDA\n" : "probe1=CS\nprobe2=WR\nprobe3=DATA\n");
    const char *path = write_zip(name, (member[]){{"version", "2", 0},
                                                  {"metadata", metadata, 0},
                                                  {"logic-1-1", samples, count},
                                                  {0}});
    free(samples);
    return path;
}

const char *write_zip(const char *name, const member *members)
{
    zip_t *archive = zip_open(scratch(name), ZIP_CREATE | ZIP_TRUNCATE, NULL);
    cr_assert(archive);
    for (; members->name; members++) {
        size_t size = members->size ? members->size : strlen(members->bytes);
        zip_source_t *source = zip_source_buffer(archive, members->bytes, size, 0);
        cr_assert(zip_file_add(archive, members->name, source, 0) >= 0);
    }
    cr_assert(zip_close(archive) == 0);
    return scratch(name);
}
