// Peak signal-to-noise ratio. As in FFmpeg and the codec test models, the peak is the largest code.
#include "measure/comparison.hpp"
#include "measure/meters.hpp"

namespace bp::measure {
namespace {

template <typename Sample>
std::uint64_t squared_error(const Plane<const Sample>& own, const Plane<const Sample>& reference) {
    std::uint64_t sum = 0;
    for (int y = 0; y < own.height; ++y) {
        const std::span a = own.row(y);
        const std::span b = reference.row(y);
        for (std::size_t x = 0; x < a.size(); ++x) {
            const auto error = static_cast<std::uint32_t>(std::abs(a[x] - b[x]));
            sum += std::uint32_t{error * error};
        }
    }
    return sum;
}

/// Squared error, and the samples that it was summed over.
struct Error {
    double sum = 0;
    double samples = 0;

    Error& operator+=(const Error& more) {
        sum += more.sum;
        samples += more.samples;
        return *this;
    }
};

class Psnr : public Consumer {
public:
    explicit Psnr(Setup& setup) : comparison_(prepare_comparison(setup)) {}

    void request(const Call& call) const override {
        if (call.frame_number() < comparison_.frames) {
            Consumer::request(call);
        }
    }

    void consume(const Call& call) override {
        if (call.frame_number() >= comparison_.frames) {
            return;
        }
        const Frame own = call.input();
        const Frame reference = call.input(reference_input);
        Error of_frame;
        for (int index = 0; index < 3; ++index) {
            const Error error = with_sample_type(comparison_.format, [&]<typename Sample>(Sample) {
                const auto plane = own.plane<Sample>(index);
                const std::uint64_t sum = squared_error(plane, reference.plane<Sample>(index));
                return Error{static_cast<double>(sum), 1.0 * plane.width * plane.height};
            });
            planes_[index] += error;
            of_frame += error;
        }
        if (of_frame.sum > worst_.sum) {
            worst_ = of_frame;
            worst_frame_ = call.frame_number();
        }
    }

    void drain(const Call& call) override {
        const auto keys = comparison_.format.is_rgb()
                              ? std::array{"psnr_r_db", "psnr_g_db", "psnr_b_db"}
                              : std::array{"psnr_y_db", "psnr_cb_db", "psnr_cr_db"};
        Error of_all;
        for (std::size_t index = 0; index < 3; ++index) {
            call.report(keys[index], decibels(planes_[index]));
            of_all += planes_[index];
        }
        call.report("psnr_db", decibels(of_all));
        if (worst_.sum > 0) {
            call.report("worst_psnr_db", decibels(worst_));
            call.report("worst_frame", static_cast<double>(worst_frame_));
        }
        call.report("frames_compared", static_cast<double>(comparison_.frames));
    }

private:
    /// Infinite if there is no error.
    [[nodiscard]] double decibels(const Error& error) const {
        const double peak = comparison_.format.max_code();
        return -10 * std::log10(error.sum / error.samples / (peak * peak));
    }

    Comparison comparison_;
    std::array<Error, 3> planes_;
    Error worst_;
    std::int64_t worst_frame_ = 0;
};

} // namespace

PluginPtr psnr_meter() {
    return define<Psnr>({.id = "psnr",
                         .kind = BP_KIND_METER,
                         .title = "PSNR",
                         .summary = "Peak signal-to-noise ratio against a reference clip.",
                         .parameters = {reference_parameter}});
}

} // namespace bp::measure
