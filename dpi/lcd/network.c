#include "lcd/network.h"

#include <math.h>

static bool is_com(int pin)
{
    return pin < VK_MAX_COM;
}

static bool are_joined(const vk_network *network, int a, int b)
{
    return is_com(a) != is_com(b) &&
           vk_pixels_has(&network->pixels, (is_com(a) ? b : a) - VK_MAX_COM, is_com(a) ? a : b);
}

static bool are_wired_alike(const vk_network *network, int a, int b)
{
    if (!is_com(a) && !is_com(b))
        return network->pixels.com[a - VK_MAX_COM] == network->pixels.com[b - VK_MAX_COM];
    bool alike = is_com(a) && is_com(b);
    for (int seg = VK_MAX_COM; alike && seg < VK_LCD_PINS; seg++)
        alike = are_joined(network, a, seg) == are_joined(network, b, seg);
    return alike;
}

/* A panel that does not say has as many COMs as the chip scans. */
static void wire(vk_network *network, int duty)
{
    const vk_config *config = network->config;
    int coms = config->panel.duty ? config->panel.duty : duty;
    vk_segs segs = vk_config_segs(config, coms);
    network->pixels = vk_panel_wired(&config->panel);
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        network->pixels.com[seg] &= (uint16_t)(vk_segs_has(segs, seg) ? (1U << coms) - 1 : 0);
    network->duty = duty;
    network->coms = coms > duty ? coms : duty;
    if (network->coms < config->part->com_pins)
        network->coms = config->part->com_pins;
    for (int pin = 0; pin < VK_LCD_PINS; pin++) {
        bool there = pin < network->coms || vk_segs_has(config->segs, pin - VK_MAX_COM);
        network->kin[pin] = there ? pin : -1;
        for (int other = 0; other < pin && network->kin[pin] == pin; other++)
            if (network->kin[other] == other && are_wired_alike(network, pin, other))
                network->kin[pin] = other;
    }
}

/* Gives each group's mean distance from its level. */
static void form_groups(vk_network *network, const vk_ladder *ladder, const vk_lcd_step *start,
                        double *distance)
{
    network->count = 0;
    for (int pin = 0; pin < VK_LCD_PINS; pin++) {
        double level = network->levels.pin[pin];
        int index = network->group_of[pin] = -1;
        if (network->kin[pin] < 0)
            continue;
        while (++index < network->count &&
               (network->groups[index].level != level ||
                network->kin[network->groups[index].first] != network->kin[pin]))
            ;
        if (index == network->count) {
            int rung = (int)lround((level - ladder->floor) / ladder->vop * ladder->bias);
            network->groups[network->count++] = (vk_group){pin, .rung = rung, .level = level};
            distance[index] = 0;
        }
        network->group_of[pin] = index;
        network->groups[index].pins++;
        distance[index] += start->pin[pin] - level;
    }
    for (int index = 0; index < network->count; index++)
        distance[index] /= network->groups[index].pins;
    for (int pin = 0; pin < VK_LCD_PINS; pin++)
        if (network->group_of[pin] >= 0)
            network->apart[pin] =
                start->pin[pin] - network->levels.pin[pin] - distance[network->group_of[pin]];
}

/* Of one pin, up to the glass. The datasheets give none for a level between the rails. */
static double pin_ohms(const vk_config *config, const vk_ladder *ladder, const vk_group *group)
{
    const vk_outputs *outputs = vk_config_outputs(config);
    vk_output output = is_com(group->first) ? outputs->com : outputs->seg;
    return vk_config_track_ohms(config) + (group->rung == 0 ? output.sink
                                           : group->rung == ladder->bias
                                               ? output.source
                                               : fmax(output.sink, output.source));
}

/* How far one tap of a bare ladder sags for each ampere that is drawn from another. */
static double shared_ohms(const vk_config *config, const vk_ladder *ladder, int a, int b)
{
    const vk_part *part = config->part;
    if (!part->strength->bare_ladder)
        return 0;
    double rung = part->vlcd_ohms / ladder->bias, whole = part->vlcd_ohms + config->board.vlcd_ohms;
    return (a < b ? a : b) * rung * (1 - (a < b ? b : a) * rung / whole);
}

void vk_network_solve(vk_network *network, const vk_ladder *ladder, const vk_lcd_step *levels,
                      const vk_lcd_step *start)
{
    const vk_config *config = network->config;
    double distance[VK_LCD_PINS], farads = vk_config_glass_farads(config);
    if (network->duty != ladder->duty)
        wire(network, ladder->duty);
    network->levels = *levels;
    form_groups(network, ladder, start, distance);
    for (int a = 0; a < network->count; a++) {
        vk_group *group = &network->groups[a];
        double own_farads = 0, own_ohms = pin_ohms(config, ladder, group) / group->pins;
        for (int b = 0; b < network->count; b++) {
            const vk_group *other = &network->groups[b];
            bool joined = are_joined(network, group->first, other->first);
            network->c[a][b] = joined ? -farads * group->pins * other->pins : 0;
            network->r[a][b] = shared_ohms(config, ladder, group->rung, other->rung);
            own_farads -= network->c[a][b];
        }
        network->c[a][a] = own_farads;
        network->r[a][a] += own_ohms;
        group->own_tau = fmax(own_ohms * own_farads, VK_AT_ONCE);
    }
    vk_find_modes(network->count, network->r, network->c, distance, network->tau,
                  network->amplitude);
}

double vk_network_slowest(const vk_network *network)
{
    double slowest = 0;
    for (int k = 0; k < network->count; k++)
        slowest = fmax(slowest, fmax(network->tau[k], network->groups[k].own_tau));
    return slowest;
}

/* exp(-t / tau) up to the step's end. */
typedef struct {
    double tau, end, area;
} decay;

static decay decay_of(double tau, double length)
{
    double end = length < 40 * tau ? exp(-length / tau) : 0;
    return (decay){tau, end, tau * (1 - end)};
}

static double area_of_product(decay a, decay b)
{
    return a.tau * b.tau / (a.tau + b.tau) * (1 - a.end * b.end);
}

/* Each pin's curve, with `one` for the constant 1, and `modes` and `own` for the decays. */
static void combine(const vk_network *network, double one, const double *modes, const double *own,
                    vk_lcd_step *out)
{
    double common[VK_LCD_PINS];
    for (int a = 0; a < network->count; a++) {
        common[a] = 0;
        for (int k = 0; k < network->count; k++)
            common[a] += network->amplitude[a][k] * modes[k];
    }
    for (int pin = 0; pin < VK_LCD_PINS; pin++) {
        int a = network->group_of[pin];
        out->pin[pin] =
            network->levels.pin[pin] * one + (a < 0 ? 0 : common[a] + network->apart[pin] * own[a]);
    }
}

void vk_network_mean(const vk_network *network, double from, double to, vk_lcd_step *mean)
{
    double modes[VK_LCD_PINS], own[VK_LCD_PINS];
    for (int k = 0; k < network->count; k++) {
        double tau = network->tau[k], own_tau = network->groups[k].own_tau;
        modes[k] = (decay_of(tau, to).area - decay_of(tau, from).area) / (to - from);
        own[k] = (decay_of(own_tau, to).area - decay_of(own_tau, from).area) / (to - from);
    }
    combine(network, 1, modes, own, mean);
    int com_pins = network->config->part->com_pins;
    for (int pin = com_pins; pin < network->duty; pin++)
        mean->seg[pin - com_pins] = mean->com[pin];
}

typedef struct {
    double length;
    decay modes[VK_LCD_PINS], own[VK_LCD_PINS];
    double area[VK_LCD_PINS]; /* of each group's modes together */
} integrals;

/* The areas of a group's modes together, times each mode (in r) and each group's own decay (in c).
 */
static void correlate(vk_network *network, integrals *sums)
{
    int n = network->count;
    for (int a = 0; a < n; a++) {
        sums->area[a] = 0;
        for (int k = 0; k < n; k++) {
            sums->area[a] += network->amplitude[a][k] * sums->modes[k].area;
            network->r[a][k] = network->c[a][k] = 0;
        }
    }
    for (int k = 0; k < n; k++) {
        for (int other = 0; other < n; other++) {
            double with_mode = area_of_product(sums->modes[k], sums->modes[other]);
            double with_own = area_of_product(sums->modes[k], sums->own[other]);
            for (int a = 0; a < n; a++) {
                network->r[a][other] += network->amplitude[a][k] * with_mode;
                network->c[a][other] += network->amplitude[a][k] * with_own;
            }
        }
    }
}

/* A pixel between groups a and b gets F + x g - y h, where F is the same for all of them, g and h
 * are the groups' own decays, and x and y say how far apart its pins are. The areas of: */
typedef struct {
    double ff, fg, fh, gg, gh, hh;
} products;

static products products_of(const vk_network *network, const integrals *sums, int a, int b)
{
    double level = network->groups[a].level - network->groups[b].level;
    decay g = sums->own[a], h = sums->own[b];
    products out = {
        .ff = level * (level * sums->length + 2 * (sums->area[a] - sums->area[b])),
        .fg = level * g.area + network->c[a][a] - network->c[b][a],
        .fh = level * h.area + network->c[a][b] - network->c[b][b],
        .gg = area_of_product(g, g),
        .gh = area_of_product(g, h),
        .hh = area_of_product(h, h),
    };
    for (int k = 0; k < network->count; k++)
        out.ff += (network->amplitude[a][k] - network->amplitude[b][k]) *
                  (network->r[a][k] - network->r[b][k]);
    return out;
}

static void square_pixels(const vk_network *network, const integrals *sums, vk_lcd_curves *curves)
{
    curves->coms = network->coms;
    for (int a = 0; a < network->count && is_com(network->groups[a].first); a++) {
        products with[VK_LCD_PINS];
        for (int b = 0; b < network->count; b++)
            with[b] = products_of(network, sums, a, b);
        for (int com = 0; com < network->coms; com++) {
            for (int seg = 0; seg < VK_MAX_SEG && network->group_of[com] == a; seg++) {
                int b = network->group_of[VK_MAX_COM + seg];
                double x = network->apart[com], y = network->apart[VK_MAX_COM + seg];
                curves->square[com][seg] =
                    b < 0 ? 0
                          : with[b].ff + x * (2 * with[b].fg + x * with[b].gg) -
                                y * (2 * (with[b].fh + x * with[b].gh) - y * with[b].hh);
            }
        }
    }
}

void vk_network_integrate(vk_network *network, double length, vk_lcd_curves *curves)
{
    integrals sums;
    double ends[2][VK_LCD_PINS] = {0}, areas[2][VK_LCD_PINS] = {0};
    sums.length = length;
    for (int k = 0; k < network->count; k++) {
        sums.modes[k] = decay_of(network->tau[k], length);
        sums.own[k] = decay_of(network->groups[k].own_tau, length);
        ends[0][k] = sums.modes[k].end;
        ends[1][k] = sums.own[k].end;
        areas[0][k] = sums.modes[k].area;
        areas[1][k] = sums.own[k].area;
    }
    combine(network, 1, ends[0], ends[1], &curves->end);
    combine(network, length, areas[0], areas[1], &curves->area);
    correlate(network, &sums);
    square_pixels(network, &sums, curves);
}
