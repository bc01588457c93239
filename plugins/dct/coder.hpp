// Cuts pictures into blocks and codes them. Samples count in 8-bit codes at any depth.
#pragma once

#include "dct/settings.hpp"

namespace bp::dct {

/// A row of blocks in one plane.
struct Strip {
    int plane = 0;
    int top = 0;
    /// 2 if it has the rows of one field.
    int pitch = 1;
};

struct CodedBlock {
    Block samples;
    Block coefficients;
    Levels levels;
};

struct Tally {
    std::int64_t blocks = 0;
    std::int64_t bits = 0;
    /// For each coefficient, the blocks in which its level is not 0.
    std::array<std::int64_t, block_size> uses{};

    void add(const Tally& other);
    [[nodiscard]] double percent_left() const;
};

class Coder {
public:
    /// For the call's frame of its first input.
    Coder(const Call& call, const PictureFormat& format);

    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] Strip strip_at(int plane, int row) const;
    /// Beyond the picture, the last samples of the strip repeat.
    [[nodiscard]] CodedBlock code(const Strip& strip, int left) const;
    /// What the first level of that block is predicted to be.
    [[nodiscard]] int prediction(const Strip& strip, int left) const;
    /// The samples as they are written: rounded, and kept to the codes that a picture may have.
    [[nodiscard]] Block decode(const Levels& levels) const;
    /// Codes the whole picture, and decodes it into `result` if there is one.
    Tally run(const NewFrame* result = nullptr) const;

private:
    template <typename Sample>
    [[nodiscard]] CodedBlock code(const Plane<const Sample>& plane, const Strip& strip,
                                  int left) const;
    template <typename Sample> Tally run(const Strip& strip, const NewFrame* result) const;

    const Call& call_;
    Frame picture_;
    PictureFormat format_;
    Settings settings_;
    Kernels kernels_ = kernels();
    /// The picture's codes in one of 8 bits.
    float unit_;
};

/// Of frames that are all like this one, for as long as this one is shown.
double megabits_a_second(const Tally& tally, const Stream& stream, std::int64_t frame);

} // namespace bp::dct
