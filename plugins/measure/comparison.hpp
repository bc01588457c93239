// What meters that compare a clip with a reference share.
#pragma once

#include <backporch/call.hpp>
#include <backporch/node.hpp>

namespace bp::measure {

inline constexpr Parameter reference_parameter{.id = "reference",
                                               .type = Type::clip,
                                               .label = "Reference",
                                               .required = true,
                                               .help = "The clip to compare with, frame by frame."};

inline constexpr int reference_input = 1;

struct Comparison {
    /// Of both inputs, as far as the layout of their samples goes.
    PictureFormat format;
    /// How many frames both have.
    std::int64_t frames = 0;
};

/// Brings both inputs to one layout of samples. It refuses pictures of different sizes, and warns
/// of every other difference.
Comparison prepare_comparison(const Setup& setup);

/// Sees the frames that both clips have.
class ComparingMeter : public Consumer {
public:
    explicit ComparingMeter(Setup& setup) : comparison_(prepare_comparison(setup)) {}

    void request(const Call& call) const final {
        if (call.frame_number() < comparison_.frames) {
            Consumer::request(call);
        }
    }

    void consume(const Call& call) final {
        if (call.frame_number() < comparison_.frames) {
            compare(call, call.input(), call.input(reference_input));
        }
    }

    void drain(const Call& call) final {
        conclude(call, static_cast<double>(comparison_.frames));
        call.report("frames_compared", static_cast<double>(comparison_.frames));
    }

protected:
    [[nodiscard]] const PictureFormat& format() const { return comparison_.format; }

private:
    virtual void compare(const Call& call, const Frame& own, const Frame& reference) = 0;
    virtual void conclude(const Call& call, double frames) const = 0;

    Comparison comparison_;
};

} // namespace bp::measure
