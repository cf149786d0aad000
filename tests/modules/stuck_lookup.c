/* For LD_PRELOAD: a resolver that knows no address, and never answers for a
 * name. */
#include <netdb.h>
#include <stdio.h>
#include <unistd.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int getaddrinfo(const char *name, const char *service,
                const struct addrinfo *hints, struct addrinfo **found) {
  (void)service, (void)found;
  if (hints && (hints->ai_flags & AI_NUMERICHOST))
    return EAI_NONAME;
  dprintf(STDERR_FILENO, "stuck looking up %s\n", name);
  for (;;)
    pause();
}
