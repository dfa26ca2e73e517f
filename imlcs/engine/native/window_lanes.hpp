// The windows of a few sequences, each in a lane of a vector. It answers as WindowSets does, but
// with one comparison where that has a loop over the window.
#pragma once

#include "lanes.hpp"
#include "reference.hpp"

namespace imlcs {

// Windows are padded on the left to one length. After `depth` letters of a word, a lane's state is
// how many of its letters the word has used up.
class WindowLanes {
 public:
  WindowLanes(Shares shares, int unmatched, size_t sequences)
      : reference_(shares, unmatched),
        vectors_(sequences > kMembers ? 0 : (sequences + kVector - 1) / kVector) {
    for (bool weighted : {false, true})
      for (int first = 0; first < vectors_ * kVector; first += 8) {
        auto& sums = sums_[weighted][first / 8];
        sums[0] = 0;
        for (size_t bit = 0, i = first; bit < 8; ++bit, ++i) {
          const int32_t own = i >= sequences ? 0 : weighted ? shares.weights[i] : shares.copies[i];
          for (int set = 0; set < 1 << bit; ++set) sums[set | 1 << bit] = sums[set] + own;
        }
      }
  }

  const Reference& reference() const { return reference_; }
  int64_t cost() const { return 1; }

  // False if there are too many windows, or one is too long.
  bool show(const Windows& windows, int window) {
    if (vectors_ == 0) return false;
    std::fill_n(&columns_[0][0], length_ * kMembers, Reference::kOther);
    length_ = 0;
    reference_.show(windows, window, [&](size_t i, std::string_view letters) {
      const int length = std::min<size_t>(letters.size(), kLongest + 1);
      length_ = std::max(length_, length);
      for (int n = 0; n < length; ++n) columns_[n][i] = letters[length - 1 - n];
    });
    if (length_ > kLongest || reference_.letters().size() > kLongest) return false;

    last_.resize(std::max(last_.size(), reference_.kinds().size() * vectors_ * kRows));
    const int length = length_;
    for (uint8_t letter : reference_.kinds()) {
      rows_[letter] = reference_.kind(letter) * vectors_ * kRows + kSpare;
      for (int v = 0; v < vectors_; ++v) {
        Bytes *last = last_of(letter, v), found = last[0] = Bytes{}, place = {};
        for (int p = 1; p <= length; ++p) {
          const Bytes column = read<Bytes>(&columns_[length - p][v * kVector]);
          last[p] = found = larger(found, (Bytes)(column == letter) & (place += 1));
        }
      }
    }
    return true;
  }

  // The longer word is only kept if it is to go on, and more than `least` hold it.
  int64_t extend(int depth, uint8_t letter, int room, bool weighted, int64_t least) {
    const int64_t held = probe(depth, 0, letter, room, weighted);
    const int end = length_ - room;
    if (room <= 0 || held <= least) return held;
    for (int v = 0; has_vector(v); ++v) {
      const Bytes *last = last_of(letter, v), first = used_[depth][v] + 1;
      // The letters before `first` wrap round to large numbers.
      const auto to = [&](int p) { return last[p] - first; };
      Bytes passed = to(std::max(0, end));
      for (int p = end - 1; p > depth; p -= 4)
        passed = smaller(passed, smaller(smaller(to(p), to(p - 1)), smaller(to(p - 2), to(p - 3))));
      used_[depth + 1][v] =
          holds(depth, v, 0, letter, room) ? first + passed : Bytes{} + uint8_t(kLongest + 1);
    }
    return held;
  }

  int64_t probe(int depth, int skip, uint8_t letter, int room, bool weighted) {
    int64_t total = reference_.same(weighted);
    for (int v = 0; has_vector(v); ++v) {
      const uint32_t set = lanes_of(holds(depth, v, skip, letter, room));
      for (int n = 0; n < kVector / 8; ++n)
        total += sums_[weighted][v * kVector / 8 + n][set >> 8 * n & 255];
    }
    return total;
  }

 private:
  static constexpr int kMembers = 128;
  static constexpr int kLongest = 63;  // so that twice as much fits a signed byte
  static constexpr int kSpare = 2, kRows = kSpare + kLongest + 2;  // the spare ones hold zeros

  // Most families fit one, and the compiler then makes no loop of it.
  bool has_vector(int v) const { return v == 0 || __builtin_expect(v < vectors_, false); }

  // [p]: where the letter stands last among the first p, from 1; or 0.
  Bytes* last_of(uint8_t letter, int v) { return &last_[rows_[letter] + v * kRows]; }

  SignedBytes holds(int depth, int v, int skip, uint8_t letter, int room) {
    return (SignedBytes)last_of(letter, v)[std::max(0, length_ - room)] >
           (SignedBytes)(used_[depth][v] + uint8_t(skip));
  }

  Reference reference_;
  const int vectors_;
  int length_ = kLongest + 1;
  int32_t sums_[2][kMembers / 8][256];       // by head and by weight: of any of eight lanes
  uint8_t columns_[kLongest + 1][kMembers];  // from the windows' last letters backwards
  std::vector<Bytes> last_;
  size_t rows_[256];  // where each letter's are in last_
  Bytes used_[kLongest + 1][kMembers / kVector] = {};
};

}  // namespace imlcs
