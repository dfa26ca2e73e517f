// How often each letter of a short window lies in an MLCS of the reference and two others.
//
// Six letters have 64 subsequences, so one word can say which of them a sequence contains. The
// AND of such words holds all the common subsequences, and so every longest one.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "windows.hpp"

namespace imlcs {

constexpr int kMaxShareWindow = 6;

// Bit s stands for the subsequence made of the letters whose bits are set in s.
using Subsequences = uint64_t;

inline Subsequences shared_subsequences(std::string_view reference, std::string_view other) {
  Subsequences found = 1;  // the empty one
  for (char letter : other)
    // Right to left, so that one letter of `other` is not used twice.
    for (int j = static_cast<int>(reference.size()) - 1; j >= 0; --j) {
      const Subsequences ending_before_j = found & ((uint64_t{1} << (1 << j)) - 1);
      found |= (letter == reference[j] ? ending_before_j : 0) << (1 << j);
    }
  return found;
}

// Adds `weight` to sums[j] for each letter j of any longest one of `common`.
inline void add_longest(Subsequences common, double weight, double* sums) {
  static constexpr auto kMasks = [] {
    std::array<Subsequences, kMaxShareWindow + 1> of_length{}, with_letter{};
    for (int s = 0; s < 64; ++s) {
      of_length[__builtin_popcount(s)] |= uint64_t{1} << s;
      for (int j = 0; j < kMaxShareWindow; ++j) with_letter[j] |= uint64_t(s >> j & 1) << s;
    }
    return std::pair(of_length, with_letter);
  }();
  int length = kMaxShareWindow;
  while (!(common & kMasks.first[length])) --length;
  const Subsequences longest = common & kMasks.first[length];
  for (int j = 0; j < kMaxShareWindow; ++j) sums[j] += longest & kMasks.second[j] ? weight : 0;
}

// Sums over all ordered pairs of the other sequences, a pair weighing the product of its weights.
// Sequences that contain the same subsequences are counted together; that keeps
// the time linear.
inline void sum_over_panels(const Windows& windows, int window, const double* weights,
                            double* sums) {
  const auto letters = [&](size_t i) {
    const Span span = windows.span(window, i);
    return windows.sequences[i].substr(span.from, span.to - span.from);
  };
  std::vector<std::pair<Subsequences, double>> sequences, groups;
  for (size_t i = 1; i < windows.sequences.size(); ++i)
    if (!windows.span(window, i).absent())
      sequences.emplace_back(shared_subsequences(letters(0), letters(i)), weights[i]);
  std::sort(sequences.begin(), sequences.end());
  for (const auto& [found, weight] : sequences) {
    if (groups.empty() || groups.back().first != found) groups.emplace_back(found, 0);
    groups.back().second += weight;
  }

  std::fill_n(sums, kMaxShareWindow, 0);
  for (size_t a = 0; a < groups.size(); ++a)
    for (size_t b = 0; b <= a; ++b)
      add_longest(groups[a].first & groups[b].first,
                  (a == b ? 1 : 2) * groups[a].second * groups[b].second, sums);
}

}  // namespace imlcs
