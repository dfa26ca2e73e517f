// Answers one question, depth first: is there a common subsequence of this length?
#pragma once

#include <numeric>

#include "bounds.hpp"
#include "failures.hpp"
#include "graph.hpp"
#include "work.hpp"

namespace imlcs {

enum class Answer { kYes, kNo, kUnknown };

class Prover {
 public:
  Failures failures;  // outlives questions, Appends and Pops

  // Gives up when `work` reaches `limit`; asking again resumes, by way of the failures.
  // On kYes the subsequence is left in `witness`. No text may be shorter than `length`.
  Answer ask(Graph& graph, const Bounds& bounds, int length, Work& work, int64_t limit,
             Word& witness) {
    const int quads = graph.weight() == 1 ? graph.quads() : 0;
    try {
      if (quads == 1) return descend<1>(graph, bounds, length, work, limit, witness);
      if (quads == 2) return descend<2>(graph, bounds, length, work, limit, witness);
      return descend<0>(graph, bounds, length, work, limit, witness);
    } catch (...) {  // Ctrl-C has left unproven entries behind
      failures.reset(graph.quads());
      throw;
    }
  }

  // After kYes: the match of the subsequence's first letter.
  Point head() const { return path_.data(); }

 private:
  // A point that waits on the stack.
  struct Frame {
    uint32_t distance;
    Letter letter;  // that led to it
    int need;       // how many letters must still come from its prefixes
  };

  // A point is entered as a failure as soon as it is expanded, since none descends from itself.
  // If the descent ends early, the entries of the points on its path are taken back.
  template <int kQuads>
  Answer descend(Graph& graph, const Bounds& bounds, int length, Work& work, int64_t limit,
                 Word& witness) {
    const size_t quads = kQuads ? kQuads : graph.quads();
    const int weight = graph.weight();
    const size_t most_children = kQuads ? kLanes : graph.width();
    reserve(length + most_children, quads);
    std::copy_n(graph.root(), quads, points_.data());
    stack_[0] = {0, 0, length};

    for (size_t top = 1; top > 0;) {
      reserve(top + most_children, quads);
      const size_t first = --top;
      const int need = stack_[first].need;
      Quad* const point = &path_[need * quads];
      for (size_t q = 0; q < quads; ++q) point[q] = points_[first * quads + q];
      letters_[need] = stack_[first].letter;

      if (need == 0 || (need < length && (work.points() >= limit || work.stopped()))) {
        for (int above = need + 1; above <= length; ++above)
          failures.remove<kQuads>(&path_[above * quads]);
        if (need > 0) return Answer::kUnknown;
        witness.assign(letters_.begin(), letters_.begin() + length);
        return Answer::kYes;
      }
      failures.add<kQuads>(point, need);
      work.tick(weight);

      // A filter writes every child and then counts it or not: a branch would be a coin toss.
      const bool hard = bounds.has_subsets();
      graph.expand<kQuads>(point, need, [&](Letter letter, Point child, uint32_t distance) {
        put(top, {distance, letter, need - 1}, child, quads);
        top += hard || !failures.rules_out<kQuads>(child, need - 1);
      });
      if (hard) {
        top = sift<kQuads>(bounds, first, top, need - 1, quads);
      } else if (!bounds.empty()) {
        for (size_t n = first, end = std::exchange(top, first); n < end; ++n) {
          const bool kept = bounds.by_pairs(&points_[n * quads]) >= need - 1;
          put(top, stack_[n], &points_[n * quads], quads);
          top += kept;
        }
      }
      put_nearest_on_top(first, top, quads);
    }
    return Answer::kNo;
  }

  // Drops the frames from `first` on that are ruled out, and returns the new top. A hard
  // search has too many failures for the CPU's cache, so the bounds go first.
  template <int kQuads>
  size_t sift(const Bounds& bounds, size_t first, size_t top, int need, size_t quads) {
    size_t count = top - first;
    std::iota(alive_.begin(), alive_.begin() + count, first);
    const auto keep_if = [&](auto may_succeed) {
      for (size_t n = 0, end = std::exchange(count, 0); n < end; ++n) {
        const uint32_t slot = alive_[count] = alive_[n];
        count += may_succeed(&points_[slot * quads]);
      }
      return count > 0;
    };
    bounds.consult(
        [&](auto bound) { return keep_if([&](Point child) { return bound(child) >= need; }); });
    if (!kQuads) keep_if([&](Point child) { return failures.prefetch(child), true; });
    keep_if([&](Point child) { return !failures.rules_out<kQuads>(child, need); });
    for (size_t n = 0; n < count; ++n)
      put(first + n, stack_[alive_[n]], &points_[alive_[n] * quads], quads);
    return first + count;
  }

  void put(size_t slot, Frame frame, Point point, size_t quads) {
    stack_[slot] = frame;
    for (size_t q = 0; q < quads; ++q) points_[slot * quads + q] = point[q];
  }

  // The nearest child is the likeliest to succeed, and its failures cover the most.
  void put_nearest_on_top(size_t first, size_t end, size_t quads) {
    for (size_t next = first + 1; next < end; ++next)
      for (size_t n = next; n > first && stack_[n - 1].distance < stack_[n].distance; --n) {
        std::swap(stack_[n], stack_[n - 1]);
        std::swap_ranges(&points_[(n - 1) * quads], &points_[n * quads], &points_[n * quads]);
      }
  }

  void reserve(size_t frames, size_t quads) {
    if (frames <= stack_.size()) return;
    stack_.resize(2 * frames);
    alive_.resize(2 * frames);
    letters_.resize(2 * frames);
    points_.resize(2 * frames * quads);
    path_.resize(2 * frames * quads);
  }

  // Explicit, since a subsequence may be longer than the call stack is deep.
  std::vector<Frame> stack_;
  std::vector<Quad> points_;  // one for each frame

  std::vector<uint32_t> alive_;  // the newest frames that no filter has ruled out yet

  // From the root down to the point in hand, indexed by need.
  std::vector<Quad> path_;
  Word letters_;
};

}  // namespace imlcs
