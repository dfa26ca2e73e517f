// Feeds windows to an engine as Pops and Appends.
#pragma once

#include <stdexcept>

#include "engine.hpp"
#include "pair_slide.hpp"
#include "shared_letters.hpp"

namespace imlcs {

constexpr int kManySequences = 32, kManyPlaced = 8;  // in lockstep, and with spans
constexpr int kBatch = 1024;                         // windows

class Feed {
 public:
  explicit Feed(const Windows& windows) : windows_(windows), shown_(windows.sequences.size()) {}

  // By the fewest edits. The engine is to go on until the window `last`.
  template <class Edited>
  void move_to(int window, int last, Edited& engine) {
    const int k = shown_.size();
    for (int i = 0; i < k; ++i) {
      // An absent sequence repeats the reference, which leaves the MLCS as it is.
      const int source = windows_.span(window, i).absent() ? 0 : i;
      const Span span = windows_.span(window, source);
      const std::string_view letters = windows_.sequences[source];
      if (span.to - span.from > kMaxLength) throw std::length_error("a window is too long");

      Shown& now = shown_[i];
      const bool goes_back = span.from < now.span.from || span.to < now.span.to;
      if (source != now.source || span.from > now.span.to || goes_back) {
        while (engine.size(i) > 0) engine.pop(i);
        engine.reserve(i, span.to - span.from + last - window);
        now = {source, {span.from, span.from}, span.from % letters.size()};
      }
      for (; now.span.from < span.from; ++now.span.from) engine.pop(i);
      for (; now.span.to < span.to; ++now.span.to) {
        engine.append(i, static_cast<uint8_t>(letters[now.next]));
        if (++now.next == letters.size()) now.next = 0;
      }
    }
  }

 private:
  struct Shown {
    int source = -1;
    Span span = {0, 0};
    size_t next = 0;  // span.to, wrapped
  };

  const Windows& windows_;
  std::vector<Shown> shown_;
};

// Solves windows first ... last-1. Writes their lengths and upper bounds, and returns their
// witnesses, each followed by kEndOfWord. Unless they are to be `witnessed`, those may be missing.
inline std::vector<uint8_t> slide(const Windows& windows, int first, int last, int64_t budget,
                                  bool witnessed, Work& work, int32_t* lengths,
                                  int32_t* upper_bounds) {
  if (!windows.spans && windows.sequences.size() == 2 && windows.step == 1 &&
      windows.size <= kLongestPairWindow)
    return slide_pair(windows, first, last, work, lengths, upper_bounds);

  const int k = static_cast<int>(windows.sequences.size());
  Engine engine(k, budget);
  Feed feed(windows);
  FewLetters few;
  std::vector<uint8_t> witnesses;
  std::vector<uint64_t> shared;  // for a batch of windows
  const bool is_many = k >= (windows.spans ? kManyPlaced : kManySequences);

  for (int window = first; window < last; ++window) {
    work.tick(1 + k / 8);
    lengths[window] = upper_bounds[window] = 0;
    const int n = (window - first) % kBatch;
    if (is_many && n == 0)
      shared = shared_letters(windows, window, std::min(window + kBatch, last));
    if (is_many && !shared[n]) {
      witnesses.push_back(kEndOfWord);
      continue;
    }
    if (is_many && !witnessed) {
      lengths[window] = upper_bounds[window] = few.length(windows, window, shared[n]);
      if (lengths[window] >= 0) continue;
    }

    feed.move_to(window, last, engine);
    engine.solve(work);
    lengths[window] = engine.length();
    upper_bounds[window] = engine.upper_bound();
    if (!witnessed) continue;
    witnesses.insert(witnesses.end(), engine.witness().begin(), engine.witness().end());
    witnesses.push_back(kEndOfWord);
  }
  return witnesses;
}

}  // namespace imlcs
