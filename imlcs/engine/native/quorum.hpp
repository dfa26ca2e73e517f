// The subsequences of the reference's window that the most sequences hold.
#pragma once

#include <bitset>
#include <cmath>

#include "window_lanes.hpp"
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

  Quorum(Work& work, Shares shares, int unmatched, size_t sequences)
      : work_(work), sets_(shares, unmatched), lanes_(shares, unmatched, sequences) {}

  void show(const Windows& windows, int window) {
    if (!(in_lanes_ = lanes_.show(windows, window))) sets_.show(windows, window);
    work_.tick(1 + windows.sequences.size() / 2);
    size_ = reference().letters().size();
  }

  int64_t present() const { return reference().total(false); }

  // A longest word that `share` of the sequences hold; of several, one that the most hold.
  const Found& longest(double share, int64_t budget) {
    weighted_ = false;
    left_ = budget;
    const int64_t needed = std::max(1.0, std::ceil(share * present() - 1e-9));
    Found& found = longest_;
    if (size_ > 0) found.word += reference().letters().back();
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
    weighted_ = reference().total(true) > 0;
    const int64_t total = reference().total(weighted_), least = floor * total;
    const char newest = size_ > 0 ? reference().letters().back() : 0;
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

  const Reference& reference() const { return in_lanes_ ? lanes_.reference() : sets_.reference(); }

  bool in_reference(std::string_view word) const {
    size_t matched = 0;
    for (char letter : reference().letters())
      matched += matched < word.size() && letter == word[matched];
    return matched == word.size();
  }

  // Or, if no more than `least` hold it, a number that is no more either.
  int64_t count(std::string_view word, int64_t least) {
    const auto in = [&](auto& windows) {
      int64_t held = reference().total(weighted_);
      for (size_t n = 0; n < word.size() && held > least; ++n)
        held = windows.extend(n, word[n], word.size() - 1 - n, weighted_, least);
      work_.tick(word.size() * windows.cost());
      return held;
    };
    return in_lanes_ ? in(lanes_) : in(sets_);
  }

  // Drops letters from either end until the word is held by those `needed`.
  std::string shorten(std::string_view word, int64_t needed, int64_t& held) {
    for (size_t length = word.size();; --length)
      for (size_t spared = 0; spared <= std::min<size_t>(1, word.size() - length); ++spared) {
        const std::string_view part = word.substr(word.size() - spared - length, length);
        if (in_reference(part) && (held = count(part, needed - 1)) >= needed)
          return std::string(part);
      }
  }

  // Whether the word is one of this length in the reference's window.
  bool offer(const std::string& word, size_t length) {
    if (word.size() != length || !in_reference(word)) return false;
    if (const int64_t held = count(word, best_.held); held > best_.held) best_ = {word, held};
    return true;
  }

  // In a long window, the search needs a better start than the last window's words.
  void offer_insertions(const std::string& word) {
    if (size_ > kShortWindow) in_lanes_ ? insert_into(lanes_, word) : insert_into(sets_, word);
  }

  template <class Shown>
  void insert_into(Shown& windows, const std::string& word) {
    const std::string& letters = reference().letters();
    const int length = word.size();
    int ends[kMaxQuorumWindow + 1];  // [n]: where the word from n on starts, placed rightmost
    ends[length] = size_;
    for (int n = length - 1, p = size_; n >= 0; ends[n--] = p)
      while (letters[--p] != word[n]) continue;
    const auto extend = [&](int depth, char letter) {
      return windows.extend(depth, letter, length - depth, weighted_, best_.held);
    };
    for (int gap = 0, from = 0; gap <= length; ++gap) {
      std::bitset<kMaxQuorumWindow> tried;
      for (int p = from; p < ends[gap]; ++p) {
        const int kind = windows.reference().kind(letters[p]);
        if (tried[kind]) continue;
        tried[kind] = true;
        int64_t held = extend(gap, letters[p]);
        for (int n = gap; n < length && held > best_.held; ++n) held = extend(n + 1, word[n]);
        if (held > best_.held) best_ = {std::string(word).insert(gap, 1, letters[p]), held};
      }
      work_.tick((ends[gap] - from) * windows.cost());
      if (gap == length || extend(gap, word[gap]) <= best_.held) break;
      while (letters[from++] != word[gap]) continue;
    }
  }

  // Improves on best_. No word of this length is held by more than `ceiling`.
  void search(int length, int64_t ceiling) {
    length_ = length;
    ceiling_ = ceiling;
    const std::string& letters = reference().letters();
    in_lanes_ ? descend(lanes_, 0, letters) : descend(sets_, 0, letters);
  }

  bool open() const { return best_.held < ceiling_ && left_ >= 0; }

  // `letters` are those of the reference that may still follow the first `depth` of word_.
  template <class Shown>
  void descend(Shown& windows, int depth, std::string_view letters) {
    const int need = length_ - depth, count = letters.size();
    work_.tick(count * windows.cost());
    if (work_.stopped()) left_ = -1;
    if (!open()) return;
    // A letter that too few hold after this word is of no use anywhere below it.
    char kept[kMaxQuorumWindow];
    if (need > 1 && count > need) {
      const int64_t least = best_.held;
      const int last = std::min<int64_t>(count - 1, left_);
      int before = 0, n = 0;
      const auto passes = [&](int room) {
        const int skip = std::max(0, need - count + n);
        return windows.probe(depth, skip, letters[n], room, weighted_) > least;
      };
      for (; n <= last && before < need - 1 && before + count - n >= need; ++n)
        if (passes(need - 1 - before)) kept[before++] = letters[n];
      // With enough kept, no probe waits for the last one's answer.
      for (; n <= last && before >= need - 1; ++n) kept[before] = letters[n], before += passes(0);
      left_ -= n;
      if (n < count) return;
      letters = {kept, size_t(before)};
    }

    // A letter's first place leaves the most after it. They are listed without a branch.
    uint8_t firsts[kMaxQuorumWindow + 1], *end = firsts;
    const int64_t visit = ++visits_;
    for (int n = 0; n + need <= static_cast<int>(letters.size()); ++n)
      *end = n, end += std::exchange(seen_[uint8_t(letters[n])], visit) != visit;
    for (const uint8_t* first = firsts; first < end && open(); ++first) {
      const int n = *first;
      word_[depth] = letters[n];
      --left_;
      const int64_t held = windows.extend(depth, letters[n], need - 1, weighted_, best_.held);
      if (held <= best_.held) continue;
      if (need == 1)
        best_.word.assign(word_, length_), best_.held = held;
      else
        descend(windows, depth + 1, letters.substr(n + 1));
    }
  }

  Work& work_;
  WindowSets sets_;
  WindowLanes lanes_;
  bool in_lanes_ = false;
  Found longest_;                                // carried to the next window
  std::vector<std::string> words_, last_words_;  // the same, for each length of the curve

  // The question in hand.
  Found best_;
  char word_[kMaxQuorumWindow];
  int size_ = 0, length_ = 0;
  int64_t ceiling_ = 0, left_ = 0;  // of the steps allowed
  bool weighted_ = false;
  int64_t visits_ = 0, seen_[256] = {};  // of words; and the last in which each letter was seen
};

}  // namespace imlcs
