// Answers one question, depth first: is there a common subsequence of this length?
#pragma once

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
    if (quads == 1) return descend<1>(graph, bounds, length, work, limit, witness);
    if (quads == 2) return descend<2>(graph, bounds, length, work, limit, witness);
    return descend<0>(graph, bounds, length, work, limit, witness);
  }

 private:
  // A point that waits on the stack, under its children once it has been expanded.
  struct Frame {
    uint32_t distance;
    Letter letter;  // that led to it
    uint16_t need;  // how many letters must still come from its prefixes
    bool expanded;
  };

  template <int kQuads>
  Answer descend(Graph& graph, const Bounds& bounds, int length, Work& work, int64_t limit,
                 Word& witness) {
    const size_t quads = kQuads ? kQuads : graph.quads();
    const int weight = graph.weight();
    const size_t most_children = kQuads ? kLanes : graph.width();
    size_t top = 1;
    reserve(top + most_children, quads);
    std::copy_n(graph.root(), quads, points_.data());
    stack_[0] = {0, 0, static_cast<uint16_t>(length), false};

    while (top > 0) {
      reserve(top + most_children, quads);
      Frame& frame = stack_[top - 1];
      const Point point = &points_[(top - 1) * quads];
      if (frame.expanded) {
        failures.add<kQuads>(point, frame.need);
        --top;
        continue;
      }
      frame.expanded = true;
      if (frame.need == 0) {
        witness.clear();
        while (--top > 0)
          if (stack_[top].expanded) witness.push_back(stack_[top].letter);
        return Answer::kYes;
      }
      if (top > 1 && (work.points() >= limit || work.stopped())) return Answer::kUnknown;
      work.tick(weight);

      const size_t first = top;
      const uint16_t need = frame.need - 1;
      graph.expand<kQuads>(point, frame.need, [&](Letter letter, Point child, uint32_t distance) {
        if (failures.rules_out<kQuads>(child, need) || bounds.rules_out(child, need)) return;
        // Nearest on top: it is the likeliest to succeed, and its failures cover the most.
        size_t slot = top++;
        for (; slot > first && stack_[slot - 1].distance < distance; --slot) {
          stack_[slot] = stack_[slot - 1];
          for (size_t q = slot * quads; q < (slot + 1) * quads; ++q)
            points_[q] = points_[q - quads];
        }
        stack_[slot] = {distance, letter, need, false};
        for (size_t q = 0; q < quads; ++q) points_[slot * quads + q] = child[q];
      });
    }
    return Answer::kNo;
  }

  void reserve(size_t frames, size_t quads) {
    if (frames <= stack_.size()) return;
    stack_.resize(2 * frames);
    points_.resize(2 * frames * quads);
  }

  // Explicit, since a subsequence may be longer than the call stack is deep.
  std::vector<Frame> stack_;
  std::vector<Quad> points_;  // one for each frame
};

}  // namespace imlcs
