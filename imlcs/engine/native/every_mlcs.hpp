// Counts the distinct longest common subsequences, or gives them one after another.
#pragma once

#include <cmath>

#include "bounds.hpp"
#include "failures.hpp"
#include "graph.hpp"
#include "point_map.hpp"

namespace imlcs {

// A word has one path in the graph, so paths are counted. A dominated letter is in no longest word,
// since the letter that dominates it could follow. The graph is walked from the texts' ends, so
// words come out backwards. Failures outlive Appends and Pops, as in the prover.
class EveryMlcs {
 public:
  using Count = std::vector<uint32_t>;  // digits of 32 bits, the lowest first

  explicit EveryMlcs(int k) : texts_(k), graph_(k) { failures_.reset(graph_.quads()); }

  int size(int string) const { return texts_[string].size(); }
  void reserve(int string, size_t letters) { texts_[string].reserve(letters); }
  void pop(int string) { texts_[string].pop(); }

  void append(int string, Letter letter) {
    Text& text = texts_[string];
    if (text.is_crowded()) text.compact(), failures_.reset(graph_.quads());
    text.append(letter);
    alphabet_ = std::max<int>(alphabet_, letter + 1);
  }

  // `length` must be that of the MLCS, and not 0. Words are given as `spelling` has the first
  // text's letters, and in that order; without it, they are only counted.
  void start(int length, Word spelling = {}) {
    length_ = length;
    spelling_ = std::move(spelling);
    digits_ = spelling_.empty() ? 2 + length * std::log2(alphabet_) / 32 : 1;
    bounds_.clear();
    failures_.begin_question();
    counted_.clear(graph_.quads()), counts_.clear(), path_.clear(), points_.clear();
    sums_.assign(digits_, 0);
    // With two texts the bound is exact, and leaves no dead end.
    visited_ = 0, next_round_ = kFirstRound;
    if (texts_.size() == 2) visited_ = kFirstRound;
    if (graph_.attach(texts_, (alphabet_ + kLanes - 1) / kLanes * kLanes)) enqueue(graph_.root());
  }

  // Goes on to the next word, or to the end if they are only counted. False if `limit` comes first.
  bool advance(Work& work, int64_t limit) {
    word_.clear();
    while (waiting()) {
      if (work.points() >= limit || work.stopped() || bytes() > kMostBytes) return false;
      const int need = length_ - path_.size();
      if (!path_.empty() && path_.back() == top()) {
        leave(need + 1);
        continue;
      }
      const Point point = at(top());
      if (need == 0) {
        const uint32_t one = 1;
        add(&one, 1);
        const bool is_wanted = !spelling_.empty();
        for (size_t n = 1; is_wanted && n < path_.size(); ++n) word_.push_back(letter_of(path_[n]));
        if (is_wanted) word_.push_back(letter_of(top()));
        drop();
        if (is_wanted) return true;
      } else if (is_settled(point, need)) {
        drop();
      } else {
        enter(need, work);
      }
    }
    return true;
  }

  const Word& word() const { return word_; }  // empty at the end
  const Count& count() const { return sums_; }

 private:
  static constexpr int64_t kFirstRound = 200;        // points, before the first bounds are bought
  static constexpr size_t kMostBytes = 500'000'000;  // of the counts that are kept

  size_t waiting() const { return points_.size() / graph_.quads(); }
  size_t top() const { return waiting() - 1; }
  Quad* at(size_t slot) { return &points_[slot * graph_.quads()]; }
  Letter letter_of(size_t slot) { return spelling_[position(at(slot), 0)]; }

  size_t bytes() const { return 4 * counts_.size() + counted_.bytes(); }

  void enqueue(Point point) {
    for (int q = 0; q < graph_.quads(); ++q) points_.push_back(point[q]);
  }

  void drop() { points_.resize(points_.size() - graph_.quads()); }

  // To the sum of the point in hand. In a list it says only whether there was any word.
  void add(const uint32_t* count, size_t digits) {
    uint32_t* sum = &sums_[sums_.size() - digits_];
    uint64_t carry = 0;
    for (size_t n = 0; n < digits_; ++n, carry >>= 32)
      sum[n] = carry += uint64_t{sum[n]} + (n < digits ? count[n] : 0);
    if (!spelling_.empty()) *sum = *sum > 0;
  }

  // Whether the point's words need no search: it has none, or their number is known and is added.
  bool is_settled(Point point, int need) {
    if (failures_.rules_out(point, need)) return true;
    bool may_succeed = true;
    if (!path_.empty() && !bounds_.empty())
      bounds_.consult([&](auto bound) { return may_succeed = bound(point) >= need; });
    if (!may_succeed) return true;
    const size_t found = counted_.find(point);
    if (found == PointMap::kMissing) return false;
    if (static_cast<int>(counts_[found]) == need) add(&counts_[found + 1], digits_);
    return true;
  }

  void enter(int need, Work& work) {
    work.tick(graph_.weight());
    if ((visited_ += graph_.weight()) >= next_round_) {
      bounds_.tighten(texts_, alphabet_, next_round_ / 2, work);
      next_round_ *= 2;
    }
    const size_t quads = graph_.quads(), first = waiting();
    point_.assign(at(top()), at(top()) + quads);
    path_.push_back(first - 1);
    sums_.resize(sums_.size() + digits_);
    graph_.expand(point_.data(), need, [&](Letter, Point child, uint32_t) { enqueue(child); });
    // The first in order goes on top.
    for (size_t next = first + 1; next < waiting() && !spelling_.empty(); ++next)
      for (size_t n = next; n > first && letter_of(n - 1) < letter_of(n); --n)
        std::swap_ranges(at(n - 1), at(n), at(n));
  }

  void leave(int need) {
    const Point point = at(top());
    Count& sum = sum_;
    sum.assign(sums_.end() - digits_, sums_.end());
    sums_.resize(sums_.size() - digits_);
    if (std::all_of(sum.begin(), sum.end(), [](uint32_t digit) { return digit == 0; })) {
      failures_.add(point, need);
    } else if (add(sum.data(), digits_); spelling_.empty()) {
      counted_.add(point, counts_.size());
      counts_.push_back(need);
      counts_.insert(counts_.end(), sum.begin(), sum.end());
    }
    path_.pop_back();
    drop();
  }

  Texts texts_;
  Graph graph_;
  Bounds bounds_;
  Failures failures_;
  int alphabet_ = 1, length_ = 0;
  size_t digits_ = 1;
  int64_t visited_ = 0, next_round_ = 0;
  Word spelling_, word_;

  std::vector<Quad> points_;  // a stack
  std::vector<Quad> point_;   // the one being expanded, while the stack may move
  std::vector<size_t> path_;  // the slots of those that have been expanded, from the root down
  Count sums_;                // of the whole, and then of each of those
  PointMap counted_;          // where a point's need and count start
  Count counts_, sum_;
};

}  // namespace imlcs
