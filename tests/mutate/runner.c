/* Runs the tests of criterion/criterion.h, each in a process of its own, up to the first to fail.
 */
#include "mutate/criterion/criterion.h"

#include <sys/wait.h>
#include <unistd.h>

struct criterion_test *criterion_current_test;

void add_test(struct criterion_test *test)
{
    test->next = criterion_current_test;
    criterion_current_test = test;
}

int main(void)
{
    for (; criterion_current_test; criterion_current_test = criterion_current_test->next) {
        pid_t child = fork();
        if (child == 0) {
            criterion_current_test->run();
            _Exit(0);
        }
        int status = 1;
        if (child < 0 || waitpid(child, &status, 0) != child || status != 0) {
            printf("%s/%s fails\n", criterion_current_test->category, criterion_current_test->name);
            return 1;
        }
    }
    return 0;
}
