// Feeds windows to an engine as Pops and Appends.
#pragma once

#include <stdexcept>

#include "engine.hpp"
#include "pair_slide.hpp"
#include "windows.hpp"

namespace imlcs {

constexpr int kManySequences = 32, kManyPlaced = 8;  // in lockstep, and with spans
constexpr int kBatch = 256;                          // windows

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

// For each window, a set of bits for the letters that all sequences have. Among thousands the first
// few tend to show that there is none, and the engine need not hear of that window at all.
inline std::vector<uint64_t> shared_letters(const Windows& windows, int first, int last) {
  std::vector<uint64_t> shared(last - first, ~uint64_t{0});
  std::vector<int> open(last - first);
  std::iota(open.begin(), open.end(), 0);
  std::string wrapped;
  for (size_t i = 0; i < windows.sequences.size() && !open.empty(); ++i) {
    size_t kept = 0;
    for (const int n : open) {
      if (const Span span = windows.span(first + n, i); !span.absent()) {
        uint64_t own = 0;
        for (char letter : windows.letters(i, span, wrapped)) own |= uint64_t{1} << (letter & 63);
        shared[n] &= own;
      }
      open[kept] = n, kept += shared[n] != 0;
    }
    open.resize(kept);
  }
  return shared;
}

// The MLCS length, if the windows share only the letter of this bit. -1 if it stands for two.
inline int repeats_of(uint64_t bit, const Windows& windows, int window) {
  std::string wrapped;
  int shared = -1;
  for (uint8_t letter : windows.letters(0, windows.span(window, 0), wrapped)) {
    if (!(bit >> (letter & 63) & 1)) continue;
    if (shared >= 0 && shared != letter) return -1;
    shared = letter;
  }
  int least = kMaxLength;
  for (size_t i = 0; i < windows.sequences.size(); ++i) {
    if (windows.span(window, i).absent()) continue;
    const std::string_view own = windows.letters(i, windows.span(window, i), wrapped);
    least = std::min<int>(least, std::count(own.begin(), own.end(), char(shared)));
  }
  return least;
}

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
    if (is_many && !witnessed && __builtin_popcountll(shared[n]) == 1) {
      lengths[window] = upper_bounds[window] = repeats_of(shared[n], windows, window);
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
