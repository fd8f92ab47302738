// Message bits a second for NASA's code, in zero-tail blocks of 1,024 at 3 dB, on one core.
// IT++ runs the whole chain. libfec and VOLK only decode one noisy block, again and again.
#include <itpp/itcomm.h>
#include <volk/volk.h>
extern "C" {
#include <fec.h>
}
#include <algorithm>
#include <chrono>
#include <cstdio>

const int BITS = 1024, STEPS = BITS + 6;

template <class Block> void report(int blocks, Block block) {
  auto began = std::chrono::steady_clock::now();
  for (int i = 0; i < blocks; i++) block();
  std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
  std::printf("%g\n", double(blocks) * BITS / spent.count());
}

int main() {
  itpp::Convolutional_Code code;
  code.set_generator_polynomials("0171 0133", 7);
  itpp::BPSK bpsk;
  itpp::AWGN_Channel channel(STEPS / (BITS * itpp::inv_dB(3.0)));
  itpp::vec received;
  itpp::BERC errors;
  report(2000, [&] {
    itpp::bvec message = itpp::randb(BITS);
    received = channel(bpsk.modulate_bits(code.encode_tail(message)));
    errors.count(message, code.decode_tail(received));
  });

  auto *symbols = static_cast<unsigned char *>(volk_malloc(4 * STEPS, 64));
  auto *decoded = static_cast<unsigned char *>(volk_malloc(4 * STEPS, 64));
  for (int i = 0; i < 2 * STEPS; i++) symbols[i] = std::clamp(128 - 32 * received[i], 0.0, 255.0);
  void *decoder = create_viterbi27(BITS);
  report(10000, [&] {
    init_viterbi27(decoder, 0);
    update_viterbi27_blk(decoder, symbols, STEPS);
    chainback_viterbi27(decoder, decoded, BITS, 0);
  });
  report(10000, [&] { volk_8u_conv_k7_r2puppet_8u(symbols, decoded, 2 * STEPS); });
}
