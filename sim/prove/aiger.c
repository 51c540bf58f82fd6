#include "prove/aiger.h"

#include "base/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RUN_BYTES = 512 << 20 };

static vk_lit add_input(vk_question *question, size_t origin)
{
    question->origin[question->input_count++] = origin;
    return vk_aig_input(&question->aig);
}

static vk_lit copy_of(const vk_lit *copies, vk_lit lit)
{
    return copies[vk_node_of(lit)] ^ (lit & 1);
}

/* AIGER wants the inputs first, then the latches, then the gates. ABC's latches start at 0, so one
 * that may start at 1 reads an input in the first step. */
static void copy_cone(vk_question *question, const vk_aig *from, const bool *read, const bool *kept,
                      vk_lit *copies)
{
    vk_lit *latches = question->latches;
    vk_aig *aig = &question->aig;
    for (size_t i = 0; i < from->count; i++) {
        bool cut = read[i] && from->nodes[i].kind == VK_NODE_LATCH && !kept[i];
        if (cut || (read[i] && (from->nodes[i].kind == VK_NODE_INPUT || from->nodes[i].unknown)))
            copies[i] = add_input(question, i);
        question->whole &= !cut;
    }
    vk_lit begun = vk_aig_latch(aig, false, false);
    vk_aig_drive(aig, begun, VK_TRUE);
    for (size_t i = 0; i < from->count; i++)
        if (read[i] && kept[i] && from->nodes[i].kind == VK_NODE_LATCH)
            latches[i] = vk_aig_latch(aig, false, false);
    for (size_t i = 0; i < from->count; i++) {
        const vk_node *node = &from->nodes[i];
        if (latches[i])
            copies[i] = node->unknown ? vk_mux(aig, begun, latches[i], copies[i]) : latches[i];
        else if (read[i] && node->kind == VK_NODE_AND)
            copies[i] = vk_and(aig, copy_of(copies, node->a), copy_of(copies, node->b));
    }
    for (size_t i = 0; i < from->count; i++)
        if (latches[i])
            vk_aig_drive(aig, latches[i], copy_of(copies, from->nodes[i].a));
}

bool vk_question_pose(vk_question *question, const vk_property *property, const bool *kept,
                      vk_error *error)
{
    const vk_aig *from = property->aig;
    *question = (vk_question){.origin = calloc(from->count, sizeof *question->origin),
                              .latches = calloc(from->count, sizeof *question->latches),
                              .whole = true};
    bool *read = vk_aig_cone(from, (vk_lit[]){property->bad, property->ends}, 2, kept);
    vk_lit *copies = calloc(from->count, sizeof *copies);
    bool ok = question->origin && question->latches && read && copies;
    if (ok) {
        read[vk_node_of(property->harness->stretch)] &= property->stretched;
        add_input(question, 0); /* ABC needs one */
        copy_cone(question, from, read, kept, copies);
        question->bad = copy_of(copies, property->bad);
        question->ends = copy_of(copies, property->ends);
    }
    free(read);
    free(copies);
    return (ok && !from->full && !question->aig.full) || vk_fail(error, "out of memory");
}

void vk_question_free(vk_question *question)
{
    vk_aig_free(&question->aig);
    free(question->origin);
    free(question->latches);
    *question = (vk_question){0};
}

static void put_number(FILE *out, uint32_t number)
{
    for (; number >= 0x80; number >>= 7)
        fputc((int)(number & 0x7F) | 0x80, out);
    fputc((int)number, out);
}

bool vk_question_write(const vk_question *question, const char *path, vk_error *error)
{
    const vk_aig *aig = &question->aig;
    size_t first_latch = 1 + question->input_count, first_gate = first_latch;
    while (first_gate < aig->count && aig->nodes[first_gate].kind == VK_NODE_LATCH)
        first_gate++;
    FILE *out = fopen(path, "wbe");
    if (!out)
        return vk_fail(error, "%s: cannot write it: %s", path, strerror(errno));
    fprintf(out, "aig %zu %zu %zu 1 %zu\n", aig->count - 1, question->input_count,
            first_gate - first_latch, aig->count - first_gate);
    for (size_t i = first_latch; i < first_gate; i++)
        fprintf(out, "%u\n", aig->nodes[i].a);
    fprintf(out, "%u\n", question->bad);
    for (size_t i = first_gate; i < aig->count; i++) {
        put_number(out, vk_lit_of(i) - aig->nodes[i].b);
        put_number(out, aig->nodes[i].b - aig->nodes[i].a);
    }
    bool failed = ferror(out);
    return (fclose(out) == 0 && !failed) ||
           vk_fail(error, "%s: cannot write it: %s", path, strerror(errno));
}

static void take_rows(const vk_question *question, const vk_aig *aig, const char *row,
                      size_t *places, const vk_stimulus *stimulus)
{
    size_t stride = 0;
    for (size_t node = 0; node < aig->count; node++)
        places[node] = aig->nodes[node].kind == VK_NODE_INPUT ? stride++ : 0;
    for (size_t step = 0; step < stimulus->steps; step++, row += question->input_count + 1) {
        for (size_t i = 0; i < question->input_count; i++) {
            size_t node = question->origin[i];
            bool is_input = aig->nodes[node].kind == VK_NODE_INPUT;
            size_t at = is_input ? aig->count + step * stride + places[node] : node;
            if (row[i] == '1' && (is_input || step == 0))
                stimulus->bits[at / 8] |= (uint8_t)(1 << at % 8);
        }
    }
}

/* It has a line for the latches, and one for each step. */
bool vk_question_read_run(const vk_question *question, const vk_harness *harness, const char *path,
                          vk_stimulus *stimulus, vk_error *error)
{
    vk_content text;
    if (!vk_content_load(&text, NULL, path, MAX_RUN_BYTES, error))
        return false;
    size_t first = strcspn(text.bytes, "\n") + 1, width = question->input_count, steps = 0;
    for (size_t at = first; at + width <= text.size && strspn(text.bytes + at, "01") == width;
         at += width + 1)
        steps++;
    size_t *places = calloc(harness->aig.count, sizeof *places);
    *stimulus = (vk_stimulus){
        .any_start = true, .bits = calloc(vk_stimulus_size(harness, steps), 1), .steps = steps};
    bool ok = ((places && stimulus->bits) || vk_fail(error, "out of memory")) &&
              (steps > 0 || vk_fail(error, "ABC's counterexample cannot be read"));
    if (ok)
        take_rows(question, &harness->aig, text.bytes + first, places, stimulus);
    free(places);
    free(text.bytes);
    return ok;
}
