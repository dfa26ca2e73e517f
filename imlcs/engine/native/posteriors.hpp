// How probably each residue stands on each column, and the alignment that is most often right.
#pragma once

#include <memory>
#include <new>
#include <optional>

#include "anchors.hpp"

namespace imlcs {

struct Pair {
  int32_t sequence, residue, column;
  float posterior;
};

// Memory that outlives its profile, since fresh pages cost as much as the sums that fill them.
class Matrix {
 public:
  Floats* of(size_t size) {
    if (size > size_) {
      cells_.reset();  // first, so that two are never held
      size_ = 0;
      cells_.reset(::operator new(size * sizeof(Floats), kAlignment));
      size_ = size;
    }
    return static_cast<Floats*>(cells_.get());
  }

  void release_if_large() {
    if (size_ * sizeof(Floats) > kMostKept) *this = {};
  }

 private:
  static constexpr size_t kMostKept = 32 << 20;  // bytes
  static constexpr std::align_val_t kAlignment{sizeof(Floats)};
  struct Free {
    void operator()(void* cells) const { ::operator delete(cells, kAlignment); }
  };

  std::unique_ptr<void, Free> cells_;  // a template would drop the alignment of Floats
  size_t size_ = 0;
};

struct Matrices {
  Matrix odds, mixed, backward;

  void release_if_large() {
    for (Matrix* matrix : {&odds, &mixed, &backward}) matrix->release_if_large();
  }
};

// Of the paths through one part of a profile.
class Part {
 public:
  Part(const Profile& profile, Matrices& matrices)
      : profile_(profile),
        width_(profile.width()),
        odds_(matrices.odds.of(profile.letters * width_)),
        forward_(profile),
        backward_(profile),
        matrices_(matrices) {
    stripe_odds(profile, odds_);
  }

  // Calls found(residue, column, posterior) for those above `least`, by residue. Returns log2 of
  // the weight of all paths. An anchor at the start is left to the part that it ends.
  template <class Found>
  double decode(Sequence sequence, float each_jump, float least, Work& work, Found found) {
    const size_t rows = sequence.length, width = width_;
    const Floats* table = sequence.mixtures ? mixed(sequence) : odds_;
    const auto odds_of = [&](int i) {
      return &table[(sequence.mixtures ? places_[i] : sequence.letters[i]) * width];
    };
    exponents_.resize(rows);
    Floats *afters = matrices_.backward.of((rows + 1) * width), *before = &afters[rows * width];
    const double bits = backward_.run(
        rows, each_jump, work, odds_of, [&](int i) { return &afters[i * width]; },
        [&](int i, int exponent) { exponents_[i] = exponent; });

    const int whole = std::floor(bits);
    const float fraction = std::exp2(whole - bits);
    const auto collect = [&](int i, int exponent) {
      if (i == 0 && profile_.anchored[0]) return;
      const int32_t power = std::clamp(127 + exponent + exponents_[i] - whole, 0, 254) << 23;
      const float scale = fraction * read<float>(&power);  // ldexp, without the call
      const Floats *odds = odds_of(i), *after = &afters[(i + 1) * width - 1];
      for (int q = 0; q < int(width); ++q) {
        const Floats posteriors = before[q] * scale * odds[q] * mirror(after[-q]);
        for (uint32_t lanes = above(posteriors, least); lanes; lanes &= lanes - 1) {
          const int lane = __builtin_ctz(lanes);
          found(i, lane * width + q, std::min(posteriors[lane], 1.0f));
        }
      }
    };
    forward_.run(rows, each_jump, work, odds_of, [&](int) { return before; }, collect);
    return profile_.anchored[0] ? bits - std::log2(odds_of(0)[0][0]) : bits;
  }

 private:
  const Floats* mixed(Sequence sequence) {
    const size_t width = width_, letters = profile_.letters;
    // In a small clade many columns are the same.
    std::vector<const float*> distinct;
    std::vector<int> last(letters, -1);
    places_.clear();
    for (int i = 0; i < sequence.length; ++i) {
      const float* own = &sequence.mixtures[i * letters];
      int& place = last[sequence.letters[i]];
      if (place < 0 || !std::equal(own, own + letters, distinct[place]))
        place = distinct.size(), distinct.push_back(own);
      places_.push_back(place);
    }
    const size_t rows = distinct.size();
    constexpr size_t kRows = 8;  // at once, for each load of the odds
    Floats* table = matrices_.mixed.of((rows + kRows) * width);
    for (size_t i = 0; i < rows; i += kRows) {
      const float* mixtures[kRows];
      for (size_t k = 0; k < kRows; ++k) mixtures[k] = distinct[std::min(i + k, rows - 1)];
      for (size_t q = 0; q < width; ++q) {
        Floats sums[kRows] = {};
        for (size_t letter = 0; letter < letters; ++letter)
          for (size_t k = 0; k < kRows; ++k)
            sums[k] += mixtures[k][letter] * odds_[letter * width + q];
        for (size_t k = 0; k < kRows; ++k) table[(i + k) * width + q] = sums[k];
      }
    }
    return table;
  }

  const Profile profile_;
  const size_t width_;
  Floats* const odds_;
  Forward<false> forward_;
  Forward<true> backward_;
  Matrices& matrices_;                   // the Backward one has a row to spare
  std::vector<int> exponents_, places_;  // of each residue; and its row among the mixed odds
};

// Of a sequence no longer than `longest_anchored`, only the paths through every anchor count. They
// fall into parts, from each anchor to the next, whose cells are a small share of all.
class Posteriors {
 public:
  // All of a match's jumps together weigh about `jumps`.
  Posteriors(const Profile& profile, float jumps, int longest_anchored, Matrices& matrices)
      : profile_(profile), jumps_(jumps), longest_anchored_(longest_anchored), matrices_(matrices) {
    if (longest_anchored > 0 && profile.columns >= kLeastAnchored) anchors_.emplace(profile);
  }

  // Appends the pairs above `least`, by residue. Returns log2 of the weight of all paths.
  double decode(int number, Sequence sequence, float least, Work& work, std::vector<Pair>& pairs) {
    std::vector<Cell> corners;
    if (anchors_ && sequence.length <= longest_anchored_) corners = anchors_->of(sequence, work);
    corners.insert(corners.begin(), {0, 0});
    corners.push_back({sequence.length - 1, profile_.columns - 1});
    double bits = 0;
    for (size_t n = 1; n < corners.size(); ++n) {
      const Cell from = corners[n - 1], to = corners[n];
      Profile columns = profile_;
      columns.columns = to.column - from.column + 1;
      columns.odds += from.column, columns.steps += from.column;
      columns.anchored[0] = n > 1, columns.anchored[1] = n + 1 < corners.size();
      Sequence rows = {sequence.letters + from.residue, to.residue - from.residue + 1};
      if (sequence.mixtures) rows.mixtures = sequence.mixtures + from.residue * profile_.letters;

      const bool is_whole = corners.size() == 2;
      if (!(std::exchange(has_whole_, is_whole) && is_whole)) part_.emplace(columns, matrices_);
      const auto found = [&](int residue, int column, float posterior) {
        pairs.push_back({number, from.residue + residue, from.column + column, posterior});
      };
      bits += part_->decode(rows, jumps_ / sequence.length / profile_.columns, least, work, found);
    }
    return bits;
  }

 private:
  static constexpr int kLeastAnchored = 200;  // columns; with fewer, the parts cost as much

  const Profile profile_;
  const float jumps_;
  const int longest_anchored_;
  Matrices& matrices_;
  std::optional<Anchors> anchors_;
  std::optional<Part> part_;
  bool has_whole_ = false;  // as its part, which then serves the next sequence too
};

// Marks the chain of one sequence's pairs, rising in residue and column, that has the greatest sum
// of (posterior - threshold), less `gap` for each break. The pairs come by residue.
inline void mark_best_chain(const Pair* pairs, int count, int columns, float threshold, float gap,
                            bool* chosen) {
  struct Chain {
    double gain = 0;
    int last = -1;
  };
  std::vector<Chain> best(columns + 1);  // a Fenwick tree over the columns, of earlier residues
  std::vector<Chain> latest(columns);    // the last to end in each column
  std::vector<Chain> before(count);
  Chain winner;
  for (int first = 0, end = 0; first < count; first = end) {
    for (; end < count && pairs[end].residue == pairs[first].residue; ++end) {
      const int column = pairs[end].column;
      Chain& from = before[end];
      const auto offer = [&](Chain own) {
        if (own.gain - gap > from.gain) from = {own.gain - gap, own.last};
      };
      // Mostly the best of all lies before this pair.
      if (winner.last >= 0 && pairs[winner.last].column < column)
        offer(winner);
      else
        for (int n = column; n > 0; n &= n - 1) offer(best[n]);
      const Chain diagonal = column ? latest[column - 1] : Chain{};
      if (diagonal.gain > from.gain && pairs[diagonal.last].residue + 1 == pairs[end].residue)
        from = diagonal;
    }
    for (int p = first; p < end; ++p) {
      const Chain chain{before[p].gain + pairs[p].posterior - threshold, p};
      latest[pairs[p].column] = chain;
      for (int n = pairs[p].column + 1; n <= columns && chain.gain > best[n].gain; n += n & -n)
        best[n] = chain;
      if (chain.gain > winner.gain) winner = chain;
    }
  }
  std::fill_n(chosen, count, false);
  for (int p = winner.last; p >= 0; p = before[p].last) chosen[p] = true;
}

}  // namespace imlcs
