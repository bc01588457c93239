// Peak signal-to-noise ratio.
#include "measure/comparison.hpp"
#include "measure/likeness.hpp"
#include "measure/meters.hpp"

namespace bp::measure {
namespace {

class Psnr final : public ComparingMeter {
public:
    using ComparingMeter::ComparingMeter;

private:
    void compare(const Call& call, const Frame& own, const Frame& reference) override {
        Error of_frame;
        for (int plane = 0; plane < 3; ++plane) {
            const Error error = squared_error(format(), own, reference, plane);
            planes_[plane] += error;
            of_frame += error;
        }
        if (of_frame.sum > worst_.sum) {
            worst_ = of_frame;
            worst_frame_ = call.frame_number();
        }
    }

    void conclude(const Call& call, double /*frames*/) const override {
        const auto keys = format().is_rgb() ? std::array{"psnr_r_db", "psnr_g_db", "psnr_b_db"}
                                            : std::array{"psnr_y_db", "psnr_cb_db", "psnr_cr_db"};
        Error of_all;
        for (std::size_t plane = 0; plane < 3; ++plane) {
            call.report(keys[plane], planes_[plane].psnr(format()));
            of_all += planes_[plane];
        }
        call.report("psnr_db", of_all.psnr(format()));
        if (worst_.sum > 0) {
            call.report("worst_psnr_db", worst_.psnr(format()));
            call.report("worst_frame", static_cast<double>(worst_frame_));
        }
    }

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
