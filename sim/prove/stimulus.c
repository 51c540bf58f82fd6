#include "prove/stimulus.h"

#include <stdlib.h>

/* Uniform noise would never leave an input alone, acknowledge a whole transfer, or write a small
 * divider. So in each lane each input has its own habits, which last for a while. */
enum { RARITIES = 8, HABIT_STEPS = 1 << 14 };

static uint64_t chance(vk_stimulus_player *player)
{
    uint64_t z = player->chance += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

/* Half of the lanes may move in any step, and fewer and fewer only in a rare one. */
static void draw_habit(vk_stimulus_player *player, uint64_t lanes[RARITIES])
{
    lanes[0] = chance(player);
    for (int rarity = 1; rarity < RARITIES; rarity++) {
        uint64_t some = chance(player);
        lanes[rarity] = lanes[rarity - 1] | (some & chance(player));
    }
}

/* Neighbours are often bits of one word, and then share their habits. */
static void draw_habits(vk_stimulus_player *player)
{
    for (size_t i = 0; i < player->input_count; i++) {
        vk_player_input *input = &player->inputs[i];
        uint64_t shared = i ? UINT64_C(0xFFFFFF) : 0;
        draw_habit(player, input->rise);
        draw_habit(player, input->fall);
        for (int rarity = 0; rarity < RARITIES && i; rarity++) {
            input->rise[rarity] ^= (input->rise[rarity] ^ input[-1].rise[rarity]) & shared;
            input->fall[rarity] ^= (input->fall[rarity] ^ input[-1].fall[rarity]) & shared;
        }
    }
}

static uint64_t given_bit(const vk_stimulus_player *player, size_t at)
{
    return 0 - (uint64_t)(player->stimulus.bits[at / 8] >> at % 8 & 1);
}

static void set_inputs(vk_stimulus_player *player)
{
    const vk_stimulus *stimulus = &player->stimulus;
    uint64_t *values = player->lanes.values;
    size_t first = player->aig->count + player->step * player->input_count;
    if (!stimulus->bits && player->step % HABIT_STEPS == 0)
        draw_habits(player);
    for (size_t i = 0; i < player->input_count; i++) {
        const vk_player_input *input = &player->inputs[i];
        uint64_t *value = &values[input->node];
        if (!stimulus->bits) {
            int rarity = __builtin_ctzll(chance(player) | 1 << (2 * RARITIES - 2)) / 2;
            *value ^=
                chance(player) & ((*value & input->fall[rarity]) | (~*value & input->rise[rarity]));
        } else if (player->step < stimulus->steps) {
            *value = given_bit(player, first + i);
        }
    }
    if (!stimulus->bits)
        values[vk_node_of(player->stretch)] &= ~VK_CALM_LANES;
    vk_lanes_settle(&player->lanes);
}

static size_t count_inputs(const vk_aig *aig)
{
    size_t count = 0;
    for (size_t node = 0; node < aig->count; node++)
        count += aig->nodes[node].kind == VK_NODE_INPUT;
    return count;
}

size_t vk_stimulus_size(const vk_harness *harness, size_t steps)
{
    return (harness->aig.count + steps * count_inputs(&harness->aig)) / 8 + 1;
}

bool vk_stimulus_begin(vk_stimulus_player *player, const vk_aig *aig, vk_lit stretch,
                       vk_stimulus stimulus, vk_error *error)
{
    *player = (vk_stimulus_player){aig, stretch, stimulus, .chance = stimulus.seed,
                                   .inputs = calloc(count_inputs(aig) + 1, sizeof *player->inputs)};
    if (!vk_lanes_init(&player->lanes, aig, error) || !player->inputs)
        return vk_fail(error, "out of memory");
    for (uint32_t node = 0; node < aig->count; node++) {
        if (aig->nodes[node].kind == VK_NODE_INPUT)
            player->inputs[player->input_count++].node = node;
        if (aig->nodes[node].unknown && stimulus.any_start)
            player->lanes.values[node] =
                stimulus.bits ? given_bit(player, node) : chance(player) & VK_ANY_START_LANES;
    }
    set_inputs(player);
    return true;
}

void vk_stimulus_next(vk_stimulus_player *player)
{
    vk_lanes_step(&player->lanes);
    player->step++;
    for (size_t i = 0; i < player->upset_count; i++) {
        int rarity = __builtin_ctzll(chance(player) | 1 << 7);
        player->lanes.values[vk_node_of(player->upset[i])] ^=
            chance(player) & UINT64_MAX >> (56 - 8 * rarity);
    }
    set_inputs(player);
}

void vk_stimulus_end(vk_stimulus_player *player)
{
    vk_lanes_free(&player->lanes);
    free(player->inputs);
}

vk_witness *vk_witness_hold(vk_witness *witness)
{
    if (witness)
        witness->holders++;
    return witness;
}

void vk_witness_drop(vk_witness *witness)
{
    if (!witness || --witness->holders > 0)
        return;
    free(witness->stimulus.bits);
    free(witness);
}

vk_time vk_witness_replay(const vk_witness *witness, const vk_harness *harness, vk_model *model,
                          vk_time start)
{
    for (size_t i = 0; i < witness->change_count; i++) {
        vk_pins pins = witness->changes[i].pins;
        vk_time at = start + vk_step_time(harness, witness->changes[i].step);
        if (i == 0 && start > 0)
            vk_model_gap(model, start, (vk_edge){at, pins});
        if (witness->changes[i].step == witness->late_step) {
            vk_model_pins(model, at, pins & ~(vk_pins)VK_SCL);
            at += vk_latest_release(harness);
        }
        vk_model_pins(model, at, pins);
    }
    return start + vk_step_time(harness, (int64_t)witness->steps);
}
