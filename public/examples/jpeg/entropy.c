/* Run lengths and levels in exponential Golomb codes. */
#include "codec.h"

unsigned char stream[6 * WIDTH * HEIGHT];
int stream_bytes;
static unsigned pending;
static int pending_bits;

static void put_bits(unsigned value, int count) {
  pending = pending << count | value;
  pending_bits += count;
  flush: while (pending_bits >= 8) {
    pending_bits -= 8;
    stream[stream_bytes++] = pending >> pending_bits;
  }
}

static void put_number(unsigned value) {
  int bits = 0;
  measure: for (unsigned rest = value + 1; rest > 1; rest >>= 1)
    bits++;
  put_bits(value + 1, 2 * bits + 1);
}

static unsigned fold_sign(int level) {
  return level > 0 ? 2 * level - 1 : -2 * level;
}

void encode_block(const short levels[64], int *last_dc) {
  put_number(fold_sign(levels[0] - *last_dc));
  *last_dc = levels[0];
  int run = 0;
  scan: for (int i = 1; i < 64; i++) {
    if (levels[i] == 0) {
      run++;
      continue;
    }
    put_number(run + 1);
    put_number(fold_sign(levels[i]));
    run = 0;
  }
  put_number(0);
}
