#include "macro/recording.h"

#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 1 << 14, NONE = -1 };

typedef struct {
  uint8_t *bytes;
  size_t size;
  uint64_t hash;
  int next; /* in its bucket */
} Datum;

void ops_copy(Ops *copy, const Ops *ops) {
  buf_add(&copy->list, ops->list.data, ops->list.size);
  copy->length = ops->length;
}

void ops_wait(Ops *ops, Micros length, int line) {
  int count = ops_count(ops);
  if (count > 0) ops_at(ops, count - 1)->wait_line = line;
  ops->length += length;
}

void ops_free(Ops *ops) {
  buf_free(&ops->list);
  *ops = (Ops){0};
}

bool op_is_quiet(const Model *model, const Op *op) {
  if (op->job.kind == JOB_BRIGHTNESS) return true;
  return op->row != NO_ROW && model->commands[op->row].flags & QUIET;
}

bool op_equal(const Op *a, const Op *b) {
  const Job *first = &a->job;
  const Job *second = &b->job;
  if (first->kind != second->kind || a->datum != b->datum || a->row != b->row) return false;
  if (first->exact != second->exact || first->percent != second->percent) return false;
  if (memcmp(&first->label, &second->label, sizeof first->label) != 0) return false;
  return memcmp(first->call.v, second->call.v, sizeof first->call.v) == 0;
}

static uint64_t hash_bytes(const uint8_t *bytes, size_t size) {
  uint64_t hash = size;
  for (size_t at = 0; at < size; at += sizeof hash) {
    uint64_t word = 0;
    memcpy(&word, bytes + at, MIN(sizeof word, size - at));
    hash = hash_mix(hash + 1, word);
  }
  return hash;
}

static Datum *datum_at(const Recording *r, int number) {
  return (Datum *)(void *)r->data.data + number;
}

int recording_data_count(const Recording *r) {
  return (int)(r->data.size / sizeof(Datum));
}

static int *bucket_for(Recording *r, uint64_t hash) {
  if (r->index.size == 0) {
    int *buckets = buf_extend(&r->index, BUCKETS * sizeof *buckets);
    if (!buckets) return NULL;
    for (int i = 0; i < BUCKETS; i++) buckets[i] = NONE;
  }
  return (int *)(void *)r->index.data + hash % BUCKETS;
}

const uint8_t *recording_keep(Recording *r, const uint8_t *bytes, size_t size, int *datum) {
  uint64_t hash = hash_bytes(bytes, size);
  int *bucket = bucket_for(r, hash);
  if (!bucket) return NULL;
  for (*datum = *bucket; *datum != NONE; *datum = datum_at(r, *datum)->next) {
    const Datum *kept = datum_at(r, *datum);
    if (kept->hash != hash || kept->size != size) continue;
    if (size == 0 || memcmp(kept->bytes, bytes, size) == 0) return kept->bytes;
  }
  Datum fresh = {.bytes = calloc(size + 1, 1), .size = size, .hash = hash, .next = *bucket};
  *datum = recording_data_count(r);
  Datum *place = fresh.bytes ? buf_extend(&r->data, sizeof fresh) : NULL;
  if (!place) {
    free(fresh.bytes);
    return NULL;
  }
  if (size > 0) memcpy(fresh.bytes, bytes, size);
  *place = fresh;
  *bucket = *datum;
  return fresh.bytes;
}

bool recording_add(Recording *r, Ops *track, Op op, Error *err) {
  op.job.data = recording_keep(r, op.job.data, op.job.size, &op.datum);
  if (!op.job.data) return FAIL_MEMORY(err);
  op.job.call.data = op.job.data;
  op.at = track->length;
  ops_add(track, &op);
  return buf_ok(&track->list, err);
}

void recording_free(Recording *r) {
  for (int i = 0; i < COUNT(r->tracks); i++) ops_free(&r->tracks[i]);
  for (int i = 0; i < recording_data_count(r); i++) free(datum_at(r, i)->bytes);
  buf_free(&r->images);
  buf_free(&r->data);
  buf_free(&r->index);
  *r = (Recording){0};
}
