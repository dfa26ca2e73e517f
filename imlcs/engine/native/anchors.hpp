// Pairs of a residue and a column that are beyond doubt, found without the Forward algorithm.
//
// A seed is the middle of an ungapped stretch that scores well. An anchor is a seed of the best
// chain, with a neighbour on its diagonal. No seed of a nearly as good chain may cross it, as among
// repeats or where domains are in another order.
#pragma once

#include <tuple>

#include "forward.hpp"

namespace imlcs {

struct Cell {
  int residue, column;

  int diagonal() const { return column - residue; }
  bool precedes(Cell other) const { return residue < other.residue && column < other.column; }
};

class Anchors {
 public:
  explicit Anchors(const Profile& profile)
      : columns_(profile.columns),
        stride_(columns_ + 2 * kDiagonals),
        scores_(profile.letters * stride_, -kZero) {
    for (int letter = 0; letter < profile.letters; ++letter) {
      const float* odds = profile.odds_of(letter);
      int8_t* scores = &scores_[letter * stride_ + kDiagonals];
      // The bits of a float rise as its logarithm does, near enough, and alike on every CPU. Half a
      // bit less for each residue keeps stretches of biased composition from being seeds.
      for (int j = 0; j < profile.columns; ++j) {
        const int32_t logarithm = (read<int32_t>(&odds[j]) >> 8) - (127 << 15);
        scores[j] = std::clamp((kBit * logarithm >> 15) - 1, -kZero, kSeed);
      }
    }
  }

  // In order, and far enough apart to be worth a cut.
  std::vector<Cell> of(Sequence sequence, Work& work) const {
    const std::vector<Cell> chain = uncrossed(seeds_of(sequence, work), work);
    std::vector<Cell> certain;
    for (size_t n = 0; n < chain.size(); ++n)
      if ((n > 0 && chain[n - 1].diagonal() == chain[n].diagonal()) ||
          (n + 1 < chain.size() && chain[n + 1].diagonal() == chain[n].diagonal()))
        certain.push_back(chain[n]);
    std::vector<Cell> anchors;
    for (size_t n = 0; n < certain.size(); ++n) {
      const int last = anchors.empty() ? 0 : anchors.back().column;
      const int next = n + 1 < certain.size() ? certain[n + 1].column : columns_;
      if (next - last > kApart) anchors.push_back(certain[n]);
    }
    return anchors;
  }

 private:
  // Scores are in thirds of a bit.
  static constexpr int kBit = 3, kZero = 64, kSeed = 12 * kBit;
  // Of a chain: what it must score, and how much less a rival may.
  static constexpr int kClear = 3 * kSeed, kRival = 20 * kBit;
  // What a link costs: to leave its diagonal, and at most. Each residue on the way costs too.
  static constexpr int kGap = 6 * kBit, kJump = 40 * kBit, kResiduesPerPoint = 4;
  static constexpr int kVectors = 4, kDiagonals = kVectors * kVector;  // followed at once
  static constexpr int kApart = 64;                                    // columns

  const int8_t* scores_at(Sequence sequence, int residue, int column) const {
    return &scores_[sequence.letters[residue] * stride_ + kDiagonals + column];
  }

  // Empty if there are too many to chain quickly, as in long runs of one residue.
  std::vector<Cell> seeds_of(Sequence sequence, Work& work) const {
    const size_t most = std::sqrt(double(sequence.length) * columns_) / 2;
    const Bytes zero = Bytes{} + uint8_t(kZero);
    std::vector<Cell> seeds;
    for (int first = 1 - sequence.length; first < columns_; first += kDiagonals) {
      Bytes sums[kVectors] = {zero, zero, zero, zero};
      const int end = std::min(sequence.length, columns_ - first);
      for (int i = std::max(0, 1 - first - kDiagonals); i < end; ++i) {
        const int8_t* scores = scores_at(sequence, i, first + i);
        Bytes highest = zero;
        for (int k = 0; k < kVectors; ++k) {
          sums[k] = larger(sums[k] + read<Bytes>(scores + k * kVector), zero);
          highest = larger(highest, sums[k]);
        }
        if (!at_least(highest, kZero + kSeed)) continue;
        for (int k = 0; k < kVectors; ++k) {
          for (uint32_t lanes = at_least(sums[k], kZero + kSeed); lanes; lanes &= lanes - 1)
            seeds.push_back(middle(sequence, {i, first + i + k * kVector + __builtin_ctz(lanes)}));
          sums[k] = sums[k] >= kZero + kSeed ? zero : sums[k];
        }
      }
      work.tick(1 + end / 16);
      if (seeds.size() > most) return {};
    }
    std::sort(seeds.begin(), seeds.end(), [](Cell a, Cell b) {
      return std::tie(a.residue, a.column) < std::tie(b.residue, b.column);
    });
    return seeds;
  }

  // Of the stretch that has just reached a seed's score.
  Cell middle(Sequence sequence, Cell cell) const {
    for (int sum = 0; 2 * (sum += *scores_at(sequence, cell.residue, cell.column)) < kSeed;)
      --cell.residue, --cell.column;
    return cell;
  }

  // A chain may jump back in the profile, as a path may.
  static int link(Cell from, Cell to) {
    if (!from.precedes(to)) return kJump;
    const int rows = to.residue - from.residue, columns = to.column - from.column;
    const int gap = rows == columns ? 0 : kGap + std::abs(rows - columns);
    return std::min(kJump, gap + std::min(rows, columns) / kResiduesPerPoint);
  }

  static std::vector<Cell> uncrossed(const std::vector<Cell>& seeds, Work& work) {
    const int count = seeds.size();
    std::vector<int> before(count), after(count);  // what a chain through a seed gains there
    int best = 0;
    for (int n = 0; n < count; ++n) {
      for (int m = 0; m < n; ++m)
        if (seeds[m].residue < seeds[n].residue)
          before[n] = std::max(before[n], before[m] + kSeed - link(seeds[m], seeds[n]));
      best = std::max(best, before[n] + kSeed);
      work.tick(1 + n / 64);
    }
    if (best < kClear) return {};
    std::vector<Cell> rivals, chain;
    for (int n = count - 1; n >= 0; --n) {
      for (int m = n + 1; m < count; ++m)
        if (seeds[n].residue < seeds[m].residue)
          after[n] = std::max(after[n], after[m] + kSeed - link(seeds[n], seeds[m]));
      if (before[n] + kSeed + after[n] >= best - kRival) rivals.push_back(seeds[n]);
    }
    for (int n = 0; n < count; ++n) {
      const Cell seed = seeds[n];
      const auto crosses = [&](Cell other) {
        return !seed.precedes(other) && !other.precedes(seed);
      };
      // It is among the rivals itself.
      if (before[n] + kSeed + after[n] == best &&
          std::count_if(rivals.begin(), rivals.end(), crosses) == 1)
        chain.push_back(seed);
    }
    return chain;
  }

  const int columns_;
  const size_t stride_;
  std::vector<int8_t> scores_;  // [letter][column], between margins that reset a sum
};

}  // namespace imlcs
