#include "fst/converter.h"

#include "base/process.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* A corrupt file can make fst2vcd spin. */
enum { SILENT_SECONDS = 60 };

static const struct {
    enum fstVarType type;
    const char *name;
} types[] = {
    {FST_VT_VCD_WIRE, "wire"},         {FST_VT_VCD_EVENT, "event"},
    {FST_VT_VCD_INTEGER, "integer"},   {FST_VT_VCD_PARAMETER, "parameter"},
    {FST_VT_VCD_REAL, "real"},         {FST_VT_VCD_REAL_PARAMETER, "real_parameter"},
    {FST_VT_VCD_REALTIME, "realtime"}, {FST_VT_VCD_PORT, "port"},
    {FST_VT_GEN_STRING, "string"},     {FST_VT_SV_SHORTREAL, "shortreal"},
};

const char *vk_vcd_type_name(enum fstVarType type)
{
    size_t i = VK_COUNT(types) - 1;
    while (i > 0 && types[i].type != type)
        i--;
    return types[i].name;
}

enum fstVarType vk_vcd_type(const char *name)
{
    size_t i = VK_COUNT(types) - 1;
    while (i > 0 && strcmp(types[i].name, name) != 0)
        i--;
    return types[i].type;
}

/* A socket, since a pipe would raise SIGPIPE if the program died, and has no timeout. */
static ssize_t send_bytes(void *context, const char *bytes, size_t size)
{
    size_t sent = 0;
    while (sent < size) {
        ssize_t more =
            send(((vk_converter *)context)->socket, bytes + sent, size - sent, MSG_NOSIGNAL);
        if (more < 0 && errno != EINTR)
            break;
        sent += more > 0 ? (size_t)more : 0;
    }
    return (ssize_t)sent;
}

static ssize_t receive_bytes(void *context, char *bytes, size_t size)
{
    ssize_t got;
    do
        got = recv(((vk_converter *)context)->socket, bytes, size, 0);
    while (got < 0 && errno == EINTR);
    return got;
}

bool vk_converter_start(vk_converter *self, const char *const *argv, int input)
{
    int ends[2];
    bool reads = input >= 0;
    *self = (vk_converter){0};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    self->socket = ends[0];
    setsockopt(self->socket, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = SILENT_SECONDS},
               sizeof(struct timeval));
    pid_t process = vk_process_spawn(argv, reads ? input : ends[1], reads ? ends[1] : -1);
    int failure = errno;
    close(ends[1]);
    if (process < 0) {
        close(self->socket);
        errno = failure;
        return false;
    }
    self->process = process;
    self->vcd = fopencookie(self, reads ? "r" : "w",
                            (cookie_io_functions_t){.read = receive_bytes, .write = send_bytes});
    return self->vcd || vk_converter_end(self, false);
}

bool vk_converter_end(vk_converter *self, bool waits)
{
    if (!self->process)
        return false;
    bool whole = self->vcd && !ferror(self->vcd);
    whole = self->vcd && fclose(self->vcd) == 0 && whole;
    close(self->socket);
    if (!waits || !whole)
        kill(self->process, SIGKILL);
    int status = 0;
    vk_process_wait(self->process, &status);
    *self = (vk_converter){0};
    return waits && whole && status == 0;
}

bool vk_fst_find_converters(vk_error *error)
{
    static const char *const names[] = {"vcd2fst", "fst2vcd"};
    for (size_t i = 0; i < VK_COUNT(names); i++) {
        vk_converter trial;
        if (!vk_converter_start(&trial, VK_LIST(names[i], "--help"), -1))
            return vk_fail(error,
                           "this build of vksim needs %s for FST files (Debian package "
                           "gtkwave): %s",
                           names[i], strerror(errno));
        vk_converter_end(&trial, false);
    }
    return true;
}
