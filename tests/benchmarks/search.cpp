// Times IT++ on the search for the best code of rate 1/2. Arguments: constraint length, free distance.
// It sees only pairs with both end taps that are not catastrophic. Prints seconds, and the least input weight.
#include <itpp/itcomm.h>

#include <chrono>
#include <string>

int main(int, char** words) {
  const int length = std::stoi(words[1]), distance = std::stoi(words[2]);
  const auto began = std::chrono::steady_clock::now();
  itpp::Convolutional_Code code;
  itpp::Array<itpp::ivec> spectrum;
  itpp::ivec pair(2);
  int fewest = 1 << 30;
  for (int high = (1 << length) - 1; high > 1 << (length - 1); high -= 2) {
    for (int low = (1 << (length - 1)) + 1; low < high; low += 2) {
      pair[0] = low, pair[1] = high;
      if (__builtin_popcount(low) + __builtin_popcount(high) < distance) continue;
      int a = low, b = high;  // their greatest common divisor, by the binary method
      while (a != b) {
        int& larger = a > b ? a : b;
        larger = a ^ b;
        while (larger % 2 == 0) larger /= 2;
      }
      if (a > 1) continue;
      code.set_generator_polynomials(pair, length);
      const bool is_good = code.fast(spectrum, distance, 1, fewest, false) == 1 && spectrum(1)[distance] > 0;
      if (is_good) fewest = std::min(fewest, spectrum(1)[distance]);
    }
  }
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() << ' ' << fewest;
}
