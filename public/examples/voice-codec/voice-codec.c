/* A small predictive speech coder: a few
   hot blocks, and many that run seldom. */
#include <stdio.h>

#define FRAME 160
#define FRAMES 20
#define ORDER 8

int speech[FRAME], residue[FRAME];
int lags[ORDER + 1], reflect[ORDER];
int state[ORDER], codes[FRAME];

void emphasise(int weight) {
  for (int i = FRAME - 1; i > 0; i--)
    speech[i] -= weight * speech[i - 1] >> 8;
}

void correlate(void) {
  for (int k = 0; k <= ORDER; k++) {
    int sum = 0;
    for (int i = k; i < FRAME; i++)
      sum += speech[i] * speech[i - k];
    lags[k] = sum >> 4;
  }
}

void fit(int damping) {
  int energy = lags[0] + 1;
  for (int k = 0; k < ORDER; k++) {
    int r = -lags[k + 1] * damping / energy;
    reflect[k] = r;
    energy -= (r * r >> 8) * (energy >> 8);
  }
}

void whiten(void) {
  for (int i = 0; i < FRAME; i++) {
    int ahead = speech[i], back = ahead;
    for (int k = 0; k < ORDER; k++) {
      int old = state[k], r = reflect[k];
      state[k] = back;
      back = old + (r * ahead >> 8);
      ahead += r * old >> 8;
    }
    residue[i] = ahead;
  }
}

int step_for(int levels, int margin) {
  int power = 0;
  for (int i = 0; i < FRAME; i++)
    power += residue[i] * residue[i];
  return power / (levels * margin) + 1;
}

int quantise(int step, int gain) {
  int error = 0;
  for (int i = 0; i < FRAME; i++) {
    int scaled = residue[i] * gain;
    codes[i] = scaled / step;
    error += scaled - codes[i] * step;
  }
  return error;
}

int main(void) {
  unsigned seed = 1;
  int error = 0;
  for (int f = 0; f < FRAMES; f++) {
    for (int i = 0; i < FRAME; i++) {
      seed = seed * 1664525u + 1013904223u;
      speech[i] = (int)(seed >> 24) - 128;
    }
    emphasise(200 + f);
    correlate();
    fit(100 + f);
    whiten();
    error += quantise(step_for(64, 900), 4);
  }
  printf("%d\n", error);
  return 0;
}
