#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

struct queue {
    hg_task *run;
    void *shared;
    size_t count;
    atomic_size_t next_task;
    atomic_int next_thread;
};

static void *drain(void *argument)
{
    struct queue *queue = argument;
    const int thread = atomic_fetch_add(&queue->next_thread, 1);
    for (;;) {
        const size_t task = atomic_fetch_add(&queue->next_task, 1);
        if (task >= queue->count)
            return NULL;
        queue->run(queue->shared, task, thread);
    }
}

void hg_parallel(hg_task *run, void *shared, size_t count, int threads)
{
    struct queue queue = {.run = run, .shared = shared, .count = count};
    pthread_t helpers[HG_MAX_THREADS];
    int started = 0;
    while (started + 1 < threads && started + 1 < HG_MAX_THREADS && (size_t)started + 1 < count &&
           pthread_create(&helpers[started], NULL, drain, &queue) == 0)
        started++;

    drain(&queue);
    for (int i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
}

int hg_processor_count(void)
{
    cpu_set_t allowed;
    const int count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    return count < HG_MAX_THREADS ? count : HG_MAX_THREADS;
}
