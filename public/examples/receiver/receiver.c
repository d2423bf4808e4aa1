// An FM receiver. Each call in receive()
// becomes a stage of the pipeline.
#define N 256
#define TAPS 6

void mix(const short in[], const float wave[], float out[]) {
  for (int i = 0; i < N + TAPS; i++)
    out[i] = in[i] * wave[i & 15];
}

void filter(const float in[], float out[]) {
  for (int i = 0; i <= N; i++)
    out[i] = 0.07f * in[i] + 0.18f * in[i + 1] + 0.26f * in[i + 2] +
             0.25f * in[i + 3] + 0.17f * in[i + 4] + 0.06f * in[i + 5];
}

void demodulate(const float re[], const float im[], float out[]) {
  for (int i = 0; i < N; i++) {
    float cross = re[i] * im[i + 1] - im[i] * re[i + 1];
    float power = re[i] * re[i] + im[i] * im[i];
    out[i] = cross * (2 - power);
  }
}

void soften(const float in[], float out[]) {
  for (int i = 0; i < N; i++) {
    float x = in[i], square = x * x;
    out[i] = x * (1 - square * (0.33f - 0.13f * square));
  }
}

void decimate(const float in[], short out[]) {
  for (int i = 0; i < N / 2; i++)
    out[i] = 9000 * in[2 * i] + 7000 * in[2 * i + 1];
}

float cosine[16], sine[16];

void receive(const short in[], short out[]) {
  float i0[N + TAPS], q0[N + TAPS], i1[N + 1], q1[N + 1];
  float tone[N], audio[N];
  mix(in, cosine, i0);
  mix(in, sine, q0);
  filter(i0, i1);
  filter(q0, q1);
  demodulate(i1, q1, tone);
  soften(tone, audio);
  decimate(audio, out);
}

short samples[N + TAPS], sound[N / 2];

int main(void) {
  for (int i = 0; i < 16; i++) {
    cosine[i] = ((i + 4) & 8) ? -0.01f : 0.01f;
    sine[i] = (i & 8) ? -0.01f : 0.01f;
  }
  for (int packet = 0; packet < 4; packet++) {
    for (int i = 0; i < N + TAPS; i++) samples[i] = (i * 7 + packet) % 64 - 32;
    receive(samples, sound);
  }
  return 0;
}
