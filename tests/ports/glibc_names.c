/* Lets Debian's static Lua, libserialport and hidapi, which were compiled for glibc, link with
 * musl. Debian has no udev for musl, so hidapi is told that there is none. */
#include <fcntl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN: the names and the unchecked calls are glibc's. */
int __vfprintf_chk(FILE *file, int flag, const char *format, va_list values) {
  (void)flag;
  return vfprintf(file, format, values);
}

int __fprintf_chk(FILE *file, int flag, const char *format, ...) {
  va_list values;
  va_start(values, format);
  int size = __vfprintf_chk(file, flag, format, values);
  va_end(values);
  return size;
}

int __vsnprintf_chk(char *to, size_t limit, int flag, size_t room, const char *format,
                    va_list values) {
  (void)flag;
  if (limit > room) abort();
  return vsnprintf(to, limit, format, values);
}

int __snprintf_chk(char *to, size_t limit, int flag, size_t room, const char *format, ...) {
  va_list values;
  va_start(values, format);
  int size = __vsnprintf_chk(to, limit, flag, room, format, values);
  va_end(values);
  return size;
}

void *__memcpy_chk(void *to, const void *from, size_t size, size_t room) {
  if (size > room) abort();
  return memcpy(to, from, size);
}

char *__strcat_chk(char *to, const char *from, size_t room) {
  if (strlen(to) + strlen(from) >= room) abort();
  return strcat(to, from);
}

void __longjmp_chk(jmp_buf place, int value) {
  longjmp(place, value);
}

long __fdelt_chk(long fd) {
  return fd / (8 * (long)sizeof(long));
}

int __open_2(const char *path, int flags) {
  return open(path, flags);
}

void *udev_new(void) {
  return NULL;
}

#define NEEDS_UDEV(name)                                                                           \
  void udev_##name(void) {                                                                         \
    abort();                                                                                       \
  }
NEEDS_UDEV(device_get_devnode)
NEEDS_UDEV(device_get_parent_with_subsystem_devtype)
NEEDS_UDEV(device_get_sysattr_value)
NEEDS_UDEV(device_get_syspath)
NEEDS_UDEV(device_new_from_devnum)
NEEDS_UDEV(device_new_from_syspath)
NEEDS_UDEV(device_unref)
NEEDS_UDEV(enumerate_add_match_subsystem)
NEEDS_UDEV(enumerate_get_list_entry)
NEEDS_UDEV(enumerate_new)
NEEDS_UDEV(enumerate_scan_devices)
NEEDS_UDEV(enumerate_unref)
NEEDS_UDEV(list_entry_get_name)
NEEDS_UDEV(list_entry_get_next)
NEEDS_UDEV(unref)
/* NOLINTEND */
