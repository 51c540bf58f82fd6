#include "bus/wire3_output.h"

static void put_out(vk_wire3_output *output)
{
    output->drives = true;
    output->high = output->bit.value;
    output->due = VK_NEVER;
}

bool vk_wire3_output_edge(vk_wire3_output *output, const vk_chip *chip, vk_edge edge,
                          vk_pins changed)
{
    vk_pins fell = changed & ~edge.pins;
    /* No datasheet says when the chip lets go. It must have, once the host writes again. */
    if (!chip || fell & VK_WR_N || edge.pins & VK_CS_N)
        *output = VK_OUTPUT_OFF;
    bool shifts = chip && fell & VK_RD_N && !(edge.pins & VK_CS_N) && chip->commands->has_bit(chip);
    if (output->due <= edge.at || (shifts && output->due != VK_NEVER))
        put_out(output); /* also a bit that /RD has cut short */
    if (shifts) {
        output->sending = true;
        output->bit = chip->commands->read(chip);
        output->due = edge.at + chip->config->t_aa;
    }
    if (output->due == edge.at)
        put_out(output);
    output->between = output->bit.ends_nibble && edge.pins & VK_RD_N;
    return shifts;
}

vk_pins vk_wire3_output_wire(const vk_wire3_output *output, vk_pins pins)
{
    if (!(pins & VK_HOST_RELEASES_DATA))
        return pins;
    pins &= ~(VK_DATA | VK_UNKNOWN(VK_DATA));
    return output->drives && !output->high ? pins : pins | VK_DATA;
}

static void report_contention(const vk_wire3_output *output, vk_log *log, vk_time now)
{
    if (output->between)
        vk_log_find(log, now, VK_FOUND_CONTENTION, VK_WARNING,
                    "The host drives DATA after a nibble was read, and the chip is assumed to hold "
                    "its last bit until /WR falls or /CS rises. Do that first.");
    else
        vk_log_find(log, now, VK_FOUND_CONTENTION, VK_FAILURE,
                    "The host drives DATA while the chip sends RAM address 0x%02X on it. Make the "
                    "pin an input before /RD falls.",
                    output->bit.address);
}

void vk_wire3_output_judge(vk_wire3_output *output, const vk_chip *chip, vk_edge event,
                           bool rd_rose)
{
    if (!output->sending)
        return;
    bool high = event.pins & VK_DATA, unknown = event.pins & VK_UNKNOWN(VK_DATA);
    bool recorded = chip->config->capture;
    if (recorded && rd_rose && !unknown && output->bit.known && high != output->bit.value)
        vk_log_find(
            chip->log, event.at, VK_FOUND_READ_MISMATCH, VK_FAILURE,
            "DATA carried a %d from RAM address 0x%02X, which has a %d in that bit. A write "
            "went wrong, or the host did not let go of DATA.",
            high, output->bit.address, !high);
    /* A real chip may begin at once. Where only the wire is known, a fight shows in its level. */
    bool fights = event.pins & VK_HOST_DRIVES_DATA ||
                  (output->drives && (unknown || (!recorded && high != output->high)));
    vk_severity severity = !fights ? VK_NOTE : output->between ? VK_WARNING : VK_FAILURE;
    if (severity > output->told) {
        report_contention(output, chip->log, event.at);
        output->told = severity;
    }
}
