// One string under edit, with its table of distances back to each letter.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "lanes.hpp"
#include "point.hpp"

namespace imlcs {

using Letter = uint32_t;  // letters are numbered 0, 1, 2, ...
using Word = std::vector<Letter>;

constexpr int kMaxLength = 50000;  // leaves a Position room for popped letters
constexpr int kMaxPosition = 65535;
constexpr int kFar = 255;  // in a row: this far back, further, or nowhere

class Text {
 public:
  int start() const { return start_; }
  int end() const { return static_cast<int>(letters_.size()); }
  int size() const { return end() - start_; }
  Letter operator[](int position) const { return letters_[position]; }
  const Letter* letters() const { return letters_.data() + start_; }

  void reserve(size_t letters) { letters_.reserve(letters); }
  void append(Letter letter) { letters_.push_back(letter); }
  void pop() { ++start_; }

  // Whether to compact it before the next letter. A short text seldom needs that.
  bool is_crowded() const { return end() == kMaxPosition || start_ > 1024 + size(); }

  // These three renumber the positions.
  void compact() {
    letters_.erase(letters_.begin(), letters_.begin() + start_);
    start_ = 0;
    indexed_ = -1;
  }
  void insert(int index, Letter letter) {
    compact();
    letters_.insert(letters_.begin() + index, letter);
  }
  void erase(int index) {
    compact();
    letters_.erase(letters_.begin() + index);
  }

  // Brings the rows up to date. They have `width` bytes, a multiple of kLanes.
  void index(int width) {
    const int last = end();
    if (width != width_ || indexed_ < start_ || last >= capacity_) make_room(width);
    uint8_t* row = &rows_[static_cast<size_t>(indexed_) * width];
    for (int p = indexed_; p < last; ++p)
      for (int block = 0; block < width; block += kLanes, row += kLanes)
        advance(row, row + width, letters_[p] - block);
    indexed_ = last;
  }

  // row(p)[c] is how far before p the letter c last occurs, capped at kFar.
  const uint8_t* row(int position) const { return &rows_[static_cast<size_t>(position) * width_]; }

  // The last position of `letter` before `position`; below start() if there is none.
  int previous(int position, Letter letter) const {
    while (row(position)[letter] == kFar) {
      position -= kFar - 1;
      if (position <= start_) return -1;
    }
    return position - row(position)[letter];
  }

 private:
  void make_room(int width) {
    if (width != width_) indexed_ = -1;
    width_ = width;
    capacity_ = static_cast<int>(letters_.capacity()) + 1;
    rows_.resize(static_cast<size_t>(capacity_) * width);
    if (indexed_ >= start_) return;
    indexed_ = start_;
    std::fill_n(&rows_[static_cast<size_t>(start_) * width], width, kFar);
  }

  Word letters_;  // popped letters stay, so that positions keep their meaning
  std::vector<uint8_t> rows_;
  int start_ = 0;
  int indexed_ = -1;  // rows start_ ... indexed_ are valid
  int width_ = 0;
  int capacity_ = 0;  // in rows
};

using Texts = std::vector<Text>;

}  // namespace imlcs
