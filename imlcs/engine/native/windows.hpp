// Which letters each sequence shows in each window.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace imlcs {

constexpr uint8_t kEndOfWord = 255;  // no letter

// Letters from ... to-1 of a sequence, which repeats past its end.
struct Span {
  int64_t from, to;

  bool absent() const { return from < 0; }
};

struct Windows {
  std::vector<std::string_view> sequences;  // none empty; the first is the reference
  int size, step;                           // of lockstep windows
  const int32_t* spans;                     // [window][sequence][2], or null for lockstep

  Span span(int64_t window, size_t sequence) const {
    if (!spans) return {window * step, window * step + size};
    const int32_t* pair = spans + 2 * (window * sequences.size() + sequence);
    return {pair[0], pair[1]};
  }

  // The letters of a span. If it wraps, they are spelled out in `buffer`.
  std::string_view letters(size_t sequence, Span span, std::string& buffer) const {
    const std::string_view all = sequences[sequence];
    if (static_cast<size_t>(span.to) <= all.size())
      return {all.data() + span.from, static_cast<size_t>(span.to - span.from)};
    buffer.resize(span.to - span.from);
    size_t at = span.from % all.size();
    for (char& letter : buffer) {
      letter = all[at];
      if (++at == all.size()) at = 0;
    }
    return buffer;
  }
};

}  // namespace imlcs
