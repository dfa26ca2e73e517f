// Windows of many sequences mostly share no letter, or very few. The engine need not hear of those.
#pragma once

#include <algorithm>
#include <numeric>

#include "windows.hpp"

namespace imlcs {

inline uint64_t bit_of(char letter) { return uint64_t{1} << (letter & 63); }

// The set of letters in any stretch of a sequence. That of a usual window is the union of two runs
// that cover it, as in a sparse table.
class LetterSets {
 public:
  explicit LetterSets(const Windows& windows) : windows_(windows) {
    while (2 * run_ <= windows.size) run_ *= 2;
  }

  // The table is made only if it will save time for so many stretches.
  void show(size_t sequence, size_t stretches) {
    const std::string_view letters = windows_.sequences[sequence_ = sequence];
    tabled_ = stretches * windows_.size > 2 * letters.size() ? letters.size() : 0;
    runs_.resize(std::max(runs_.size(), tabled_));
    std::transform(letters.begin(), letters.begin() + tabled_, runs_.begin(), bit_of);
    for (int64_t half = 1; half < run_; half *= 2) {
      uint64_t* const runs = runs_.data();
      for (int64_t at = 0, end = tabled_ - half; at < end; ++at) runs[at] |= runs[at + half];
    }
  }

  uint64_t of(Span span) {
    const int64_t length = span.to - span.from;
    if (size_t(span.to) <= tabled_ && run_ <= length && length <= 2 * run_)
      return runs_[span.from] | runs_[span.to - run_];
    uint64_t own = 0;
    for (char letter : windows_.letters(sequence_, span, wrapped_)) own |= bit_of(letter);
    return own;
  }

 private:
  const Windows& windows_;
  size_t sequence_ = 0, tabled_ = 0;
  int64_t run_ = 1;
  std::vector<uint64_t> runs_;  // from each place on
  std::string wrapped_;
};

// For each window, the letters that all sequences have. The first few tend to show that it is none.
inline std::vector<uint64_t> shared_letters(const Windows& windows, int first, int last) {
  std::vector<uint64_t> shared(last - first, ~uint64_t{0});
  std::vector<int> open(last - first);
  std::iota(open.begin(), open.end(), 0);
  LetterSets sets(windows);
  for (size_t i = 0; i < windows.sequences.size() && !open.empty(); ++i) {
    sets.show(i, open.size());
    size_t kept = 0;
    for (const int n : open) {
      if (const Span span = windows.span(first + n, i); !span.absent()) shared[n] &= sets.of(span);
      open[kept] = n, kept += shared[n] != 0;
    }
    open.resize(kept);
  }
  return shared;
}

// The MLCS length of windows that share few letters, as shuffles do. Trying every word of those
// takes less time than telling the engine of the window.
class FewLetters {
 public:
  // -1 if there are too many words to try.
  int length(const Windows& windows, int window, uint64_t shared) {
    if (__builtin_popcountll(shared) > kMostLetters) return -1;
    rests_.clear(), letters_.clear();
    for (size_t i = 0; i < windows.sequences.size(); ++i) {
      const Span span = windows.span(window, i);
      if (span.absent()) continue;
      if (size_t(span.to) > windows.sequences[i].size()) return -1;  // it wraps
      rests_.emplace_back(windows.sequences[i].data() + span.from, span.to - span.from);
    }
    for (char letter : rests_[0])
      if (shared & bit_of(letter) && letters_.find(letter) == letters_.npos) letters_ += letter;
    count_ = rests_.size(), left_ = kMostWords;
    const int longest = longest_after(0);
    return left_ < 0 ? -1 : longest;
  }

 private:
  static constexpr int kMostLetters = 4, kMostWords = 24;

  int longest_after(int depth) {
    const size_t here = depth * count_, next = here + count_;
    rests_.resize(std::max(rests_.size(), next + count_));
    int longest = depth;
    for (size_t n = 0; n < letters_.size() && left_ >= 0; ++n) {
      size_t i = 0;
      for (size_t at; i < count_ && (at = rests_[here + i].find(letters_[n])) != letters_.npos; ++i)
        rests_[next + i] = rests_[here + i].substr(at + 1);
      if (i == count_ && --left_ >= 0) longest = std::max(longest, longest_after(depth + 1));
    }
    return longest;
  }

  std::string letters_;
  std::vector<std::string_view> rests_;  // [depth][window]: what is left after the word so far
  size_t count_ = 0;                     // of the windows
  int left_ = 0;
};

}  // namespace imlcs
