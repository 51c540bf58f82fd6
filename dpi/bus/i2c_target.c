#include "bus/i2c_target.h"

#include "base/text.h"

void vk_i2c_target_drop(vk_i2c_target *target)
{
    target->awake = target->selected = target->sending = target->will_pull = false;
}

void vk_i2c_target_end(vk_i2c_target *target, vk_time now, vk_event_kind how)
{
    bool whole = how != VK_EVENT_CUT;
    const vk_i2c_frame *frame = target->frame;
    if (target->sending && whole)
        vk_log_find(target->log, now, VK_FOUND_READ_NOT_ENDED, VK_WARNING,
                    "A read ended without the host's NACK on its last byte. The chip is then "
                    "sending the next one, and a 0 in it would block the STOP.");
    if (target->selected && !frame->read)
        target->chip->commands->end(target->chip, now, whole);
    else if (target->addressed)
        vk_sum_up_count(target->transcript, target->transcript->transfer.size, "byte", "");
    if (target->for_us)
        vk_chip_after_transfer(target->chip, now);
    vk_transcribe(target->transcript, how, now, 0);
    vk_i2c_target_drop(target);
    target->addressed = target->for_us = false;
}

static void report_no_ack(vk_i2c_target *target, vk_time now, const char *what)
{
    const vk_config *config = target->config;
    const vk_check *holds = &vk_log_result(target->log)->checks[VK_T_HD_DAT];
    vk_time hold = holds->count ? holds->at - holds->from : VK_NEVER;
    char cause[256] = "";
    if (hold < VK_I2C_BRIDGED_HOLD && config->capture &&
        hold + vk_config_sample_ps(config) <= VK_I2C_BRIDGED_HOLD)
        vk_print(cause, sizeof cause,
                 " A likely cause is the hold time: SDA moves %s after SCL falls, and a chip that "
                 "does not bridge 300 ns of a slow fall takes that for a START or STOP.",
                 vk_show((double)hold / 1000, VK_UNIT_NS).text);
    if (config->capture)
        vk_log_find(target->log, now, VK_FOUND_NO_ACK, VK_FAILURE,
                    "The %s did not acknowledge %s.%s Look at its supply and wiring; in a "
                    "simulator's dump, see that something answers on SDA.",
                    config->part->title, what, cause);
    else
        vk_log_find(target->log, now, VK_FOUND_NO_ACK, VK_FAILURE,
                    "SCL rose before the ACK of %s, which the %s gives up to %s after SCL falls.",
                    what, config->part->title,
                    vk_show((double)config->t_aa / 1000, VK_UNIT_NS).text);
}

static void report_asleep(vk_i2c_target *target, vk_time now)
{
    vk_sum_up(target->transcript, "ignored: %s", target->chip->powered ? "in reset" : "no power");
    if (target->chip->powered)
        vk_log_find(target->log, now, VK_FOUND_NOT_READY, VK_NOTE,
                    "The chip ignores transfers during its power-on reset. If it has had power for "
                    "long, say so: %s.",
                    target->config->capture
                        ? "leave --power-on out"
                        : "\"powered yes\" in a vector or vksim_set, POWERED(1) on a module");
    else
        vk_log_find(target->log, now, VK_FOUND_NOT_READY, VK_NOTE,
                    "A transfer was sent while the chip had no power, and is lost.");
}

static void take_other_address(vk_i2c_target *target, vk_time now)
{
    const vk_i2c_frame *frame = target->frame;
    uint64_t *set = frame->acked ? target->answered : target->unanswered;
    if (frame->byte == 0xFF && !frame->acked)
        vk_log_find(target->log, now, VK_FOUND_EMPTY_TRANSFER, VK_NOTE,
                    "A START is followed by nine clocks with SDA high: a bus clear.");
    else
        set[frame->address / 64] |= UINT64_C(1) << frame->address % 64;
    if (target->config->address == VK_ANY_ADDRESS && frame->acked)
        vk_transcript_reached(target->transcript);
}

static bool refuses(const vk_i2c_target *target)
{
    const vk_i2c_frame *frame = target->frame;
    return target->refusal == (int64_t)frame->bytes &&
           (frame->bytes == 0 || (target->selected && !frame->read));
}

/* The chip takes neither this byte nor the rest of the transfer. */
static void refuse(vk_i2c_target *target, vk_time now)
{
    if (target->selected)
        target->chip->commands->end(target->chip, now, false);
    target->selected = target->for_us = false;
    target->refusal = -1;
    vk_sum_up(target->transcript, "refused");
    vk_log_find(
        target->log, now, VK_FOUND_REFUSED, VK_NOTE,
        "The chip refuses a byte, as it was asked to, and ignores the rest of that transfer.");
}

static void on_address_ack(vk_i2c_target *target, vk_time now)
{
    const vk_i2c_frame *frame = target->frame;
    const vk_config *config = target->config;
    target->addressed = true;
    vk_transcribe(target->transcript, VK_EVENT_ADDRESS, now,
                  (unsigned)frame->byte << 1 | frame->acked);
    vk_decoded(target->transcript, "%s 0x%02X%s", frame->read ? "read" : "write",
               (unsigned)frame->address, frame->acked ? "" : ", no ACK");
    vk_log_name_transfer(target->log, frame->read ? "a read from" : "a write to", frame->address);
    if (frame->address != config->address) {
        take_other_address(target, now);
        return;
    }
    target->tried = true;
    target->for_us = !frame->read;
    if (!target->awake) {
        report_asleep(target, now);
        return;
    }
    if (refuses(target)) {
        refuse(target, now);
        return;
    }
    if (frame->read && config->part->write_only) {
        vk_log_find(target->log, now, VK_FOUND_NO_ACK, frame->acked ? VK_WARNING : VK_FAILURE,
                    "The host reads from the %s, whose datasheet describes only writes.%s",
                    config->part->title,
                    frame->acked ? " What answers is not judged." : " It gets no ACK.");
        return;
    }
    if (!frame->acked)
        report_no_ack(target, now, "its address");
    /* The model did answer, if late; a real chip that did not is not listening. */
    target->selected = frame->acked || !config->capture;
    if (target->selected)
        vk_transcript_reached(target->transcript);
    target->chip->commands->begin(target->chip);
}

static void on_byte_sent(vk_i2c_target *target, vk_time now)
{
    vk_ram_byte sent = target->sent;
    uint8_t seen = target->frame->byte;
    uint8_t compared = target->config->capture ? sent.known : 0xFF;
    if (!target->config->part->steps_on_ack)
        target->chip->commands->read_done(target->chip, now);
    if ((seen ^ sent.value) & compared)
        vk_log_find(target->log, now, VK_FOUND_READ_MISMATCH, VK_FAILURE,
                    "The bus carried %02X from RAM address 0x%02X, which holds %02X.%s", seen,
                    sent.address, sent.value,
                    target->config->capture
                        ? ""
                        : " SCL rose before the chip's bit was valid, or the host held SDA low.");
}

static void on_ack(vk_i2c_target *target, vk_time now)
{
    const vk_i2c_frame *frame = target->frame;
    const vk_commands *commands = target->chip->commands;
    bool writing = target->selected && !frame->read;
    if (frame->bytes > 0)
        vk_transcribe(target->transcript, VK_EVENT_ACK, now, frame->acked);
    if (frame->bytes == 0)
        on_address_ack(target, now);
    else if (refuses(target))
        refuse(target, now);
    else if (writing && !target->took)
        commands->declined(target->chip, now, frame->acked);
    else if (writing && !frame->acked)
        report_no_ack(target, now, "a byte");
    else if (target->sending && frame->acked && target->config->part->steps_on_ack)
        commands->read_done(target->chip, now);
    target->sending =
        frame->bytes == 0 ? target->selected && frame->read : target->sending && frame->acked;
    if (target->sending)
        target->sent = commands->read(target->chip);
}

static void on_rise(vk_i2c_target *target, vk_time now)
{
    const vk_i2c_frame *frame = target->frame;
    const vk_commands *commands = target->chip->commands;
    int bits = frame->bits;
    bool writing = target->selected && !frame->read && !refuses(target);
    target->will_pull = false;
    if (bits == 1 && frame->bytes > 0) {
        target->transcript->word_at = now;
    } else if (bits == 4 && writing && commands->write_half) {
        commands->write_half(target->chip, now, frame->byte & 0xF);
    } else if (bits == 8 && frame->bytes == 0) {
        target->will_pull = target->awake && frame->address == target->config->address &&
                            !(frame->read && target->config->part->write_only) && !refuses(target);
    } else if (bits == 8) {
        vk_transcribe(target->transcript, VK_EVENT_BYTE, now, frame->byte);
        if (writing)
            target->will_pull = target->took = commands->write(target->chip, now, frame->byte);
        else
            vk_decoded_data(target->transcript, frame->byte, 2);
        if (target->sending)
            on_byte_sent(target, now);
    } else if (bits == 9) {
        on_ack(target, now);
    }
    if (target->sending && bits != 8)
        target->will_pull = !(target->sent.value << bits % 9 & 0x80);
}

void vk_i2c_target_event(vk_i2c_target *target, const vk_i2c_event *event)
{
    if (event->kind == VK_I2C_RISE) {
        on_rise(target, event->at);
    } else if (event->kind == VK_I2C_STOP || event->kind == VK_I2C_NOISE) {
        vk_i2c_target_end(target, event->at,
                          event->kind == VK_I2C_STOP ? VK_EVENT_STOP : VK_EVENT_CUT);
    } else if (event->kind == VK_I2C_START || event->kind == VK_I2C_RESTART) {
        vk_i2c_target_end(target, event->at, VK_EVENT_RESTART);
        target->awake = target->chip->powered && event->at >= target->chip->ready_at;
        vk_transcribe(target->transcript, VK_EVENT_START, event->at, 0);
    }
}

static bool has(const uint64_t set[2], int address)
{
    return address >= 0 && address < 128 && set[address / 64] >> address % 64 & 1;
}

static int list_addresses(const uint64_t set[2], char *list, size_t size)
{
    int count = 0;
    list[0] = '\0';
    for (int address = 0; address < 128; address++)
        if (has(set, address))
            vk_append(list, size, "%s0x%02X", count++ ? ", " : "", (unsigned)address);
    return count;
}

/* Says so, and is true, if the part's own address is there, shifted by a bit. */
static bool hint_at_shift(const uint64_t set[2], int own, char *hint, size_t size)
{
    hint[0] = '\0';
    if (own != VK_ANY_ADDRESS && has(set, own / 2))
        vk_print(hint, size, " The 7-bit address was not shifted left: send 0x%02X.",
                 (unsigned)own * 2);
    else if (own != VK_ANY_ADDRESS && (has(set, own * 2) || has(set, own * 2 + 1)))
        vk_print(hint, size, " 0x%02X is the first byte on the wire, not the 7-bit address.",
                 (unsigned)own * 2 + !has(set, own * 2));
    return hint[0];
}

bool vk_i2c_target_passed_by(const vk_i2c_target *target)
{
    return !vk_log_result(target->log)->transfers_reached && !target->tried &&
           (target->answered[0] | target->answered[1] | target->unanswered[0] |
            target->unanswered[1]);
}

static void report_passed_by(vk_i2c_target *target, vk_time now)
{
    const vk_part *part = target->config->part;
    int own = target->config->address;
    const uint64_t seen[2] = {target->answered[0] | target->unanswered[0],
                              target->answered[1] | target->unanswered[1]};
    char list[1024], hint[160];
    list_addresses(seen, list, sizeof list);
    if (own == VK_ANY_ADDRESS) {
        vk_log_find(target->log, now, VK_FOUND_OTHER_ADDRESS, VK_WARNING,
                    "No chip acknowledged its address. The host tried %s.", list);
        return;
    }
    hint_at_shift(seen, own, hint, sizeof hint);
    if (part->has_sa0 && has(seen, own ^ 1))
        vk_print(hint, sizeof hint, " If its pin SA0 is %s, set address to %d.",
                 own & 1 ? "low" : "high", !(own & 1));
    /* Stored reports on the controller's four parts name only each other. */
    for (const vk_part *other = vk_parts; vk_part_has_glass(other) && !*hint; other++)
        if (other->bus == VK_BUS_I2C && has(seen, other->address) &&
            (other->has_controller || !part->has_controller))
            vk_print(hint, sizeof hint, " 0x%02X is the address of %s %s.",
                     (unsigned)other->address, other->title[0] == 'H' ? "an" : "a", other->title);
    vk_log_find(target->log, now, VK_FOUND_OTHER_ADDRESS, VK_WARNING,
                "No transfer reached the %s at 0x%02X: the host addressed %s.%s", part->title,
                (unsigned)own, list, hint);
}

static void report_unanswered(vk_i2c_target *target, vk_time now)
{
    enum { A_SCAN = 16 }; /* tries every address, the shifted ones too */
    char list[1024], hint[160] = "";
    int count = list_addresses(target->unanswered, list, sizeof list);
    bool shifted = count < A_SCAN &&
                   hint_at_shift(target->unanswered, target->config->address, hint, sizeof hint);
    if (count > 0)
        vk_log_find(target->log, now, VK_FOUND_OTHER_ADDRESS, shifted ? VK_WARNING : VK_NOTE,
                    "Transfers to %s got no ACK.%s", list, hint);
}

void vk_i2c_target_finish(vk_i2c_target *target, vk_time now)
{
    if (target->frame->busy && (target->addressed || target->frame->bits > 0))
        vk_log_find(target->log, now, VK_FOUND_MID_TRANSFER,
                    target->config->capture ? VK_NOTE : VK_WARNING,
                    "The input ends in mid-transfer, with no STOP.%s",
                    target->sending ? " The chip is still sending: a read ends with a NACK." : "");
    vk_i2c_target_end(target, now, VK_EVENT_CUT);
    if (vk_i2c_target_passed_by(target))
        report_passed_by(target, now);
    else
        report_unanswered(target, now);
}
