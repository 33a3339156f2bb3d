/* The GP1212A02A over USB HID. A report is a size and 63 bytes; a size of 40h means that it is full
 * and more of the command follows. */
#include "link/link.h"

#include "modules/gp1212a02a/commands.h"

#include <fcntl.h>
#include <hidapi.h>
#include <linux/hidraw.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { VENDOR = 0x1008, PRODUCT = 0x1015, PRODUCT_IN_DESCRIPTOR_TABLE = 0x1013 };
enum { PAYLOAD = 63, MORE = 0x40 };

#define REMEDY "install the udev rule 70-vfdlua.rules, then plug the module in again"

/* hidapi hides its descriptor, so link->fd is a second one, for the lock and for waiting. */
typedef struct {
  Link link;
  hid_device *device;
} Hid;

void hid_list(void (*each)(void *context, const Attached *found), void *context) {
  struct hid_device_info *all = hid_enumerate(VENDOR, 0);
  for (const struct hid_device_info *info = all; info; info = info->next) {
    char device[128];
    if (info->product_id != PRODUCT && info->product_id != PRODUCT_IN_DESCRIPTOR_TABLE) continue;
    snprintf(device, sizeof device, "hid:%s", info->path);
    each(context,
         &(Attached){device, "hid", "Futaba GP1212A02A", &gp1212a02a, VENDOR, info->product_id});
  }
  hid_free_enumeration(all);
}

static void take_first(void *context, const Attached *found) {
  Link *link = context;
  if (!link->name[0]) snprintf(link->name, sizeof link->name, "%s", found->device + strlen("hid:"));
}

static bool hid_link_open(Link *link, const char *path, Error *err) {
  if (!*path) {
    link->name[0] = 0;
    hid_list(take_first, link);
  }
  if (!link->name[0])
    return FAIL(err, ERR_NOT_FOUND,
                "no GP1212A02A is attached by USB (IDs 1008:1015 or 1008:1013): check the cable "
                "and the power");
  if (!link_open_node(link, link->name, O_RDWR | O_NONBLOCK, REMEDY, err)) return false;
  /* hidapi 0.13 uses freed memory when it is given any other kind of file. */
  if (ioctl(link->fd, HIDIOCGRDESCSIZE, &(int){0}) == 0)
    ((Hid *)link)->device = hid_open_path(link->name);
  link->by_command = link->hangs_up = true;
  link->cost = (LinkCost){.report_bytes = PAYLOAD, .report_time = 1000};
  return ((Hid *)link)->device ||
         FAIL(err, ERR_IO, "cannot open %s: it is not a hidraw device", link->name);
}

static bool hid_link_write(Link *link, const uint8_t *bytes, size_t size, Micros patience,
                           Error *err) {
  (void)patience; /* the kernel limits each report's wait */
  for (size_t at = 0; at < size; at += PAYLOAD) {
    uint8_t report[2 + PAYLOAD] = {0, size - at > PAYLOAD ? MORE : (uint8_t)(size - at)};
    memcpy(report + 2, bytes + at, MIN(size - at, PAYLOAD));
    if (hid_write(((Hid *)link)->device, report, sizeof report) < 0) return link_lost(link, err);
  }
  return true;
}

static bool hid_link_read(Link *link, Buf *out, Micros patience, Error *err) {
  uint8_t report[1 + PAYLOAD];
  link_wait(link->fd, POLLIN, patience);
  while (read(link->fd, report, sizeof report) > 0) continue; /* this descriptor's copies */
  for (int size; (size = hid_read_timeout(((Hid *)link)->device, report, sizeof report, 0));) {
    if (size < 0) return link_alive(link, err) && link_lost(link, err);
    buf_add(out, report + 1, (size_t)MIN(report[0], size - 1));
  }
  return buf_ok(out, err);
}

static void hid_link_close(Link *link) {
  if (((Hid *)link)->device) hid_close(((Hid *)link)->device);
}

const LinkType hid_link = {"hid",
                           ON_HID,
                           sizeof(Hid),
                           hid_link_open,
                           hid_link_write,
                           hid_link_read,
                           .close = hid_link_close};
