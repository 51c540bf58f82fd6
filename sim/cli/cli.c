/* Options and messages, the same for every subcommand. */
#include "cli/cli.h"

#include "base/text.h"
#include "session/claim.h"

#include <stdlib.h>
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

poptContext vk_cli_read(int argc, const char **argv, const struct poptOption *options,
                        const char *usage, vk_error *mistake)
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
    mistake->text[0] = '\0';
    for (int code; (code = poptGetNextOpt(context)) != -1;) {
        if (mistake->text[0])
            continue;
        if (code == HELP) {
            print_help(argv[0], table, usage);
            poptFreeContext(context);
            return NULL;
        }
        explain(context, table, code, mistake);
        vk_append(mistake->text, sizeof mistake->text, "\n'vksim %s --help' lists the options.",
                  argv[0]);
    }
    return context;
}

poptContext vk_cli_parse(int argc, const char **argv, const struct poptOption *options,
                         const char *usage, vk_exit *status)
{
    vk_error mistake;
    poptContext context = vk_cli_read(argc, argv, options, usage, &mistake);
    *status = mistake.text[0] ? vk_cli_refuse(&mistake) : VK_EXIT_PASS;
    return mistake.text[0] ? poptFreeContext(context) : context;
}

const char **vk_cli_named_paths(int argc, const char **argv)
{
    const char **paths = calloc((size_t)argc, sizeof *paths);
    for (int i = 1; paths && i < argc; i++) {
        const char *equals = argv[i][0] == '-' ? strchr(argv[i], '=') : NULL;
        paths[i - 1] = equals ? equals + 1 : strcmp(argv[i], "-") == 0 ? "/dev/stdin" : argv[i];
    }
    return paths;
}

vk_exit vk_cli_refuse_run(const char *folder, const char *baseline, int argc, const char **argv,
                          const vk_error *error)
{
    const char **named = vk_cli_named_paths(argc, argv);
    vk_claim_refused(folder ? folder : VK_DEFAULT_OUT, baseline, named);
    free((void *)named);
    return vk_cli_refuse(error);
}

vk_exit vk_cli_refuse(const vk_error *error)
{
    vk_error shown = *error;
    vk_make_printable(shown.text);
    fflush(stdout);
    fprintf(stderr, "vksim: %s\n", shown.text);
    return VK_EXIT_BAD_INPUT;
}
