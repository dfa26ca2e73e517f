// The graph that is searched: a point's children are its nearest matches, one for each letter.
#pragma once

#include "text.hpp"

namespace imlcs {

class Graph {
 public:
  explicit Graph(int k)
      : quads_((k + 3) / 4), lanes_(4 * quads_), rows_(4 * quads_), root_(quads_), child_(quads_) {}

  int quads() const { return quads_; }
  int width() const { return width_; }
  Point root() const { return root_.data(); }
  int prefix_length(Point point, int i) const { return position(point, i) - lanes_[i].start; }

  // What expanding one point counts for, so that a budget means much the same time at any size.
  int weight() const { return (1 + quads_ / 8) * (width_ / kLanes); }

  // Follows the texts after edits. Returns false, unfinished, if they share no letter: among
  // thousands of texts the first few tend to show that, and the rest are never indexed.
  bool attach(Texts& texts, int width) {
    width_ = width;
    uint32_t shared = ~uint32_t{0};
    for (int q = 0; q < quads_; ++q) {
      Quad ends[4];
      uint8_t sizes[4];
      for (int i = 0; i < 4; ++i) {
        // The last text is repeated to fill the last quad.
        Text& text = texts[std::min<size_t>(4 * q + i, texts.size() - 1)];
        text.index(width);
        lanes_[4 * q + i] = {&text, text.row(0), text.start()};
        rows_[i] = text.row(ends[i] = text.end());
        sizes[i] = std::min(text.size(), kFar);
      }
      root_[q] = pack(ends[0], ends[1], ends[2], ends[3]);
      shared &= all_within(rows_.data(), sizes);
      if (shared == 0 && width == kLanes) return false;
    }
    return true;
  }

  // Calls visit(letter, child, distance) for each letter that may end a common subsequence of
  // `need` letters at `point`. The distance, summed over the texts, is what the letter uses up.
  // A non-zero kQuads promises that many quads and one block of letters, and unrolls the loops.
  template <int kQuads = 0, class Visit>
  [[gnu::always_inline]] void expand(Point point, int need, Visit visit) {
    const int quads = kQuads ? kQuads : quads_, width = kQuads ? kLanes : width_;
    const uint8_t* own_rows[4 * kQuads + 1];
    Quad own_child[kQuads + 1];
    const uint8_t** rows = kQuads ? own_rows : rows_.data();
    Quad* child = kQuads ? own_child : child_.data();

    for (int block = 0; block < width; block += kLanes) {
      uint32_t alive = ~uint32_t{0};
      for (int q = 0; q < quads && (kQuads || alive); ++q) {
        uint8_t room[4];
        for (int i = 4 * q; i < 4 * q + 4; ++i) {
          const int p = position(point, i);
          rows[i] = lanes_[i].rows + static_cast<size_t>(p) * width + block;
          room[i % 4] = std::min(prefix_length(point, i) - (need - 1), kFar);
        }
        alive &= all_within(rows + 4 * q, room);
      }

      // A letter that lies beyond another in every text is dominated: the other does no worse.
      for (uint32_t left = alive; left; left &= left - 1) {
        uint32_t undominated = 0;
        for (int q = 0; q < quads && (kQuads || alive & ~undominated); ++q)
          undominated |= any_within(rows + 4 * q, __builtin_ctz(left));
        alive &= undominated;
      }

      for (; alive; alive &= alive - 1) {
        const int c = __builtin_ctz(alive);
        Quad far = 0;
        uint32_t distance = 0;
        for (int q = 0; q < quads; ++q) {
          const Rows four = rows + 4 * q;
          const Quad back = pack(four[0][c], four[1][c], four[2][c], four[3][c]);
          child[q] = point[q] - back;
          distance += back * kOnes >> 48;
          far |= (back + kOnes) & kOnes << 8;
        }
        if (far && !step_far(point, block + c, need, child)) continue;
        visit(static_cast<Letter>(block + c), Point{child}, distance);
      }
    }
  }

 private:
  static constexpr Quad kOnes = 0x0001000100010001;

  struct Lane {
    const Text* text;
    const uint8_t* rows;
    int start;
  };

  // The slow way, for a letter that is further back than a row can say.
  bool step_far(Point point, Letter letter, int need, Quad* child) const {
    std::fill_n(child, quads_, 0);
    for (int i = 0; i < 4 * quads_; ++i) {
      const int p = lanes_[i].text->previous(position(point, i), letter);
      if (p - lanes_[i].start < need - 1) return false;
      child[i / 4] |= static_cast<Quad>(p) << 16 * (i % 4);
    }
    return true;
  }

  const int quads_;
  int width_ = kLanes;
  std::vector<Lane> lanes_;
  std::vector<const uint8_t*> rows_;
  std::vector<Quad> root_, child_;
};

}  // namespace imlcs
