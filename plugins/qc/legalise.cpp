// The legaliser. It holds luma to the limits, and then takes away saturation until the rest fits.
#include "qc/gamut_meter.hpp"
#include "qc/legal_range.hpp"
#include "qc/plugins.hpp"
#include "qc/survey.hpp"
#include "signal/chroma.hpp"
#include "signal/names.hpp"

#include <algorithm>
#include <cmath>

namespace bp::qc {
namespace {

constexpr Parameter limits_parameter{
    .id = "limits",
    .type = Type::choice,
    .label = "Limits",
    .fallback = "r103",
    .choices = "r103|strict",
    .help = "The preferred range of EBU R 103, or 0 to 100% in R, G and B."};
constexpr Parameter area_parameter{.id = "area",
                                   .label = "Area",
                                   .unit = "%",
                                   .fallback = "1",
                                   .minimum = 0,
                                   .maximum = 10,
                                   .help = "With r103 and no knee, a picture with no more than "
                                           "this outside is left alone. 0 corrects every sample."};
constexpr Parameter knee_parameter{
    .id = "knee",
    .label = "Soft knee",
    .unit = "%",
    .fallback = "0",
    .minimum = 0,
    .maximum = 30,
    .help = "Eases what comes this near to a limit, legal or not, so that highlights keep detail."};
constexpr Parameter composite_parameter{
    .id = "composite",
    .type = Type::choice,
    .label = "Composite",
    .fallback = "off",
    .choices = "off|pal|ntsc",
    .help = "Also holds luma plus subcarrier to limits. NTSC has its set-up."};
constexpr Parameter high_parameter{
    .id = "composite-high",
    .label = "Its top",
    .unit = "%",
    .fallback = "120",
    .minimum = 100,
    .maximum = 140,
    .help = "The composite signal's upper limit. Blanking is 0 and white is 100."};
constexpr Parameter low_parameter{.id = "composite-low",
                                  .label = "Its bottom",
                                  .unit = "%",
                                  .fallback = "-25",
                                  .minimum = -40,
                                  .maximum = 0,
                                  .help = "The composite signal's lower limit."};
constexpr Parameter first_parameter{.id = "first",
                                    .type = Type::integer,
                                    .label = "First frame",
                                    .minimum = 0,
                                    .maximum = 1e12,
                                    .help = "Earlier frames are left alone."};
constexpr Parameter last_parameter{.id = "last",
                                   .type = Type::integer,
                                   .label = "Last frame",
                                   .minimum = 0,
                                   .maximum = 1e12,
                                   .help = "Later frames are left alone."};

Limits limits_of(const Setup& setup) {
    const bool is_strict = setup.text(limits_parameter) == "strict";
    Limits limits{
        .components = is_strict ? LevelRange{0, 1} : r103_range,
        .allows_for_rounding = is_strict,
        .composite = {setup.number(low_parameter) / 100, setup.number(high_parameter) / 100},
        .knee = setup.number(knee_parameter) / 100};
    if (const std::string system = setup.text(composite_parameter); system != "off") {
        limits.system = system == "pal" ? signal::Composite::pal : signal::Composite::ntsc;
    }
    return limits;
}

Span frames_of(const Setup& setup) {
    const Span frames{setup.has(first_parameter) ? setup.integer(first_parameter) : 0,
                      setup.has(last_parameter) ? setup.integer(last_parameter) + 1
                                                : setup.input().frames};
    if (setup.has(first_parameter) && frames.first >= std::min(frames.end, setup.input().frames)) {
        setup.warn(
            "it does nothing: its first frame comes after its last, or after the end of its input");
    }
    return frames;
}

/// A decoder blends each chroma sample into the luma samples as far as the next chroma sample. If
/// it fits them all, so does any blend, and so does what R 103's filter makes of that.
Span luma_served(int chroma, int shift, double offset) {
    const int spacing = 1 << shift;
    const double place = (chroma * spacing) + offset;
    return {static_cast<int>(std::floor(place)) - spacing + 1,
            static_cast<int>(std::ceil(place)) + spacing};
}

/// No chroma sample serves luma further than this from its own.
constexpr int furthest_sample = 16;

/// Corrects a picture's chroma row by row, once its luma is legal.
template <typename Sample> class ChromaCorrector {
public:
    ChromaCorrector(const PictureFormat& format, const LegalRange& range, const NewFrame& result)
        : format_(format), range_(range), luma_(result.plane<Sample>(0)),
          cb_(result.write<Sample>(1)), cr_(result.write<Sample>(2)),
          columns_(luma_served(0, format.chroma_shift_x, signal::chroma_offset_x(format))),
          padded_(luma_.width + (2 * furthest_sample)), near_(luma_.width),
          excess_(whole_blocks(cb_.width)) {
        rows_.fill(std::vector<std::uint16_t>(excess_.size()));
    }

    void correct(int y) {
        gather_luma(y, std::ranges::min, rows_[0]);
        gather_luma(y, std::ranges::max, rows_[1]);
        std::ranges::copy(cb_.row(y), rows_[2].begin());
        std::ranges::copy(cr_.row(y), rows_[3].begin());
        excess_kernel()({rows_[0].data(), rows_[1].data(), rows_[2].data(), rows_[3].data()},
                        range_.sieve(), cb_.width, excess_.data());
        const auto zero = static_cast<int>(range_.sieve().zero);
        for (int x = 0; x < cb_.width; ++x) {
            if (excess_[x] > 0) {
                const Chroma legal = range_.nearest({cb_.at(x, y) - zero, cr_.at(x, y) - zero},
                                                    {rows_[0][x], rows_[1][x]});
                cb_.at(x, y) = static_cast<Sample>(legal.cb + zero);
                cr_.at(x, y) = static_cast<Sample>(legal.cr + zero);
            }
        }
    }

private:
    /// The least or the most of the luma that each sample of a row of chroma serves.
    template <typename Pick> void gather_luma(int y, Pick pick, std::span<std::uint16_t> picked) {
        const bool has_fields = format_.is_interlaced() && luma_.height > 1;
        const Plane<const Sample> luma = has_fields ? luma_.field(y % 2) : luma_;
        const int shift = format_.chroma_shift_y;
        const Span served = luma_served(has_fields ? y / 2 : y, shift, ((1 << shift) - 1) / 2.0);
        const auto row_of = [&](std::int64_t row) {
            return luma.row(std::clamp(static_cast<int>(row), 0, luma.height - 1));
        };
        const auto either = [pick](Sample a, Sample b) -> Sample { return pick(a, b); };
        const std::span line = std::span(padded_).subspan(furthest_sample, luma.width);
        std::ranges::copy(row_of(served.first), line.begin());
        for (std::int64_t row = served.first + 1; row < served.end; ++row) {
            std::transform(line.begin(), line.end(), row_of(row).begin(), line.begin(), either);
        }
        std::fill_n(padded_.begin(), furthest_sample, line.front());
        std::fill_n(padded_.end() - furthest_sample, furthest_sample, line.back());
        std::ranges::copy(line, near_.begin());
        for (std::int64_t offset = columns_.first; offset < columns_.end; ++offset) {
            std::transform(near_.begin(), near_.end(), padded_.begin() + furthest_sample + offset,
                           near_.begin(), either);
        }
        const std::size_t spacing = std::size_t{1} << format_.chroma_shift_x;
        for (std::size_t x = 0; x * spacing < near_.size(); ++x) {
            picked[x] = near_[x * spacing];
        }
    }

    const PictureFormat& format_;
    const LegalRange& range_;
    Plane<const Sample> luma_;
    Plane<Sample> cb_;
    Plane<Sample> cr_;
    /// The luma that the first chroma sample of a row serves.
    Span columns_;
    std::vector<Sample> padded_;
    std::vector<Sample> near_;
    std::vector<float> excess_;
    std::array<std::vector<std::uint16_t>, 4> rows_;
};

class Legalise final : public Node {
public:
    explicit Legalise(Setup& setup) : format_(setup.input().picture()), frames_(frames_of(setup)) {
        Limits limits = limits_of(setup);
        if (format_.is_rgb()) {
            prepare_for_rgb(setup, limits);
            return;
        }
        for_illegal_.emplace(format_, limits);
        area_percent_ =
            limits.allows_for_rounding || limits.knee > 0 ? 0 : setup.number(area_parameter);
        if (limits.system) {
            limits.components.reset();
            for_legal_.emplace(format_, limits);
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        Frame picture = call.input();
        if (!frames_.contains(call.frame_number())) {
            return picture;
        }
        const auto& range = passes_r103(call, picture) ? for_legal_ : for_illegal_;
        if (!range) {
            return picture;
        }
        return with_sample_type(format_, [&]<typename Sample>(Sample) {
            return corrected<Sample>(call, picture, *range);
        });
    }

private:
    void prepare_for_rgb(Setup& setup, const Limits& limits) const {
        setup.passes_frames = format_.range == Range::full && !limits.system && limits.knee == 0;
        if (!setup.passes_frames) {
            Stream wanted = setup.input();
            wanted.set_format(
                signal::with_pixels(format_, format_.depth > 10 ? "yuv444p16" : "yuv444p10"));
            setup.require(wanted);
        }
    }

    [[nodiscard]] bool passes_r103(const Call& call, const Frame& picture) const {
        if (area_percent_ == 0 ||
            GamutMeter(format_, r103_range, r103_range).measure(call, picture).whole_percent() >
                area_percent_) {
            return false;
        }
        const std::pair total = total_range(format_);
        return std::ranges::all_of(
            survey_of(call, format_, picture, picture), [&](const PlaneSurvey& plane) {
                return plane.least_code >= total.first && plane.most_code <= total.second;
            });
    }

    template <typename Sample>
    [[nodiscard]] Frame corrected(const Call& call, const Frame& picture,
                                  const LegalRange& range) const {
        NewFrame result = call.new_frame(format_.shapes());
        const std::span table(range.luma_table());
        const auto legal = [table](std::size_t code) {
            return static_cast<Sample>(table[std::min(code, table.size() - 1)]);
        };
        const Plane<const Sample> luma = picture.plane<Sample>(0);
        const Plane<Sample> new_luma = result.write<Sample>(0);
        for (int y = 0; y < luma.height; ++y) {
            std::ranges::transform(luma.row(y), new_luma.row(y).begin(), legal);
        }
        ChromaCorrector<Sample> corrector(format_, range, result);
        for (int y = 0; y < format_.shape(1).height; ++y) {
            for (const int plane : {1, 2}) {
                std::ranges::copy(picture.plane<Sample>(plane).row(y),
                                  result.write<Sample>(plane).row(y).begin());
            }
            corrector.correct(y);
        }
        return result;
    }

    PictureFormat format_;
    Span frames_;
    double area_percent_ = 0;
    /// For pictures that fail R 103's check, and for those that pass it.
    std::optional<LegalRange> for_illegal_;
    std::optional<LegalRange> for_legal_;
};

} // namespace

PluginPtr legalise_step() {
    return define<Legalise>(
        {.id = "legalise",
         .title = "Legalise",
         .summary =
             "Brings pictures inside EBU R 103, RGB or composite limits, keeping hue and luma.",
         .parameters = {limits_parameter, area_parameter, knee_parameter, composite_parameter,
                        high_parameter, low_parameter, first_parameter, last_parameter}});
}

} // namespace bp::qc
