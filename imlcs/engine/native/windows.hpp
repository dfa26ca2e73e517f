// Which letters each sequence shows in each window.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace imlcs {

// Letters from ... to-1 of a sequence, which repeats past its end.
struct Span {
  int64_t from, to;

  bool absent() const { return from < 0; }
};

struct Windows {
  std::vector<std::string_view> sequences;  // none empty; the first is the reference
  int size, step;                           // of lock-step windows
  const int32_t* spans;                     // [window][sequence][2], or null for lock-step

  Span span(int64_t window, size_t sequence) const {
    if (!spans) return {window * step, window * step + size};
    const int32_t* pair = spans + 2 * (window * sequences.size() + sequence);
    return {pair[0], pair[1]};
  }
};

}  // namespace imlcs
