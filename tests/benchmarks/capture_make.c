/* Writes the captures for the benchmarks: capture_make busy|idle|vcd|csv|volts COUNT FILE.
 * COUNT is the number of 33-byte I2C transfers at about 330 kHz; for vcd, the megabytes; for
 * volts, the rows. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum {
    SCL = 1,
    SDA = 2,
    TICK_NS = 500, /* a sample at 2 MHz */
    CHUNK_BYTES = 4 << 20,
    IDLE_TICKS = 2000000,
    OTHER_SIGNALS = 2000,
    CHANGES_A_CLOCK = 40,
    CLOCKS_A_TICK = 25,
};

typedef struct capture {
    void (*hold)(struct capture *out, uint64_t ticks); /* the pins stay for so long */
    unsigned pins, written_pins;
    uint64_t now, random;
    FILE *file;
    uint8_t *samples;
    size_t capacity;
    double volts[2];
    uint64_t rows, most_rows;
} capture;

static uint32_t next_random(capture *out)
{
    out->random = out->random * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(out->random >> 32);
}

static void set(capture *out, unsigned line, bool high, uint64_t ticks)
{
    out->pins = high ? out->pins | line : out->pins & ~line;
    out->hold(out, ticks);
    out->now += ticks;
}

/* The halves of the clock vary by a sample, as they do when an analyser runs freely. */
static void send_transfer(capture *out, uint64_t idle_ticks)
{
    set(out, SDA, true, idle_ticks);
    set(out, SDA, false, 3);
    for (int byte = 0; byte < 33; byte++) {
        unsigned bits = (byte == 0 ? 0x78 : next_random(out) & 0xff) << 1;
        for (int bit = 8; bit >= 0; bit--) {
            set(out, SCL, false, 1);
            set(out, SDA, bits >> bit & 1, 2 + (next_random(out) % 4 == 0));
            set(out, SCL, true, 3);
        }
    }
    set(out, SCL, false, 4);
    set(out, SCL, true, 3);
    set(out, SDA, true, 5);
}

static void hold_samples(capture *out, uint64_t ticks)
{
    if (out->now + ticks > out->capacity) {
        out->capacity = 2 * (out->now + ticks);
        uint8_t *larger = realloc(out->samples, out->capacity);
        if (!larger)
            abort();
        out->samples = larger;
    }
    memset(out->samples + out->now, (int)(out->pins | 0xfc), ticks);
}

static bool add(zip_t *archive, const char *name, const void *bytes, size_t size)
{
    zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, bytes, size, 0), 0);
    return index >= 0 &&
           zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_DEFLATE, 4) == 0;
}

static bool write_session(capture *out, const char *path, long transfers, uint64_t idle_ticks)
{
    static const char metadata[] =
        "[global]\nsigrok version=0.5.2\n[device 1]\ncapturefile=logic-1\n"
        "total probes=8\nsamplerate=2 MHz\nprobe1=SCL\nprobe2=SDA\n"
        "unitsize=1\n";
    out->hold = hold_samples;
    for (long i = 0; i < transfers; i++)
        send_transfer(out, idle_ticks);
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    bool ok = archive && add(archive, "version", "2", 1) &&
              add(archive, "metadata", metadata, strlen(metadata));
    for (size_t at = 0; ok && at < out->now; at += CHUNK_BYTES) {
        char name[32];
        snprintf(name, sizeof name, "logic-1-%zu", at / CHUNK_BYTES + 1);
        ok = add(archive, name, out->samples + at,
                 out->now - at < CHUNK_BYTES ? out->now - at : CHUNK_BYTES);
    }
    ok = ok && zip_close(archive) == 0;
    free(out->samples);
    return ok;
}

static void hold_row(capture *out, uint64_t ticks)
{
    (void)ticks;
    if (out->pins != out->written_pins)
        fprintf(out->file, "%.9f,%u,%u\n", (double)out->now * TICK_NS / 1e9, out->pins & 1,
                out->pins >> 1);
    out->written_pins = out->pins;
}

/* A Tektronix's rows at 50 MS/s: RC edges, with noise and steps of 20 mV. */
static void hold_volts(capture *out, uint64_t ticks)
{
    for (uint64_t i = 0; i < ticks * TICK_NS / 20 && out->rows < out->most_rows; i++) {
        double shown[2];
        for (int line = 0; line < 2; line++) {
            bool high = out->pins >> line & 1;
            out->volts[line] += ((high ? 3.3 : 0.1) - out->volts[line]) * (high ? 0.15 : 0.5);
            long steps =
                (long)(out->volts[line] * 50) + __builtin_popcount(next_random(out) & 15) - 2;
            shown[line] = (double)steps / 50;
        }
        fprintf(out->file, "%.7e,%g,%g\n", (double)out->rows++ * 20e-9, shown[0], shown[1]);
    }
}

/* Three signals in four are single bits; the rest have 8 or 32. */
static int width_of(uint32_t signal)
{
    return signal % 4 ? 1 : signal % 8 ? 8 : 32;
}

static char *put_code(char *at, uint32_t signal)
{
    *at++ = (char)('!' + signal % 94);
    *at++ = (char)('!' + signal / 94);
    return at;
}

static void write_other_changes(capture *out)
{
    char text[CHANGES_A_CLOCK * 40], *at = text;
    for (int change = 0; change < CHANGES_A_CLOCK; change++) {
        uint32_t signal = next_random(out) % OTHER_SIGNALS, value = next_random(out);
        int width = width_of(signal);
        *at = 'b';
        at += width > 1;
        for (int bit = 0; bit < width; bit++)
            *at++ = (char)('0' + (value >> bit & 1));
        *at = ' ';
        at = put_code(at + (width > 1), signal);
        *at++ = '\n';
    }
    fwrite(text, 1, (size_t)(at - text), out->file);
}

static void hold_dump(capture *out, uint64_t ticks)
{
    for (uint64_t clock = 0; clock < ticks * CLOCKS_A_TICK; clock++) {
        uint64_t ns = out->now * TICK_NS + clock * TICK_NS / CLOCKS_A_TICK;
        fprintf(out->file, "#%llu\n", (unsigned long long)ns);
        if (clock == 0)
            fprintf(out->file, "%u!\n%u\"\n", out->pins & 1, out->pins >> 1);
        write_other_changes(out);
    }
}

static void write_dump(capture *out, long megabytes)
{
    out->hold = hold_dump;
    fputs("$timescale 1ns $end\n$scope module tb $end\n$var wire 1 ! scl $end\n"
          "$var wire 1 \" sda $end\n$scope module soc $end\n",
          out->file);
    for (uint32_t signal = 0; signal < OTHER_SIGNALS; signal++) {
        char code[3] = "";
        put_code(code, signal);
        fprintf(out->file, "$var wire %d %s net%u $end\n", width_of(signal), code, signal);
    }
    fputs("$upscope $end\n$upscope $end\n$enddefinitions $end\n", out->file);
    while (ftell(out->file) < megabytes * 1000000 && !ferror(out->file))
        send_transfer(out, 10);
}

int main(int argc, char **argv)
{
    capture out = {.pins = SCL | SDA};
    if (argc != 4)
        return 2;
    const char *kind = argv[1];
    long count = strtol(argv[2], NULL, 10);
    if (strcmp(kind, "busy") == 0 || strcmp(kind, "idle") == 0)
        return !write_session(&out, argv[3], count, *kind == 'i' ? IDLE_TICKS : 10);
    out.file = fopen(argv[3], "w");
    if (!out.file)
        return 1;
    if (strcmp(kind, "vcd") == 0) {
        write_dump(&out, count);
    } else if (strcmp(kind, "volts") == 0) {
        out.hold = hold_volts;
        out.most_rows = (uint64_t)count;
        out.volts[0] = out.volts[1] = 3.3;
        fputs("Horizontal Units,s\nTIME,CH1,CH2\n", out.file);
        while (out.rows < out.most_rows && !ferror(out.file))
            send_transfer(&out, 10);
    } else {
        out.hold = hold_row;
        fputs("Time [s],SCL,SDA\n", out.file);
        for (long i = 0; i < count; i++)
            send_transfer(&out, 10);
    }
    return ferror(out.file) | fclose(out.file);
}
