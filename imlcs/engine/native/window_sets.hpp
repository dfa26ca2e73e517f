// The windows of many sequences as sets of bits, so that one vector operation serves hundreds.
#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>

#include "lanes.hpp"
#include "windows.hpp"

namespace imlcs {

constexpr int kMaxQuorumWindow = 128;

// What each sequence counts for: in the curve, and in the quorum.
struct Shares {
  const uint8_t* weights;
  const int32_t* copies;
};

// A word is built letter by letter. After `depth` letters, state(depth)[p] is the set of windows
// that hold the word within their first p letters. Windows are padded on the left to one length,
// so that p also says how many letters each has left.
class WindowSets {
 public:
  // The letter `unmatched` is in no word. If it is -1, there is no such letter.
  WindowSets(Shares shares, int unmatched) : shares_(shares), unmatched_(unmatched) {}

  const std::string& reference() const { return reference_; }
  int64_t total(bool weighted) const { return total_[weighted]; }
  int64_t cost() const { return 1 + cells_ / 128; }  // of one step, in points

  void show(const Windows& windows, int window) {
    reference_ = windows.letters(0, windows.span(window, 0), wrapped_);
    if (reference_.size() > kMaxQuorumWindow) throw std::length_error("a window is too long");
    const auto is_unmatched = [this](uint8_t letter) { return letter == unmatched_; };
    reference_.erase(std::remove_if(reference_.begin(), reference_.end(), is_unmatched),
                     reference_.end());
    kinds_.fill(kOther);
    kind_count_ = 0;
    for (uint8_t letter : reference_)
      if (kinds_[letter] == kOther) kinds_[letter] = kind_count_++;

    blocks_.clear();
    members_ = cells_ = 0;
    total_ = copies_ = {0, 0};
    for (size_t i = 0; i < windows.sequences.size(); ++i) {
      const Span span = windows.span(window, i);
      if (span.absent()) continue;
      const std::string_view letters = windows.letters(i, span, wrapped_);
      const int32_t copies = shares_.copies[i], weight = shares_.weights[i];
      total_[0] += copies, total_[1] += weight;
      // A copy of the reference's window holds every word, and needs no bit.
      if (i == 0 || letters == reference_)
        copies_[0] += copies, copies_[1] += weight;
      else
        enter(letters, weight, copies);
    }
    if (members_ > 0) close_block();
    states_.resize(std::max(states_.size(), (reference_.size() + 1) * cells_));
    std::fill_n(states_.begin(), cells_, ~Bytes{});
  }

  // Adds `letter` to the word of `depth` letters, in the windows that leave `room` letters after.
  // Returns how many those are.
  int64_t extend(int depth, uint8_t letter, int room, bool weighted) {
    return total_of(weighted, [&](const Block& block) {
      const Bytes *from = state(depth, block), *matches = matches_of(letter, block);
      Bytes *to = state(depth + 1, block), held = {};
      const int length = block.length;
      int p = depth;
      for (; p < length - room; ++p) to[p + 1] = held |= from[p] & matches[p];
      for (; p < length; ++p) to[p + 1] = held;
      return held;
    });
  }

  // How many windows hold the word, then `skip` letters or more, `letter`, and `room` or more.
  int64_t probe(int depth, int skip, uint8_t letter, int room, bool weighted) {
    return total_of(weighted, [&](const Block& block) {
      const Bytes *from = state(depth, block), *matches = matches_of(letter, block) + skip;
      Bytes held = {};
      for (int p = depth; p < block.length - room - skip; ++p) held |= from[p] & matches[p];
      return held;
    });
  }

 private:
  static constexpr int kMembers = 8 * kVector;  // a bit for each
  static constexpr int kDigits = 21;            // binary, enough for a family of a million copies
  static constexpr uint8_t kOther = 255;        // no letter of any alphabet

  // Member m is bit 7 - m / kVector of byte m % kVector.
  struct Block {
    size_t first;      // of its cells
    int length, rows;  // a row is one bit of every byte
    Bytes weights[8];
    int digits;
    Bytes copies[kDigits];  // for each binary digit, the members whose number of copies has it
  };

  Bytes* state(int depth, const Block& block) { return &states_[depth * cells_ + block.first]; }
  Bytes* matches_of(uint8_t letter, const Block& block) {
    return &matches_[block.first * kind_count_ + kinds_[letter] * (block.length + size_t{1})];
  }

  void enter(std::string_view letters, uint8_t weight, int32_t copies) {
    if (members_ == 0) {
      blocks_.push_back({cells_, 0, 0, {}, 0, {}});
      columns_.clear();
    }
    // Of an insertion, only the reference's letters can matter.
    if (letters.size() > reference_.size()) {
      kept_.clear();
      for (uint8_t letter : letters)
        if (kinds_[letter] != kOther) kept_ += letter;
      letters = kept_;
    }
    if (columns_.size() < letters.size() * kMembers)
      columns_.resize(letters.size() * kMembers, kOther);
    uint8_t* column = columns_.data();
    for (size_t n = letters.size(), at = members_; n-- > 0; at += kMembers) column[at] = letters[n];
    Block& block = blocks_.back();
    const int row = members_ / kVector, byte = members_ % kVector;
    block.weights[row][byte] = weight;
    for (int digit = 0; digit < kDigits && copies >> digit; ++digit) {
      block.copies[digit][byte] |= (copies >> digit & 1) << (7 - row);
      block.digits = std::max(block.digits, digit + 1);
    }
    if (++members_ == kMembers) close_block();
  }

  void close_block() {
    Block& block = blocks_.back();
    block.length = columns_.size() / kMembers;
    cells_ += block.length + 1;
    matches_.resize(std::max(matches_.size(), cells_ * kind_count_));
    const int rows = block.rows = (members_ + kVector - 1) / kVector;
    int done = 0;
    for (uint8_t letter : reference_) {
      if (kinds_[letter] != done) continue;
      ++done;
      Bytes* matches = matches_of(letter, block);
      for (int p = 0; p < block.length; ++p) {
        const uint8_t* column = &columns_[(block.length - 1 - p) * size_t{kMembers}];
        Bytes set = {}, bit = Bytes{} + 128;
        for (int row = 0; row < rows; ++row, bit = (Bytes)((Longs)bit >> 1))
          set |= (Bytes)(read<Bytes>(column + row * kVector) == letter) & bit;
        matches[p] = set;
      }
    }
    members_ = 0;
  }

  template <class Holders>
  int64_t total_of(bool weighted, Holders holders) {
    Longs sums = {};
    int64_t total = copies_[weighted];
    for (const Block& block : blocks_) {
      Bytes set = holders(block);
      if (weighted)
        for (int row = 0; row < block.rows; ++row, set += set)
          sums += sum_bytes((Bytes)((SignedBytes)set < 0) & block.weights[row]);
      else
        for (int digit = 0; digit < block.digits; ++digit)
          for (int n = 0; n < kVector / 8; ++n)
            total += int64_t{__builtin_popcountll(((Longs)(set & block.copies[digit]))[n])}
                     << digit;
    }
    for (int n = 0; n < kVector / 8; ++n) total += sums[n];
    return total;
  }

  const Shares shares_;
  const int unmatched_;
  std::string reference_, wrapped_, kept_;
  std::array<uint8_t, 256> kinds_;         // numbers the reference's letters
  std::array<int64_t, 2> total_, copies_;  // by head, and by weight
  std::vector<Block> blocks_;
  std::vector<uint8_t> columns_;  // of the open block, from its windows' last letters backwards
  std::vector<Bytes> matches_, states_;
  size_t cells_ = 0;
  int kind_count_ = 0, members_ = 0;
};

}  // namespace imlcs
