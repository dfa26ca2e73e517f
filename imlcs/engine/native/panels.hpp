// The MLCS lengths of many panels in a short window, with no search.
//
// As in mlcs_shares.hpp, a set of bits says which subsequences of the reference's window a sequence
// contains. Each sequence's set is made once, and a panel is the AND of its members'.
#pragma once

#include "mlcs_shares.hpp"

namespace imlcs {

constexpr int kMaxPanelWindow = 12;

class Panels {
 public:
  // Each panel has `size` members, beside the reference.
  Panels(const Windows& windows, const int32_t* members, int count, int size)
      : windows_(windows),
        size_(size),
        words_(size_t{1} << std::max(0, windows.size - kMaxShareWindow)),
        used_(members, members + count * size),
        lengths_(count),
        of_length_((windows.size + 2) * words_),
        common_(words_) {
    std::sort(used_.begin(), used_.end());
    used_.erase(std::unique(used_.begin(), used_.end()), used_.end());
    for (int n = 0; n < count * size; ++n)
      members_.push_back(std::lower_bound(used_.begin(), used_.end(), members[n]) - used_.begin());
    for (int s = 0; s < 1 << windows.size; ++s)
      of_length_[__builtin_popcount(s) * words_ + s / 64] |= uint64_t{1} << s % 64;
  }

  // The sum of the lengths, and how many panels have all their members there.
  std::pair<int, int> sum(int window) {
    find_subsequences(window);
    const size_t words = words_;
    const auto has = [&](int length) {
      Subsequences found = 0;
      for (size_t w = 0; w < words; ++w) found |= common_[w] & of_length_[length * words + w];
      return found != 0;
    };
    int total = 0, whole = 0;
    for (size_t panel = 0; panel < lengths_.size(); ++panel) {
      std::fill(common_.begin(), common_.end(), ~Subsequences{0});
      for (int n = 0; n < size_; ++n) {
        const Subsequences* own = &contained_[members_[panel * size_ + n] * words];
        for (size_t w = 0; w < words; ++w) common_[w] &= own[w];
      }
      if (!has(0)) continue;
      int& length = lengths_[panel];  // the last window's is near
      while (!has(length)) --length;
      while (has(length + 1)) ++length;
      total += length, ++whole;
    }
    return {total, whole};
  }

 private:
  // A sequence that is absent has none, not even the empty one.
  void find_subsequences(int window) {
    std::array<uint16_t, 256> places = {};
    const std::string_view reference = windows_.letters(0, windows_.span(window, 0), wrapped_);
    for (size_t j = 0; j < reference.size(); ++j) places[uint8_t(reference[j])] |= 1 << j;
    contained_.assign(used_.size() * words_, 0);
    for (size_t n = 0; n < used_.size(); ++n) {
      const Span span = windows_.span(window, used_[n]);
      if (span.absent()) continue;
      Subsequences* found = &contained_[n * words_];
      found[0] = 1;
      for (uint8_t letter : windows_.letters(used_[n], span, wrapped_))
        // Right to left, so that one letter is not used twice.
        for (uint32_t left = places[letter], half; left; left ^= half) {
          half = 1u << (31 - __builtin_clz(left));  // subsequences end before this place
          if (half < 64) found[0] |= (found[0] & ((uint64_t{1} << half) - 1)) << half;
          for (uint32_t w = 0; w < half / 64; ++w) found[half / 64 + w] |= found[w];
        }
    }
  }

  const Windows& windows_;
  const int size_;
  const size_t words_;                   // of one set
  std::vector<int32_t> used_, members_;  // the sequences; and each panel's, by their order there
  std::vector<int> lengths_;
  std::vector<Subsequences> of_length_, common_, contained_;
  std::string wrapped_;
};

}  // namespace imlcs
