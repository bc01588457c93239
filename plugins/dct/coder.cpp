#include "dct/coder.hpp"

#include "dct/bits.hpp"

#include <algorithm>
#include <numeric>

namespace bp::dct {
namespace {

template <typename Sample>
Block read(const Plane<const Sample>& plane, const Strip& strip, int left, float unit) {
    const int last_row = (plane.height - 1 - strip.top) / strip.pitch;
    const int last_column = plane.width - 1 - left;
    Block samples;
    for (int y = 0; y < side; ++y) {
        const Sample* row = &plane.at(left, strip.top + (strip.pitch * std::min(y, last_row)));
        if (last_column >= side - 1) {
            std::copy_n(row, side, &samples[side * y]);
            continue;
        }
        for (int x = 0; x < side; ++x) {
            samples[(side * y) + x] = row[std::min(x, last_column)];
        }
    }
    for (float& sample : samples) {
        sample /= unit;
    }
    return samples;
}

template <typename Sample>
void write(const Block& samples, const Plane<Sample>& plane, const Strip& strip, int left,
           float unit) {
    std::array<Sample, block_size> codes;
    for (int index = 0; index < block_size; ++index) {
        codes[index] = static_cast<Sample>(samples[index] * unit);
    }
    const int width = std::min(side, plane.width - left);
    for (int y = 0; y < side && strip.top + (strip.pitch * y) < plane.height; ++y) {
        std::copy_n(&codes[side * y], width, &plane.at(left, strip.top + (strip.pitch * y)));
    }
}

} // namespace

void Tally::add(const Tally& other) {
    blocks += other.blocks;
    bits += other.bits;
    std::ranges::transform(uses, other.uses, uses.begin(), std::plus());
}

double Tally::percent_left() const {
    const auto left = static_cast<double>(std::reduce(uses.begin(), uses.end()));
    return 100 * left / static_cast<double>(blocks * block_size);
}

Coder::Coder(const Call& call, const PictureFormat& format)
    : call_(call), picture_(call.input()), format_(format), settings_(call),
      unit_(static_cast<float>(1 << (format.depth - 8))) {}

Strip Coder::strip_at(int plane, int row) const {
    // The chroma of 4:2:0 always has frame blocks (ITU-T H.262, 6.1.3).
    if (settings_.has_field_blocks && (plane == 0 || format_.chroma_shift_y == 0)) {
        return {plane, row - (row % (2 * side)) + (row % 2), 2};
    }
    return {plane, row - (row % side), 1};
}

template <typename Sample>
CodedBlock Coder::code(const Plane<const Sample>& plane, const Strip& strip, int left) const {
    CodedBlock block;
    block.samples = read(plane, strip, left, unit_);
    block.coefficients = kernels_.forward(block.samples);
    // One block in 64 has a mean half-way between two levels, so it is taken without error.
    block.coefficients[0] = std::reduce(block.samples.begin(), block.samples.end()) / side;
    block.levels = kernels_.quantise(block.coefficients, settings_.gains);
    return block;
}

CodedBlock Coder::code(const Strip& strip, int left) const {
    return with_sample_type(format_, [&]<typename Sample>(Sample) {
        return code(picture_.plane<Sample>(strip.plane), strip, left);
    });
}

int Coder::prediction(const Strip& strip, int left) const {
    constexpr float of_mid_grey = 128 * side;
    return left == 0 ? static_cast<int>(of_mid_grey / settings_.steps[0])
                     : code(strip, left - side).levels[0];
}

Block Coder::decode(const Levels& levels) const {
    Block coefficients;
    for (int index = 0; index < block_size; ++index) {
        coefficients[index] = static_cast<float>(levels[index]) * settings_.steps[index];
    }
    Block samples = kernels_.inverse(coefficients);
    const int reserved = format_.range == Range::limited ? static_cast<int>(unit_) : 0;
    const int highest = format_.max_code() - reserved;
    for (float& sample : samples) {
        const float half_up = (sample * unit_) + 0.5F;
        const int nearest = std::min(std::max(static_cast<int>(half_up), reserved), highest);
        sample = static_cast<float>(nearest) / unit_;
    }
    return samples;
}

template <typename Sample> Tally Coder::run(const Strip& strip, const NewFrame* result) const {
    const Plane<const Sample> from = picture_.plane<Sample>(strip.plane);
    const Plane<Sample> to =
        result != nullptr ? result->write<Sample>(strip.plane) : Plane<Sample>{};
    const bool is_chroma = strip.plane > 0 && !format_.is_rgb();
    int predicted = prediction(strip, 0);
    Tally tally;
    for (int left = 0; left < from.width; left += side) {
        const Levels levels = code(from, strip, left).levels;
        ++tally.blocks;
        tally.bits += bits_of(levels, predicted, is_chroma, settings_);
        predicted = levels[0];
        for (int index = 0; index < block_size; ++index) {
            tally.uses[index] += levels[index] != 0 ? 1 : 0;
        }
        if (result != nullptr) {
            write(decode(levels), to, strip, left, unit_);
        }
    }
    return tally;
}

Tally Coder::run(const NewFrame* result) const {
    std::vector<Strip> strips;
    for (int plane = 0; plane < 3; ++plane) {
        for (int row = 0; row < format_.shape(plane).height; ++row) {
            if (const Strip strip = strip_at(plane, row); strip.top == row) {
                strips.push_back(strip);
            }
        }
    }
    std::vector<Tally> tallies(strips.size());
    call_.parallel_for(static_cast<int>(strips.size()), [&](int index) {
        tallies[index] = with_sample_type(
            format_, [&]<typename Sample>(Sample) { return run<Sample>(strips[index], result); });
    });
    Tally total;
    for (const Tally& tally : tallies) {
        total.add(tally);
    }
    return total;
}

double megabits_a_second(const Tally& tally, const Stream& stream, std::int64_t frame) {
    const Rational seconds = stream.time_of(frame + 1) - stream.time_of(frame);
    return static_cast<double>(tally.bits) / seconds.to_double() / 1e6;
}

} // namespace bp::dct
