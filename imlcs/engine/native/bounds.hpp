// Upper bounds on the MLCS of a point's prefixes, from small subsets of the texts.
#pragma once

#include <optional>

#include "pair_table.hpp"
#include "subset_table.hpp"
#include "work.hpp"

namespace imlcs {

// Most questions are answered sooner than a table is built, so the cost of the tables is amortised:
// each point that the search visits adds to a credit, and a table is built once the credit covers
// its price in points. Pairs come first, then ever larger subsets.
class Bounds {
 public:
  void clear() {
    pairs_ = tried_ = 0;
    subsets_.clear();
    triples_ = credit_ = spent_ = bytes_ = 0;
    price_ = kSubsetOverhead;
    whole_ = kMaxLength;
  }

  void tighten(const Texts& texts, int alphabet, int64_t credit, Work& work) {
    credit_ += credit;
    if (add_pairs(texts, alphabet, work)) add_subsets(texts, alphabet, work);
  }

  bool empty() const { return pairs_ == 0; }

  // A bound on the MLCS of the whole texts.
  int whole() const { return whole_; }

  bool has_subsets() const { return !subsets_.empty(); }

  // Calls sift(bound) on each function from a match to its bound that is worth asking, the
  // strongest first, while it returns true.
  template <class Sift>
  void consult(Sift sift) const {
    for (size_t n = 0; n < std::min(subsets_.size(), kConsulted); ++n)
      if (!sift([&table = subsets_.rbegin()[n]](Point match) { return table.at(match); })) return;
    if (static_cast<int>(subsets_.size()) < pairs_)
      sift([&](Point match) { return by_pairs(match); });
  }

  int by_pairs(Point match) const {
    int bound = kMaxLength;
    for (int i = subsets_.size(); i < pairs_; ++i) bound = std::min(bound, tables_[i].at(match));
    return bound;
  }

 private:
  // Every table in use is read at every point, so only the strongest few are kept.
  static constexpr int kPairs = 8;
  static constexpr size_t kConsulted = 10;  // subsets
  static constexpr int kPairsTried = 500;   // all pairs, for up to 32 texts
  static constexpr size_t kDistant = 12;    // texts that subsets are drawn from
  // Prices: about this much of a table is built in the time that a point takes.
  static constexpr int kPairCellsPerPoint = 32, kShufflesPerPoint = 400;
  static constexpr int kSubsetOverhead = 500;  // points
  static constexpr int kMostPriceRatio = 8;    // of a table of four texts, to all triples so far
  static constexpr int64_t kMaxBytes = 200'000'000;  // of pairs, and of subsets

  bool buy(int64_t points, Work& work) {
    if (points > credit_ || work.stopped()) return false;
    credit_ -= points;
    work.tick(points);
    return true;
  }

  // Keeps the most distant of the pairs tried, sorted. True when no pair is left to try.
  bool add_pairs(const Texts& texts, int alphabet, Work& work) {
    const int64_t k = texts.size();
    for (; tried_ < std::min<int64_t>(k * (k - 1) / 2, kPairsTried); ++tried_) {
      // Neighbours come first, so that the first k pairs hold every text.
      const int first = tried_ % k, second = (first + 1 + tried_ / k) % k;
      const int64_t cells = PairTable::cells(texts[first], texts[second]);
      if (!buy(1 + cells / kPairCellsPerPoint, work)) return false;

      if (static_cast<int>(tables_.size()) == pairs_) tables_.emplace_back();
      tables_[pairs_].build(texts, first, second, alphabet);
      for (int i = pairs_; i > 0 && tables_[i].whole < tables_[i - 1].whole; --i)
        std::swap(tables_[i], tables_[i - 1]);
      whole_ = std::min(whole_, tables_[0].whole);
      const bool fits = (pairs_ + 2) * cells * 10 <= kMaxBytes;
      if (pairs_ == 0 || (pairs_ < kPairs && fits)) ++pairs_;
    }
    return true;
  }

  // Triples serve until they have cost a good part of what four texts do, which prune far more.
  void add_subsets(const Texts& texts, int alphabet, Work& work) {
    if (credit_ < price_) return;
    std::vector<int> distant;
    for (int i = 0; i < pairs_; ++i)
      for (int string : {tables_[i].strings.first, tables_[i].strings.second})
        if (distant.size() < kDistant && !std::count(distant.begin(), distant.end(), string))
          distant.push_back(string);

    while (true) {
      const auto next = [&](int size, size_t bought) -> std::optional<SubsetTable> {
        const std::vector<uint32_t>& sets = spread_subsets(distant.size(), size);
        if (bought >= sets.size()) return {};
        SubsetTable::Strings strings;
        for (size_t n = 0; n < distant.size(); ++n)
          if (sets[bought] >> n & 1) strings.push_back(distant[n]);
        SubsetTable table(texts, strings, alphabet, whole_);
        if (bytes_ + table.bytes() > kMaxBytes) return {};
        return table;
      };
      std::optional<SubsetTable> table = next(4, subsets_.size() - triples_);
      if (subsets_.size() == triples_ && (!table || price(*table) > kMostPriceRatio * spent_))
        if (auto triple = next(3, triples_)) table = std::move(triple);
      price_ = table ? price(*table) : INT64_MAX;
      if (!buy(price_, work) || !table->build(texts, work)) return;

      triples_ += table->strings().size() == 3;
      spent_ += price_;
      bytes_ += table->bytes();
      whole_ = std::min(whole_, table->whole);
      subsets_.push_back(std::move(*table));
    }
  }

  static int64_t price(const SubsetTable& table) {
    return kSubsetOverhead + table.shuffles() / kShufflesPerPoint;
  }

  // Subsets of `count` things, as bits. Each shares as little as it can with those before it.
  static const std::vector<uint32_t>& spread_subsets(int count, int size) {
    static const auto kLists = [] {
      std::array<std::array<std::vector<uint32_t>, 2>, kDistant + 1> lists;
      for (size_t count = 3; count <= kDistant; ++count)
        for (int size : {3, 4}) {
          std::vector<std::pair<int, uint32_t>> left;  // each with its overlap so far
          for (uint32_t set = 0; set < 1u << count; ++set)
            if (__builtin_popcount(set) == size) left.emplace_back(0, set);
          for (auto& list = lists[count][size - 3]; !left.empty() && list.size() < kConsulted;) {
            const auto best = std::min_element(left.begin(), left.end());
            list.push_back(best->second);
            left.erase(best);
            for (auto& [overlap, set] : left)
              overlap += 1 << 2 * __builtin_popcount(set & list.back());
          }
        }
      return lists;
    }();
    return kLists[count][size - 3];
  }

  std::vector<PairTable> tables_;     // the first pairs_ are in use; the rest keep their memory
  std::vector<SubsetTable> subsets_;  // the triples first
  size_t triples_ = 0;
  int pairs_ = 0, tried_ = 0, whole_ = kMaxLength;
  int64_t credit_ = 0, spent_ = 0, bytes_ = 0;
  int64_t price_ = 0;  // of the next subset, as far as it is known
};

}  // namespace imlcs
