/* AES-128 (FIPS 197) in counter mode. */
#include <stdio.h>

#define BLOCKS 128

typedef unsigned char byte;

byte sbox[256], round_keys[176], state[16], shifted[16];
byte message[16 * BLOCKS];

byte twice(byte value) {
  return value << 1 ^ (value & 0x80 ? 0x1b : 0);
}

/* Each entry is an inverse in GF(256), put through an affine map. */
void make_sbox(void) {
  byte powers[256];
  powers[0] = 1;
  for (int i = 1; i < 256; i++)
    powers[i] = powers[i - 1] ^ twice(powers[i - 1]);
  sbox[0] = 0x63;
  for (int i = 0; i < 255; i++) {
    unsigned inverse = powers[255 - i];
    unsigned spread = inverse ^ inverse << 1 ^ inverse << 2 ^ inverse << 3 ^ inverse << 4;
    sbox[powers[i]] = spread ^ spread >> 8 ^ 0x63;
  }
}

void expand_key(void) {
  byte constant = 1;
  for (int i = 16; i < 176; i++) {
    byte mixed = round_keys[i - 4];
    if (i % 16 < 4)
      mixed = sbox[round_keys[i - i % 4 - 4 + (i + 1) % 4]];
    if (i % 16 == 0) {
      mixed ^= constant;
      constant = twice(constant);
    }
    round_keys[i] = round_keys[i - 16] ^ mixed;
  }
}

void substitute_and_shift(void) {
  lookup: for (int i = 0; i < 16; i++)
    shifted[i] = sbox[state[(i + 4 * (i & 3)) & 15]];
}

void mix_columns(void) {
  columns: for (int c = 0; c < 16; c += 4) {
    byte a = shifted[c], b = shifted[c + 1], d = shifted[c + 2], e = shifted[c + 3];
    byte all = a ^ b ^ d ^ e;
    shifted[c] = a ^ all ^ twice(a ^ b);
    shifted[c + 1] = b ^ all ^ twice(b ^ d);
    shifted[c + 2] = d ^ all ^ twice(d ^ e);
    shifted[c + 3] = e ^ all ^ twice(e ^ a);
  }
}

void encrypt_state(void) {
  whiten: for (int i = 0; i < 16; i++)
    state[i] ^= round_keys[i];
  rounds: for (int round = 1; round <= 10; round++) {
    substitute_and_shift();
    if (round < 10)
      mix_columns();
    add_key: for (int i = 0; i < 16; i++)
      state[i] = shifted[i] ^ round_keys[16 * round + i];
  }
}

int main(void) {
  for (int i = 0; i < 16; i++)
    round_keys[i] = i;
  make_sbox();
  expand_key();

  blocks: for (int block = 0; block < BLOCKS; block++) {
    counter: for (int i = 0; i < 16; i++)
      state[i] = 0x11 * i;
    state[15] ^= block;
    encrypt_state();
    combine: for (int i = 0; i < 16; i++)
      message[16 * block + i] ^= state[i];
  }

  /* The first block is the standard's own example, 69c4e0d8... */
  for (int i = 0; i < 16; i++)
    printf("%02x", message[i]);
  printf("\n");
  return 0;
}
