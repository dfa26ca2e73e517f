// The reference's window, whose subsequences are the words that a quorum is asked for.
#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>

#include "windows.hpp"

namespace imlcs {

constexpr int kMaxQuorumWindow = 128;

// What each sequence counts for: in the curve, and in the quorum.
struct Shares {
  const uint8_t* weights;
  const int32_t* copies;
};

class Reference {
 public:
  static constexpr uint8_t kOther = 255;  // no letter of any alphabet

  // The letter `unmatched` is in no word. If it is -1, there is no such letter.
  Reference(Shares shares, int unmatched) : shares_(shares), unmatched_(unmatched) {}

  const std::string& letters() const { return letters_; }
  const std::string& kinds() const { return kinds_; }  // each of its letters once
  int kind(uint8_t letter) const { return numbers_[letter]; }

  // By weight or by head: the windows that are there, and those that are the same as this one.
  int64_t total(bool weighted) const { return total_[weighted]; }
  int64_t same(bool weighted) const { return same_[weighted]; }

  // Calls enter(sequence, letters) for the other windows. The same ones hold every word anyway.
  template <class Enter>
  void show(const Windows& windows, int window, Enter enter) {
    letters_ = windows.letters(0, windows.span(window, 0), wrapped_);
    if (letters_.size() > kMaxQuorumWindow) throw std::length_error("a window is too long");
    const auto is_unmatched = [this](uint8_t letter) { return letter == unmatched_; };
    letters_.erase(std::remove_if(letters_.begin(), letters_.end(), is_unmatched), letters_.end());
    numbers_.fill(kOther);
    kinds_.clear();
    for (uint8_t letter : letters_)
      if (numbers_[letter] == kOther) numbers_[letter] = kinds_.size(), kinds_ += letter;

    total_ = same_ = {0, 0};
    for (size_t i = 0; i < windows.sequences.size(); ++i) {
      const Span span = windows.span(window, i);
      if (span.absent()) continue;
      const std::string_view own = windows.letters(i, span, wrapped_);
      total_[0] += shares_.copies[i], total_[1] += shares_.weights[i];
      if (i == 0 || own == letters_)
        same_[0] += shares_.copies[i], same_[1] += shares_.weights[i];
      else
        enter(i, own.size() > letters_.size() ? of_its_kinds(own) : own);
    }
  }

 private:
  // Of an insertion, only the reference's letters can matter.
  std::string_view of_its_kinds(std::string_view own) {
    kept_.resize(std::max(kept_.size(), own.size()));
    size_t count = 0;
    for (uint8_t letter : own) kept_[count] = letter, count += numbers_[letter] != kOther;
    return {kept_.data(), count};
  }

  const Shares shares_;
  const int unmatched_;
  std::string letters_, kinds_, wrapped_, kept_;
  std::array<uint8_t, 256> numbers_;
  std::array<int64_t, 2> total_, same_;
};

}  // namespace imlcs
