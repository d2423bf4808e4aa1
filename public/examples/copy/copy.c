/* A DMA transfer: every read and every write is to another row than the last. */
#define LENGTH 16384

void copy(const int a[LENGTH], int b[LENGTH]) {
  elements: for (int i = 0; i < LENGTH; i++) b[i] = a[i];
}
