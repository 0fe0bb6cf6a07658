#include "base/plugin.h"

#include <dlfcn.h>
#include <limits.h>
#include <string.h>

bool hg_plugin_load(struct hg_plugin plugin, void *functions, struct hg_error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", plugin.folder, plugin.file);
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    library = library ? library : dlopen(plugin.file, RTLD_LAZY | RTLD_LOCAL);

    /* C has no cast from a pointer to data to one to code. */
    const void *entry = library;
    for (size_t i = 0; entry && plugin.names[i]; i++) {
        entry = dlsym(library, plugin.names[i]);
        memcpy((char *)functions + i * sizeof entry, &entry, sizeof entry);
    }
    return entry || hg_fail(error, "this needs the library %s (%s); install it", plugin.file, dlerror());
}
