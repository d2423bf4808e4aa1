// Sent array by array, no product can
// start until all of a has crossed.
#define N 50

void producer(const float x[N], float a[N], float b[N]) {
  for (int i = 0; i < N; i++) {
    a[i] = x[i] + 1;
    b[i] = x[i] * 0.5f;
  }
}

float consumer(const float a[N], const float b[N]) {
  float sum = 0;
  for (int i = 0; i < N; i++)
    sum += a[i] * b[i];
  return sum;
}

float x[N], a[N], b[N];

int main(void) {
  producer(x, a, b);
  return consumer(a, b) != 0;
}
