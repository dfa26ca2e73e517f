// The LCS of every two prefixes of two texts, computed 64 columns at a time.
#pragma once

#include <utility>

#include "text.hpp"

namespace imlcs {

class PairTable {
 public:
  static int64_t cells(const Text& a, const Text& b) {
    return int64_t{a.size() + 1} * (b.size() / 64 + 1);
  }

  void build(const Texts& texts, int first, int second, int alphabet) {
    const Text &a = texts[first], &b = texts[second];
    strings = {first, second};
    start_a_ = a.start();
    start_b_ = b.start();
    rows_ = a.size() + 1;
    steps_.resize(cells(a, b));
    before_.assign(cells(a, b), 0);
    matches_.resize(alphabet);

    const int words = b.size() / 64 + 1;
    for (int word = 0; word < words; ++word) {
      std::fill(matches_.begin(), matches_.end(), 0);
      const int from = b.start() + 64 * word, columns = std::min(64, b.end() - from);
      for (int j = 0; j < columns; ++j) matches_[b[from + j]] |= uint64_t{1} << j;
      word == 0 ? fill_word<false>(a, word) : fill_word<true>(a, word);
    }
    whole = lcs(a.size(), b.size());
  }

  int at(Point point) const {
    return lcs(position(point, strings.first) - start_a_,
               position(point, strings.second) - start_b_);
  }

  // Reads one LCS off the table, from the last row up.
  void trace(const Texts& texts, Word& word) const {
    const Letter* letters = texts[strings.first].letters();
    word.resize(whole);
    const int columns = texts[strings.second].size();
    const uint64_t* steps = &steps_[columns / 64 * rows_];
    uint64_t unused = ~uint64_t{0};  // the columns of this word that are still to be passed
    for (int i = rows_ - 1, left = whole; left > 0; --i) {
      while (!(steps[i] & unused)) steps -= rows_, unused = ~uint64_t{0};
      const uint64_t here = steps[i] & unused, above = steps[i - 1] & unused;
      // The row's last step is a match if it lies beyond all those of the row above.
      const uint64_t match = (here & ~above) > above;
      word[left - 1] = letters[i - 1];
      left -= match;
      unused &= ~uint64_t{0} >> 1 >> __builtin_clzll(here) | (match - 1);
    }
  }

  std::pair<int, int> strings;
  int whole = 0;  // the LCS of the two whole texts

 private:
  // Hyyro's recurrence. A zero bit of `flat` marks a column where the row's LCS goes up by one.
  template <bool kCarry>
  void fill_word(const Text& a, int word) {
    const size_t rows = rows_;
    const Letter* letters = a.letters();
    const uint64_t* __restrict matches = matches_.data();
    uint64_t* __restrict steps = &steps_[word * rows];
    Position* __restrict before = &before_[word * rows];
    uint64_t flat = ~uint64_t{0};
    steps[0] = 0;
    for (size_t i = 1; i < rows; ++i) {
      uint64_t carry = 0;
      if (kCarry) {
        // A carry enters the word exactly when the LCS left of it has grown.
        before[i] = (before - rows)[i] + __builtin_popcountll((steps - rows)[i]);
        carry = before[i] - before[i - 1];
      }
      const uint64_t hits = flat & matches[letters[i - 1]];
      flat = (flat + hits + carry) | (flat - hits);
      steps[i] = ~flat;
    }
  }

  int lcs(unsigned i, unsigned j) const {
    const size_t cell = j / 64 * rows_ + i;
    return before_[cell] + __builtin_popcountll(steps_[cell] & ((uint64_t{1} << j % 64) - 1));
  }

  std::vector<uint64_t> steps_;   // the columns where a row's LCS goes up
  std::vector<Position> before_;  // the LCS left of each word
  std::vector<uint64_t> matches_;
  size_t rows_ = 0;
  int start_a_ = 0, start_b_ = 0;
};

}  // namespace imlcs
