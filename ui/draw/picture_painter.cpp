#include "draw/legend.hpp"
#include "draw/picture_scaler.hpp"

namespace bp::draw {
namespace {

class PicturePainter : public Node {
public:
    PicturePainter(Setup& setup, const PictureView& view)
        : format_(setup.input().picture()), size_(declare_images(setup, view.size)),
          scaler_(format_, view), ui_scale_(view.ui_scale) {
        if (const auto& mapping = scaler_.mapping()) {
            setup.note("the picture is shown as " + mapping->label() +
                       "; scopes read its own codes");
        } else if (format_.transfer == Transfer::linear) {
            setup.note("the linear transfer function is shown without conversion, so brightness is "
                       "not true");
        }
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
            Legend legend = Legend::of(picture);
            if (const auto& mapping = scaler_.mapping()) {
                legend.add(mapping->label());
            }
            paint_legend(legend, ui_scale_, image.write<std::uint32_t>(0));
            legend.attach_to(image);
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
