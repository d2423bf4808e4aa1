// A CRC-32, one bit at a time.
#define BYTES 2048

unsigned checksum;

int main(void) {
  unsigned crc = ~0u;
  for (int i = 0; i < BYTES; i++) {
    crc ^= i & 255;
    for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (0xEDB88320u & -(crc & 1));
  }
  checksum = ~crc;
  return 0;
}
