// Where a motif matches in many sequences. A set of places has a bit for each, so that a trial
// takes microseconds, and refining a motif takes thousands of trials.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace imlcs {

class MotifText {
 public:
  static constexpr int kLetters = 26;

  struct Step {
    uint32_t letters;  // a bit for each, from A on
    int least, most;   // of the gap before it; the first step has none
  };
  using Steps = std::vector<Step>;

  // Each sequence is followed by a byte that is no capital.
  explicit MotifText(std::string_view text) : words_(text.size() / 64 + 1), any_(words_ + 1) {
    places_.fill(any_);
    for (size_t p = 0; p < text.size(); ++p)
      if (const unsigned letter = text[p] - 'A'; letter < kLetters)
        for (Places* places : {&places_[letter], &any_}) (*places)[p / 64] |= uint64_t{1} << p % 64;
  }

  // The sequences that match, and the places where a match starts.
  std::pair<int, int> count(const Steps& steps) const {
    const Places starts = feasible(steps, [](const Places&) {});
    int holders = 0, matches = 0;
    bool carry = false;  // adding carries each start up to the end of its sequence
    for (size_t w = 0; w < words_; ++w) {
      const uint64_t sum = starts[w] + any_[w] + carry;
      carry = ((starts[w] & any_[w]) | (any_[w] & ~sum)) >> 63;
      holders += __builtin_popcountll(sum & ~any_[w]), matches += __builtin_popcountll(starts[w]);
    }
    return {holders, matches};
  }

  // For each start, where every gap and residue begins, and the end. Gaps take all that they can.
  std::vector<int64_t> sites(const Steps& steps) const {
    std::vector<Places> rests;
    const Places starts = feasible(steps, [&](const Places& rest) { rests.push_back(rest); });
    std::vector<int64_t> table;
    for (size_t w = 0; w < words_; ++w)
      for (uint64_t left = starts[w]; left; left &= left - 1) {
        int64_t at = 64 * w + __builtin_ctzll(left);
        for (size_t n = 0; n < steps.size(); ++n) {
          int64_t residue = at + steps[n].least;
          for (int64_t p = residue; p <= at + steps[n].most && has(any_, p); ++p)
            if (has(rests[steps.size() - 1 - n], p)) residue = p;
          table.push_back(at), table.push_back(residue);
          at = residue + 1;
        }
        table.push_back(at);
      }
    return table;
  }

 private:
  using Places = std::vector<uint64_t>;  // with an empty word after the last

  static bool has(const Places& places, int64_t p) { return places[p / 64] >> p % 64 & 1; }

  // The places from which the motif matches. On the way, each(rest) is shown those from which the
  // last step does, the last two do, and so on.
  template <class Each>
  Places feasible(const Steps& steps, Each each) const {
    const size_t words = words_;
    Places rest(words + 1, ~uint64_t{0}), own(words + 1);
    const auto step_back = [&](const Places& over, uint64_t stay) {
      for (size_t w = 0; w < words; ++w)
        rest[w] = (over[w] & (rest[w] >> 1 | rest[w + 1] << 63)) | (rest[w] & stay);
      rest[words] = 0;
    };
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      std::fill(own.begin(), own.end(), 0);
      for (uint32_t left = step->letters; left; left &= left - 1)
        for (size_t w = 0; w < words; ++w) own[w] |= places_[__builtin_ctz(left)][w];
      step_back(own, 0);
      each(rest);
      for (int gap = 0; gap < step->most; ++gap) step_back(any_, -uint64_t{gap >= step->least});
    }
    return rest;
  }

  const size_t words_;
  Places any_;
  std::array<Places, kLetters> places_;
};

}  // namespace imlcs
