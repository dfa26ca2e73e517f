// The subsequences of the reference's window that the most sequences hold.
#pragma once

#include <bitset>
#include <cmath>

#include "window_sets.hpp"
#include "work.hpp"

namespace imlcs {

// Every answer comes from one question: of this length, which word is held by the most? The last
// window's answers are nearly right for the next, and leave the search little to do.
class Quorum {
 public:
  struct Found {
    std::string word;
    int64_t held = 0;
    bool exact = true;
  };

  Quorum(Work& work, Shares shares, int unmatched) : work_(work), sets_(shares, unmatched) {}

  void show(const Windows& windows, int window) {
    sets_.show(windows, window);
    work_.tick(1 + windows.sequences.size() / 2);
    size_ = sets_.reference().size();
    word_.resize(size_);
    candidates_.resize(size_ + 1);
    candidates_[0] = sets_.reference();
  }

  int64_t present() const { return sets_.total(false); }

  // A longest word that `share` of the sequences hold; of several, one that the most hold.
  const Found& longest(double share, int64_t budget) {
    weighted_ = false;
    left_ = budget;
    const int64_t needed = std::max(1.0, std::ceil(share * present() - 1e-9));
    Found& found = longest_;
    if (size_ > 0) found.word += sets_.reference().back();
    found.word = shorten(found.word, needed, found.held);

    bool searched = false;
    for (int length = found.word.size() + 1; length <= size_; ++length) {
      best_ = {"", needed - 1};
      offer_insertions(found.word);
      search(length, searched ? found.held : present());
      if (best_.word.empty()) break;
      found = best_;
      searched = true;
    }
    if (!searched && !found.word.empty()) {
      best_ = found;
      search(found.word.size(), present());
      found = best_;
    }
    found.exact = left_ >= 0;
    return found;
  }

  // curve[l - 1] is the most weight that holds one word of l letters, as a share, or else 0 where
  // that is no more than `floor`. In a long window, a length that takes over `effort` steps keeps
  // the best found.
  void trace_curve(double floor, int64_t effort, int lengths, double* curve) {
    weighted_ = sets_.total(true) > 0;
    const int64_t total = sets_.total(weighted_), least = floor * total;
    const char newest = size_ > 0 ? sets_.reference().back() : 0;
    std::fill_n(curve, lengths, 0);
    std::swap(words_, last_words_);
    words_.assign(1, "");
    last_words_.resize(size_ + 1);

    int64_t ceiling = total;
    for (int length = 1; length <= std::min(size_, lengths); ++length) {
      best_ = {"", least};
      const std::string& last = last_words_[length];
      if (!offer(last, length) && !last.empty()) offer(last.substr(1) + newest, length);
      offer(last_words_[length - 1] + newest, length);
      offer_insertions(words_.back());
      left_ = size_ <= kShortWindow ? INT64_MAX : effort;
      search(length, ceiling);
      if (best_.word.empty()) break;
      ceiling = left_ >= 0 ? best_.held : ceiling;
      words_.push_back(best_.word);
      for (int l = length; l > 0 && curve[l - 1] * total < best_.held; --l)
        curve[l - 1] = static_cast<double>(best_.held) / total;
    }
  }

 private:
  static constexpr int kShortWindow = 12;  // has so few subsequences that all can be searched

  bool in_reference(std::string_view word) const {
    size_t matched = 0;
    for (char letter : sets_.reference())
      matched += matched < word.size() && letter == word[matched];
    return matched == word.size();
  }

  int64_t count(std::string_view word) {
    int64_t held = sets_.total(weighted_);
    for (size_t n = 0; n < word.size(); ++n)
      held = sets_.extend(n, word[n], word.size() - 1 - n, weighted_);
    work_.tick(word.size() * sets_.cost());
    return held;
  }

  // Drops letters from either end until the word is held by those `needed`.
  std::string shorten(std::string_view word, int64_t needed, int64_t& held) {
    for (size_t length = word.size();; --length)
      for (size_t spared = 0; spared <= std::min<size_t>(1, word.size() - length); ++spared) {
        const std::string_view part = word.substr(word.size() - spared - length, length);
        if (in_reference(part) && (held = count(part)) >= needed) return std::string(part);
      }
  }

  // Whether the word is one of this length in the reference's window.
  bool offer(const std::string& word, size_t length) {
    if (word.size() != length || !in_reference(word)) return false;
    if (const int64_t held = count(word); held > best_.held) best_ = {word, held};
    return true;
  }

  // In a long window, the search needs a better start than the last window's words.
  void offer_insertions(const std::string& word) {
    if (size_ <= kShortWindow) return;
    const std::string& reference = sets_.reference();
    size_t from = 0;
    for (size_t gap = 0; gap <= word.size(); ++gap) {
      size_t to = size_;
      for (size_t n = word.size(); n > gap; --n) to = reference.rfind(word[n - 1], to - 1);
      for (size_t p = from; p < to; ++p)
        if (reference.find(reference[p], from) == p)
          offer(std::string(word).insert(gap, 1, reference[p]), word.size() + 1);
      from = reference.find(word[gap], from) + 1;
    }
  }

  // Improves on best_. No word of this length is held by more than `ceiling`.
  void search(int length, int64_t ceiling) {
    length_ = length;
    ceiling_ = ceiling;
    descend(0, candidates_[0]);
  }

  bool open() const { return best_.held < ceiling_ && left_ >= 0; }

  void spend() {
    work_.tick(sets_.cost());
    left_ = work_.stopped() ? -1 : left_ - 1;
  }

  // `letters` are those of the reference that may still follow the first `depth` of word_.
  void descend(int depth, std::string_view letters) {
    const int need = length_ - depth, count = letters.size();
    // A letter that too few hold after this word is of no use anywhere below it.
    if (need > 1 && count > need) {
      std::string& kept = candidates_[depth + 1];
      kept.clear();
      for (int n = 0; n < count; ++n) {
        const int before = kept.size(), after = count - 1 - n;
        if (before + 1 + after < need || !open()) return;
        spend();
        const int skip = std::max(0, need - 1 - after), room = std::max(0, need - 1 - before);
        if (sets_.probe(depth, skip, letters[n], room, weighted_) > best_.held) kept += letters[n];
      }
      letters = kept;
    }

    std::bitset<256> tried;  // a letter's first place leaves the most after it
    for (int n = 0; n + need <= static_cast<int>(letters.size()) && open(); ++n) {
      if (tried[static_cast<uint8_t>(letters[n])]) continue;
      tried.set(static_cast<uint8_t>(word_[depth] = letters[n]));
      spend();
      const int64_t held = sets_.extend(depth, letters[n], need - 1, weighted_);
      if (held <= best_.held) continue;
      if (need == 1)
        best_ = {word_.substr(0, length_), held};
      else
        descend(depth + 1, letters.substr(n + 1));
    }
  }

  Work& work_;
  WindowSets sets_;
  Found longest_;                                // carried to the next window
  std::vector<std::string> words_, last_words_;  // the same, for each length of the curve

  // The question in hand.
  Found best_;
  std::string word_;
  std::vector<std::string> candidates_;  // by depth
  int size_ = 0, length_ = 0;
  int64_t ceiling_ = 0, left_ = 0;  // of the steps allowed
  bool weighted_ = false;
};

}  // namespace imlcs
