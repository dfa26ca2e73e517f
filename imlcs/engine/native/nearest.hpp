// For every window of the reference, the stretch of a sequence that is most like it.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "lanes.hpp"
#include "work.hpp"

namespace imlcs {

// A stretch scores the gains of its letters against the window's, without gaps and with `context`
// more letters on each side. What lies beyond either string gains 0. Moving window and stretch on
// by one adds a pair and drops a pair, so each diagonal keeps a running sum.
class Nearest {
 public:
  // gains[a * letters + b] is for letter a of a sequence on letter b of the reference.
  Nearest(std::string_view reference, const int16_t* gains, int letters, int size, int context)
      : size_(size),
        ahead_(size + context - 1),
        behind_(context + 1),
        count_(reference.size() - size + 1),
        lead_(whole_vectors(ahead_)),
        width_(lead_ + whole_vectors(count_)),
        stride_(behind_ + width_ + ahead_),
        beyond_(letters),
        profile_(static_cast<size_t>(letters + 1) * stride_) {
    for (int letter = 0; letter < letters; ++letter)
      for (size_t j = 0; j < reference.size(); ++j)
        row(letter)[lead_ + j] = gains[letter * letters + reference[j]];
  }

  // A stretch may hang over either end of the sequence. Of equal ones, the first wins.
  void place(std::string_view sequence, Work& work, int32_t* offsets, int16_t* scores) {
    const int length = sequence.size();
    const auto gains_at = [&](int p) { return row(p < 0 || p >= length ? beyond_ : sequence[p]); };
    sums_.assign(static_cast<size_t>(ahead_) + length + width_, 0);
    best_.assign(width_, INT16_MIN);

    // `where_` counts from the start of a lap, so that 16 bits serve any length.
    for (int lap = -ahead_; lap < length; lap += INT16_MAX) {
      where_.assign(width_, -1);
      for (int offset = lap; offset < std::min(length, lap + INT16_MAX); ++offset) {
        int16_t *sums = &sums_[length - 1 - offset], *best = best_.data(), *where = where_.data();
        const int16_t* added = gains_at(offset + ahead_) + ahead_;
        const int16_t* dropped = gains_at(offset - behind_) - behind_;
        const Shorts here = Shorts{} + static_cast<int16_t>(offset - lap);
        const int width = width_, compared = offset > -size_ ? lead_ : width;
        for (int t = 0; t < width; t += kShorts) {
          const auto at = [t](const int16_t* row) { return read<Shorts>(row + t); };
          const Shorts sum = at(sums) + at(added) - at(dropped);
          write(sums + t, sum);
          if (t < compared) continue;
          const Shorts old = at(best);
          write(where + t, sum > old ? here : at(where));
          write(best + t, sum > old ? sum : old);
        }
        work.tick(1 + width / 256);
      }
      for (int t = 0; t < count_; ++t)
        if (where_[lead_ + t] >= 0) offsets[t] = lap + where_[lead_ + t];
    }
    std::copy_n(&best_[lead_], count_, scores);
  }

 private:
  static constexpr int kShorts = kVector / 2;

  static int whole_vectors(int n) { return (n + kShorts - 1) / kShorts * kShorts; }

  int16_t* row(int letter) { return &profile_[static_cast<size_t>(letter) * stride_ + behind_]; }

  const int size_, ahead_, behind_, count_;
  const int lead_;  // windows before the first, over which the sums build up from 0
  const int width_, stride_, beyond_;
  std::vector<int16_t> profile_;  // each letter's gains along the reference
  std::vector<int16_t> sums_;     // by diagonal
  std::vector<int16_t> best_, where_;
};

}  // namespace imlcs
