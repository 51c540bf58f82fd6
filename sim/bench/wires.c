#include "bench/wires.h"

#include "base/array.h"

static void find_next(vk_wires *wires)
{
    wires->next = wires->count > 0 ? wires->pending[0].at : VK_NEVER;
}

static void push(vk_wires *wires, vk_time at, int line, int turn, bool hold)
{
    vk_error ignored;
    if (wires->count == VK_WIRES_MAX_PENDING ||
        !VK_MAKE_ROOM(wires->pending, wires->room, wires->count + 1, &ignored)) {
        wires->overflowed = true;
        return;
    }
    size_t slot = wires->count++;
    for (; slot > 0 && wires->pending[(slot - 1) / 2].at > at; slot = (slot - 1) / 2)
        wires->pending[slot] = wires->pending[(slot - 1) / 2];
    wires->pending[slot] = (vk_wire_event){at, (uint8_t)line, (int8_t)turn, hold};
    if (at > wires->last_event)
        wires->last_event = at;
    find_next(wires);
}

static vk_wire_event pop(vk_wires *wires)
{
    vk_wire_event *heap = wires->pending;
    vk_wire_event first = heap[0], moved = heap[--wires->count];
    size_t slot = 0;
    for (size_t child = 1; child < wires->count; slot = child, child = 2 * child + 1) {
        child += child + 1 < wires->count && heap[child + 1].at < heap[child].at;
        if (heap[child].at >= moved.at)
            break;
        heap[slot] = heap[child];
    }
    heap[slot] = moved;
    return first;
}

void vk_wires_open(vk_wires *wires, const vk_time skew[VK_MAX_LINES])
{
    *wires = (vk_wires){.next = VK_NEVER};
    for (int line = 0; line < VK_MAX_LINES; line++) {
        wires->skew[line] = skew[line];
        wires->skewed |= skew[line] ? 1U << line : 0;
    }
}

/* Events with one time commute, so their order in the heap does not matter. */
void vk_wires_advance(vk_wires *wires, vk_time until)
{
    for (; wires->next <= until; find_next(wires)) {
        vk_wire_event event = pop(wires);
        vk_pins line = 1U << event.line;
        wires->disturbances += event.turn;
        wires->holds[event.line] += event.hold ? event.turn : 0;
        wires->held = wires->holds[event.line] ? wires->held | line : wires->held & ~line;
        if (!event.hold)
            wires->flipped ^= line;
    }
}

void vk_wires_drive(vk_wires *wires, vk_time now, vk_pins host)
{
    vk_pins late = (host ^ wires->host) & wires->skewed;
    wires->host = host;
    if (now == 0) {
        wires->flipped ^= late;
        return;
    }
    for (; late; late &= late - 1) {
        int line = __builtin_ctz(late);
        vk_time arrival = now + wires->skew[line];
        push(wires, arrival, line, 0, false);
        if (arrival > wires->host_arrives)
            wires->host_arrives = arrival;
    }
}

void vk_wires_disturb(vk_wires *wires, vk_pins line, vk_time from, vk_time width, bool hold)
{

    push(wires, from, __builtin_ctz(line), 1, hold);
    push(wires, from + width, __builtin_ctz(line), -1, hold);
}
