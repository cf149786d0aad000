#include "fault.h"

bool sim_faults_add(struct faults *faults, const struct fault *fault,
                    struct error *error) {
  if (faults->count == FAULTS_MAX)
    return error_set(error, ERROR_INPUT,
                     "%d faults are on already; mend some first", FAULTS_MAX);
  faults->list[faults->count++] = *fault;
  return true;
}

static void remove_spent(struct faults *faults) {
  size_t kept = 0;
  for (size_t i = 0; i < faults->count; i++)
    if (faults->list[i].count != 0)
      faults->list[kept++] = faults->list[i];
  faults->count = kept;
}

void sim_faults_mend(struct faults *faults, enum fault_kind kind) {
  for (size_t i = 0; i < faults->count; i++)
    if (kind == FAULT_ALL || faults->list[i].kind == kind)
      faults->list[i].count = 0;
  remove_spent(faults);
}

static bool matches(const struct fault *fault,
                    const struct sim_request *request) {
  if (request->write ? fault->reads_only : fault->writes_only)
    return false;
  if (fault->over && request->count <= fault->over)
    return false;
  if (fault->function && fault->function != request->function)
    return false;
  return !fault->by_address ||
         (request->count > 0 && request->address <= fault->last &&
          fault->first < (unsigned)request->address + request->count);
}

static bool stays_awake(struct fault *fault,
                        const struct sim_request *request) {
  bool awake = request->time_us < fault->awake_until_us;
  fault->awake_until_us = request->time_us + fault->delay_us;
  return awake;
}

void sim_faults_meet(struct faults *faults, const struct sim_request *request,
                     struct effects *effects) {
  for (size_t i = 0; i < faults->count; i++) {
    struct fault *fault = &faults->list[i];
    if (!matches(fault, request) ||
        (fault->kind == FAULT_DOZES && stays_awake(fault, request)))
      continue;
    if (fault->skip > 0) {
      fault->skip--;
      continue;
    }
    if (fault->count > 0)
      fault->count--;
    effects->kinds |= FAULT_BIT(fault->kind);
    effects->of[fault->kind] = *fault;
  }
  remove_spent(faults);
}

const struct fault *sim_effect(const struct effects *effects,
                               enum fault_kind kind) {
  return effects->kinds & FAULT_BIT(kind) ? &effects->of[kind] : NULL;
}

/* A linear congruential generator with Knuth's constants. */
uint32_t sim_random(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (uint32_t)(*state >> 32);
}
