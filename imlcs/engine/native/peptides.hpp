// The unbroken stretch of a window's size that most sequences have there.
#pragma once

#include <algorithm>
#include <utility>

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
  std::vector<std::pair<std::string_view, int>> found;
  for (size_t i = 0; i < windows.sequences.size(); ++i) {
    const Span span = windows.span(window, i);
    const std::string_view all = windows.sequences[i];
    std::string_view last;
    for (int64_t from : {span.from, span.to - windows.size}) {
      if (span.absent() || from < 0 || from + windows.size > int64_t(all.size())) continue;
      const std::string_view own = all.substr(from, windows.size);
      if (own != last) found.emplace_back(last = own, copies[i]);
    }
  }
  std::sort(found.begin(), found.end());
  Peptide best{{}, 0};
  for (size_t n = 0; n < found.size();) {
    Peptide next{found[n].first, 0};
    for (; n < found.size() && found[n].first == next.letters; ++n) next.holders += found[n].second;
    if (next.holders > best.holders &&
        *std::max_element(next.letters.begin(), next.letters.end()) < unknown)
      best = next;
  }
  return best;
}

}  // namespace imlcs
