/* Histogram equalisation, and how far it moved the pixels. */
#define PIXELS 3000

float image_stats(const unsigned char in[PIXELS], unsigned char out[PIXELS]) {
  int counts[256];
  clear: for (int level = 0; level < 256; level++) counts[level] = 0;
  count: for (int p = 0; p < PIXELS; p++) counts[in[p]]++;
  cumulate: for (int level = 1; level < 256; level++) counts[level] += counts[level - 1];
  remap: for (int p = 0; p < PIXELS; p++) out[p] = counts[in[p]] * 255 / PIXELS;
  float error = 0;
  compare: for (int p = 0; p < PIXELS; p++) error += (float)(out[p] - in[p]) * (out[p] - in[p]);
  return error / PIXELS;
}
