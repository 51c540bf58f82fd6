#include "bench/expectations.h"

#include "bench/ports.h"
#include "config/panel_text.h"
#include "parts/findings.h"
#include "report/text_picture.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

static const double TOLERANCE = 0.01;

/* `step` may be NULL. */
VK_PRINTF(4, 5)
static void fail(const vk_script *script, const vk_step *step, vk_finding_id id, const char *format,
                 ...)
{
    char text[VK_MESSAGE_MAX], message[VK_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (step)
        vk_print(message, sizeof message, "%s:%u: %s", script->path, step->line, text);
    else
        vk_print(message, sizeof message, "%s: %s", script->path, text);
    vk_make_printable(message);
    vk_model_finding(script->model, script->now, vk_finding_names[id], VK_FAILURE, message);
}

static const vk_step *reached(const vk_script *script)
{
    return script->index < script->vector->step_count ? &script->vector->steps[script->index]
                                                      : NULL;
}

void vk_tell_mismatch(vk_script *script)
{
    vk_scoreboard *board = &script->board;
    if (board->failed)
        fail(script, NULL, VK_FOUND_SCOREBOARD, "%s", board->message);
    else
        vk_model_find(script->model, script->now, VK_FOUND_SCOREBOARD, VK_NOTE,
                      "The vector has disturbed the bus or given a command outside a transfer, so "
                      "the master is not held to its commands until it is next idle: %s",
                      board->message);
    board->message[0] = '\0';
}

static void judge_refusal(const vk_script *script, const vk_step *step)
{
    const vk_exchange *exchange = &script->exchange;
    vk_label what = exchange->refused_byte == 0 ? vk_label_of("address 0x%02X", step->address)
                                                : vk_label_of("byte %u", exchange->refused_byte);
    bool should_answer = step->address == script->vector->config.address && script->powered &&
                         exchange->began >= script->awake_from &&
                         step->count != exchange->refused_byte;
    bool expects_data = false;
    for (uint32_t i = 1; step->action == VK_DO_READ && i < step->size; i += 2)
        expects_data |= script->vector->data[step->offset + i] != 0;

    if (should_answer)
        fail(script, step, VK_FOUND_NO_ACK,
             "the master saw no ACK for %s, and gave the transfer up.", what.text);
    if (step->flags & VK_EXPECT_ACK)
        fail(script, step, VK_FOUND_EXPECTATION, "expected an ACK, but %s got none.", what.text);
    else if (expects_data)
        fail(script, step, VK_FOUND_EXPECTATION, "expected data, but %s got no ACK.", what.text);
}

void vk_judge_transfer(const vk_script *script, const vk_step *step)
{
    const vk_exchange *exchange = &script->exchange;
    if (exchange->refused && !(step->flags & VK_EXPECT_NACK))
        judge_refusal(script, step);
    if (!exchange->refused && (step->flags & VK_EXPECT_NACK))
        fail(script, step, VK_FOUND_EXPECTATION,
             "expected a NACK, but every byte was acknowledged.");
    if (exchange->wrong_count > 0)
        fail(script, step, VK_FOUND_EXPECTATION,
             "expected %02X as byte %u of the read, but got %02X (wrong bytes: %u of %u).",
             script->vector->data[step->offset + 2 * (exchange->wrong_byte - 1)],
             exchange->wrong_byte, exchange->wrong_value, exchange->wrong_count, step->size / 2);
}

static const char *if_off(const vk_display *display)
{
    return display->on ? "" : " The display is off.";
}

static void judge_lit(const vk_script *script, const vk_step *step, const vk_display *display)
{
    const vk_config *config = &script->vector->config;
    vk_pixels expected;
    memcpy(&expected, script->vector->data + step->offset, sizeof expected);
    if (memcmp(&expected, &display->lit, sizeof expected) == 0)
        return;
    char picture[VK_MESSAGE_MAX];
    vk_draw_mismatch(config->part, &config->panel, &expected, &display->lit, picture,
                     sizeof picture);
    fail(script, step, VK_FOUND_EXPECTATION, "the lit pixels are not those expected.%s\n%s",
         if_off(display), picture);
}

static void judge_text(const vk_script *script, const vk_step *step, const vk_display *display)
{
    const vk_config *config = &script->vector->config;
    const char *text = (const char *)script->vector->data + step->offset;
    if (vk_panel_shows(&config->panel, &display->lit, text))
        return;
    char shown[VK_PANEL_TEXT_MAX], picture[VK_MESSAGE_MAX];
    vk_panel_trimmed_text(&config->panel, &display->lit, shown);
    vk_draw_wrong_text(config->part, &config->panel, text, &display->lit, picture, sizeof picture);
    fail(script, step, VK_FOUND_EXPECTATION,
         "expected the text \"%s\", but the glass shows \"%s\".%s\n%s", text, shown,
         if_off(display), picture);
}

static vk_label show_figure(double value, vk_unit unit)
{
    if (!(value > 0))
        return (vk_label){"none"};
    return unit == VK_UNIT_NONE ? vk_label_of("1/%d", (int)value) : vk_show(value, unit);
}

static void judge_figure(const vk_script *script, const vk_step *step, const vk_display *display)
{
    const struct {
        const char *name;
        vk_unit unit;
        double value;
    } figures[] = {
        {"duty", VK_UNIT_NONE, display->duty},
        {"bias", VK_UNIT_NONE, display->bias},
        {"Vop", VK_UNIT_V, display->vop},
        {"frame rate", VK_UNIT_HZ, display->frame_hz},
        {"blink rate", VK_UNIT_HZ, display->blink_hz},
        {"RMS voltage of a lit pixel", VK_UNIT_V, display->v_on_rms},
        {"RMS voltage of a dark pixel", VK_UNIT_V, display->v_off_rms},
    };
    size_t index = step->action - (size_t)VK_DO_EXPECT_DUTY;
    double actual = isnan(figures[index].value) ? 0 : figures[index].value;
    if (fabs(actual - step->value) > step->value * TOLERANCE)
        fail(script, step, VK_FOUND_EXPECTATION, "expected %s as the %s, but it is %s.%s",
             show_figure(step->value, figures[index].unit).text, figures[index].name,
             show_figure(actual, figures[index].unit).text, if_off(display));
}

static const char *controller_error(unsigned code)
{
    static const char *const names[] = {"0 (none)", "1 (a NACK)", "2 (SDA stuck low)",
                                        "3 (SCL stuck low)"};
    return names[code & 3];
}

void vk_judge_expectation(const vk_script *script, const vk_step *step)
{
    if (step->action == VK_DO_EXPECT_ERROR) {
        unsigned code = script->outputs >> VK_OUT_BYTE_SHIFT & 3;
        if (code != step->count)
            fail(script, step, VK_FOUND_EXPECTATION, "expected %s on error_o, but it is %s.",
                 controller_error((unsigned)step->count), controller_error(code));
        return;
    }
    const vk_display *display = vk_model_display(script->model, script->now);
    if (step->action == VK_DO_EXPECT_LIT)
        judge_lit(script, step, display);
    else if (step->action == VK_DO_EXPECT_TEXT)
        judge_text(script, step, display);
    else if (step->action != VK_DO_EXPECT_ON)
        judge_figure(script, step, display);
    else if (display->on != (step->count != 0))
        fail(script, step, VK_FOUND_EXPECTATION, "expected the display to be %s, but it is %s.",
             step->count ? "on" : "off", display->on ? "on" : "off");
}

void vk_judge_endless_loop(const vk_script *script)
{
    fail(script, reached(script), VK_FOUND_WATCHDOG,
         "the master has hung: it computes on and on without reaching the next clock, as in a "
         "loop that never ends. The rest of the vector was not played.");
}

void vk_judge_hang(const vk_script *script)
{
    const vk_vector *vector = script->vector;
    vk_pins low = ~(script->outputs >> VK_OUT_SEEN_SHIFT) & script->wires.host;
    const char *cause = vector->config.part->bus != VK_BUS_I2C ? ""
                        : low & VK_SCL ? " It has released SCL, but the line stays low."
                        : low & VK_SDA ? " It has released SDA, but the line stays low."
                        : script->unanswered && !script->command
                            ? " It took a byte, but rsp_valid_o never rose."
                            : "";
    fail(script, reached(script), VK_FOUND_WATCHDOG,
         "the %s has hung: it was not ready to go on for %s, and the rest of the vector was not "
         "played.%s If it is only slow, give it longer with a `watchdog` line.",
         vector->design.host == VK_HOST_CONTROLLER ? "controller" : "master",
         vk_show((double)vector->watchdog / 1000, VK_UNIT_NS).text, cause);
}
