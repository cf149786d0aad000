#include "route/newest_value.h"

#include <stdlib.h>

void newest_value_init(struct newest_value *box) {
  *box = (struct newest_value){0};
  pthread_mutex_init(&box->mutex, NULL);
}

void newest_value_finish(struct newest_value *box) {
  pthread_mutex_destroy(&box->mutex);
}

/* A bigger step back than the series' life is a clock that was set. */
static bool is_overtaken(const struct offer *offer, int64_t newest_wall_us) {
  return offer->wall_us < newest_wall_us &&
         newest_wall_us - offer->wall_us < offer->life_us;
}

static enum quality worse(enum quality a, enum quality b) {
  return a > b ? a : b;
}

/* Its own rating stays with the value, whatever ratings follow. */
static void take_own_rating(struct newest_value *box) {
  struct offer *offer = &box->mail.offer;
  if (box->rating_wall_us != offer->wall_us)
    return;
  offer->quality = worse(offer->quality, box->rating);
  offer->unrated = false;
}

static enum quality judge(const struct newest_value *box) {
  const struct offer *offer = &box->mail.offer;
  /* A bad value is not sent, so a later bad rating is all that we hear. */
  if (box->rating_wall_us > offer->wall_us && box->rating >= QUALITY_BAD)
    return box->rating;
  if (offer->unrated && box->rating != QUALITY_GOOD)
    return worse(offer->quality, QUALITY_UNCERTAIN);
  return offer->quality;
}

void newest_value_offer(struct newest_value *box, const struct offer *offer,
                        int64_t now_us, int64_t wall_us) {
  struct mail *mail = &box->mail;
  pthread_mutex_lock(&box->mutex);
  if (!is_overtaken(offer, mail->offer.wall_us)) {
    if (llabs(box->rating_wall_us - offer->wall_us) >= offer->life_us) {
      box->rating = QUALITY_GOOD;
      box->rating_wall_us = 0;
    }
    mail->episode +=
        box->rating_wall_us == 0 &&
        llabs(offer->wall_us - mail->offer.wall_us) > mail->offer.life_us;
    mail->offer = *offer;
    mail->arrived_us = now_us;
    mail->age_us = wall_us > offer->wall_us ? wall_us - offer->wall_us : 0;
    mail->serial++;
    if (offer->wall_us >= box->rating_wall_us ||
        box->rating != QUALITY_UNCERTAIN)
      mail->withheld_us = 0;
    take_own_rating(box);
  }
  pthread_mutex_unlock(&box->mutex);
}

bool newest_value_rate(struct newest_value *box, const struct offer *rating,
                       int64_t now_us) {
  pthread_mutex_lock(&box->mutex);
  enum quality before = judge(box);
  struct mail was = box->mail;
  if (!is_overtaken(rating, box->rating_wall_us)) {
    box->rating = rating->quality;
    box->rating_wall_us = rating->wall_us;
    take_own_rating(box);
    if (rating->quality == QUALITY_UNCERTAIN && !was.withheld_us &&
        rating->wall_us > was.offer.wall_us)
      box->mail.withheld_us = now_us;
    /* No later rating brings back the value that this one ended. */
    if (judge(box) >= QUALITY_BAD)
      box->mail.offer.quality = judge(box);
  }
  bool changed = judge(box) != before ||
                 box->mail.offer.unrated != was.offer.unrated ||
                 box->mail.withheld_us != was.withheld_us;
  box->mail.serial += changed;
  pthread_mutex_unlock(&box->mutex);
  return changed;
}

struct mail newest_value_read(struct newest_value *box) {
  pthread_mutex_lock(&box->mutex);
  struct mail mail = box->mail;
  mail.offer.quality = judge(box);
  pthread_mutex_unlock(&box->mutex);
  return mail;
}
