// Two pictures in one: wiped, side by side, or as their difference.
#include "measure/comparison.hpp"
#include "measure/likeness.hpp"
#include "measure/meters.hpp"
#include "signal/colour.hpp"

#include <backporch/plot.hpp>
#include <fmt/format.h>

#include <cmath>

namespace bp::measure {
namespace {

enum class Mode { difference, wipe, side_by_side };

constexpr Parameter mode_parameter{
    .id = "mode",
    .type = Type::choice,
    .label = "Mode",
    .fallback = "difference",
    .choices = "difference|wipe|side-by-side",
    .help = "No difference shows as mid grey. In the others the reference is on the left."};
constexpr Parameter gain_parameter{.id = "gain",
                                   .label = "Gain",
                                   .unit = "×",
                                   .fallback = "8",
                                   .minimum = 1,
                                   .maximum = 256,
                                   .help = "Amplifies the difference."};
constexpr Parameter position_parameter{.id = "position",
                                       .label = "Wipe",
                                       .unit = "%",
                                       .fallback = "50",
                                       .minimum = 0,
                                       .maximum = 100,
                                       .keyframes = true,
                                       .help = "How much of the width shows the reference."};

class Compare final : public Node {
public:
    explicit Compare(Setup& setup)
        : comparison_(prepare_comparison(setup)), output_(comparison_.format),
          mode_(static_cast<Mode>(setup.integer(mode_parameter))),
          gain_(setup.number(gain_parameter)) {
        if (mode_ == Mode::side_by_side) {
            output_.width += left_width();
            output_.aspect = output_.aspect * Rational(output_.width, comparison_.format.width);
        }
        if (mode_ == Mode::difference) {
            // Its levels are no light, and must not be shown as HDR is.
            output_.primaries = Primaries::bt709;
            output_.transfer = Transfer::bt709;
        }
        setup.output.set_format(output_);
    }

    void request(const Call& call) const override {
        if (call.frame_number() >= comparison_.frames) {
            throw Refusal(fmt::format("the reference ends with frame {}", comparison_.frames - 1));
        }
        Node::request(call);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame own = call.input();
        const Frame reference = call.input(reference_input);
        NewFrame result = call.new_frame(output_.shapes());
        const double wipe = call.number(position_parameter) / 100;
        for (int plane = 0; plane < 3; ++plane) {
            with_sample_type(output_, [&]<typename Sample>(Sample) {
                const std::array pair{reference.plane<Sample>(plane), own.plane<Sample>(plane)};
                if (mode_ == Mode::difference) {
                    subtract(plane, pair, result.write<Sample>(plane));
                } else {
                    join(plane, wipe, pair, result.write<Sample>(plane));
                }
            });
        }
        legend_of(own, reference).attach_to(result);
        return result;
    }

private:
    /// It ends with a whole chroma sample.
    [[nodiscard]] int left_width() const {
        return comparison_.format.shape(1).width << comparison_.format.chroma_shift_x;
    }

    [[nodiscard]] bool is_chroma(int plane) const { return plane > 0 && !output_.is_rgb(); }

    template <typename Sample>
    void subtract(int plane, const std::array<Plane<const Sample>, 2>& pair,
                  const Plane<Sample>& out) const {
        const auto [zero, span] = signal::levels(output_, plane);
        const auto middle = static_cast<float>(zero + (is_chroma(plane) ? 0 : span / 2) + 0.5);
        const auto amplified = [middle, gain = static_cast<float>(gain_),
                                most = static_cast<float>(output_.max_code())](int reference,
                                                                               int own) {
            return static_cast<Sample>(
                std::clamp(middle + (gain * static_cast<float>(own - reference)), 0.0F, most));
        };
        for (int y = 0; y < out.height; ++y) {
            std::ranges::transform(pair[0].row(y), pair[1].row(y), out.row(y).begin(), amplified);
        }
    }

    /// A white line marks the join.
    template <typename Sample>
    void join(int plane, double wipe, const std::array<Plane<const Sample>, 2>& pair,
              const Plane<Sample>& out) const {
        const int width = pair[0].width;
        const int edge = mode_ == Mode::wipe ? static_cast<int>(wipe * width) : out.width - width;
        const auto [zero, span] = signal::levels(output_, plane);
        const int line = std::min(std::max(width / 480, 1), edge);
        for (int y = 0; y < out.height; ++y) {
            std::ranges::copy(pair[1].row(y), out.row(y).end() - width);
            std::copy_n(pair[0].row(y).begin(), edge - line, out.row(y).begin());
            std::fill_n(&out.at(edge - line, y), line,
                        static_cast<Sample>(zero + (is_chroma(plane) ? 0 : span)));
        }
    }

    [[nodiscard]] Legend legend_of(const Frame& own, const Frame& reference) const {
        const PictureFormat& format = comparison_.format;
        Legend legend;
        legend.add(mode_ == Mode::difference ? fmt::format("Difference ×{:.3g}", gain_)
                                             : "The reference is on the left");
        const auto names =
            format.is_rgb() ? std::array{"R", "G", "B"} : std::array{"Y", "Cb", "Cr"};
        for (int plane = 0; plane < 3; ++plane) {
            const Error error = squared_error(format, own, reference, plane);
            legend.add(error.sum == 0
                           ? fmt::format("{} is identical", names.at(plane))
                           : fmt::format("{}: PSNR {:.2f} dB, SSIM {:.4f}", names.at(plane),
                                         error.psnr(format), ssim(format, own, reference, plane)));
        }
        return legend;
    }

    Comparison comparison_;
    PictureFormat output_;
    Mode mode_;
    double gain_;
};

} // namespace

PluginPtr compare_scope() {
    return define<Compare>(
        {.id = "compare",
         .kind = BP_KIND_SCOPE,
         .title = "Compare",
         .summary = "Against another clip or probe point, with PSNR and SSIM.",
         .parameters = {reference_parameter, mode_parameter, gain_parameter, position_parameter}});
}

} // namespace bp::measure
