#include "pipeline/source/isolate.h"

#include "pipeline/source/source.h"
#include "stream/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* In memory that both processes see. */
struct verdict {
    enum { UNFINISHED, MADE, REFUSED } outcome;
    char message[HG_MESSAGE_SIZE];
};

struct mission {
    hg_scene_reader *make;
    struct hg_read_request *request;
    const char *name;
    struct verdict *verdict;
};

static bool send_scene(const struct hg_scene *scene, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_chunk_list chunks = {0};
    struct hg_writer writer;
    hg_scene_write(scene, &chunks, arena);
    return hg_arena_ok(arena, error) && hg_writer_open(&writer, NULL, false, error) &&
           hg_writer_put_all(&writer, &chunks, error) && hg_writer_finish(&writer, error);
}

static _Noreturn void be_child(struct mission mission, const int ends[2], struct hg_error *error)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    close(ends[0]);
    dup2(ends[1], STDOUT_FILENO);

    struct hg_arena arena = {0};
    struct hg_scene scene;
    const bool ok = mission.make(mission.request, &arena, &scene, error) && send_scene(&scene, &arena, error);
    if (!ok)
        memcpy(mission.verdict->message, error->message, sizeof error->message);
    mission.verdict->outcome = ok ? MADE : REFUSED;
    if (error->log)
        (void)fflush(error->log);
    _exit(0);
}

static bool fail_unfinished(const char *name, int status, struct hg_error *error)
{
    const int number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (number == SIGXCPU)
        return hg_fail(error, "%s: its reader does not come to an end, so it is probably damaged; export it again",
                       name);
    if (number == SIGKILL)
        return hg_fail(error, "%s: its reader was killed; if nobody stopped it, memory may have run out", name);
    return hg_fail(error, "%s: its reader crashed (%s), so it is probably damaged; export it again", name,
                   number ? strsignal(number) : "it exited");
}

static bool run(struct mission mission, struct hg_arena *arena, struct hg_scene *scene, struct hg_error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return hg_fail(error, "cannot make a pipe: %s", strerror(errno));

    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0)
        be_child(mission, ends, error);
    struct hg_error trouble = *error;
    bool ok = child > 0 || hg_fail(&trouble, "cannot start a process: %s", strerror(errno));
    close(ends[1]);
    ok = ok && hg_source_receive(ends[0], mission.name, arena, scene, &(struct hg_chunk_list){0}, &trouble);

    /* The child is heard before it can fail for want of a reader. */
    const bool was_refused = mission.verdict->outcome == REFUSED;
    const bool fault_is_ours = child < 0 || arena->failed;
    int status = 0;
    close(ends[0]);
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;

    if (ok)
        return true;
    if (!fault_is_ours && mission.verdict->outcome == UNFINISHED)
        return fail_unfinished(mission.name, status, error);
    return hg_fail(error, "%s", was_refused ? mission.verdict->message : trouble.message);
}

bool hg_read_isolated(hg_scene_reader *make, struct hg_read_request *request, const char *name, struct hg_arena *arena,
                      struct hg_scene *scene, struct hg_error *error)
{
    struct verdict *verdict = mmap(NULL, sizeof *verdict, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    arena->failed |= verdict == MAP_FAILED;
    const bool ok =
        hg_arena_ok(arena, error) && run((struct mission){make, request, name, verdict}, arena, scene, error);
    if (verdict != MAP_FAILED)
        munmap(verdict, sizeof *verdict);
    return ok;
}
