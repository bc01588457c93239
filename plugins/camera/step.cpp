// The `camera` step: a picture goes back to the light of its scene, and through another camera.
#include "camera/controls.hpp"
#include "camera/plugins.hpp"
#include "camera/rows.hpp"
#include "camera/sites.hpp"

namespace bp::camera {
namespace {

/// The work on one frame.
class Shot {
public:
    Shot(const Call& call, const PictureFormat& format, const Sites& sites,
         const Controls& controls)
        : call_(call), format_(format), sites_(sites), picture_(call.input()),
          plans_(format,
                 [&](double delay) { return controls.settings(call, delay).plan(format.matrix); }),
          apertures_(format, [&](double delay) { return Controls::aperture(call, delay); }),
          result_(call, format) {
        if (apertures_.of_row(0).is_on() || apertures_.of_row(1).is_on()) {
            sharpened_planes_ = format.is_rgb() ? 3 : 1;
            waiting_ = call.new_frame(std::vector(
                sharpened_planes_, PlaneShape{format.width, format.height, sizeof(float)}));
        }
    }

    NewFrame take() {
        for_each_row(call_, format_.height, [&](int row) { grade_luma(row); });
        if (!sites_.coincide()) {
            for_each_row(call_, format_.shape(1).height, [&](int row) { grade_chroma(row); });
        }
        for (int plane = 0; plane < sharpened_planes_; ++plane) {
            for_each_row(call_, format_.height, [&](int row) { sharpen(plane, row); });
        }
        if (clips_black_) {
            call_.warn(
                "the matrix takes some colours outside the gamut, and they are clipped at black");
        }
        return result_.finish(call_);
    }

private:
    Colours graded(Colours colours, int row) {
        const auto count = static_cast<int>(colours[0].size());
        if (grade(plans_.of_row(row), {colours[0].data(), colours[1].data(), colours[2].data()},
                  count) > 0) {
            clips_black_ = true;
        }
        return colours;
    }

    /// And any chroma that lies with it.
    void grade_luma(int row) {
        Colours colours = graded(sites_.at_luma(picture_, row), row);
        put(0, row, colours[0]);
        if (sites_.coincide()) {
            put(1, row, sites_.picked(std::move(colours[1])));
            put(2, row, sites_.picked(std::move(colours[2])));
        }
    }

    void grade_chroma(int row) {
        const Colours colours = graded(sites_.at_chroma(picture_, row), row);
        put(1, row, colours[1]);
        put(2, row, colours[2]);
    }

    void put(int plane, int row, std::span<const float> levels) {
        if (plane < sharpened_planes_) {
            std::ranges::copy(levels, waiting_->write<float>(plane).row(row).begin());
        } else {
            result_.write(plane, row, levels);
        }
    }

    void sharpen(int plane, int row) {
        const Plane<const float> whole = waiting_->plane<float>(plane);
        const Aperture& aperture = apertures_.of_row(row);
        std::vector<float> levels = format_.is_interlaced()
                                        ? aperture.corrected(whole.field(row % 2), row / 2)
                                        : aperture.corrected(whole, row);
        // The overshoots must not pass the clip either.
        const float white_clip = plans_.of_row(row).white_clip;
        for (float& level : levels) {
            level = std::min(level, white_clip);
        }
        result_.write(plane, row, levels);
    }

    const Call& call_;
    const PictureFormat& format_;
    const Sites& sites_;
    Frame picture_;
    ByField<Plan> plans_;
    ByField<Aperture> apertures_;
    Result result_;
    /// Luma, or all of R, G and B, wait for aperture correction as unrounded levels.
    int sharpened_planes_ = 0;
    std::optional<NewFrame> waiting_;
    std::atomic<bool> clips_black_ = false;
};

class Camera final : public Node {
public:
    explicit Camera(Setup& setup)
        : format_(setup.input().picture()), sites_(format_), controls_(setup) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame frame = Shot(call, format_, sites_, controls_).take();
        frame.set_side(controls_.settings(call, 0));
        return frame;
    }

private:
    PictureFormat format_;
    Sites sites_;
    Controls controls_;
};

} // namespace

PluginPtr camera_step() {
    return define<Camera>({.id = "camera",
                           .title = "Camera",
                           .summary = "Exposure, white balance, matrix, knee, gamma, white clip "
                                      "and aperture correction, on the light of the scene.",
                           .parameters = Controls::parameters()});
}

} // namespace bp::camera
