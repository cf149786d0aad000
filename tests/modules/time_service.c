/* For LD_PRELOAD: a kernel that calls its clock synchronised while the file
 * "synchronised" is in the working directory. It never sets anything. */
#include <sys/timex.h>
#include <unistd.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int adjtimex(struct timex *status) {
  int synchronised = access("synchronised", F_OK) == 0;
  *status = (struct timex){.maxerror = synchronised ? 5000 : 16000000,
                           .status = synchronised ? 0 : STA_UNSYNC};
  return synchronised ? TIME_OK : TIME_ERROR;
}
