/* Runs the tests of criterion/criterion.h, each in a process of its own, up to the first to fail.
 * It prints the processor time in µs and the index of each. Arguments are the indexes to run. */
#include "mutate/criterion/criterion.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_TESTS = 4096 };

static struct criterion_test *tests[MAX_TESTS];
static long test_count;

void add_test(struct criterion_test *test)
{
    if (test_count == MAX_TESTS)
        abort();
    tests[test_count++] = test;
}

int main(int argc, char **argv)
{
    for (long i = 0; i < (argc > 1 ? argc - 1 : test_count); i++) {
        long index = argc > 1 ? strtol(argv[i + 1], NULL, 10) : i;
        struct criterion_test *test = criterion_current_test = tests[index];
        pid_t child = fork();
        if (child == 0) {
            test->run();
            _Exit(0);
        }
        int status = 1;
        struct rusage used;
        if (child < 0 || wait4(child, &status, 0, &used) != child || status != 0) {
            fprintf(stderr, "%s/%s fails\n", test->category, test->name);
            return 1;
        }
        printf("%ld %ld\n", used.ru_utime.tv_sec * 1000000 + used.ru_utime.tv_usec, index);
    }
    return 0;
}
