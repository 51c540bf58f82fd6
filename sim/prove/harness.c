#include "prove/harness.h"

#include "prove/lanes.h"

#include <stdlib.h>
#include <string.h>

/* A reset has to pass through synchronisers and pipelines. A divided clock that runs during it gets
 * eight periods, as far as the probe reaches. */
enum { RESET_CLOCKS = 16, RESET_EDGES = 16, PROBE_STEPS = 1 << 18 };

vk_time vk_step_time(const vk_harness *harness, int64_t step)
{
    int64_t hz = harness->step_hz;
    return step * (VK_SECONDS(1) / hz) + step * (VK_SECONDS(1) % hz) / hz;
}

/* Until the host's own input sees an edge. */
static vk_time delay_of(const vk_harness *harness, bool rising)
{
    const vk_rc *rc = &harness->board->host;
    vk_rc_line line = vk_rc_settled(rc, 0, !rising);
    return vk_rc_drive(rc, &line, 0, rising).arrived;
}

static uint32_t delay_steps(const vk_harness *harness, bool rising)
{
    return (uint32_t)((double)delay_of(harness, rising) * (double)harness->step_hz / 1e12);
}

vk_time vk_latest_release(const vk_harness *harness)
{
    vk_time late = vk_step_time(harness, delay_steps(harness, true) + 1) - delay_of(harness, true);
    return late > 0 ? late - 1 : 0;
}

static bool is_i2c(const vk_harness *harness)
{
    return harness->board->config->part->bus == VK_BUS_I2C;
}

static void bind_role(vk_logic *logic, const vk_role_port *port, vk_lit value)
{
    if (port->port)
        vk_logic_bind(logic, port->net, value ^ port->inverted);
}

static void bind_inputs(vk_harness *self, const vk_roles *roles)
{
    vk_logic *logic = &self->logic;
    const json_t *ports = json_object_get(logic->netlist->module, "ports");
    for (const vk_tie *tie = roles->ties; tie < roles->ties + roles->tie_count; tie++) {
        const json_t *port = json_object_get(ports, tie->port);
        for (size_t bit = 0; bit < vk_signal_width(port); bit++)
            vk_logic_bind(logic, vk_signal_net(port, bit), bit < 64 && tie->value >> bit & 1);
    }
    self->reset = vk_aig_input(&logic->aig);
    bind_role(logic, &roles->of[VK_ROLE_CLK], logic->clock);
    bind_role(logic, &roles->of[VK_ROLE_RST], self->reset);
    for (int line = 0; line < 2; line++) {
        const vk_role_port *pad = &roles->of[VK_ROLE_SCL + line];
        self->hears[line] = vk_aig_input(&logic->aig);
        bind_role(logic, &roles->of[VK_ROLE_SCL_I + line], self->hears[line]);
        if (pad->port)
            vk_logic_bind_pad(logic, pad->net, pad->inout, self->hears[line] ^ pad->inverted);
    }
}

/* A line is high unless it is pulled low. */
static vk_lit level_of(vk_logic *logic, const vk_role_port *port)
{
    vk_drive_level level = vk_logic_drive(logic, port->net);
    return vk_or(&logic->aig, vk_not(level.driven), level.value ^ port->inverted);
}

/* Gives when the design drives a 1 through a pad that it shares with the chip. */
static vk_lit read_pins(vk_harness *self, const vk_roles *roles)
{
    vk_logic *logic = &self->logic;
    vk_lit drives_high = VK_FALSE;
    for (int line = 0; !is_i2c(self) && line < VK_MAX_LINES; line++)
        if (roles->of[VK_ROLE_CS_N + line].port)
            self->levels[line] = level_of(logic, &roles->of[VK_ROLE_CS_N + line]);
    for (int line = 0; is_i2c(self) && line < 2; line++) {
        const vk_role_port *enable = &roles->of[VK_ROLE_SCL_OE + line];
        const vk_role_port *pad = &roles->of[VK_ROLE_SCL + line];
        vk_lit off =
            enable->port ? vk_logic_read(logic, enable->net) ^ !enable->inverted : VK_FALSE;
        vk_lit high = pad->port ? level_of(logic, pad) : VK_FALSE;
        self->levels[line] = vk_or(&logic->aig, off, high);
        if (pad->port && pad->inout)
            drives_high = vk_or(&logic->aig, drives_high,
                                vk_and(&logic->aig, vk_logic_drive(logic, pad->net).driven, high));
    }
    return drives_high;
}

static vk_lit delayed(vk_aig *aig, vk_lit now)
{
    vk_lit before = vk_aig_latch(aig, false, false);
    vk_aig_drive(aig, before, now);
    return before;
}

/* Whether `level` has stood for more than so many steps. */
static vk_lit has_stood(vk_aig *aig, vk_lit level, uint32_t steps)
{
    vk_word left = vk_aig_countdown(aig, steps, vk_not(level), VK_TRUE);
    return vk_and(aig, level, vk_not(vk_at_least(aig, &left, 1)));
}

static vk_lit as_seen(vk_harness *self, vk_lit line)
{
    vk_aig *aig = &self->aig;
    if (delay_steps(self, true) == 0 && delay_steps(self, false) == 0)
        return line;
    vk_lit before = vk_not(vk_aig_latch(aig, false, false));
    vk_lit fallen = has_stood(aig, vk_not(line), delay_steps(self, false));
    vk_lit seen =
        vk_mux(aig, before, vk_not(fallen), has_stood(aig, line, delay_steps(self, true)));
    vk_aig_drive(aig, before, seen);
    return seen;
}

/* A device may hold SCL low for any time, but does not pull it down. The chip may move SDA whenever
 * SCL is low, which after a stretch can be earlier in the step in which SCL rises. */
static void add_i2c_chip(vk_harness *self)
{
    vk_aig *aig = &self->aig;
    vk_lit was_low = vk_aig_latch(aig, false, false), pulled = vk_aig_latch(aig, false, false);
    self->stretch = vk_aig_input(aig);
    vk_lit released = vk_clocking_now(&self->clocking, self->levels[0]);
    vk_lit held = vk_and(aig, released, vk_and(aig, self->stretch, was_low));
    vk_lit scl = self->lines[0] = vk_and(aig, released, vk_not(held));
    vk_aig_drive(aig, was_low, vk_and(aig, vk_not(scl), vk_not(self->resetting)));
    vk_clocking_feed(&self->clocking, self->hears[0], as_seen(self, scl));

    double setup_ns = vk_config_limit(self->board->config, VK_T_SU_DAT).min;
    vk_lit moves = vk_not(scl);
    if ((double)vk_latest_release(self) > setup_ns * 1000)
        moves = vk_or(aig, moves, delayed(aig, held));
    vk_lit answer = vk_and(aig, vk_aig_input(aig), vk_not(self->resetting));
    vk_lit pulls = vk_mux(aig, moves, answer, pulled);
    vk_aig_drive(aig, pulled, pulls);
    self->lines[1] = vk_clocking_now(&self->clocking, self->levels[1]);
    vk_clocking_feed(&self->clocking, self->hears[1],
                     as_seen(self, vk_and(aig, self->lines[1], vk_not(pulls))));
}

static bool find_reset_steps(vk_harness *self, vk_error *error)
{
    const vk_logic *logic = &self->logic;
    self->reset_steps = RESET_CLOCKS << logic->both_edges;
    if (logic->deepest == 0)
        return true;
    struct clock {
        vk_lit lit;
        int edges;
        bool level;
    } *clocks = calloc(logic->flop_count, sizeof *clocks);
    size_t count = 0;
    for (size_t i = 0; clocks && i < logic->flop_count; i++) {
        vk_lit lit = vk_clocking_now(&self->clocking, logic->flops[i].clock);
        if (logic->flops[i].depth > 0 && (count == 0 || clocks[count - 1].lit != lit))
            clocks[count++].lit = lit;
    }
    vk_lanes lanes;
    bool ok =
        vk_lanes_init(&lanes, &self->aig, error) && (clocks || vk_fail(error, "out of memory"));
    for (uint32_t step = 0; ok && count > 0 && step < PROBE_STEPS; step++) {
        vk_lanes_settle(&lanes);
        for (size_t i = count; i-- > 0;) {
            bool level = vk_lanes_get(&lanes, clocks[i].lit) & 1;
            if (level != clocks[i].level && step > self->reset_steps)
                self->reset_steps = step;
            clocks[i].edges += level != clocks[i].level;
            clocks[i].level = level;
            if (clocks[i].edges > RESET_EDGES)
                clocks[i] = clocks[--count];
        }
        vk_lanes_step(&lanes);
    }
    vk_lanes_free(&lanes);
    free(clocks);
    return ok;
}

/* It lasts for those steps, and for any number more. */
static bool end_reset(vk_harness *self, vk_error *error)
{
    vk_aig *aig = &self->aig;
    if (!find_reset_steps(self, error))
        return false;
    vk_lit first = vk_not(delayed(aig, VK_TRUE));
    vk_word left = vk_aig_countdown(aig, self->reset_steps - 2, first, VK_TRUE);
    vk_lit must = vk_or(aig, first, vk_at_least(aig, &left, 1));
    vk_aig_drive(aig, self->resetting,
                 vk_and(aig, self->resetting, vk_or(aig, must, vk_aig_input(aig))));
    return true;
}

static vk_net port_net(const vk_netlist *netlist, const char *name, size_t bit)
{
    const json_t *port = json_object_get(json_object_get(netlist->module, "ports"), name);
    return bit < vk_signal_width(port) ? vk_signal_net(port, bit) : VK_NET_0;
}

/* The monitor's reset clears it to 0, which is where its latches start. */
static bool join_monitor(vk_harness *self, vk_logic *monitor, vk_error *error)
{
    static const char *const names[][VK_MAX_LINES] = {
        [VK_BUS_3WIRE] = {"cs_n_i", "wr_n_i", "data_i", "rd_n_i"},
        [VK_BUS_I2C] = {"scl_i", "sda_i"}};
    static const char *const signals[] = {"begins_o", "pauses_o", "ends_o", "at_once_o"};
    const char *const *lines = names[self->board->config->part->bus];
    const vk_netlist *netlist = monitor->netlist;
    vk_lit inputs[VK_MAX_LINES], outputs[VK_MONITOR_INTERVALS][VK_COUNT(signals)];
    vk_logic_bind(monitor, port_net(netlist, "clk_i", 0), monitor->clock);
    vk_lit reset = vk_logic_read(monitor, port_net(netlist, "rst_i", 0));
    for (int line = 0; line < VK_MAX_LINES && lines[line]; line++)
        inputs[line] = vk_logic_read(monitor, port_net(netlist, lines[line], 0));
    for (size_t i = 0; i < VK_MONITOR_INTERVALS; i++)
        for (size_t j = 0; j < VK_COUNT(signals); j++)
            outputs[i][j] = vk_logic_read(monitor, port_net(netlist, signals[j], i));
    vk_lit sent = vk_logic_read(monitor, port_net(netlist, "sent_o", 0));

    vk_clocking steps = {0};
    bool ok = vk_logic_close(monitor, NULL, 0, error) &&
              vk_clocking_init(&steps, monitor, &self->aig, false, error);
    if (ok) {
        vk_clocking_feed(&steps, reset, self->resetting);
        for (int line = 0; line < VK_MAX_LINES && lines[line]; line++)
            vk_clocking_feed(&steps, inputs[line], self->lines[line]);
        for (size_t i = 0; i < VK_MONITOR_INTERVALS; i++) {
            for (size_t j = 0; j < VK_COUNT(signals); j++)
                outputs[i][j] = vk_clocking_now(&steps, outputs[i][j]);
            self->intervals[i] =
                (vk_interval){outputs[i][0], outputs[i][1], outputs[i][2], outputs[i][3]};
        }
        self->intervals[VK_SENDS] =
            (vk_interval){.ends = vk_clocking_now(&steps, sent), .at_once = VK_TRUE};
    }
    ok = ok && vk_clocking_close(&steps, error);
    vk_clocking_free(&steps);
    return ok;
}

/* Both lines fall at once, and the monitor does not take that for a bit's t_HD_DAT. */
static void add_hasty_start(vk_harness *self)
{
    enum { HOLDS_DATA = 8 };
    vk_aig *aig = &self->aig;
    vk_lit high = vk_and(aig, self->lines[0], self->lines[1]),
           low = vk_not(vk_or(aig, self->lines[0], self->lines[1]));
    vk_lit fall = vk_and(aig, delayed(aig, vk_and(aig, high, vk_not(self->resetting))), low);
    self->intervals[VK_HASTY_START] = (vk_interval){
        .ends = vk_and(aig, fall, vk_not(self->intervals[HOLDS_DATA].ends)), .at_once = VK_TRUE};
}

static bool add_monitor(vk_harness *self, const char *folder, vk_error *error)
{
    vk_netlist netlist = {0};
    vk_logic monitor = {0};
    bool ok = (is_i2c(self) ? vk_netlist_of_own(&netlist, "vk_i2c_monitor.sv", "vk_i2c_intervals",
                                                self->step_hz, folder, error)
                            : vk_netlist_of_own(&netlist, "vk_3wire_monitor.sv",
                                                "vk_3wire_intervals", 0, folder, error)) &&
              vk_logic_init(&monitor, &netlist, error) && join_monitor(self, &monitor, error);
    if (ok && is_i2c(self))
        add_hasty_start(self);
    vk_logic_free(&monitor);

    vk_netlist_free(&netlist);
    return ok;
}

static bool find_hearing(vk_harness *self, vk_error *error)
{
    const vk_logic *logic = &self->logic;
    vk_lit *roots = calloc(logic->flop_count + 1, 3 * sizeof *roots);
    for (size_t i = 0; roots && i < logic->flop_count; i++)
        memcpy(&roots[3 * i],
               (vk_lit[]){logic->flops[i].d, logic->flops[i].set, logic->flops[i].clear},
               3 * sizeof *roots);
    bool *cone = roots ? vk_aig_cone(&logic->aig, roots, 3 * logic->flop_count, NULL) : NULL;
    bool ok = cone || vk_fail(error, "out of memory");
    self->hears_scl = ok && cone[vk_node_of(self->hears[0])];
    free(cone);
    free(roots);
    return ok;
}

bool vk_harness_build(vk_harness *harness, const vk_netlist *netlist, const vk_roles *roles,
                      const vk_bus_board *board, int32_t clock_hz, const char *folder,
                      vk_error *error)
{
    vk_aig *aig = &harness->aig;
    vk_clocking *clocking = &harness->clocking;
    harness->board = board;
    if (!vk_logic_init(&harness->logic, netlist, error))
        return false;
    bind_inputs(harness, roles);
    vk_lit drives_high = read_pins(harness, roles);
    if (!vk_logic_close(&harness->logic, harness->levels, VK_MAX_LINES, error) ||
        !vk_clocking_init(clocking, &harness->logic, aig, true, error))
        return false;
    harness->step_hz = (int64_t)clock_hz << harness->logic.both_edges;
    if (roles->of[VK_ROLE_RST].port)
        harness->resetting = vk_not(vk_aig_latch(aig, false, false));
    vk_clocking_feed(clocking, harness->reset, harness->resetting);
    vk_clocking_await(clocking, harness->hears[0]);
    vk_clocking_await(clocking, harness->hears[1]);
    if (is_i2c(harness))
        add_i2c_chip(harness);
    for (int line = 0; !is_i2c(harness) && line < VK_MAX_LINES; line++)
        harness->lines[line] = vk_clocking_now(clocking, harness->levels[line]);
    drives_high = vk_and(aig, vk_clocking_now(clocking, drives_high), vk_not(harness->resetting));
    harness->intervals[VK_DRIVES_HIGH] = (vk_interval){.ends = drives_high, .at_once = VK_TRUE};
    for (size_t i = 0; i < harness->logic.flop_count; i++)
        vk_clocking_now(clocking, harness->logic.flops[i].q); /* for the waves */
    return vk_clocking_close(clocking, error) &&
           (!harness->resetting || end_reset(harness, error)) && find_hearing(harness, error) &&
           add_monitor(harness, folder, error);
}

void vk_harness_free(vk_harness *harness)
{
    vk_clocking_free(&harness->clocking);
    vk_logic_free(&harness->logic);
    vk_aig_free(&harness->aig);
}
