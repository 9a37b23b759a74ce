/* For MAP_ANONYMOUS. */
#define _DEFAULT_SOURCE  /* NOLINT(bugprone-reserved-identifier) */
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "heap.h"

#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

typedef struct ledger {
    size_t asked;
    size_t refused; /* Which allocation, counting from 1. */
    size_t live;
} ledger;

static void *allocate(void *user, size_t size)
{
    ledger *counts = user;
    REQUIRE(size > 0);
    if (++counts->asked == counts->refused) {
        return NULL;
    }
    counts->live++;
    return malloc(size);
}

static void deallocate(void *user, void *memory)
{
    REQUIRE(memory);
    ((ledger *)user)->live--;
    free(memory);
}

void refuse_each_allocation(ud_status (*work)(const ud_context *context))
{
    for (size_t refused = 1;; refused += is_emulated() ? 1 + refused / 4 : 1) {
        ledger counts = {.refused = refused};
        const ud_context_options options = {.struct_size = sizeof options,
                                            .user = &counts,
                                            .allocate = allocate,
                                            .deallocate = deallocate};
        ud_context *context = NULL;
        ud_status status = ud_context_create(&options, &context);
        STEP(status, work(context));
        ud_context_free(context);
        REQUIRE(counts.live == 0);
        if (counts.asked < refused) {
            OK(status);
            REQUIRE(counts.asked > 1);
            return;
        }
        REQUIRE(status == UD_ERROR_MEMORY);
        REQUIRE(strstr(ud_error_message(), "out of memory") ||
                strstr(ud_error_message(), "an earlier write failed"));
    }
}

#ifdef _WIN32
static size_t page_size(void)
{
    SYSTEM_INFO info;
    GetSystemInfo(&info);
    return info.dwPageSize;
}

static uint8_t *map_pages(size_t size)
{
    return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

static bool forbid_page(void *page)
{
    DWORD old = 0;
    return VirtualProtect(page, page_size(), PAGE_NOACCESS, &old);
}

static bool unmap_pages(void *pages, size_t size)
{
    (void)size;
    return VirtualFree(pages, 0, MEM_RELEASE);
}
#else
static size_t page_size(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static uint8_t *map_pages(size_t size)
{
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return pages == MAP_FAILED ? NULL : pages; /* NOLINT(performance-no-int-to-ptr) */
}

static bool forbid_page(void *page)
{
    return mprotect(page, page_size(), PROT_NONE) == 0;
}

static bool unmap_pages(void *pages, size_t size)
{
    return munmap(pages, size) == 0;
}
#endif

/* The pages are: one that holds the size of the whole, a guard, the bytes, and a guard. */
uint8_t *guarded_allocate(size_t size, bool at_end)
{
    const size_t page = page_size();
    size = size ? size : 1;
    const size_t room = (size + page - 1) / page * page;
    const size_t whole = room + 3 * page;
    uint8_t *pages = map_pages(whole);
    REQUIRE(pages && forbid_page(pages + page) && forbid_page(pages + whole - page));
    memcpy(pages, &whole, sizeof whole);
    return pages + 2 * page + (at_end ? room - size : 0);
}

void guarded_free(void *memory)
{
    const size_t page = page_size();
    uint8_t *pages = (uint8_t *)memory - (uintptr_t)memory % page - 2 * page;
    size_t whole = 0;
    memcpy(&whole, pages, sizeof whole);
    REQUIRE(unmap_pages(pages, whole));
}
