// Spreads film frames over fields.
#include "film/fields.hpp"
#include "film/pulldown/labels.hpp"
#include "film/pulldown/modes.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::film {
namespace {

class Adding final : public Node {
public:
    Adding(Setup& setup, const Pattern& pattern, Scan scan)
        : pattern_(pattern), scan_(scan), film_frames_(setup.input().frames),
          labels_(setup.input(), declare_output(setup)) {
        setup.passes_frames = setup.output.rate == setup.input().rate;
        if (setup.input().picture().is_interlaced()) {
            setup.warn(
                "the input is flagged as interlaced, but each frame is taken as one of film");
        }
        setup.note(fmt::format("{} pulldown is added: {} to {}, {}", pattern.name,
                               signal::raster_name(setup.input()),
                               signal::raster_name(setup.output), signal::in_words(scan)));
    }

    void request(const Call& call) const override {
        call.need_frame(0, film_frame_at(call, 0));
        call.need_frame(0, film_frame_at(call, fields_in_a_frame() - 1));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t number = film_frame_at(call, 0);
        const Frame first = call.fetch_frame(0, number);
        const Frame second = call.fetch_frame(0, film_frame_at(call, fields_in_a_frame() - 1));
        NewFrame result = woven(call, scan_, first, second);
        labels_.pass_on(call, first, number, result);
        return result;
    }

private:
    [[nodiscard]] int fields_in_a_frame() const { return scan_ == Scan::progressive ? 1 : 2; }

    Stream& declare_output(Setup& setup) const {
        const auto rest = static_cast<char>('A' + (film_frames_ % pattern_.frames()));
        const std::int64_t fields = (film_frames_ / pattern_.frames() * pattern_.fields()) +
                                    static_cast<std::int64_t>(pattern_.letters.find(rest));
        Stream& output = setup.output;
        output.frames = Rational(fields, fields_in_a_frame()).ceil();
        output.rate = output.rate * pattern_.fields() / (pattern_.frames() * fields_in_a_frame());
        PictureFormat format = output.picture();
        format.scan = scan_;
        format.origins.scan = Origin::made;
        output.set_format(format);
        return output;
    }

    /// A field left over at the end shows the last film frame once more.
    [[nodiscard]] std::int64_t film_frame_at(const Call& call, int field_of_frame) const {
        const std::int64_t field = (call.frame_number() * fields_in_a_frame()) + field_of_frame;
        const auto place = static_cast<int>(field % pattern_.fields());
        return std::min((field / pattern_.fields() * pattern_.frames()) + pattern_.frame_at(place),
                        film_frames_ - 1);
    }

    Pattern pattern_;
    Scan scan_;
    std::int64_t film_frames_;
    Labels labels_;
};

} // namespace

std::unique_ptr<NodeBase> add_pulldown(Setup& setup, const Pattern& pattern, Scan scan) {
    return std::make_unique<Adding>(setup, pattern, scan);
}

} // namespace bp::film
