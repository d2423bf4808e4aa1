/* The source of checksums.elf, which is what the study runs. It was built with
 *   riscv64-unknown-elf-gcc -march=rv32imc -mabi=ilp32 -O2 -fno-inline -ffreestanding \
 *     -nostdlib -static -Wl,--no-relax,-n -o checksums.elf checksums.c
 * One argument sets the number of frames. */
typedef unsigned int u32;
typedef unsigned char u8;

#define SAMPLES 256

static short samples[SAMPLES + 4];
static u8 packet[SAMPLES];
static u32 state = 2463534242u;

static void acquire(void) {
  for (int i = 0; i < SAMPLES + 4; i++) {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    samples[i] = (short)(state >> 20) - 2048;
  }
}

static void smooth(void) {
  for (int i = 0; i < SAMPLES; i++) {
    int sum = 3 * (samples[i] + samples[i + 4]) + 13 * (samples[i + 1] + samples[i + 3]) + 32 * samples[i + 2];
    packet[i] = (u8)((sum >> 10) + 128);
  }
}

static u32 median(const u8 *values, int count) {
  u8 sorted[48];
  for (int i = 0; i < count; i++) {
    int at = i;
    for (; at > 0 && sorted[at - 1] > values[i]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = values[i];
  }
  return sorted[count / 2];
}

static u32 crc32(const u8 *data, int count) {
  u32 crc = ~0u;
  for (int i = 0; i < count; i++) {
    crc ^= data[i];
    for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (0xEDB88320u & -(crc & 1));
  }
  return ~crc;
}

static u32 adler32(const u8 *data, int count) {
  u32 low = 1, high = 0;
  for (int i = 0; i < count; i++) {
    low = (low + data[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high << 16 | low;
}

static u32 mix(const u8 *data, int count) {
  u32 a = 0x9E3779B9u, b = 0x85EBCA6Bu;
  for (int i = 0; i < count; i++) {
    a = (a << 7 | a >> 25) + (b ^ data[i]);
    b = (b << 11 | b >> 21) ^ a * 0x01000193u;
  }
  return a ^ b;
}

static int call(int number, int first, const void *second, int third) {
  register int a0 __asm__("a0") = first, a2 __asm__("a2") = third, a7 __asm__("a7") = number;
  register const void *a1 __asm__("a1") = second;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
  return a0;
}

void start(int count, char **words) {
  int frames = count > 1 ? 0 : 10;
  for (const char *digit = count > 1 ? words[1] : ""; *digit; digit++) frames = 10 * frames + *digit - '0';
  u32 digest = 0;
  while (frames--) {
    acquire();
    smooth();
    digest = 31 * digest + median(packet, 47) + crc32(packet, 64) + adler32(packet, SAMPLES) + mix(packet, SAMPLES);
  }
  char text[9];
  for (int i = 0; i < 8; i++) text[i] = "0123456789abcdef"[digest >> (28 - 4 * i) & 15];
  text[8] = '\n';
  call(64, 1, text, 9);
  call(93, 0, 0, 0);
}

__asm__(".globl _start\n_start: lw a0, 0(sp)\n addi a1, sp, 4\n call start");
