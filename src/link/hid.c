/* USB HID, through hidapi. Each command starts a new report. */
#include "link/link.h"

#include <fcntl.h>
#include <hidapi.h>
#include <linux/hidraw.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define REMEDY "install the udev rule 70-vfdlua.rules, then plug the module in again"

/* hidapi hides its descriptor, so link->fd is a second one, for the lock and for waiting. */
typedef struct {
  Link link;
  hid_device *device;
} Hid;

static bool has_product(const Module *module, int product) {
  for (int i = 0; i < MOST_PRODUCTS && module->hid.products[i]; i++)
    if (module->hid.products[i] == product) return true;
  return false;
}

static void list_module(const Module *module, void (*each)(void *context, const Attached *found),
                        void *context) {
  const Model *model = module->model;
  struct hid_device_info *all = hid_enumerate(module->hid.vendor, 0);
  for (const struct hid_device_info *info = all; info; info = info->next) {
    if (!has_product(module, info->product_id)) continue;
    char device[128];
    char description[64];
    snprintf(device, sizeof device, "hid:%s", info->path);
    snprintf(description, sizeof description, "%s %s", model->maker, model->part);
    each(context,
         &(Attached){device, "hid", description, model, info->vendor_id, info->product_id});
  }
  hid_free_enumeration(all);
}

void hid_list(void (*each)(void *context, const Attached *found), void *context) {
  for (int i = 0; i < module_count(); i++)
    if (module_at(i)->model->interfaces & ON_HID) list_module(module_at(i), each, context);
}

static void take_first(void *context, const Attached *found) {
  Link *link = context;
  if (!link->name[0]) snprintf(link->name, sizeof link->name, "%s", found->device + strlen("hid:"));
}

/* As in "1234:0001 or 1234:0002". */
static void describe_ids(const Module *module, char *text, size_t size) {
  const uint16_t *products = module->hid.products;
  size_t at = 0;
  for (int i = 0; i < MOST_PRODUCTS && products[i]; i++) {
    const char *separator = list_separator(i, i + 1 == MOST_PRODUCTS || !products[i + 1]);
    at += (size_t)snprintf(text + at, size - at, "%s%04x:%04x", separator, module->hid.vendor,
                           products[i]);
  }
}

static bool find_first(Link *link, Error *err) {
  const Module *module = link->setup.module;
  link->name[0] = 0;
  list_module(module, take_first, link);
  if (link->name[0]) return true;
  char ids[64];
  describe_ids(module, ids, sizeof ids);
  return FAIL(err, ERR_NOT_FOUND,
              "no %s is attached by USB (IDs %s): check the cable and the power",
              module->model->part, ids);
}

/* The serial number, or without one the USB socket. It comes from sysfs, so nothing is opened. */
static void read_identity(const char *path, char *identity, size_t size) {
  struct stat node;
  char line[256];
  identity[0] = 0;
  if (stat(path, &node) != 0) return;
  snprintf(line, sizeof line, "/sys/dev/char/%u:%u/device/uevent", major(node.st_rdev),
           minor(node.st_rdev));
  FILE *facts = fopen(line, "re");
  if (!facts) return;
  while (fgets(line, sizeof line, facts)) {
    char first;
    bool serial = sscanf(line, "HID_UNIQ=%c", &first) == 1 && first != '\n';
    bool socket = strstr(line, "HID_PHYS=") == line && !identity[0];
    if (serial || socket) snprintf(identity, size, "%.*s", (int)size - 1, line);
  }
  fclose(facts);
}

static bool is_same_module(const Link *link, const char *path) {
  char identity[sizeof link->setup.identity];
  read_identity(path, identity, sizeof identity);
  return strcmp(identity, link->setup.identity) == 0;
}

/* Of modules that share a serial number, the one at the old path is the likeliest. */
static void take_same(void *context, const Attached *found) {
  Link *link = context;
  const char *path = found->device + strlen("hid:");
  bool preferred = !link->name[0] || strcmp(path, link->wiring.path) == 0;
  if (preferred && is_same_module(link, path)) snprintf(link->name, sizeof link->name, "%s", path);
}

static bool find_again(Link *link, Error *err) {
  link->name[0] = 0;
  list_module(link->setup.module, take_same, link);
  if (link->name[0]) return true;
  return FAIL(err, ERR_NOT_FOUND,
              "the %s that was %s is not attached: plug it into the same USB socket",
              link->setup.module->model->part, link->wiring.path);
}

/* This also keeps other kinds of file from hidapi 0.13, which would use freed memory. */
static bool check_ids(const Link *link, Error *err) {
  const Module *module = link->setup.module;
  struct hidraw_devinfo info = {0};
  if (ioctl(link->fd, HIDIOCGRAWINFO, &info) != 0)
    return FAIL(err, ERR_IO, "cannot open %s: it is not a hidraw device", link->name);
  uint16_t vendor = (uint16_t)info.vendor;
  uint16_t product = (uint16_t)info.product;
  if (vendor == module->hid.vendor && has_product(module, product)) return true;
  char ids[64];
  describe_ids(module, ids, sizeof ids);
  return FAIL(err, ERR_NOT_FOUND,
              "%s is USB device %04x:%04x, not a %s (%s): `vfdlua list` shows what is attached",
              link->name, vendor, product, module->model->part, ids);
}

static bool hid_link_open(Link *link, const char *path, Error *err) {
  if (!*path && !find_first(link, err)) return false;
  if (link->setup.identity[0] && !find_again(link, err)) return false;
  if (!link_open_node(link, link->name, O_RDWR | O_NONBLOCK, REMEDY, err)) return false;
  if (!check_ids(link, err)) return false;
  if (*path) read_identity(link->name, link->setup.identity, sizeof link->setup.identity);
  ((Hid *)link)->device = hid_open_path(link->name);
  link->by_command = link->hangs_up = true;
  link->cost =
      (LinkCost){.report_bytes = (int)link->setup.module->hid.payload, .report_time = 1000};
  return ((Hid *)link)->device ||
         FAIL(err, ERR_IO, "cannot open %s: it is not a hidraw device", link->name);
}

static bool hid_link_write(Link *link, const uint8_t *bytes, size_t size, Micros patience,
                           Error *err) {
  (void)patience; /* the kernel limits each report's wait */
  size_t payload = link->setup.module->hid.payload;
  for (size_t at = 0; at < size; at += payload) {
    size_t left = size - at;
    uint8_t report[2 + MOST_HID_PAYLOAD] = {0}; /* the first byte is the report's number */
    report[1] = left > payload ? link->setup.module->hid.more : (uint8_t)left;
    memcpy(report + 2, bytes + at, MIN(left, payload));
    if (hid_write(((Hid *)link)->device, report, 2 + payload) < 0) return link_lost(link, err);
  }
  return true;
}

static bool hid_link_read(Link *link, Buf *out, Micros patience, Error *err) {
  uint8_t report[1 + MOST_HID_PAYLOAD];
  link_wait(link->fd, POLLIN, patience);
  while (read(link->fd, report, sizeof report) > 0) continue; /* this descriptor's copies */
  for (;;) {
    int size = hid_read_timeout(((Hid *)link)->device, report, sizeof report, 0);
    if (size == 0) return buf_ok(out, err);
    if (size < 0) return link_alive(link, err) && link_lost(link, err);
    buf_add(out, report + 1, (size_t)MIN(report[0], size - 1));
  }
}

static void hid_link_close(Link *link) {
  if (((Hid *)link)->device) hid_close(((Hid *)link)->device);
}

const LinkType hid_link = {
    .scheme = "hid",
    .interface = ON_HID,
    .size = sizeof(Hid),
    .open = hid_link_open,
    .write = hid_link_write,
    .read = hid_link_read,
    .close = hid_link_close,
};
