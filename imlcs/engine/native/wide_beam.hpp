// A beam search for whole strings, which keeps up to millions of points on each level.
#pragma once

#include <string>

#include "guide.hpp"
#include "lanes.hpp"
#include "point.hpp"

namespace imlcs {

// It runs from left to right, and a point is the next free position in each string. A point's
// promise is a sum over the strings, so one row for each string scores all its children at once,
// and only those that stay are ever built.
template <class Guide>
class WideBeam {
 public:
  WideBeam(const Strings& strings, Guide& guide, int letters)
      : strings_(strings),
        guide_(guide),
        k_(strings.size()),
        letters_(letters),
        lanes_((letters + 3) / 4 * 4),
        rows_(k_) {}

  std::string run(size_t width, Work& work) {
    level_.assign(k_, 0);
    std::vector<std::vector<uint32_t>> links;  // by level: parent * kLanes + letter
    while (!level_.empty()) {
      if (work.stopped()) level_.resize(k_), width = 1;  // finish at once, with a whole word
      make_rows(work);
      score_children(work);
      links.push_back(keep_best(width, work));
    }
    std::string word(links.size() - 1, 0);
    for (size_t n = word.size(), point = 0; n-- > 0; point = links[n][point] / kLanes)
      word[n] = links[n][point] % kLanes;
    return word;
  }

 private:
  static constexpr size_t kRivals = 16;  // points tested for dominance; all would be quadratic
  typedef float Floats __attribute__((vector_size(16)));

  struct Candidate {
    float promise;
    uint32_t link;

    // The order is total, so that every standard library keeps the same points.
    bool operator<(const Candidate& other) const {
      return promise != other.promise ? promise > other.promise : link < other.link;
    }
  };

  // For each position that the level has in each string, and each letter: the position after that
  // letter's next match, and its promise.
  void make_rows(Work& work) {
    std::vector<Position> low(k_, UINT16_MAX), high(k_, 0);
    for (size_t at = 0; at < level_.size(); at += k_)
      for (size_t i = 0; i < k_; ++i) {
        low[i] = std::min(low[i], level_[at + i]);
        high[i] = std::max(high[i], level_[at + i]);
      }
    ptrdiff_t cells = 0;
    for (size_t i = 0; i < k_; ++i) {
      rows_[i] = cells - low[i] * lanes_;
      cells += (high[i] - low[i] + 1) * lanes_;
    }
    promises_.resize(cells);
    nexts_.resize(cells);
    work.tick(k_ + cells / 64);
    guide_.aim(level_.data());

    for (size_t i = 0; i < k_; ++i) {
      const float base = guide_.promise(i, level_[i]);  // keeps the sums small, and so precise
      ptrdiff_t row = rows_[i] + high[i] * lanes_;
      const auto enter = [&](int letter, size_t match) {
        nexts_[row + letter] = match + 1;
        promises_[row + letter] = guide_.promise(i, match + 1) - base;
      };
      std::fill_n(&promises_[row], lanes_, -INFINITY);
      for (int letter = 0; letter < letters_; ++letter)
        if (const size_t match = strings_[i].find(letter, high[i]); match != std::string::npos)
          enter(letter, match);
      for (int p = high[i] - 1; p >= low[i]; --p) {
        row -= lanes_;
        std::copy_n(&promises_[row + lanes_], lanes_, &promises_[row]);
        std::copy_n(&nexts_[row + lanes_], lanes_, &nexts_[row]);
        enter(strings_[i][p], p);
      }
    }
  }

  void score_children(Work& work) {
    candidates_.clear();
    std::vector<const float*> rows(k_);
    for (uint32_t parent = 0; parent < level_.size() / k_ && !(parent && work.stopped());
         ++parent) {
      const Position* point = &level_[parent * k_];
      for (size_t i = 0; i < k_; ++i) rows[i] = &promises_[rows_[i] + point[i] * lanes_];
      for (int first = 0; first < lanes_; first += 4) {
        Floats sums[4] = {};  // four, so that the additions overlap
        size_t i = 0;
        for (; i + 4 <= k_; i += 4)
          for (int n = 0; n < 4; ++n) sums[n] += read<Floats>(rows[i + n] + first);
        for (; i < k_; ++i) sums[0] += read<Floats>(rows[i] + first);
        const Floats sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (int n = 0; n < 4; ++n)
          if (sum[n] > -INFINITY) candidates_.push_back({sum[n], parent * kLanes + first + n});
      }
      work.tick(1 + k_ * (lanes_ + 8) / 1024);
    }
  }

  std::vector<uint32_t> keep_best(size_t width, Work& work) {
    std::vector<uint32_t> links;
    std::swap(level_, parents_);
    level_.resize(std::min(width, candidates_.size()) * k_);
    size_t tied = 0;  // the first point kept that has the promise of the last
    float last = INFINITY;
    auto sorted = candidates_.begin();
    for (auto next = sorted; next != candidates_.end() && links.size() < width; ++next) {
      if (work.stopped() && !links.empty()) break;
      if (next == sorted) {
        sorted += std::min<size_t>(width - links.size() + width / 4, candidates_.end() - next);
        std::nth_element(next, sorted, candidates_.end());
        std::sort(next, sorted);
      }
      const Position* parent = &parents_[next->link / kLanes * k_];
      const Position* nexts = nexts_.data() + next->link % kLanes;
      Position* child = &level_[links.size() * k_];
      for (size_t i = 0; i < k_; ++i) child[i] = nexts[rows_[i] + parent[i] * lanes_];
      work.tick(2 + k_ / 64);

      // Equal points have equal promise, and the best are the likeliest to dominate another.
      if (next->promise != last) last = next->promise, tied = links.size();
      if (dominated(child, tied, std::min(links.size(), tied + kRivals))) continue;
      if (dominated(child, 0, std::min(links.size(), kRivals))) continue;
      links.push_back(next->link);
    }
    level_.resize(links.size() * k_);
    return links;
  }

  bool dominated(const Position* point, size_t first, size_t end) const {
    for (size_t n = first; n < end; ++n)
      if (nowhere_beyond(&level_[n * k_], point, k_)) return true;
    return false;
  }

  static bool nowhere_beyond(const Position* rival, const Position* point, size_t k) {
    typedef Position Eight __attribute__((vector_size(16)));
    if (k < 8) return std::equal(rival, rival + k, point, std::less_equal<>());
    for (size_t i = 0; i < k; i += 8) {
      const size_t at = std::min(i, k - 8);
      const auto beyond = read<Eight>(rival + at) > read<Eight>(point + at);
      if (read<unsigned __int128>(&beyond)) return false;
    }
    return true;
  }

  const Strings& strings_;
  Guide& guide_;
  const size_t k_;
  const int letters_, lanes_;
  std::vector<Position> level_, parents_;  // points end to end, the most promising first
  std::vector<ptrdiff_t> rows_;            // where each string's row for position 0 would be
  std::vector<float> promises_;
  std::vector<Position> nexts_;
  std::vector<Candidate> candidates_;
};

}  // namespace imlcs
