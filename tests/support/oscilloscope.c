#include "support/oscilloscope.h"

#include "support/support.h"

#include <math.h>
#include <stdio.h>

recorded *scope_begin(int channels, double hz, size_t count)
{
    static recorded scope;
    cr_assert(count <= SCOPE_MAX_SAMPLES);
    scope.channels = channels;
    scope.hz = hz;
    scope.count = count;
    return &scope;
}

recorded *scope_record(const traffic *bus, rc_board board)
{
    recorded *scope =
        scope_begin(bus->lines, board.hz, (size_t)((double)bus->now * board.hz / 1e12));
    for (int line = 0; line < bus->lines; line++) {
        double volts = board.high, now_ns = 0;
        size_t edge = 0;
        for (size_t i = 0; i < scope->count;) {
            double sample_ns = (double)i * 1e9 / board.hz;
            double edge_ns = edge + 1 < bus->count ? (double)bus->edges[edge + 1].at / 1000 : 1e18;
            bool high = bus->edges[edge].pins >> line & 1;
            double goal = high ? board.high : board.low, until_ns = fmin(sample_ns, edge_ns);
            volts = goal + (volts - goal) *
                               exp((now_ns - until_ns) / (high ? board.rise_ns : board.fall_ns));
            now_ns = until_ns;
            if (sample_ns <= edge_ns)
                scope->volts[line][i++] = volts;
            else
                edge++;
        }
    }
    return scope;
}

static double uniform(void)
{
    static uint64_t seed = 16;
    seed = seed * 6364136223846793005 + 1442695040888963407;
    return ((double)(seed >> 11) + 1) / 9007199254740992.0;
}

recorded *scope_spoil(recorded *scope, double noise, double step)
{
    for (int channel = 0; channel < scope->channels; channel++) {
        for (double *v = scope->volts[channel]; v < scope->volts[channel] + scope->count; v++) {
            *v += noise * sqrt(-2 * log(uniform())) * cos(2 * M_PI * uniform());
            *v = step > 0 ? round(*v / step) * step : *v;
        }
    }
    return scope;
}

void scope_force(recorded *scope, int channel, vk_time from, vk_time to, double volts)
{
    for (size_t i = 0; i < scope->count; i++)
        if ((double)i / scope->hz * 1e12 >= (double)from &&
            (double)i / scope->hz * 1e12 < (double)to)
            scope->volts[channel][i] = volts;
}

const char *write_scope_csv(const recorded *scope, const char *name, const char *labels)
{
    FILE *file = fopen(scratch(name), "w");
    cr_assert(file);
    fprintf(file, "%s\n", labels);
    for (size_t i = 0; i < scope->count; i++) {
        fprintf(file, "%.9e", (double)i / scope->hz);
        for (int channel = 0; channel < scope->channels; channel++)
            fprintf(file, ",%.4f", scope->volts[channel][i]);
        fputc('\n', file);
    }
    fclose(file);
    return scratch(name);
}
