#include "core/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;

/* Returns the name of the first function that is missing, or NULL. */
static const char *fill_table(const Library *library, void *handle) {
  char *slot = library->table;
  for (const char *const *name = library->functions; *name; name++) {
    void *function = dlsym(handle, *name);
    if (!function) return *name;
    memcpy(slot, (const void *)&function, sizeof function);
    slot += sizeof function;
  }
  return NULL;
}

static bool open_library(const Library *library, const char *feature, Error *err) {
  void *handle = dlopen(library->soname, RTLD_NOW | RTLD_LOCAL);
  if (!handle)
    return FAIL(err, ERR_UNSUPPORTED, "%s needs a library that cannot be loaded (install %s): %s",
                feature, library->package, dlerror());
  const char *missing = fill_table(library, handle);
  if (!missing) return true;
  dlclose(handle);
  return FAIL(err, ERR_UNSUPPORTED, "%s needs %s, which this %s lacks (install a newer %s)",
              feature, missing, library->soname, library->package);
}

bool library_load(Library *library, const char *feature, Error *err) {
  pthread_mutex_lock(&loading);
  if (!library->is_loaded) library->is_loaded = open_library(library, feature, err);
  bool is_loaded = library->is_loaded;
  pthread_mutex_unlock(&loading);
  return is_loaded;
}
