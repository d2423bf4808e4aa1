/* Gain, a FIR filter, a recursive smoother and a meter: one hot loop among three lighter ones. */
#define SAMPLES 500
#define TAPS 16

int audio_chain(const short in[SAMPLES + TAPS], const short taps[TAPS], int gain, short out[SAMPLES]) {
  int scaled[SAMPLES + TAPS], filtered[SAMPLES];
  amplify: for (int n = 0; n < SAMPLES + TAPS; n++) scaled[n] = in[n] * gain >> 2;
  for (int n = 0; n < SAMPLES; n++) {
    int sum = 0;
    filter: for (int k = 0; k < TAPS; k++) sum += taps[k] * scaled[n + k];
    filtered[n] = sum >> 8;
  }
  int level = 0;
  smooth: for (int n = 0; n < SAMPLES; n++) {
    level += (filtered[n] - level) * gain >> 4;
    out[n] = level;
  }
  int peak = 0;
  meter: for (int n = 0; n < SAMPLES; n++)
    if (out[n] > peak) peak = out[n];
  return peak;
}
