// Structural similarity, as the mean over the frames.
#include "measure/comparison.hpp"
#include "measure/likeness.hpp"
#include "measure/meters.hpp"

namespace bp::measure {
namespace {

class Ssim final : public ComparingMeter {
public:
    explicit Ssim(Setup& setup) : ComparingMeter(setup) {
        if (const PlaneShape smallest = format().shape(1);
            std::min(smallest.width, smallest.height) < ssim_window) {
            throw Refusal("it needs at least 8 by 8 samples in each plane");
        }
    }

private:
    void compare(const Call& call, const Frame& own, const Frame& reference) override {
        std::array<double, 3> of_frame{};
        call.parallel_for(
            3, [&](int plane) { of_frame[plane] = ssim(format(), own, reference, plane); });
        std::ranges::transform(sums_, of_frame, sums_.begin(), std::plus());
        if (const double whole = weighted(of_frame); whole < worst_) {
            worst_ = whole;
            worst_frame_ = call.frame_number();
        }
    }

    void conclude(const Call& call, double frames) const override {
        const auto keys = format().is_rgb() ? std::array{"ssim_r", "ssim_g", "ssim_b"}
                                            : std::array{"ssim_y", "ssim_cb", "ssim_cr"};
        for (std::size_t plane = 0; plane < 3; ++plane) {
            call.report(keys[plane], sums_[plane] / frames);
        }
        call.report("ssim", weighted(sums_) / frames);
        if (worst_ < 1) {
            call.report("worst_ssim", worst_);
            call.report("worst_frame", static_cast<double>(worst_frame_));
        }
    }

    /// By the planes' numbers of samples.
    [[nodiscard]] double weighted(const std::array<double, 3>& planes) const {
        const double luma = 1.0 * format().width * format().height;
        const double chroma = 1.0 * format().shape(1).width * format().shape(1).height;
        return ((planes[0] * luma) + ((planes[1] + planes[2]) * chroma)) / (luma + (2 * chroma));
    }

    std::array<double, 3> sums_{};
    double worst_ = 1;
    std::int64_t worst_frame_ = 0;
};

} // namespace

PluginPtr ssim_meter() {
    return define<Ssim>({.id = "ssim",
                         .kind = BP_KIND_METER,
                         .title = "SSIM",
                         .summary = "Structural similarity to a reference clip.",
                         .parameters = {reference_parameter}});
}

} // namespace bp::measure
