// The Forward algorithm for a profile, a row of columns for each residue of a sequence.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "lanes.hpp"
#include "work.hpp"

namespace imlcs {

// The weights of the steps from one column to the next.
enum Step { kMatch, kInsert, kInsertMore, kDelete, kDeleteMore, kDeleteEnd, kSteps };

// Each letter picks a row of odds. A column of another profile is a mixture of the letters instead,
// and its letter is only the commonest.
struct Sequence {
  const int32_t* letters;
  int length;
  const float* mixtures = nullptr;  // [residue][letter]
};

struct Profile {
  int columns, letters;
  size_t stride;       // of the two tables, which may be those of a longer profile
  const float* odds;   // [letter][column], against the background
  const float* steps;  // [step][column]; the last column's are unused
  const float* ends;   // [n]: the weight of leaving n residues unaligned on both, at one end
  int longest_end;     // longer ends weigh the same
  // Whether every path starts with the first residue on the first column; and likewise ends.
  bool anchored[2] = {false, false};

  int width() const { return (columns + kFloats - 1) / kFloats; }  // in vectors
  const float* odds_of(int letter) const { return &odds[letter * stride]; }

  // A cell's weight as the start (0) or end (1) of a path is the larger of its row's and column's.
  float end_of_row(int side, int distance) const {
    return anchored[side] ? 0 : ends[std::min(distance, longest_end)];
  }
  float end_of_column(int side, int distance) const {
    return anchored[side] ? distance == 0 : end_of_row(side, distance);
  }
};

// Columns are striped, as by Farrar: place p is lane p / width of vector p % width.
inline void stripe_odds(const Profile& profile, Floats* striped) {
  const size_t width = profile.width(), columns = profile.columns;
  std::vector<float> row(width * kFloats);
  for (int letter = 0; letter < profile.letters; ++letter) {
    std::copy_n(profile.odds_of(letter), columns, row.begin());
    for (size_t q = 0; q < width; ++q) {
      const auto at = [&](int lane) { return row[lane * width + q]; };
      *striped++ = Floats{at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)};
    }
  }
}

// The Backward algorithm is this one on the mirror image of profile and sequence.
template <bool kMirrored>
class Forward {
 public:
  explicit Forward(const Profile& profile)
      : profile_(profile), width_(profile.width()), stripes_(width_) {
    const int last = profile.columns - 1;
    for (int j = 0; j <= last; ++j) {
      const int place = kMirrored ? kFloats * width_ - 1 - j : j;
      const int q = place % width_, lane = place / width_, from = kMirrored ? j - 1 : j;
      Stripe& stripe = stripes_[q];
      stripe.enter[lane] = profile.end_of_column(kStart, kMirrored ? last - j : j);
      stripe.leave[lane] = profile.end_of_column(kEnd, kMirrored ? j : last - j);
      for (int step = 0; step < kSteps && from >= 0 && from < last; ++step)
        stripe.steps[step][lane] = profile.steps[step * profile.stride + from];
    }
    Floats through = Floats{} + 1;
    for (Stripe& stripe : stripes_) {
      if (kMirrored) std::swap(stripe.steps[kDelete], stripe.steps[kDeleteEnd]);
      stripe.carried = through * stripe.steps[kDeleteEnd];
      through *= stripe.steps[kDeleteMore];
    }
    through_[0] = through;
    through_[1] = through * shift_up<1>(through);
    through_[2] = through_[1] * shift_up<2>(through_[1]);
  }

  // Returns log2 of the weight of all paths. odds_of(i) are those of residue i, striped. The weight
  // of the paths that arrive there, before its odds, goes to where row(i) points; then done(i, n)
  // says that it is in units of 2^n.
  //
  // A path may also jump from a match to any column of any later residue, at `each_jump`. That gets
  // it past an insertion or deletion of any length, and keeps the cells of a row within the range
  // of a float, however strong a repeat that comes first.
  template <class Odds, class Row, class Done>
  double run(int length, float each_jump, Work& work, Odds odds_of, Row row, Done done) {
    const int width = width_;
    Stripe* const stripes = stripes_.data();
    for (Stripe& stripe : stripes_) stripe.onward = stripe.inserted = Floats{};
    Floats carry = {}, ends = {};
    float unit = 1, matched = 0;
    int exponent = 0;
    for (int n = 0; n < length; ++n) {
      const int i = kMirrored ? length - 1 - n : n;
      const Floats* odds = odds_of(i);
      const Floats enter = Floats{} + profile_.end_of_row(kStart, n);
      const Floats leave = Floats{} + profile_.end_of_row(kEnd, length - 1 - n);
      const Floats jump = Floats{} + each_jump * matched;
      if (profile_.anchored[kStart] && n > 0) unit = 0;
      if (profile_.anchored[kEnd]) ends = Floats{};
      Floats* arrivals = row(i);
      Floats before = shift_up(stripes_.back().onward + carry * stripes_.back().carried);
      Floats deleted = {}, matches = {};
      for (int q = 0; q < width; ++q) {
        Stripe& at = stripes[q];
        const Floats arrived = before + (unit * larger(enter, at.enter) + jump);
        const Floats match = arrived * (kMirrored ? mirror(odds[width - 1 - q]) : odds[q]);
        const Floats inserted = at.inserted;
        before = at.onward + carry * at.carried;
        at.onward = match * at.steps[kMatch] + inserted + deleted * at.steps[kDeleteEnd];
        at.inserted = match * at.steps[kInsert] + inserted * at.steps[kInsertMore];
        deleted = match * at.steps[kDelete] + deleted * at.steps[kDeleteMore];
        matches += match;
        ends += match * larger(leave, at.leave);
        arrivals[q] = arrived;
      }
      // Deletions that cross from lane to lane are added when the next row reads this one.
      deleted += shift_up<1>(deleted) * through_[0];
      deleted += shift_up<2>(deleted) * through_[1];
      deleted += shift_up<4>(deleted) * through_[2];
      carry = shift_up(deleted);
      matched += sum(matches);
      done(i, exponent);
      if (matched > kLarge) {
        for (Stripe& stripe : stripes_) stripe.onward /= kLarge, stripe.inserted /= kLarge;
        carry /= kLarge, unit /= kLarge, matched /= kLarge, ends /= kLarge;
        exponent += kLargeBits;
      }
      work.tick(1 + width_ / 16);
    }
    return std::log2(static_cast<double>(sum(ends))) + exponent;
  }

 private:
  static constexpr int kStart = kMirrored, kEnd = !kMirrored;
  static constexpr int kLargeBits = 24;  // rows are rescaled by a power of two, which is exact
  static constexpr float kLarge = 1 << kLargeBits;

  struct Stripe {
    Floats steps[kSteps], enter, leave;
    Floats carried;           // from a deletion at the start of the lane into the next match
    Floats onward, inserted;  // of the last row: into the next column; in an insertion
  };

  const Profile profile_;
  const int width_;
  std::vector<Stripe> stripes_;
  Floats through_[3];  // a deletion of one, two and four whole lanes
};

}  // namespace imlcs
