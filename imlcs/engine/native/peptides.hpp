// The unbroken stretch of a window's size that most sequences have there.
#pragma once

#include <algorithm>
#include <functional>

#include "windows.hpp"

namespace imlcs {

struct Peptide {
  std::string_view letters;  // empty if no sequence has one
  int64_t holders;
};

// A sequence has the stretch that starts where its span does, and the one that ends where it does:
// they differ if it has an insertion or a deletion. Letters from `unknown` on match nothing. Of
// equally common ones, the first in the alphabet is taken.
inline Peptide commonest_peptide(const Windows& windows, int window, const int32_t* copies,
                                 int unknown) {
  size_t slots = 4;
  while (slots < 4 * windows.sequences.size()) slots *= 2;
  std::vector<Peptide> found(slots);  // a hash table, at most half full
  Peptide best{{}, 0};
  for (size_t i = 0; i < windows.sequences.size(); ++i) {
    const Span span = windows.span(window, i);
    const std::string_view all = windows.sequences[i];
    std::string_view last;
    for (int64_t from : {span.from, span.to - windows.size}) {
      if (span.absent() || from < 0 || from + windows.size > int64_t(all.size())) continue;
      const std::string_view own = all.substr(from, windows.size);
      if (own.data() == last.data() || own == last) continue;
      size_t slot = std::hash<std::string_view>()(last = own) & (slots - 1);
      while (found[slot].holders && found[slot].letters != own) slot = (slot + 1) & (slots - 1);
      const int64_t holders = (found[slot] = {own, found[slot].holders + copies[i]}).holders;
      if ((holders > best.holders || (holders == best.holders && own < best.letters)) &&
          *std::max_element(own.begin(), own.end()) < unknown)
        best = found[slot];
    }
  }
  return best;
}

}  // namespace imlcs
