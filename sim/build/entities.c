#include "build/entities.h"

#include "base/text.h"
#include "build/literal.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SUBTYPES = 16, INTEGER_BITS = 32 };

/* The name in `keyword name is`, in any of the VHDL files. */
static bool find_declared(const vk_master *master, const char *keyword, const char *name,
                          vk_entity *found)
{
    for (const vk_source *each = master->sources; each < master->sources + master->source_count;
         each++) {
        vk_token token = vk_token_first(each->vhdl ? each->content.bytes : "", true);
        while ((token = vk_token_find(token, keyword)).length) {
            token = vk_token_next(token);
            *found = (vk_entity){master, each, token};
            if (vk_token_is(token, name) && vk_token_is(vk_token_next(token), "is"))
                return true;
        }
    }
    return false;
}

bool vk_entity_find(const vk_master *master, const char *name, vk_entity *entity)
{
    return find_declared(master, "entity", name, entity);
}

bool vk_entity_locate(const vk_entity *entity, vk_token place, vk_error *error)
{
    long line = 1;
    for (const char *at = entity->source->content.bytes; at < place.at; at++)
        line += *at == '\n';
    return vk_fail_at(error, entity->source->path, line);
}

/* generic (a, b : type := value; ...) */
vk_token vk_entity_generic(const vk_entity *entity, const char *name)
{
    vk_token token = vk_token_next(vk_token_next(entity->name)), none = {token.at, 0, true};
    if (!vk_token_is(token, "generic"))
        return none;
    bool among_names = true;
    for (token = vk_token_next(vk_token_next(token)); token.length && *token.at != ')';) {
        if (among_names && vk_token_is(token, name))
            return token;
        among_names = *token.at == ';' || (among_names && *token.at != ':');
        token = *token.at == '(' ? vk_token_past(token, "()") : vk_token_next(token);
    }
    return none;
}

typedef struct {
    enum { OTHER, INTEGER, BOOLEAN, BIT, VECTOR, STRING, ENUMERATION } kind;
    long length; /* of a vector or a string: 0 for any, -1 if it takes an expression to tell */
} type;

/* (6 downto 0) */
static long length_of(vk_token open)
{
    vk_token left = vk_token_next(open), right = vk_token_next(vk_token_next(left));
    if (*open.at != '(')
        return 0;
    if (!vk_is_digit(*left.at) || !vk_is_digit(*right.at) || *vk_token_next(right).at != ')' ||
        !vk_token_is_name(vk_token_next(left)))
        return -1;
    return labs(strtol(left.at, NULL, 10) - strtol(right.at, NULL, 10)) + 1;
}

static type type_of(const vk_master *master, vk_token mark, int depth)
{
    static const struct {
        const char *name;
        type is;
    } known[] = {
        {"integer", {INTEGER, 0}},
        {"natural", {INTEGER, 0}},
        {"positive", {INTEGER, 0}},
        {"boolean", {BOOLEAN, 0}},
        {"bit", {BIT, 0}},
        {"std_logic", {BIT, 0}},
        {"std_ulogic", {BIT, 0}},
        {"std_logic_vector", {VECTOR, 0}},
        {"std_ulogic_vector", {VECTOR, 0}},
        {"bit_vector", {VECTOR, 0}},
        {"unsigned", {VECTOR, 0}},
        {"signed", {VECTOR, 0}},
        {"string", {STRING, 0}},
    };
    while (*vk_token_next(mark).at == '.')
        mark = vk_token_next(vk_token_next(mark));
    type found = {OTHER, 0};
    vk_entity declared;
    for (size_t i = 0; i < VK_COUNT(known); i++)
        found = vk_token_is(mark, known[i].name) ? known[i].is : found;
    if (found.kind == OTHER && depth < MAX_SUBTYPES &&
        find_declared(master, "subtype", vk_token_text(mark).text, &declared)) {
        found = type_of(master, vk_token_next(vk_token_next(declared.name)), depth + 1);
    } else if (found.kind == OTHER &&
               find_declared(master, "type", vk_token_text(mark).text, &declared)) {
        vk_token definition = vk_token_next(vk_token_next(declared.name));
        found.kind = *definition.at == '('              ? ENUMERATION
                     : vk_token_is(definition, "range") ? INTEGER
                                                        : OTHER;
    }
    found.length = found.length ? found.length : length_of(vk_token_next(mark));
    return found;
}

/* To `width` bits, as Verilog would. False if that changes the number. */
static bool resize(const vk_literal *number, long width, bool to_signed, vk_path *bits)
{
    long own = (long)strlen(number->bits);
    char fill = *(number->is_signed ? number->bits : "0");
    if (width >= (long)sizeof bits->text)
        return false;
    *bits = (vk_path){""};
    for (long i = 0; i < width; i++)
        bits->text[i] = *(i < width - own ? &fill : &number->bits[i + own - width]);
    return (long)strspn(number->bits, (char[]){fill, '\0'}) >= own - width &&
           (!(to_signed || fill == '1') || bits->text[0] == fill);
}

/* Verilog keeps a string as a number of eight bits a character. */
static bool spell_text(const vk_literal *value, const char *text, vk_path *spelt)
{
    if (value->kind != VK_LITERAL_NUMBER) {
        int quoted = value->kind == VK_LITERAL_STRING;
        *spelt = vk_path_of("%.*s", (int)strlen(text) - 2 * quoted, text + quoted);
        return true;
    }
    *spelt = (vk_path){""};
    if (strlen(value->bits) % 8 != 0 || value->is_signed)
        return false;
    for (const char *bits = value->bits; *bits; bits += 8) {
        long character = strtol(vk_label_of("%.8s", bits).text, NULL, 2);
        if (character && (character < ' ' || character > '~'))
            return false;
        vk_append(spelt->text, sizeof spelt->text, "%c", (char)character);
    }
    return true;
}

static bool spell(type wanted, const char *text, vk_path *spelt)
{
    vk_literal value;
    vk_literal_read(&value, text);
    bool number = value.kind == VK_LITERAL_NUMBER;
    bool bit = number && resize(&value, 1, false, spelt), one = bit && *spelt->text == '1';
    switch (wanted.kind) {
    case INTEGER:
        if (!number || !resize(&value, INTEGER_BITS, true, spelt))
            return false;
        *spelt = vk_path_of("%d", (int32_t)strtoul(spelt->text, NULL, 2));
        return true;
    case BOOLEAN:
        if (bit)
            *spelt = vk_path_of("%s", one ? "true" : "false");
        return bit || (spell_text(&value, text, spelt) &&
                       (vk_same_word(spelt->text, "true") || vk_same_word(spelt->text, "false")));
    case BIT:
        *spelt = bit ? vk_path_of("'%d'", one) : vk_path_of("%s", text);
        return vk_is_any(spelt->text, VK_LIST("'0'", "'1'"));
    case VECTOR:
        if (number)
            return resize(&value, wanted.length ? wanted.length : (long)strlen(value.bits), false,
                          spelt);
        return value.kind == VK_LITERAL_STRING && spell_text(&value, text, spelt) &&
               !spelt->text[strspn(spelt->text, "01")];
    case ENUMERATION:
        return spell_text(&value, text, spelt) &&
               vk_is_plain_name(spelt->text, strlen(spelt->text));
    default:
        return spell_text(&value, text, spelt);
    }
}

bool vk_entity_set(const vk_entity *entity, const char *setting, vk_arguments *ghdl,
                   vk_error *error)
{
    vk_path name = vk_path_of("%s", setting), own = vk_token_text(entity->name), spelt;
    const char *value = vk_cut(name.text, '=');
    vk_token generic = vk_entity_generic(entity, name.text);
    if (!generic.length) {
        vk_error_set(error, "%s has no generic %s", own.text, name.text);
        return vk_entity_locate(entity, entity->name, error);
    }
    vk_token mark = vk_token_next(vk_token_find(generic, ":"));
    mark = vk_token_is(mark, "in") ? vk_token_next(mark) : mark;
    type wanted = type_of(entity->master, mark, 0);
    if (wanted.kind == OTHER || wanted.length < 0) {
        vk_error_set(error,
                     "GHDL cannot set the generic %s from outside, %s: set it in an entity of your "
                     "own round %s",
                     name.text,
                     wanted.kind == OTHER ? "for its type"
                                          : "since its length is not a plain number",
                     own.text);
    } else if (!spell(wanted, value, &spelt) || !*spelt.text ||
               (wanted.length && (long)strlen(spelt.text) != wanted.length)) {
        vk_error_set(error, "the generic %s, of type %s, cannot be %s", vk_token_text(generic).text,
                     vk_token_text(mark).text, value);
    } else {
        vk_arguments_add(ghdl, "-g%s=%s", name.text, spelt.text);
        return true;
    }
    return vk_entity_locate(entity, generic, error);
}
