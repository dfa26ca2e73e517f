// Common subsequences of a quorum of strings, with bounds on the gap between each letter and the
// next.
//
// Every subsequence of three letters is tried. The most surprising ones are then grown at either
// end, a letter at a time, while that makes them more surprising.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <tuple>
#include <vector>

#include "work.hpp"

namespace imlcs {

class SpacedSearch {
 public:
  static constexpr int kLetters = 26, kMostStrings = 64, kLongestGap = 15;

  struct Step {
    int letter, least, most;  // and the gap before it
  };
  struct Found {
    double score;
    std::vector<Step> steps;
  };
  // What it takes to name a step, in nats: by the letter, the least gap, and the gap's width.
  struct Costs {
    double letter;
    std::vector<double> gaps, widths;
  };

  // Letters from kLetters on match nothing.
  SpacedSearch(const std::vector<std::string_view>& strings, Costs costs, Work& work)
      : costs_(std::move(costs)), gaps_(costs_.gaps.size()), work_(work) {
    std::array<double, kLetters + 1> counts{};
    for (size_t i = 0; i <= strings.size(); ++i) {
      text_.insert(text_.end(), kLongestGap + 1, kLetters);
      owners_.resize(text_.size());
      if (i == strings.size()) break;
      for (uint8_t letter : strings[i])
        ++counts[text_.emplace_back(std::min<int>(letter, kLetters))];
      owners_.resize(text_.size(), uint64_t{1} << i);
    }
    double known = 1;
    for (int c = 0; c < kLetters; ++c) known += counts[c];
    for (int c = 0; c < kLetters; ++c) {
      if (counts[c] > 0) letters_.push_back(c), log_shares_[c] = std::log(counts[c] / known);
    }
    for (int c : letters_)
      roots_[c] = {{{c, 0, 0}}, {}, std::log(counts[c] / strings.size()), costs_.letter};
    for (size_t at = 0; at < text_.size(); ++at) roots_[text_[at]].sites.emplace_back(at, at);
    for (size_t w = 0; w < costs_.widths.size(); ++w) log_widths_.push_back(std::log(w + 1.0));
    tabulate(strings.size());
  }

  // Best first. Seeds that lie where an earlier one has grown to a positive score are skipped.
  std::vector<Found> find(size_t seeds, size_t most_grown) {
    std::vector<Found> found;
    std::vector<uint8_t> covered(text_.size());
    for (const Seed& seed : best_seeds(seeds)) {
      Node node =
          grown(grown(roots_[seed.steps[0].letter], seed.steps[1], true), seed.steps[2], true);
      size_t inside = 0;
      for (auto [first, last] : node.sites) inside += covered[first] + covered[last];
      if (inside > node.sites.size()) continue;
      double score = seed.score;
      while (node.steps.size() < kMostSteps) {
        Move best{score, {-1, 0, 0}, true, 0};
        // Relatives would let a significant one grow on for ever, at the cost of its holders.
        const double needed = score > kClear ? kLeastKept * holders_of(node) : 0;
        for (bool right : {true, false})
          each_move(node, right, [&](const Move& move) {
            if (move.score > best.score && move.holders >= needed) best = move;
          });
        if (best.step.letter < 0) break;
        node = grown(node, best.step, best.right), score = best.score;
      }
      if (score > 0)
        for (auto [first, last] : node.sites) std::fill(&covered[first], &covered[last + 1], 1);
      found.push_back({score, node.steps});
      if (found.size() == most_grown) break;
    }
    std::stable_sort(found.begin(), found.end(),
                     [](auto& a, auto& b) { return a.score > b.score; });
    return found;
  }

 private:
  static constexpr size_t kMostSteps = 20;  // residues that a motif names; more add no specificity
  static constexpr double kClear = 20, kLeastKept = 0.9;  // a score, and a share of the holders
  static constexpr int kPerNat = 8, kHighest = 4, kLowest = -12;  // of the table

  struct Node {
    std::vector<Step> steps;
    std::vector<std::pair<int, int>> sites;  // of the first letter and the last
    double log_expected, cost;               // sites in a string by chance; what naming it takes
  };
  struct Move {
    double score;
    Step step;
    bool right;
    int holders;
  };
  struct Seed {
    double score;
    std::array<Step, 3> steps;

    auto rank() const {
      const auto& [a, b, c] = steps;
      return std::tuple(-score, a.letter, b.least, b.most, b.letter, c.letter, c.most - c.least);
    }
    bool operator<(const Seed& other) const { return rank() < other.rank(); }
  };

  // -log of Chernoff's bound on the chance that k of the n strings have a site.
  void tabulate(int n) {
    for (int row = 0; row <= (kHighest - kLowest) * kPerNat; ++row) {
      const double expected = std::exp(kHighest - double(row) / kPerNat),
                   p = -std::expm1(-expected);
      auto& surprises = table_.emplace_back();
      for (int k = 1; k <= n; ++k) {
        const double rest = k < n ? (n - k) * (std::log(1 - double(k) / n) + expected) : 0;
        surprises[k] = k > n * p ? k * std::log(k / (n * p)) + rest : 0;
      }
    }
  }

  double surprise(double log_expected, int holders) const {
    const double within = std::clamp<double>(log_expected, kLowest, kHighest);
    const double beyond = std::max(0.0, within - log_expected);
    return table_[int((kHighest - within) * kPerNat + 0.5)][holders] + holders * beyond;
  }

  int holders_of(const Node& node) const {
    uint64_t holders = 0;
    for (auto [first, last] : node.sites) holders |= owners_[first];
    return __builtin_popcountll(holders);
  }

  Node grown(const Node& node, Step step, bool right) const {
    const int width = step.most - step.least;
    Node next{node.steps,
              {},
              node.log_expected + log_shares_[step.letter] + log_widths_[width],
              node.cost + costs_.letter + costs_.gaps[step.least] + costs_.widths[width]};
    for (auto [first, last] : node.sites)
      for (int gap = step.least; gap <= step.most; ++gap)
        if (const int at = right ? last + 1 + gap : first - 1 - gap; text_[at] == step.letter)
          next.sites.emplace_back(right ? first : at, right ? at : last);
    if (node.steps.size() > 2) {  // or the sites of a repeat would multiply with each step
      std::sort(next.sites.begin(), next.sites.end());
      next.sites.erase(std::unique(next.sites.begin(), next.sites.end()), next.sites.end());
    }
    if (!right) std::swap(step.letter, next.steps[0].letter);
    next.steps.insert(right ? next.steps.end() : next.steps.begin() + 1, step);
    return next;
  }

  // [letter][gap]: the strings that have the letter so far beyond a site.
  using Holders = std::array<std::array<uint64_t, kLongestGap + 1>, kLetters + 1>;

  void add_site(Holders& holders, int end, int direction) const {
    const uint64_t owner = owners_[end];
    const uint8_t* letter = &text_[end];
    for (int gap = 0, gaps = gaps_; gap < gaps; ++gap)
      holders[*(letter += direction)][gap] |= owner;
  }

  template <class Visit>
  void each_move(const Node& node, bool right, Visit visit) {
    Holders holders{};
    for (auto [first, last] : node.sites) add_site(holders, right ? last : first, right ? 1 : -1);
    work_.tick(16 + node.sites.size() / 4);
    each_move(node, holders, right, visit);
  }

  // For each letter and each width, the gap at which most strings have it.
  template <class Visit>
  void each_move(const Node& node, const Holders& holders, bool right, Visit visit) const {
    for (int letter : letters_) {
      auto at_gap = holders[letter];
      for (int width = 0; width < int(log_widths_.size()); ++width) {
        int best = 0;  // the count, and below it what puts the least gap first
        for (int gap = 0; gap + width < gaps_; ++gap) {
          if (width) at_gap[gap] |= at_gap[gap + 1];
          best = std::max(best, __builtin_popcountll(at_gap[gap]) << 4 | (kLongestGap - gap));
        }
        const int most = best >> 4, least = kLongestGap - (best & 15);
        if (most < 2) continue;
        const double log_expected = node.log_expected + log_shares_[letter] + log_widths_[width];
        const double cost = node.cost + costs_.letter + costs_.gaps[least] + costs_.widths[width];
        visit(
            Move{surprise(log_expected, most) - cost, {letter, least, least + width}, right, most});
      }
    }
  }

  std::vector<Seed> best_seeds(size_t count) {
    std::vector<Seed> seeds;
    double least = -HUGE_VAL;
    const auto keep_the_best = [&] {
      if (seeds.size() <= count) return;
      std::nth_element(seeds.begin(), seeds.begin() + count - 1, seeds.end());
      seeds.resize(count), least = seeds.back().score;
    };
    std::vector<Holders> holders(gaps_);  // after a pair, by the least gap within it
    for (int first : letters_) {
      const Node& one = roots_[first];
      std::array<std::vector<std::pair<int, int>>, kLetters + 1> pairs;  // a gap, and the end
      for (auto [at, _] : one.sites)
        for (int gap = 0; gap < gaps_; ++gap)
          pairs[text_[at + 1 + gap]].emplace_back(gap, at + 1 + gap);
      for (int second : letters_) {
        std::fill(holders.begin(), holders.end(), Holders{});
        for (auto [gap, end] : pairs[second]) add_site(holders[gap], end, 1);
        work_.tick(16 * gaps_ + pairs[second].size() / 4);
        for (int width = 0; width < int(log_widths_.size()); ++width)
          for (int gap = 0; gap + width < gaps_; ++gap) {
            for (size_t n = 0; width && n < letters_.size(); ++n)
              for (int next = 0; next <= kLongestGap; ++next)
                holders[gap][letters_[n]][next] |= holders[gap + 1][letters_[n]][next];
            const Node two{{},
                           {},
                           one.log_expected + log_shares_[second] + log_widths_[width],
                           one.cost + costs_.letter + costs_.gaps[gap] + costs_.widths[width]};
            each_move(two, holders[gap], true, [&](const Move& move) {
              if (move.score >= least)
                seeds.push_back(
                    {move.score, {one.steps[0], {second, gap, gap + width}, move.step}});
            });
          }
        if (seeds.size() > 2 * count) keep_the_best();
      }
    }
    keep_the_best();
    std::sort(seeds.begin(), seeds.end());
    return seeds;
  }

  const Costs costs_;
  const int gaps_;
  Work& work_;
  std::vector<uint8_t> text_;     // the strings, apart by more than the longest gap
  std::vector<uint64_t> owners_;  // of each place: its string's bit
  std::vector<int> letters_;
  std::array<double, kLetters> log_shares_{};
  std::array<Node, kLetters + 1> roots_;  // of one letter
  std::vector<double> log_widths_;
  std::vector<std::array<double, kMostStrings + 1>> table_;
};

}  // namespace imlcs
