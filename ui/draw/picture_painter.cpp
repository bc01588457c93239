#include "draw/legend.hpp"
#include "draw/picture_scaler.hpp"
#include "signal/names.hpp"

namespace bp::draw {
namespace {

/// R'G'B' goes to the screen as it is, which is near enough only for ordinary television.
void note_what_is_not_converted(const Setup& setup, const PictureFormat& format) {
    const Transfer transfer = format.transfer;
    if (transfer == Transfer::pq || transfer == Transfer::hlg || transfer == Transfer::linear) {
        setup.note("the " + signal::name_of(transfer) +
                   " transfer function is shown without conversion, so brightness is not true");
    }
    if (format.primaries == Primaries::bt2020) {
        setup.note("bt2020 primaries are shown without conversion, so colours look pale");
    }
}

class PicturePainter : public Node {
public:
    PicturePainter(Setup& setup, const PictureView& view)
        : format_(setup.input().picture()), size_(declare_images(setup, view.size)),
          scaler_(format_, view), ui_scale_(view.ui_scale) {
        note_what_is_not_converted(setup, format_);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame picture = call.input();
        NewFrame image = new_image(call, size_);
        with_sample_type(format_, [&]<typename Sample>(Sample) {
            scaler_.paint<Sample>(
                {picture.plane<Sample>(0), picture.plane<Sample>(1), picture.plane<Sample>(2)},
                image.write<std::uint32_t>(0));
        });
        if (ui_scale_ > 0) {
            paint_legend(Legend::of(picture), ui_scale_, image.write<std::uint32_t>(0));
        }
        return image;
    }

private:
    PictureFormat format_;
    Size size_;
    PictureScaler scaler_;
    double ui_scale_;
};

} // namespace

PluginPtr picture_painter(PictureView view) {
    return define<PicturePainter>({.id = "picture-painter",
                                   .title = "Picture",
                                   .summary = "Scales pictures and makes display values of them."},
                                  view);
}

} // namespace bp::draw
