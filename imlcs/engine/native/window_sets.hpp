// The windows of many sequences as sets of bits, so that one vector operation serves hundreds.
#pragma once

#include "lanes.hpp"
#include "reference.hpp"

namespace imlcs {

// A word is built letter by letter. After `depth` letters, state(depth)[p] is the set of windows
// that hold the word within their first p letters. Windows are padded on the left to one length,
// so that p also says how many letters each has left.
class WindowSets {
 public:
  WindowSets(Shares shares, int unmatched) : shares_(shares), reference_(shares, unmatched) {}

  const Reference& reference() const { return reference_; }
  int64_t cost() const { return 1 + cells_ / 128; }  // of one step, in points

  void show(const Windows& windows, int window) {
    blocks_.clear();
    members_ = cells_ = 0;
    reference_.show(windows, window, [this](size_t i, std::string_view letters) {
      enter(letters, shares_.weights[i], shares_.copies[i]);
    });
    if (members_ > 0) close_block();
    states_.resize(std::max(states_.size(), (reference_.letters().size() + 1) * cells_));
    std::fill_n(states_.begin(), cells_, ~Bytes{});
  }

  // Adds `letter` to the word of `depth` letters, in the windows that leave `room` letters after.
  // Returns how many those are.
  int64_t extend(int depth, uint8_t letter, int room, bool weighted, int64_t /*least*/ = -1) {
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
    return &matches_[block.first * reference_.kinds().size() +
                     reference_.kind(letter) * (block.length + size_t{1})];
  }

  void enter(std::string_view letters, uint8_t weight, int32_t copies) {
    if (members_ == 0) {
      blocks_.push_back({cells_, 0, 0, {}, 0, {}});
      columns_.clear();
    }
    if (columns_.size() < letters.size() * kMembers)
      columns_.resize(letters.size() * kMembers, Reference::kOther);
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
    matches_.resize(std::max(matches_.size(), cells_ * reference_.kinds().size()));
    const int rows = block.rows = (members_ + kVector - 1) / kVector;
    for (uint8_t letter : reference_.kinds()) {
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
    int64_t total = reference_.same(weighted);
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
  Reference reference_;
  std::vector<Block> blocks_;
  std::vector<uint8_t> columns_;  // of the open block, from its windows' last letters backwards
  std::vector<Bytes> matches_, states_;
  size_t cells_ = 0;
  int members_ = 0;
};

}  // namespace imlcs
