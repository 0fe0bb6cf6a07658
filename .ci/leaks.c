/*
 * Linked into the sanitized programs, so that their search for leaks is shorter.
 *
 * LeakSanitizer takes every global as a root. In these programs that is megabytes of the sanitizers' own tables, and
 * reading them is a third of a short run. hanga keeps no global state, so only the shared libraries' globals are named
 * as roots. That is no weaker: memory that only a global of the program points to now counts as leaked too.
 */
#include <link.h>
#include <stddef.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): these are the sanitizer's names. */
void __lsan_register_root_region(const void *start, size_t size);
const char *__lsan_default_options(void);
const char *__lsan_default_suppressions(void);

const char *__lsan_default_options(void)
{
    return "use_globals=0:print_suppressions=0";
}

/* Fontconfig keeps some of its pointers as offsets, which the search cannot follow. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so";
}
/* NOLINTEND(bugprone-reserved-identifier) */

static int add_roots_of(struct dl_phdr_info *library, size_t size, void *unused)
{
    (void)size;
    (void)unused;
    const int count = library->dlpi_name[0] ? library->dlpi_phnum : 0; /* the program itself has no name */
    for (const ElfW(Phdr) *segment = library->dlpi_phdr; segment < library->dlpi_phdr + count; segment++)
        if (segment->p_type == PT_LOAD && segment->p_flags & PF_W)
            /* NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers. */
            __lsan_register_root_region((const void *)(library->dlpi_addr + segment->p_vaddr), segment->p_memsz);
    return 0;
}

/* At the exit, just before the search, so that libraries which were loaded on the way count too. */
__attribute__((destructor)) static void add_roots(void)
{
    dl_iterate_phdr(add_roots_of, NULL);
}
