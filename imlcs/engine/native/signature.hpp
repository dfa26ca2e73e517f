// The subsequence that best parts one set of windows from another.
#pragma once

#include <numeric>
#include <unordered_map>

#include "window_sets.hpp"
#include "work.hpp"

namespace imlcs {

// Windows weigh for a word or against it. A longer word has no holders that its start lacks, so
// what weighs for a word bounds every word that starts with it. All words are searched, and not
// only those of one window.
class Signature {
 public:
  // Words are made of the first `letters` codes.
  Signature(Work& work, int letters) : work_(work), alphabet_(letters, 0) {
    std::iota(alphabet_.begin(), alphabet_.end(), 0);
  }

  // The word, no longer than the window, whose holders weigh the most; of several the longest, and
  // then the first in order. It is empty if they weigh less than `least`.
  std::string best(const Windows& windows, int window, const int32_t* weights, int64_t least,
                   bool* holders) {
    const size_t count = windows.sequences.size();
    std::vector<std::string_view> stretches(count);
    // Equal stretches on both sides cancel out, which tightens the bound.
    std::unordered_map<std::string_view, int32_t> net;
    for (size_t i = 0; i < count; ++i) {
      const Span span = windows.span(window, i);
      stretches[i] = windows.sequences[i].substr(span.from, span.to - span.from);
      net[stretches[i]] += weights[i];
    }
    Side own(net, 1, alphabet_), others(net, -1, alphabet_);
    work_.tick(count);
    own_ = &own.sets, others_ = &others.sets;
    longest_ = windows.size, score_ = least;
    word_.clear(), best_.clear();
    descend(alphabet_);
    for (size_t i = 0; i < count; ++i) holders[i] = holds(stretches[i], best_);
    return best_;
  }

 private:
  // The stretches whose weights have one sign. The alphabet stands in for a reference.
  struct Side {
    std::vector<int32_t> weights;
    std::vector<uint8_t> unused;
    WindowSets sets;

    Side(const std::unordered_map<std::string_view, int32_t>& net, int sign,
         std::string_view alphabet)
        : weights(net.size() + 1),
          unused(net.size() + 1),
          sets({unused.data(), weights.data()}, -1) {
      Windows shown{{alphabet}, 0, 0, nullptr};
      std::vector<int32_t> spans{0, static_cast<int32_t>(alphabet.size())};
      for (const auto& [stretch, weight] : net) {
        if (sign * weight <= 0 || stretch.empty()) continue;
        weights[shown.sequences.size()] = sign * weight;
        shown.sequences.push_back(stretch);
        spans.insert(spans.end(), {0, static_cast<int32_t>(stretch.size())});
      }
      shown.spans = spans.data();
      sets.show(shown, 0);
    }
  };

  static bool holds(std::string_view stretch, std::string_view word) {
    size_t matched = 0;
    for (char letter : stretch) matched += matched < word.size() && letter == word[matched];
    return matched == word.size();
  }

  // Only `letters` can follow word_: one that too few have after a word is of no use below it.
  void descend(std::string_view letters) {
    const int depth = word_.size();
    std::string kept;
    for (char letter : letters)
      if (own_->probe(depth, 0, letter, 0, false) >= score_) kept += letter;
    work_.tick(letters.size() * own_->cost());

    for (char letter : kept) {
      const int64_t bound = own_->extend(depth, letter, 0, false);
      if (bound < score_ || work_.stopped()) continue;
      // To win a tie, a word must have room to outgrow the best.
      const int room = std::max<int>(0, best_.size() - depth);
      if (bound == score_ && own_->probe(depth, 0, letter, room, false) < bound) continue;
      const int64_t score = bound - others_->extend(depth, letter, 0, false);
      word_ += letter;
      if (score > score_ || (score == score_ && word_.size() > best_.size()))
        best_ = word_, score_ = score;
      if (depth + 1 < longest_) descend(kept);
      word_.pop_back();
    }
  }

  Work& work_;
  std::string alphabet_;

  // The search in hand.
  WindowSets *own_ = nullptr, *others_ = nullptr;
  std::string word_, best_;
  int64_t score_ = 0;  // of the best, or the least that is asked for
  int longest_ = 0;
};

}  // namespace imlcs
