// The best ungapped local alignment of a profile to each of many sequences.
//
// A lane follows one diagonal, so nothing passes between lanes and all stays in registers. The
// profile is a circle: a diagonal that runs off its end starts again, past columns that reset it.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "lanes.hpp"

namespace imlcs {

class Ungapped {
 public:
  // Scores are from -kZero to kBest. Higher sums than kHighest are given as that.
  static constexpr int kZero = 64, kBest = 40, kHighest = 150, kLetters = 26;

  // scores[position * kLetters + letter], for the letters from A to Z.
  Ungapped(const int8_t* scores, int length)
      : period_((length + kResetting + kVector - 1) / kVector * kVector),
        table_(kLetters * 2 * period_, uint8_t(-kZero)) {
    for (int letter = 0; letter < kLetters; ++letter)
      for (int at = 0; at < 2 * period_; ++at)
        if (at % period_ < length)
          table_[letter * 2 * period_ + at] =
              std::clamp<int>(scores[at % period_ * kLetters + letter], -kZero, kBest);
  }

  // The sequence is in capitals.
  int best(std::string_view sequence) const {
    Bytes found{};
    sweep<6>(sequence, 0, found);
    uint8_t highest = kZero;
    for (int lane = 0; lane < kVector; ++lane) highest = std::max<uint8_t>(highest, found[lane]);
    return std::min(highest - kZero, kHighest);
  }

 private:
  static constexpr int kResetting = 3;  // columns of -kZero, which undo any sum

  // The diagonals from `first` on, in bands of as many vectors as fit.
  template <int kBand>
  void sweep(std::string_view sequence, int first, Bytes& found) const {
    const Bytes zero = Bytes{} + uint8_t(kZero);
    for (; first + kBand * kVector <= period_; first += kBand * kVector) {
      Bytes sums[kBand], highest[kBand];
      for (int k = 0; k < kBand; ++k) sums[k] = highest[k] = zero;
      int at = first;
      for (char letter : sequence) {
        const uint8_t* row = &table_[(letter - 'A') * 2 * period_ + at];
#pragma GCC unroll 6
        for (int k = 0; k < kBand; ++k) {
          // A sum overflows only after it has been recorded as over kHighest.
          sums[k] = larger(sums[k] + read<Bytes>(row + k * kVector), zero);
          highest[k] = larger(highest[k], sums[k]);
        }
        if (++at == period_) at = 0;
      }
      for (int k = 0; k < kBand; ++k) found = larger(found, highest[k]);
    }
    if constexpr (kBand > 1) sweep<kBand - 1>(sequence, first, found);
  }

  const int period_;
  std::vector<uint8_t> table_;  // [letter][column], twice round the circle
};

}  // namespace imlcs
