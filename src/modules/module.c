#include "modules/module.h"

#include <string.h>

int module_count(void) {
  int count = 0;
  while (built_modules[count]) count++;
  return count;
}

static bool comes_before(const Model *a, const Model *b) {
  int makers = strcmp(a->maker, b->maker);
  return makers ? makers < 0 : strcmp(a->name, b->name) < 0;
}

const Module *module_at(int index) {
  for (const Module *const *module = built_modules; *module; module++) {
    int earlier = 0;
    for (const Module *const *other = built_modules; *other; other++)
      earlier += comes_before((*other)->model, (*module)->model);
    if (earlier == index) return *module;
  }
  return NULL;
}

/* strcasecmp would depend on the locale. Names have only letters, digits and '-'. */
static bool same_name(const char *a, const char *b) {
  size_t i = 0;
  while (a[i] > ' ' && b[i] > ' ' && (a[i] | 0x20) == (b[i] | 0x20)) i++;
  return !a[i] && !b[i];
}

const Module *module_find(const char *name) {
  for (const Module *const *module = built_modules; *module; module++) {
    const Model *model = (*module)->model;
    if (same_name(name, model->name) || same_name(name, model->part)) return *module;
  }
  return NULL;
}
