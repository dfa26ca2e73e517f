// The MLCS of the prefixes of a few texts, kept only where their next letters all match.
// The search asks about no other points, and of four proteins they are 1 in 3,000.
#pragma once

#include <array>

#include "text.hpp"
#include "work.hpp"

namespace imlcs {

// Each letter has a box, with an axis for each text and a cell for each match. A cell holds the
// length of the longest chain that ends on its match: one more than the best of its children.
// Along the last axis, a letter's children are a byte shuffle of one row in that letter's box.
class SubsetTable {
 public:
  static constexpr int kMostStrings = 4;
  using Strings = std::vector<int>;

  // Lays the table out, so that its cost is known before any is paid. No question asks for
  // more than `bound`, so a cell may stop counting above that.
  SubsetTable(const Texts& texts, const Strings& strings, int alphabet, int bound)
      : strings_(strings), cell_(bound < 255 ? 1 : 2), places_(strings.size()) {
    for (size_t axis = 0; axis < strings.size(); ++axis) {
      const Text& text = texts[strings[axis]];
      places_[axis].resize(alphabet);
      for (int p = text.start(); p < text.end(); ++p) places_[axis][text[p]].push_back(p);
    }
    for (int letter = 0; letter < alphabet; ++letter) {
      double volume = row_bytes(letter);
      for (size_t axis = 0; axis + 1 < strings.size(); ++axis)
        volume *= places_[axis][letter].size();
      bytes_ += volume;
      if (volume > 0) letters_.push_back(letter);
    }
  }

  double bytes() const { return bytes_; }
  double shuffles() const { return bytes_ / kChunk * (letters_.size() + 4); }

  // False if it was stopped.
  bool build(const Texts& texts, Work& work) {
    lay_out(texts);
    const Text& first = texts[strings_[0]];
    std::vector<int32_t> sums(strings_.size() * letters_.size());
    for (int p = first.start(); p < first.end(); ++p) {
      const size_t kind = std::find(letters_.begin(), letters_.end(), first[p]) - letters_.begin();
      if (kind == letters_.size()) continue;
      if (bytes_ > kLarge && work.poll()) return false;
      cell_ == 1 ? fill<uint8_t>(0, p, kind, 0, sums.data())
                 : fill<uint16_t>(0, p, kind, 0, sums.data());
    }
    backs_ = {}, steps_ = {}, places_ = {};
    return true;
  }

  // The MLCS of the prefixes before a match.
  int at(Point match) const {
    const auto share = [&](int axis) { return offsets_[axis][position(match, strings_[axis])]; };
    const uint32_t offset = share(0) + share(1) + share(2) + (strings_.size() > 3 ? share(3) : 0);
    return (read<uint16_t>(&cells_[offset]) & (cell_ == 1 ? 0xFF : 0xFFFF)) - 1;
  }

  const Strings& strings() const { return strings_; }

  int whole = 0;  // the MLCS of the whole texts

 private:
  static constexpr int kChunk = 16;       // cells that one byte shuffle fills
  static constexpr int kLarge = 1 << 23;  // bytes, from which building polls for Ctrl-C
  static constexpr int32_t kNowhere = INT32_MIN / kMostStrings;

  // Brings one chunk of a child's row into place.
  struct Step {
    Chunk order;
    int kind, from;
  };

  int row_bytes(Letter letter) const {
    return (places_.back()[letter].size() * cell_ + kChunk - 1) / kChunk * kChunk;
  }

  void lay_out(const Texts& texts) {
    const size_t last = strings_.size() - 1, kinds = letters_.size();
    backs_.resize(last);
    for (size_t axis = 0; axis <= last; ++axis) offsets_[axis].resize(texts[strings_[axis]].end());
    // Children that do not exist lead to a row of zeros at the start.
    uint32_t end = texts[strings_[last]].size() * cell_ / kChunk * kChunk + kChunk;
    for (Letter letter : letters_) {
      uint32_t stride = cell_;
      for (size_t axis = last + 1; axis-- > 0;) {
        const std::vector<int>& places = places_[axis][letter];
        for (size_t n = 0; n < places.size(); ++n)
          offsets_[axis][places[n]] = n * stride + (axis == 0 ? end : 0);
        stride = axis == last ? row_bytes(letter) : stride * places.size();
      }
      end += stride;
    }
    cells_.assign(end + 1, 0);

    for (size_t axis = 0; axis < last; ++axis) {
      const int size = texts[strings_[axis]].end();
      backs_[axis].assign(size * kinds, kNowhere);
      for (size_t kind = 0; kind < kinds; ++kind) {
        const std::vector<int>& places = places_[axis][letters_[kind]];
        for (size_t n = 0; n < places.size(); ++n)
          for (int p = places[n] + 1; p < size && (n + 1 == places.size() || p <= places[n + 1]);
               ++p)
            backs_[axis][p * kinds + kind] = offsets_[axis][places[n]];
      }
    }
    steps_.resize(kinds);
    for (size_t own = 0; own < kinds; ++own) plan_row(own);
  }

  void plan_row(size_t own) {
    const std::vector<int>& places = places_.back()[letters_[own]];
    steps_[own].resize(row_bytes(letters_[own]) / kChunk);
    for (size_t kind = 0; kind < letters_.size(); ++kind) {
      const std::vector<int>& others = places_.back()[letters_[kind]];
      for (size_t n = 0, before = 0; n < places.size(); ++n) {
        while (before < others.size() && others[before] < places[n]) ++before;
        if (before == 0) continue;
        const int to = n * cell_, from = (before - 1) * cell_, chunk = from / kChunk * kChunk;
        std::vector<Step>& steps = steps_[own][to / kChunk];
        if (steps.empty() || steps.back().kind != static_cast<int>(kind) ||
            steps.back().from != chunk)
          steps.push_back({Chunk{} + 0x80, static_cast<int>(kind), chunk});
        for (int byte = 0; byte < cell_; ++byte)
          steps.back().order[to % kChunk + byte] = from % kChunk + byte;
      }
    }
  }

  // Fixes position p on `axis`. `sums` has, for each letter, its child's offset on the axes before.
  template <class Cell>
  void fill(size_t axis, int p, size_t own, uint32_t offset, int32_t* sums) {
    typedef Cell Cells __attribute__((vector_size(kChunk)));
    const size_t kinds = letters_.size();
    int32_t* __restrict next = sums + kinds;
    const int32_t* back = &backs_[axis][p * kinds];
    for (size_t kind = 0; kind < kinds; ++kind) next[kind] = sums[kind] + back[kind];
    offset += offsets_[axis][p];
    if (axis + 2 < strings_.size()) {
      for (int q : places_[axis + 1][letters_[own]]) fill<Cell>(axis + 1, q, own, offset, next);
      return;
    }
    uint8_t* cells = cells_.data();
    for (const std::vector<Step>& steps : steps_[own]) {
      Cells best = {};
      for (const Step& step : steps) {
        const Chunk row = read<Chunk>(cells + std::max(0, next[step.kind]) + step.from);
        const Cells child = (Cells)shuffle(row, step.order);
        best = child > best ? child : best;
      }
      write(cells + offset, best + ((Cells)(~best != 0) & 1));
      offset += kChunk;
    }
    const size_t count = places_.back()[letters_[own]].size();
    whole = std::max<int>(
        whole, read<Cell>(cells + offset - row_bytes(letters_[own]) + (count - 1) * sizeof(Cell)));
  }

  Strings strings_;
  int cell_;  // bytes
  double bytes_ = 0;
  std::array<std::vector<uint32_t>, kMostStrings> offsets_;  // each position's share of a cell's
  std::vector<uint8_t> cells_;

  // For building. A kind is a letter that all the texts have, numbered.
  Word letters_;
  std::vector<std::vector<std::vector<int>>> places_;  // by axis and letter
  std::vector<std::vector<int32_t>> backs_;  // by axis, position and kind: the last one's offset
  std::vector<std::vector<std::vector<Step>>> steps_;  // by kind, and chunk of its rows
};

}  // namespace imlcs
