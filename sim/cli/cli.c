/* Options and messages, the same for every subcommand. */
#include "cli/cli.h"

#include "base/text.h"
#include "host/command_line.h"

#include <string.h>

enum { MAX_OPTIONS = 64, OPTION_NAME_MAX = 48, HELP = 1 };

typedef struct {
    size_t count;
    char text[MAX_OPTIONS][OPTION_NAME_MAX];
    const char *names[MAX_OPTIONS];
} option_names;

static void collect_names(option_names *list, const struct poptOption *option)
{
    for (; option->longName || option->shortName || option->arg; option++) {
        if ((option->argInfo & POPT_ARG_MASK) == POPT_ARG_INCLUDE_TABLE) {
            collect_names(list, option->arg);
        } else if (option->longName && list->count < MAX_OPTIONS) {
            vk_print(list->text[list->count], OPTION_NAME_MAX, "--%s", option->longName);
            list->names[list->count] = list->text[list->count];
            list->count++;
        }
    }
}

static void explain(poptContext context, const struct poptOption *options, int code,
                    vk_error *error)
{
    char option[256];
    vk_print(option, sizeof option, "%s", poptBadOption(context, POPT_BADOPTION_NOALIAS));
    if (code == POPT_ERROR_NOARG) {
        vk_error_set(error, "%s needs a value", option);
    } else if (code == POPT_ERROR_BADOPT) {
        option_names list = {0};
        collect_names(&list, options);
        option[strcspn(option, "=")] = '\0';
        int found = vk_choose(option, list.names, list.count, sizeof(char *), "option", error);
        if (found >= 0)
            vk_error_set(error, "unknown option %s: did you mean %s?", option, list.names[found]);
    } else {
        vk_error_set(error, "%s: %s", option, poptStrerror(code));
    }
}

static void print_help(const char *command, const struct poptOption *table, const char *usage)
{
    char name[64];
    vk_print(name, sizeof name, "vksim %s", command);
    poptContext context = poptGetContext(NULL, 1, (const char *[]){name, NULL}, table, 0);
    poptSetOtherOptionHelp(context, usage);
    poptPrintHelp(context, stdout, 0);
    poptFreeContext(context);
}

poptContext vk_cli_parse(int argc, const char **argv, const struct poptOption *options,
                         const char *usage, vk_exit *status)
{
    /* Static, because the context that is returned keeps pointing at it. */
    static struct poptOption table[MAX_OPTIONS + 2];
    size_t count = 0;
    for (; options && count < MAX_OPTIONS && (options[count].longName || options[count].arg);
         count++)
        table[count] = options[count];
    table[count] = (struct poptOption){"help", 'h', POPT_ARG_NONE, .val = HELP, "show this help"};
    table[count + 1] = (struct poptOption)POPT_TABLEEND;

    poptContext context = poptGetContext(NULL, argc, argv, table, POPT_CONTEXT_NO_EXEC);
    int code = poptGetNextOpt(context);
    *status = VK_EXIT_PASS;
    if (code == -1)
        return context;
    if (code == HELP) {
        print_help(argv[0], table, usage);
    } else {
        vk_error error;
        explain(context, table, code, &error);
        *status = vk_cli_refuse(&error);
        fprintf(stderr, "'vksim %s --help' lists the options.\n", argv[0]);
    }
    poptFreeContext(context);
    return NULL;
}

vk_exit vk_cli_refuse(const vk_error *error)
{
    vk_error shown = *error;
    vk_make_printable(shown.text);
    fflush(stdout);
    fprintf(stderr, "vksim: %s\n", shown.text);
    return VK_EXIT_BAD_INPUT;
}

void vk_cli_quote(char *command, size_t size, const char *argument)
{
    vk_append_argument(command, size, argument);
}
