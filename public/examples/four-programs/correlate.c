// Finds the lag at which a signal best matches itself.
#define SAMPLES 512
#define LAGS 48

int signal[SAMPLES + LAGS];

int main(void) {
  for (int i = 0; i < SAMPLES + LAGS; i++) signal[i] = (i * 37) % 23 - 11;
  int best = 0, bestLag = 0;
  for (int lag = 1; lag < LAGS; lag++) {
    int sum = 0;
    for (int i = 0; i < SAMPLES; i++) sum += signal[i] * signal[i + lag];
    if (sum > best) best = sum, bestLag = lag;
  }
  return bestLag != 23;
}
