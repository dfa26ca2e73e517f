// Upper bounds on the MLCS of a point's prefixes, from pairs and triples of the texts.
#pragma once

#include "pair_table.hpp"
#include "triple_table.hpp"
#include "work.hpp"

namespace imlcs {

// Most questions are answered sooner than a table is built, so tables are bought one by one,
// with credit that the search earns by working.
class Bounds {
 public:
  void clear() {
    pairs_ = tried_ = 0;
    triples_.clear();
    next_triple_ = {0, 1, 2};
    credit_ = bytes_ = 0;
    whole_ = kMaxLength;
  }

  void tighten(const Texts& texts, int alphabet, int64_t credit, Work& work) {
    credit_ += credit;
    if (add_pairs(texts, alphabet, work)) add_triples(texts, alphabet, work);
  }

  bool empty() const { return pairs_ == 0; }

  // A bound on the MLCS of the whole texts.
  int whole() const { return whole_; }

  bool rules_out(Point match, int need) const {
    bool out = false;
    for (int i = 0; i < pairs_; ++i) out |= tables_[i].at(match) < need;
    for (const TripleTable& table : triples_)
      if (out || table.at(match) < need) return true;
    return out;
  }

  // Larger for points that are likely to hold more. It bounds nothing.
  int64_t promise(Point match) const {
    int64_t sum = 0;
    for (int i = 0; i < pairs_; ++i) sum += tables_[i].at(match);
    for (const TripleTable& table : triples_) sum += 4 * table.at(match);
    return sum;
  }

 private:
  static constexpr int kPairs = 8;
  static constexpr int kPairsTried = 500;
  static constexpr int kTripleStrings = 7;
  static constexpr int kPairCellsPerPoint = 32;
  static constexpr int kTripleCellsPerPoint = 500;
  static constexpr int kTripleOverhead = 200;                   // points
  static constexpr int64_t kMaxTripleCells = int64_t{1} << 32;  // about half a second
  static constexpr int64_t kMaxBytes = int64_t{1} << 28;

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

  // Takes the triples of the texts in the most distant pairs: 012, 013, 023, 123, 014, ...
  void add_triples(const Texts& texts, int alphabet, Work& work) {
    std::vector<int> distant;
    const auto enlist = [&](int string) {
      if (std::find(distant.begin(), distant.end(), string) == distant.end())
        distant.push_back(string);
    };
    for (int i = 0; i < pairs_; ++i) {
      enlist(tables_[i].strings.first);
      enlist(tables_[i].strings.second);
    }
    const int count = std::min<int>(distant.size(), kTripleStrings);

    for (auto& [x, y, z] = next_triple_; z < count;) {
      const TripleTable::Strings strings = {distant[x], distant[y], distant[z]};
      const int64_t cells = TripleTable::cells(texts, strings);
      if (cells > kMaxTripleCells || !buy(kTripleOverhead + cells / kTripleCellsPerPoint, work))
        return;
      TripleTable table(texts, strings, alphabet);
      if (bytes_ + static_cast<int64_t>(table.bytes()) <= kMaxBytes) {
        bytes_ += table.bytes();
        table.build(texts);
        whole_ = std::min(whole_, table.whole);
        triples_.push_back(std::move(table));
      }
      if (++x == y) x = 0, ++y;
      if (y == z) y = 1, ++z;
    }
  }

  std::vector<PairTable> tables_;  // the first pairs_ are in use; the rest keep their memory
  std::vector<TripleTable> triples_;
  TripleTable::Strings next_triple_;
  int pairs_ = 0, tried_ = 0, whole_ = kMaxLength;
  int64_t credit_ = 0, bytes_ = 0;
};

}  // namespace imlcs
