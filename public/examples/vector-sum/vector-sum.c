/* Three arrays take turns on one DDR memory. */
#define LENGTH 16384

void vector_sum(const int a[LENGTH], const int b[LENGTH], int c[LENGTH]) {
  elements: for (int i = 0; i < LENGTH; i++) c[i] = a[i] + b[i];
}
