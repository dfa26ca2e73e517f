// A number for each of some points. Unlike the failures it forgets none, and is cleared at once.
#pragma once

#include <algorithm>
#include <vector>

#include "point.hpp"

namespace imlcs {

class PointMap {
 public:
  static constexpr size_t kMissing = -1;

  void clear(int quads) {
    quads_ = quads;
    entries_.clear();
    slots_.assign(size_t{1} << (bits_ = 7), kMissing);
  }

  size_t bytes() const { return 8 * (entries_.capacity() + slots_.capacity()); }

  size_t find(Point point) const {
    const size_t entry = slots_[slot_of(point)];
    return entry == kMissing ? kMissing : entries_[entry + quads_];
  }

  // The point must be new.
  void add(Point point, size_t number) {
    slots_[slot_of(point)] = entries_.size();
    for (int q = 0; q < quads_; ++q) entries_.push_back(point[q]);
    entries_.push_back(number);
    if (2 * entries_.size() < slots_.size() * (quads_ + 1)) return;
    slots_.assign(size_t{1} << ++bits_, kMissing);
    for (size_t entry = 0; entry < entries_.size(); entry += quads_ + 1)
      slots_[slot_of(&entries_[entry])] = entry;
  }

 private:
  // The point's own, or else the vacant one where it belongs.
  size_t slot_of(Point point) const {
    for (size_t slot = hash_of(point, quads_) >> (64 - bits_);; ++slot) {
      const size_t entry = slots_[slot &= slots_.size() - 1];
      Quad difference = 0;
      for (int q = 0; q < quads_ && entry != kMissing; ++q)
        difference |= entries_[entry + q] ^ point[q];
      if (difference == 0) return slot;
    }
  }

  std::vector<Quad> entries_;  // a point, then its number
  std::vector<size_t> slots_;  // at most half are taken
  int quads_ = 0, bits_ = 0;
};

}  // namespace imlcs
