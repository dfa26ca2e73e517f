// Shuffles strings just as NumPy's default generator would, several times as fast.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

namespace imlcs {

// O'Neill's PCG64, and Fisher and Yates's shuffle.
class Shuffler {
 public:
  Shuffler(uint64_t state_high, uint64_t state_low, uint64_t step_high, uint64_t step_low)
      : state_(Wide{state_high} << 64 | state_low), step_(Wide{step_high} << 64 | step_low) {}

  std::string shuffled(std::string letters) {
    Shuffler own = *this;  // stays in registers, though the letters are written
    for (uint32_t n = letters.size() - !letters.empty(); n > 0;) {
      const uint32_t mask = ~uint32_t{0} >> __builtin_clz(n);
      // A draw that is too large swaps a letter with itself: a branch would be a coin toss.
      for (char* const at = letters.data(); n > mask / 2;) {
        const uint32_t drawn = own.draw() & mask;
        std::swap(at[n], at[std::min(drawn, n)]);
        n -= drawn <= n;
      }
    }
    *this = own;
    return letters;
  }

 private:
  __extension__ typedef unsigned __int128 Wide;

  uint32_t draw() {
    if (!(has_half_ = !has_half_)) return bits_ >> 32;
    state_ = state_ * (Wide{0x2360ED051FC65DA4} << 64 | 0x4385DF649FCCF645) + step_;
    const uint64_t folded = uint64_t(state_ >> 64) ^ uint64_t(state_);
    const int turn = state_ >> 122;
    return bits_ = folded >> turn | folded << (-turn & 63);
  }

  Wide state_, step_;
  uint64_t bits_ = 0;
  bool has_half_ = false;  // of the bits, still unused
};

}  // namespace imlcs
