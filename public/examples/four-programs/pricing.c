// Prices a call option on a binomial tree.
#define STEPS 160

float value[STEPS + 1];

int main(void) {
  float price = 20;
  for (int i = 0; i <= STEPS; i++) {
    value[i] = price > 100 ? price - 100 : 0;
    price *= 1.02f;
  }
  for (int step = STEPS; step > 0; step--)
    for (int i = 0; i < step; i++) value[i] = 0.499f * value[i] + 0.5f * value[i + 1];
  return value[0] <= 0;
}
