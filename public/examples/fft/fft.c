/* The strongest tone in each frame of a signal, by a radix-2 FFT. */
#include <math.h>
#include <stdio.h>

#define BITS 8
#define N (1 << BITS)
#define FRAMES 16

float re[N], im[N], cosine[N / 2], sine[N / 2];

int reverse(int index) {
  int reversed = 0;
  for (int bit = 0; bit < BITS; bit++)
    reversed = reversed << 1 | (index >> bit & 1);
  return reversed;
}

void load_frame(int frame) {
  samples: for (int i = 0; i < N; i++) {
    int to = reverse(i);
    re[to] = (i * (frame + 3) & (N - 1)) - N / 2;
    im[to] = 0;
  }
}

void fft(void) {
  stages: for (int stage = 0; stage < BITS; stage++) {
    int half = 1 << stage;
    butterflies: for (int n = 0; n < N / 2; n++) {
      int k = n & (half - 1);
      int a = 2 * (n - k) + k;
      int b = a + half;
      float c = cosine[k << (BITS - 1 - stage)];
      float s = sine[k << (BITS - 1 - stage)];
      float real = c * re[b] + s * im[b];
      float imaginary = c * im[b] - s * re[b];
      re[b] = re[a] - real;
      im[b] = im[a] - imaginary;
      re[a] += real;
      im[a] += imaginary;
    }
  }
}

int strongest_bin(void) {
  int best = 0;
  float most = 0;
  peak: for (int i = 1; i < N / 2; i++) {
    float power = re[i] * re[i] + im[i] * im[i];
    if (power > most) {
      most = power;
      best = i;
    }
  }
  return best;
}

int main(void) {
  twiddles: for (int i = 0; i < N / 2; i++) {
    cosine[i] = cosf(6.2831853f * i / N);
    sine[i] = sinf(6.2831853f * i / N);
  }
  for (int frame = 0; frame < FRAMES; frame++) {
    load_frame(frame);
    fft();
    printf("frame %d: bin %d\n", frame, strongest_bin());
  }
  return 0;
}
