#include "dv100/video/picture_encoder.hpp"

#include "dv100/video/rate_control.hpp"
#include "dv100/video/trellis.hpp"

#include <algorithm>
#include <bit>
#include <memory>

namespace bp::dv100 {
namespace {

constexpr int coded_bands = 4;
/// Finer steps leave the trellis something to take away.
constexpr float budget_before_trellis = 1.1F * segment_code_bits;

struct Job {
    const Ladder& ladder;
    const EncodeKernels& kernels;
    Quality quality;
    bool has_fields;
    const Planes<const std::uint8_t>& planes;
    std::span<std::uint8_t> picture;
};

/// It is too large for a worker's stack.
class BandEncoder {
public:
    explicit BandEncoder(const Job& job)
        : job_(job), control_(job.ladder, job.kernels, job.quality) {}

    /// At most a batch.
    void encode(std::span<const dif::Segment> segments) {
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            transform(segments, member);
        }
        const bool uses_trellis = job_.quality == Quality::best;
        const Plan& plan =
            control_.plan(batch_, uses_trellis ? budget_before_trellis : segment_code_bits);
        for (int block = 0; block < segment_blocks; ++block) {
            quantise(block, plan.rungs[block]);
        }
        for (int lane = 0; lane < std::ssize(segments); ++lane) {
            if (uses_trellis) {
                refine(lane, plan.slopes[lane]);
            }
            write(lane, &job_.picture[std::size_t{dif::block_bytes} * segments[lane].block]);
        }
    }

private:
    void transform(std::span<const dif::Segment> segments, int member) {
        const auto transform_rows = [&](int plane, int left, Strip& strip) {
            std::array<Halves<const std::uint8_t>, batch_segments> sources;
            for (std::size_t lane = 0; lane < batch_segments; ++lane) {
                const dif::Place& place =
                    segments[std::min(lane, segments.size() - 1)].places[member];
                const auto halves = Halves<const std::uint8_t>::of(job_.planes, plane, place);
                sources[lane] = {halves.upper + left, halves.lower + left};
            }
            job_.kernels.transform_rows(sources, job_.planes[plane].stride, strip);
        };
        Lanes<std::int16_t>& by_fields = by_fields_[member];
        Lanes<std::int16_t> gain{};
        for (int side = 0; side < 2; ++side) {
            transform_rows(0, 8 * side, strips_[side]);
            if (job_.has_fields) {
                job_.kernels.weigh_fields(strips_[side], gain);
            }
        }
        for (int lane = 0; lane < batch_segments; ++lane) {
            by_fields[lane] = static_cast<std::int16_t>(gain[lane] > 0 ? -1 : 0);
        }
        Transformed* const blocks = &batch_[member * macroblock_blocks];
        const auto& [for_luma, for_chroma] = job_.ladder.inverse_weights;
        job_.kernels.transform_columns(strips_[0], by_fields, for_luma, blocks[0], blocks[2]);
        job_.kernels.transform_columns(strips_[1], by_fields, for_luma, blocks[1], blocks[3]);
        transform_rows(2, 0, strips_[0]);
        job_.kernels.transform_columns(strips_[0], by_fields, for_chroma, blocks[4], blocks[5]);
        transform_rows(1, 0, strips_[0]);
        job_.kernels.transform_columns(strips_[0], by_fields, for_chroma, blocks[6], blocks[7]);
    }

    void quantise(int block, const Lanes<float>& rungs) {
        Lanes<std::uint16_t> steps;
        Lanes<std::uint16_t> reciprocals;
        const Lanes<std::int16_t>& by_fields = by_fields_[block / macroblock_blocks];
        const bool states_mode = block % macroblock_blocks == 0;
        for (int lane = 0; lane < batch_segments; ++lane) {
            const Rung& rung = job_.ladder.rungs[static_cast<int>(rungs[lane])];
            rungs_[block][lane] = &rung;
            steps[lane] = static_cast<std::uint16_t>(rung.step);
            reciprocals[lane] = rung.reciprocal;
            headers_[block][lane] =
                BlockHeader{batch_[block].dc[lane], !states_mode || by_fields[lane] != 0,
                            rung.block_class}
                    .bits();
        }
        const Rounding& rounding = job_.ladder.roundings[component_of(block)];
        job_.kernels.quantise(batch_[block], steps, reciprocals, rounding,
                              end_of_levels(batch_[block], rounding, std::ranges::min(steps)),
                              levels_[block]);
    }

    [[nodiscard]] const WeightMatrix& weights_of_block(int block) const {
        return job_.ladder.weights.of_block(block % macroblock_blocks);
    }

    /// Finds the levels again with the trellis, at the least slope at which they fit.
    void refine(int lane, float planned_slope) {
        constexpr int halvings = 7;
        trellises_.resize(segment_blocks);
        for (int block = 0; block < segment_blocks; ++block) {
            trellises_[block].start(batch_[block], lane, rungs_[block][lane]->step,
                                    weights_of_block(block));
        }
        float slope = planned_slope;
        float factor = 8;
        for (int halving = 0; halving < halvings; ++halving) {
            int bits = 0;
            for (Trellis& trellis : trellises_) {
                bits += trellis.solve(slope);
            }
            for (int block = 0; bits <= segment_code_bits && block < segment_blocks; ++block) {
                trellises_[block].write(levels_[block], lane);
            }
            factor = std::sqrt(factor);
            slope = bits <= segment_code_bits ? slope / factor : slope * factor;
        }
    }

    int spell(int block, int lane) {
        job_.kernels.spell(words_, levels_[block], lane, headers_[block][lane], strings_[block]);
        return strings_[block].bits - header_bits;
    }

    /// The error that each bit of a block's last code saves. Infinite if it has none.
    [[nodiscard]] float worth_of_last(int block, int lane) const {
        const std::uint64_t filled = levels_[block].filled_in(lane);
        if (filled == 0) {
            return std::numeric_limits<float>::infinity();
        }
        const auto place = static_cast<int>(std::bit_width(filled)) - 1;
        const auto before = static_cast<int>(std::bit_width((filled ^ std::bit_floor(filled)) | 1));
        const Symbol symbol = levels_[block].symbols[place][lane];
        const int size = std::abs(batch_[block].weighted[place][lane]);
        const int coded = 16 * (symbol / 2) * rungs_[block][lane]->step;
        const auto weight = static_cast<float>(weights_of_block(block)[scan[place]]);
        return static_cast<float>(coded * ((2 * size) - coded)) * weight * weight /
               static_cast<float>(words_[place - before][symbol].length);
    }

    /// For what the LengthModel has missed. It drops the last levels that are worth least.
    void trim(int lane, int excess) {
        std::array<float, segment_blocks> worths{};
        for (int block = 0; block < segment_blocks; ++block) {
            worths[block] = worth_of_last(block, lane);
        }
        while (excess > 0) {
            const auto block = static_cast<int>(std::ranges::min_element(worths) - worths.begin());
            const std::uint64_t filled = levels_[block].filled_in(lane);
            levels_[block].set_filled(lane, filled ^ std::bit_floor(filled));
            excess -= strings_[block].bits - header_bits;
            excess += spell(block, lane);
            worths[block] = worth_of_last(block, lane);
        }
    }

    void write(int lane, std::uint8_t* blocks) {
        int bits = 0;
        for (int block = 0; block < segment_blocks; ++block) {
            bits += spell(block, lane);
        }
        if (bits > segment_code_bits) {
            trim(lane, bits - segment_code_bits);
        }
        job_.kernels.pack(strings_, blocks);
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            blocks[(member * dif::block_bytes) + 3] =
                static_cast<std::uint8_t>(rungs_[member * macroblock_blocks][lane]->quantiser);
        }
    }

    std::array<Strip, 2> strips_;
    Batch batch_;
    std::array<Quantised, segment_blocks> levels_;
    std::array<Lanes<std::int16_t>, dif::segment_macroblocks> by_fields_;
    std::array<Lanes<const Rung*>, segment_blocks> rungs_;
    std::array<Lanes<std::uint32_t>, segment_blocks> headers_;
    SegmentStrings strings_{};
    const Job& job_;
    const WordTable& words_ = words();
    RateControl control_;
    std::vector<Trellis> trellises_;
};

} // namespace

PictureEncoder::PictureEncoder(const dif::System& system, Quality quality,
                               const EncodeKernels& kernels)
    : system_(system), quality_(quality), ladder_(weights_of(system), quality), kernels_(kernels) {}

void PictureEncoder::encode(const Planes<const std::uint8_t>& planes, int half,
                            std::span<std::uint8_t> picture, const ForEach& for_each) const {
    const Job job{ladder_, kernels_, quality_, !system_.is_paired(), planes, picture};
    const std::span segments(dif::segments_of(system_, half));
    const std::size_t batches = (segments.size() + batch_segments - 1) / batch_segments;
    for_each(coded_bands, [&](int band) {
        const auto encoder = std::make_unique<BandEncoder>(job);
        for (auto batch = batches * band / coded_bands; batch < batches * (band + 1) / coded_bands;
             ++batch) {
            const std::span rest = segments.subspan(batch * batch_segments);
            encoder->encode(rest.first(std::min<std::size_t>(rest.size(), batch_segments)));
        }
    });
}

} // namespace bp::dv100
