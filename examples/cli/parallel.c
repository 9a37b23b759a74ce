#include "parallel.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct crew {
    const parallel_work *work;
    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
    size_t begun;
    size_t ended;
    unsigned workers;
    bool failed;
} crew;

/* Called with the lock held, which it lets go while it works. */
static void do_job(crew *team, unsigned worker, size_t job)
{
    const parallel_work *work = team->work;
    pthread_mutex_unlock(&team->lock);
    bool succeeded = work->run(work->state, worker, job);
    pthread_mutex_lock(&team->lock);
    while (work->finish && team->ended != job) {
        pthread_cond_wait(&team->turn_passed, &team->lock);
    }
    if (work->finish && succeeded && !team->failed) {
        pthread_mutex_unlock(&team->lock);
        succeeded = work->finish(work->state, worker, job);
        pthread_mutex_lock(&team->lock);
    }
    team->failed = team->failed || !succeeded;
    show_progress(work->activity, ++team->ended, work->count);
    pthread_cond_broadcast(&team->turn_passed);
}

static void *take_jobs(void *shared)
{
    crew *team = shared;
    pthread_mutex_lock(&team->lock);
    const unsigned worker = team->workers++;
    while (!team->failed && team->begun < team->work->count) {
        do_job(team, worker, team->begun++);
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

bool run_in_parallel(const parallel_work *work)
{
    crew team = {.work = work};
    pthread_mutex_init(&team.lock, NULL);
    pthread_cond_init(&team.turn_passed, NULL);
    pthread_t *threads = allocate(work->threads, sizeof *threads);
    size_t started = 0;
    /* This thread works too, so the jobs get done even if no other can be started. */
    while (started + 1 < MIN(work->threads, work->count) &&
           pthread_create(&threads[started], NULL, take_jobs, &team) == 0) {
        started++;
    }
    take_jobs(&team);
    while (started) {
        pthread_join(threads[--started], NULL);
    }
    free(threads);
    pthread_cond_destroy(&team.turn_passed);
    pthread_mutex_destroy(&team.lock);
    show_progress(work->activity, work->count, work->count);
    return !team.failed;
}
