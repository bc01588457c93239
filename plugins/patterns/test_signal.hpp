// What `bars` and `pattern` share: any standard and depth, a starting timecode, and line-up sound.
#pragma once

#include "patterns/line_up.hpp"
#include "patterns/picture.hpp"

namespace bp::patterns {

/// The shared parameters, with a generator's own after the standard.
std::vector<Parameter> test_signal_parameters(const std::vector<Parameter>& own);

/// 4:2:2 or 4:4:4.
enum class Chroma { halved, full };

class TestSignal : public Generator {
protected:
    using Design = PicturePtr (*)(const Setup&, const Video&);

    /// `usual_sound` is what `sound=auto` means.
    TestSignal(Setup& setup, Design design, LineUp::Kind usual_sound,
               Chroma chroma = Chroma::halved);

private:
    void draw(const Call& call, const NewFrame& frame) const final {
        picture_->draw_for(call, frame);
    }
    void play(const Call& call, const NewFrame& sound) const final {
        line_up_.play(call.samples(), sound);
    }

    LineUp line_up_;
    PicturePtr picture_;
};

} // namespace bp::patterns
