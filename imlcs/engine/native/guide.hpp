// How much a suffix of each string promises. A guide is aimed at the best point of each level.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "pair_table.hpp"
#include "work.hpp"

namespace imlcs {

using Strings = std::vector<std::string_view>;

// The log of the chance that the suffix holds a random word. It is that of the string itself, not
// of a random one as long, so the guide knows which stretches are rich in the letters that count.
class ChanceGuide {
 public:
  // Words draw letter c with chance shares[c]. A suffix of r letters is asked for rate * r.
  ChanceGuide(const Strings& strings, const std::vector<double>& shares, double rate, Work& work)
      : rate_(rate) {
    for (std::string_view string : strings) {
      starts_.push_back(layer_);
      layer_ += string.size() + 1;
    }
    const int longest = std::max(1.0, rate * layer_ / strings.size());
    layers_ = std::clamp<size_t>(kMaxCells / layer_, 1, std::min(longest, kMaxLayers));
    stride_ = longest / layers_;
    logs_.resize(layers_ * layer_);
    for (size_t i = 0; i < strings.size() && !work.stopped(); ++i)
      fill(strings[i], shares, &logs_[starts_[i]], work);
  }

  void aim(const Position* point) {
    size_t remaining = layer_ - starts_.size();
    for (size_t i = 0; i < starts_.size(); ++i) remaining -= point[i];
    const int layer = std::lround(rate_ * remaining / starts_.size() / stride_);
    aimed_ = &logs_[(std::clamp(layer, 1, layers_) - 1) * layer_];
  }

  float promise(size_t string, size_t position) const { return aimed_[starts_[string] + position]; }

 private:
  // Limits on the table's size. Longer words share a layer with their neighbours.
  static constexpr size_t kMaxCells = 1 << 24;
  static constexpr int kMaxLayers = 200;

  // A word of l letters is in the suffix from p if its tail is in the one after its first letter.
  void fill(std::string_view string, const std::vector<double>& shares, float* logs, Work& work) {
    std::vector<double> shorter(string.size() + 1, 1), chance(shorter.size()), after;
    for (int length = 1; length <= layers_ * stride_ && !work.stopped(); ++length) {
      after.assign(shares.size(), 0);
      chance.back() = 0;
      const double scale = 1 / std::max(shorter[0], 1e-300);  // against underflow
      for (size_t p = string.size(); p-- > 0;) {
        const double here = shorter[p + 1] * scale;
        chance[p] = chance[p + 1] + shares[string[p]] * (here - after[string[p]]);
        chance[p] = chance[p] < 1e-280 ? 0 : chance[p];
        after[string[p]] = here;
      }
      std::swap(shorter, chance);
      work.tick(1 + string.size() / 16);
      if (length % stride_) continue;
      // Where no word fits at all, a longer suffix is still the better one.
      float* layer = logs + (length / stride_ - 1) * layer_;
      for (size_t p = 0; p <= string.size(); ++p)
        layer[p] = shorter[p] > 0 ? std::log(shorter[p]) : p ? layer[p - 1] - 3 : 0;
    }
  }

  const double rate_;
  int layers_, stride_;  // a layer is kept for every stride_-th length of word
  size_t layer_ = 0;     // its size
  std::vector<size_t> starts_;
  std::vector<float> logs_;
  const float* aimed_ = nullptr;
};

// Related strings run side by side, and what counts is how far ahead the foremost is.
class PaceGuide {
 public:
  // A position's pace is its place in the first string, by way of an LCS of the two.
  PaceGuide(const Strings& strings, int letters, double sharpness, Work& work)
      : sharpness_(sharpness) {
    Texts pair(2);
    for (char letter : strings[0]) pair[0].append(letter);
    PairTable table;
    Word word;
    for (std::string_view string : strings) {
      pair[1] = {};
      for (char letter : string) pair[1].append(letter);
      word.clear();
      if (const int64_t cells = PairTable::cells(pair[0], pair[1]);
          cells <= kMaxCells && !work.stopped()) {
        table.build(pair, 0, 1, letters);
        table.trace(pair, word);
        work.tick(1 + cells / 32);
      }
      const std::vector<float> own = places(word, string), first = places(word, strings[0]);
      std::vector<float>& paces = paces_.emplace_back(string.size() + 1);
      for (size_t p = 0, n = 1; p <= string.size(); ++p) {
        while (own[n] < p) ++n;
        paces[p] = first[n] - (first[n] - first[n - 1]) * (own[n] - p) / (own[n] - own[n - 1]);
      }
    }
  }

  void aim(const Position* point) {
    front_ = -INFINITY;
    for (size_t i = 0; i < paces_.size(); ++i) front_ = std::max(front_, paces_[i][point[i]]);
  }

  // Far ahead it falls in a straight line, so that sums stay finite.
  float promise(size_t string, size_t position) const {
    const double lead = sharpness_ * (paces_[string][position] - front_);
    return lead < 40 ? -std::exp(lead) : -std::exp(40) * (lead - 39);
  }

 private:
  static constexpr int64_t kMaxCells = 1 << 23;  // of a pair's table, to limit the memory

  // Each letter midway between its first and last possible place; and the string's two ends.
  static std::vector<float> places(const Word& word, std::string_view string) {
    std::vector<float> found(word.size() + 2, -1);
    for (size_t n = 0, p = 0; n < word.size(); ++n, ++p) found[n + 1] = p = string.find(word[n], p);
    for (size_t n = word.size(), p = string.size(); n > 0; --n)
      found[n] = (found[n] + (p = string.rfind(word[n - 1], p - 1))) / 2;
    found.back() = string.size();
    return found;
  }

  std::vector<std::vector<float>> paces_;
  const double sharpness_;
  float front_ = 0;
};

}  // namespace imlcs
