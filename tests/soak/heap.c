#include "tests/soak/heap.h"

#include <malloc.h>

/* The allocator's calls carry no context. */
static struct heap heap;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name)
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif

#ifdef SANITIZED

size_t __sanitizer_get_current_allocated_bytes(void);
void __sanitizer_malloc_hook(const volatile void *memory, size_t size);

void __sanitizer_malloc_hook(const volatile void *memory, size_t size) {
  (void)memory;
  (void)size;
  heap.allocations++;
}

struct heap heap_now(void) {
  heap.bytes = (int64_t)__sanitizer_get_current_allocated_bytes();
  return heap;
}

#else

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void __libc_free(void *memory);

static void *note(void *memory) {
  heap.allocations++;
  heap.bytes += (int64_t)malloc_usable_size(memory);
  return memory;
}

void *malloc(size_t size) { return note(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) {
  return note(__libc_calloc(count, size));
}

void *realloc(void *memory, size_t size) {
  heap.bytes -= (int64_t)malloc_usable_size(memory);
  return note(__libc_realloc(memory, size));
}

void free(void *memory) {
  heap.bytes -= (int64_t)malloc_usable_size(memory);
  __libc_free(memory);
}

struct heap heap_now(void) {
  return heap;
}

#endif
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name)
