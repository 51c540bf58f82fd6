/* cosim/parameters.h and chip.h as the system functions that vk_icarus.svh names. */
#include "cosim/parameters.h"
#include "cosim/simulation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <vpi_user.h>

enum { MAX_ARGUMENTS = 4, TASK = 0, STRING_FUNCTION = 10 /* Icarus's own vpiStringFunc */ };

typedef struct {
    vpiHandle call, argument[MAX_ARGUMENTS];
} site;

static s_vpi_value value_of(vpiHandle object, PLI_INT32 format)
{
    s_vpi_value value = {.format = format};
    vpi_get_value(object, &value);
    return value;
}

static int integer(const site *at, int index)
{
    return value_of(at->argument[index], vpiIntVal).value.integer;
}

static double real(const site *at, int index)
{
    return value_of(at->argument[index], vpiRealVal).value.real;
}

static vk_steps steps(const site *at, int index)
{
    const s_vpi_vecval *words = value_of(at->argument[index], vpiVectorVal).value.vector;
    return (vk_steps)(uint32_t)words[1].aval << 32 | (uint32_t)words[0].aval;
}

/* For free(), since the simulator has one buffer for all values. */
static char *text(const site *at, int index)
{
    char *copy = strdup(value_of(at->argument[index], vpiStringVal).value.str);
    if (!copy)
        vk_simulation_refuse(NULL, "out of memory");
    return copy;
}

static void put(vpiHandle object, int number)
{
    vpi_put_value(object, &(s_vpi_value){vpiIntVal, .value.integer = number}, NULL, vpiNoDelay);
}

static void give_text(const site *at, const char *string)
{
    s_vpi_value value = {.format = vpiStringVal};
    memcpy((void *)&value.value.str, (const void *)&string, sizeof string);
    vpi_put_value(at->call, &value, NULL, vpiNoDelay);
}

static void after(int delay, PLI_INT32 (*routine)(p_cb_data), void *context)
{
    s_vpi_time time = {.type = vpiSimTime, .low = (PLI_UINT32)delay};
    vpi_register_cb(&(s_cb_data){
        .reason = cbAfterDelay, .cb_rtn = routine, .time = &time, .user_data = context});
}

static vk_steps now(void)
{
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    return (vk_steps)time.high << 32 | time.low;
}

static void steps_per_second(const site *at)
{
    double count = pow(10, -vpi_get(vpiTimePrecision, NULL));
    vpi_put_value(at->call, &(s_vpi_value){vpiRealVal, .value.real = count}, NULL, vpiNoDelay);
}

/* z is high, since every line has a pull-up: on the board for I2C, and else in the chip. */
static void levels(const site *at)
{
    s_vpi_vecval word = *value_of(at->argument[0], vpiVectorVal).value.vector;
    vk_pins lines = (1U << vpi_get(vpiSize, at->argument[0])) - 1;
    vk_pins a = (vk_pins)word.aval & lines, b = (vk_pins)word.bval & lines;
    put(at->call, (int)((a ^ b) | VK_UNKNOWN(a & b)));
}

static PLI_INT32 catch_signals(p_cb_data unused)
{
    (void)unused;
    vk_ending_catch_signals();
    return 0;
}

static void open_chip(const site *at)
{
    char *part = text(at, 0), *path = text(at, 1), *ports = text(at, 2);
    vk_simulation_ask_time(now);
    put(at->call, vk_sv_open(part, path, ports, real(at, 3)));
    after(0, catch_signals, NULL); /* vvp sets its own once the variables have their values */
    free(part);
    free(path);
    free(ports);
}

static void text_setting(const site *at)
{
    char *name = text(at, 1), *value = text(at, 2);
    vk_sv_text_setting(integer(at, 0), name, value);
    free(name);
    free(value);
}

static void real_setting(const site *at)
{
    char *name = text(at, 1);
    vk_sv_real_setting(integer(at, 0), name, real(at, 2));
    free(name);
}

static void start(const site *at)
{
    vk_sv_start(integer(at, 0), integer(at, 1) != 0);
}

static void pins(const site *at)
{
    put(at->call, vk_sv_pins(integer(at, 0), steps(at, 1), integer(at, 2)));
}

static PLI_INT32 count_up(p_cb_data data)
{
    vpiHandle counter = (vpiHandle)(void *)data->user_data;
    put(counter, value_of(counter, vpiIntVal).value.integer + 1);
    return 0;
}

/* A delay in the module would be rounded to its precision, which may be a second. */
static void wake(const site *at)
{
    int delay = vk_sv_steps_to_wake(integer(at, 0), steps(at, 1), integer(at, 2));
    if (delay > 0)
        after(delay, count_up, at->argument[3]);
}

static void clock_edge(const site *at)
{
    put(at->call, vk_sv_clock(integer(at, 0), steps(at, 1), integer(at, 2), now()));
}

static void power(const site *at)
{
    vk_sv_power(integer(at, 0), steps(at, 1), integer(at, 2) != 0);
}

static void refuse(const site *at)
{
    vk_sv_refuse(integer(at, 0), steps(at, 1), integer(at, 2));
}

static void lit(const site *at)
{
    put(at->call, vk_sv_lit(integer(at, 0), steps(at, 1), integer(at, 2), integer(at, 3)));
}

static void lit_pixels(const site *at)
{
    give_text(at, vk_sv_lit_pixels(integer(at, 0), steps(at, 1)));
}

static void glass_text(const site *at)
{
    give_text(at, vk_sv_text(integer(at, 0), steps(at, 1)));
}

static void expect_text(const site *at)
{
    char *expected = text(at, 2);
    vk_sv_expect_text(integer(at, 0), steps(at, 1), expected);
    free(expected);
}

static void violations(const site *at)
{
    put(at->call, vk_sv_violations(integer(at, 0), steps(at, 1)));
}

/* This takes the place of vvp's own, after which it would exit as if all were well. */
static void stop(const site *at)
{
    vk_simulation_note_stop();
    vpi_control(vpiStop, at->argument[0] ? integer(at, 0) : 1);
}

typedef struct {
    char name[32];
    PLI_INT32 gives;
    void (*run)(const site *at);
} function;

static function functions[] = {
    {"$vk_sv_steps_per_second", vpiRealFunc, steps_per_second},
    {"$vk_sv_levels", vpiIntFunc, levels},
    {"$vk_sv_open", vpiIntFunc, open_chip},
    {"$vk_sv_text_setting", TASK, text_setting},
    {"$vk_sv_real_setting", TASK, real_setting},
    {"$vk_sv_start", TASK, start},
    {"$vk_sv_pins", vpiIntFunc, pins},
    {"$vk_sv_wake", TASK, wake},
    {"$vk_sv_clock", vpiIntFunc, clock_edge},
    {"$vk_sv_power", TASK, power},
    {"$vk_sv_refuse", TASK, refuse},
    {"$vk_sv_lit", vpiIntFunc, lit},
    {"$vk_sv_lit_pixels", STRING_FUNCTION, lit_pixels},
    {"$vk_sv_text", STRING_FUNCTION, glass_text},
    {"$vk_sv_expect_text", TASK, expect_text},
    {"$vk_sv_violations", vpiIntFunc, violations},
    {"$stop", TASK, stop},
};

static PLI_INT32 call(PLI_BYTE8 *row)
{
    site at = {.call = vpi_handle(vpiSysTfCall, NULL)};
    vpiHandle arguments = vpi_iterate(vpiArgument, at.call), next;
    for (int i = 0; arguments && (next = vpi_scan(arguments)); i++)
        at.argument[i % MAX_ARGUMENTS] = next;
    ((const function *)(void *)row)->run(&at);
    return 0;
}

static void register_functions(void)
{
    for (function *each = functions; each < functions + VK_COUNT(functions); each++)
        vpi_register_systf(&(s_vpi_systf_data){
            .type = each->gives == TASK ? vpiSysTask : vpiSysFunc,
            .sysfunctype = each->gives,
            .tfname = each->name,
            .calltf = call,
            .user_data = (PLI_BYTE8 *)each,
        });
}

void (*vlog_startup_routines[])(void) = {register_functions, NULL};
