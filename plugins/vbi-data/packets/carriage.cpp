#include "vbi-data/packets/carriage.hpp"

#include "base/text.hpp"
#include "signal/standards.hpp"
#include "vbi/inserter.hpp"

namespace bp::vbi {
namespace {

Stream clock_for(const Stream& input) {
    const Rational rate = clock_rate_for(input.rate);
    Stream clock{.frames = (input.frames / input.rate * rate).ceil(), .rate = rate};
    if (input.timecode) {
        const int base = Timecode::base_for(rate);
        Timecode::Label label = input.timecode->label();
        label.frames = label.frames * base / input.timecode->base();
        clock.timecode = Timecode::from_label(label, base, input.timecode->drop_frame());
    }
    return clock;
}

} // namespace

Rational clock_rate_for(Rational rate) {
    if (rate.den() == 1001) {
        return {30000, 1001};
    }
    return rate == 25 || rate == 50 ? 25 : 30;
}

bool sends_packets(const Setup& setup) {
    const std::string form = setup.text(form_parameter);
    const std::optional<PictureFormat> picture = setup.input().format<PictureFormat>();
    const bool is_hd = picture && picture->height >= 720;
    return form == "packets" || (form == "auto" && is_hd);
}

Carriage::Carriage(const Setup& setup)
    : clock_(clock_for(setup.input())), fields_a_frame_(clock_.rate * 2 / setup.input().rate),
      is_interlaced_(setup.input().picture().is_interlaced()) {
    const std::string lines = base::lower_case(setup.text(lines_parameter("")));
    if (base::trimmed(lines) != "auto") {
        lines_ = parse_lines(lines);
    }
}

Span Carriage::fields_of(std::int64_t frame) const {
    return {(fields_a_frame_ * frame).ceil(), (fields_a_frame_ * (frame + 1)).ceil()};
}

sdi::Place Carriage::place_of(std::size_t index, int field) const {
    return {.line = index < lines_.size() ? lines_[index] : 0,
            .is_in_second_field = is_interlaced_ && field == 1};
}

} // namespace bp::vbi
