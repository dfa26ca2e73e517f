// Points whose prefixes are proven to hold no common subsequence of some length.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "point.hpp"

namespace imlcs {

// A direct-mapped cache. Losing an entry costs only time, and whole points are compared, so a
// collision never changes an answer.
class Failures {
 public:
  // Keeps the memory of a small cache, which is the usual one.
  void reset(int quads) {
    quads_ = quads;
    resize(quads > 16 ? 2 : 9);
  }

  // Only what a single question adds makes the cache grow: older entries may be dead.
  void begin_question() { added_ = 0; }

  void prefetch(Point point) const {
    const Quad* entry = &entries_[slot(point, quads_) * (quads_ + 1)];
    __builtin_prefetch(entry);
    __builtin_prefetch(entry + quads_);
  }

  template <int kQuads = 0>
  bool rules_out(Point point, int need) const {
    const int quads = kQuads ? kQuads : quads_;
    const Quad* entry = &entries_[slot(point, quads) * (quads + 1)];
    Quad difference = 0;
    for (int q = 0; q < quads; ++q) difference |= entry[q] ^ point[q];
    return (difference == 0) & (entry[quads] <= static_cast<Quad>(need));
  }

  template <int kQuads = 0>
  void add(Point point, int need) {
    if (++added_ * kSlack > size_t{1} << bits_ && 2 * entries_.size() * sizeof(Quad) <= kMaxBytes)
      grow();
    store(point, need, kQuads ? kQuads : quads_);
  }

  template <int kQuads = 0>
  void remove(Point point) {
    store(point, kVacant, kQuads ? kQuads : quads_);
  }

 private:
  static constexpr size_t kMaxBytes = size_t{1} << 27;
  static constexpr Quad kVacant = ~Quad{0};
  static constexpr size_t kSlack = 4;  // slots for each entry that a question adds

  size_t slot(Point point, int quads) const { return hash_of(point, quads) >> (64 - bits_); }

  void store(Point point, Quad need, int quads) {
    Quad* entry = &entries_[slot(point, quads) * (quads + 1)];
    for (int q = 0; q < quads; ++q) entry[q] = point[q];
    entry[quads] = need;
  }

  void resize(int bits) {
    bits_ = bits;
    entries_.assign((size_t{1} << bits) * (quads_ + 1), kVacant);
  }

  void grow() {
    std::vector<Quad> old(entries_.size() * 2, kVacant);
    std::swap(old, entries_);
    ++bits_;
    for (size_t at = 0; at < old.size(); at += quads_ + 1)
      if (old[at + quads_] != kVacant) store(&old[at], old[at + quads_], quads_);
  }

  std::vector<Quad> entries_;  // a point, then the length that fails there
  size_t added_ = 0;
  int bits_ = 0, quads_ = 0;
};

}  // namespace imlcs
