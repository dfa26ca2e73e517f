// How probably each residue stands on each column, and the alignment that is most often right.
#pragma once

#include <memory>
#include <new>

#include "forward.hpp"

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

class Posteriors {
 public:
  Posteriors(const Profile& profile, Matrix& odds, Matrix& backward)
      : width_(profile.width()),
        odds_(odds.of(profile.letters * size_t(width_))),
        forward_(profile, odds_),
        backward_(profile, odds_),
        matrix_(backward) {
    stripe_odds(profile, odds_);
  }

  // Appends the pairs above `least`, by residue. Returns log2 of the weight of all paths.
  double decode(int number, Sequence sequence, float least, Work& work, std::vector<Pair>& pairs) {
    const size_t rows = sequence.length, width = width_;
    exponents_.resize(rows);
    Floats *afters = matrix_.of((rows + 1) * width), *before = &afters[rows * width];
    const double bits = backward_.run(
        sequence, work, [&](int i) { return &afters[i * width]; },
        [&](int i, int exponent) { exponents_[i] = exponent; });

    const int whole = std::floor(bits);
    const float fraction = std::exp2(whole - bits);
    const auto collect = [&](int i, int exponent) {
      const float scale = std::ldexp(fraction, exponent + exponents_[i] - whole);
      const Floats *odds = forward_.odds(sequence.letters[i]),
                   *after = &afters[(i + 1) * width - 1];
      for (int q = 0; q < width_; ++q) {
        const Floats posteriors = before[q] * scale * odds[q] * mirror(after[-q]);
        for (uint32_t lanes = above(posteriors, least); lanes; lanes &= lanes - 1) {
          const int lane = __builtin_ctz(lanes);
          pairs.push_back({number, i, lane * width_ + q, std::min(posteriors[lane], 1.0f)});
        }
      }
    };
    forward_.run(sequence, work, [&](int) { return before; }, collect);
    return bits;
  }

 private:
  const int width_;
  Floats* const odds_;
  Forward<false> forward_;
  Forward<true> backward_;
  Matrix& matrix_;  // the Backward one, and a row to spare
  std::vector<int> exponents_;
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
      for (int n = column; n > 0; n &= n - 1)
        if (best[n].gain - gap > from.gain) from = {best[n].gain - gap, best[n].last};
      const Chain diagonal = column ? latest[column - 1] : Chain{};
      if (diagonal.gain > from.gain && pairs[diagonal.last].residue + 1 == pairs[end].residue)
        from = diagonal;
    }
    for (int p = first; p < end; ++p) {
      const Chain chain{before[p].gain + pairs[p].posterior - threshold, p};
      latest[pairs[p].column] = chain;
      for (int n = pairs[p].column + 1; n <= columns; n += n & -n)
        if (chain.gain > best[n].gain) best[n] = chain;
      if (chain.gain > winner.gain) winner = chain;
    }
  }
  std::fill_n(chosen, count, false);
  for (int p = winner.last; p >= 0; p = before[p].last) chosen[p] = true;
}

}  // namespace imlcs
