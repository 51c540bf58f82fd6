/* index.html, and its pieces. */
#ifndef VK_HTML_PAGE_H
#define VK_HTML_PAGE_H

#include "report/markup.h"
#include "report/phrases.h"

void vk_write_html(FILE *out, json_t *document);

void vk_html_style(FILE *out);

/* The class that colours a level, a status or an outcome. */
const char *vk_html_tone(const char *level);
const char *vk_html_check_tone(const json_t *check);

/* The heading over a check and its kind. */
const char *vk_html_group(const json_t *check);

/* A link to a vector's own page. */
void vk_html_vector_link(FILE *out, const char *name);

void vk_html_problems(FILE *out, const json_t *document);
void vk_html_coverage(FILE *out, const json_t *document);

/* One chip of a run, or one part of a suite. Its checks have the anchors "c<index>-<id>". */
void vk_html_chip(FILE *out, const json_t *chip, int index, bool in_suite);

/* The glass at the end; and its film strip, pins and drive. */
void vk_html_picture(FILE *out, const json_t *chip);
void vk_html_glass(FILE *out, const json_t *chip, int index);

void vk_html_matrix(FILE *out, const json_t *suite);
void vk_html_vectors(FILE *out, const json_t *suite);

/* Each writes an <svg>, or nothing when the document lacks what it shows. */
void vk_svg_diagram(FILE *out, const json_t *check);
void vk_svg_histogram(FILE *out, const json_t *check);
void vk_svg_drive(FILE *out, const json_t *display);

#endif
