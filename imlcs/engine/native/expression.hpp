// Where a regular expression's match ends, from every start, in one pass from the text's end.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "work.hpp"

namespace imlcs {

// A state of Thompson's automaton. One that reads no letter leads only to earlier states.
struct State {
  enum Kind : int32_t { kAccept, kLetter, kEither, kAtStart, kAtEnd, kIf, kUnless };
  int32_t kind, next;
  int32_t
      other;  // a bit for each letter from A on; the second choice; or the state to look ahead by
};

// The text has capitals, and a line break after each sequence. ends[i] is -1 if no match starts at
// i. What a state gives at a place is computed once, so nothing is tried twice, as it would be by
// backtracking; yet the choices are taken in the same order.
inline void match_ends(std::string_view text, const State* states, int count, int first, Work& work,
                       int32_t* ends) {
  std::vector<int32_t> here(count, -1), after(count, -1);
  for (int32_t at = text.size() - 1; at >= 0; --at) {
    const bool is_end = text[at] == '\n', is_start = at == 0 || text[at - 1] == '\n';
    const int32_t letter = is_end ? 0 : 1 << ((text[at] - 'A') & 31);
    for (int n = 0; n < count; ++n) {
      const auto [kind, next, other] = states[n];
      if (kind == State::kLetter)
        here[n] = after[next] | -!(other & letter);
      else if (kind == State::kEither)
        here[n] = here[next] >= 0 ? here[next] : here[other];
      else if (kind == State::kAccept)
        here[n] = at;
      else if (kind == State::kAtStart || kind == State::kAtEnd)
        here[n] = (kind == State::kAtStart ? is_start : is_end) ? here[next] : -1;
      else
        here[n] = (here[other] >= 0) == (kind == State::kIf) ? here[next] : -1;
    }
    ends[at] = here[first];
    here.swap(after);
    work.tick(1 + count / 64);
  }
}

}  // namespace imlcs
