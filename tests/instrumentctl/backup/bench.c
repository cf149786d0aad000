#include "tests/instrumentctl/backup/bench.h"

#include <string.h>

#define MAX_WORDS 32

struct bench *bench_new(const char *model, const char *statements) {
  struct bench *bench = test_allocate(sizeof(*bench));
  bench->model = model;
  bench->sim = simulator_start(
      "line bus tcp 0 pacing off; instrument it %s 1 %s", model, statements);
  return bench;
}

struct bench *bench_replay(const char *model, const char *path) {
  struct bench *bench = test_allocate(sizeof(*bench));
  struct error error;
  bench->model = model;
  bench->sim = simulator_start("line bus tcp 0 pacing off");
  if (!sim_load(bench->sim, path, &error))
    test_fail("%s", error.message);
  return bench;
}

struct process *bench_tool(const struct bench *bench, const char *typed,
                           const char *const *words) {
  const char *program = INSTRUMENTCTL;
  const char *arguments[MAX_WORDS] = {
      program,     words[0],     "--host",
      "127.0.0.1", "--port",     test_format("%d", sim_port(bench->sim, "bus")),
      "--model",   bench->model, "--address",
      "1",         "--gap",      "0",
      "--timeout", "3"};
  size_t count = 0;
  while (arguments[count])
    count++;
  for (words++; *words && count < MAX_WORDS - 1; words++)
    arguments[count++] = *words;
  return process_start((struct launch){
      .arguments = arguments, .input = typed, .terminal = typed != NULL});
}

struct ending bench_restore(const struct bench *bench,
                            const char *const *text_and_flags) {
  scratch_write("edit.yaml", test_format("format: 1\nmodel: %s\n%s\n",
                                         bench->model, text_and_flags[0]));
  const char *words[MAX_WORDS] = {"restore", "edit.yaml", "--yes"};
  for (size_t i = 1; text_and_flags[i]; i++)
    words[2 + i] = text_and_flags[i];
  return process_wait(bench_tool(bench, NULL, words));
}

int bench_get(const struct bench *bench, unsigned address) {
  return (int16_t)sim_get(bench->sim, "it", SIM_HOLDING, address);
}

const char *bench_writes(const struct bench *bench) {
  enum { LIMIT = 1024 };
  struct sim_request *requests = test_allocate(LIMIT * sizeof(*requests));
  size_t count = sim_journal(bench->sim, "bus", requests, LIMIT);
  assert_true(count < LIMIT);
  const char *text = "";
  for (size_t i = 0; i < count; i++)
    if (requests[i].write)
      text = test_format("%s %u=%d", text, requests[i].address,
                         (int16_t)requests[i].data[0]);
  return text;
}
