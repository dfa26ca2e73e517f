// The LCS of the prefixes of three texts, kept only where the three next letters match.
// The search asks about no other points, and for proteins they are 1 in 250 of the cube.
#pragma once

#include <array>
#include <utility>

#include "text.hpp"

namespace imlcs {

class TripleTable {
 public:
  using Strings = std::array<int, 3>;

  static int64_t cells(const Texts& texts, Strings strings) {
    return int64_t{texts[strings[0]].size()} * texts[strings[1]].size() * texts[strings[2]].size();
  }

  // Lays the table out, so that bytes() is known before the memory is taken.
  TripleTable(const Texts& texts, Strings strings, int alphabet) : strings_(strings) {
    std::vector<size_t> stride(alphabet, 1);
    for (int axis = 2; axis >= 0; --axis) {
      const Text& text = texts[strings[axis]];
      std::vector<size_t> next(alphabet, 0);
      offsets_[axis].resize(text.end());
      for (int p = text.start(); p < text.end(); ++p) {
        offsets_[axis][p] = next[text[p]];
        next[text[p]] += stride[text[p]];
      }
      stride = next;
    }
    // Each letter has a box of its own; `stride` now holds their volumes.
    for (size_t& volume : stride) volume = std::exchange(matches_, matches_ + volume);
    const Text& a = texts[strings[0]];
    for (int p = a.start(); p < a.end(); ++p) offsets_[0][p] += stride[a[p]];
  }

  size_t bytes() const { return matches_ * sizeof(Position); }

  void build(const Texts& texts) {
    const Text &a = texts[strings_[0]], &b = texts[strings_[1]], &c = texts[strings_[2]];
    const size_t width = c.size() / 16 * 16 + 16;  // whole vectors
    std::vector<Position> last((b.size() + 1) * width), plane(last.size());
    values_.resize(matches_);

    for (int x = a.start(); x < a.end(); ++x) {
      std::swap(last, plane);
      for (int y = b.start(); y < b.end(); ++y) {
        const size_t at = (y - b.start()) * width;
        const Position* __restrict diagonal = &last[at];
        const Position* __restrict without_x = &last[at + width];
        const Position* __restrict without_y = &plane[at];
        Position* __restrict row = &plane[at + width];
        for (size_t z = 0; z < width; ++z) row[z] = std::max(without_x[z], without_y[z]);
        if (a[x] != b[y]) continue;

        Position* value = values_.data() + offsets_[0][x] + offsets_[1][y];
        for (int p = c.previous(c.end(), a[x]); p >= c.start(); p = c.previous(p, a[x])) {
          const size_t z = p - c.start();
          const Position with = (value[offsets_[2][p]] = diagonal[z]) + 1;
          for (size_t on = z + 1; on < width && row[on] < with; ++on) row[on] = with;
        }
      }
    }
    whole = plane[b.size() * width + c.size()];
  }

  int at(Point match) const {
    size_t offset = 0;
    for (int axis = 0; axis < 3; ++axis) offset += offsets_[axis][position(match, strings_[axis])];
    return values_[offset];
  }

  int whole = 0;  // the LCS of the three whole texts

 private:
  Strings strings_;
  std::array<std::vector<size_t>, 3> offsets_;  // each position's share of an index into values_
  std::vector<Position> values_;
  size_t matches_ = 0;
};

}  // namespace imlcs
