#include "interface/dumps/dump.hpp"

#include "base/text.hpp"
#include "sdi/stream_facts.hpp"

#include <fmt/core.h>

#include "sdi/receiver/labels.hpp"
#include <cmath>

namespace bp::sdi {

Rational dump_rate(const Setup& setup, std::optional<Rational> found, Rational usual) {
    if (setup.has(dump_rate_parameter)) {
        found = base::parse_rate(base::trimmed(setup.text(dump_rate_parameter)));
        if (!found) {
            throw Refusal("'" + setup.text(dump_rate_parameter) +
                          "' is no frame rate; write one such as 25 or 30000/1001");
        }
    } else if (!found) {
        setup.note(fmt::format(
            "it does not tell its frame rate, so {:.4g} is assumed; --rate sets another",
            usual.to_double()));
    }
    return found.value_or(usual);
}

void declare_dump(Setup& setup, PacketStore& store, const char* coding) {
    const Rational rate = dump_rate(setup, store.rate(), {30000, 1001});
    declare_dump(setup, store.lay_out(rate), rate, coding);
    setup.output.timecode = Labels(store.packets_of(0), Timecode::base_for(rate)).timecode;
    if (store.leaps() > 0) {
        setup.warn(fmt::format("frames are joined where its clock goes back or leaps (breaks: {})",
                               store.leaps()));
    }
}

void declare_dump(Setup& setup, std::int64_t frames, Rational rate, const char* coding) {
    if (frames == 0) {
        throw Refusal("it holds no ancillary data");
    }
    setup.output.frames = frames;
    setup.output.rate = rate;
    setup.output.set_format(DataFormat{ancillary_type});
    setup.output.records[BP_RECORD_CODING] = coding;
}

Frame dump_frame(const Call& call, const std::vector<Packet>& packets) {
    NewFrame frame = call.new_frame({});
    set_packets(frame, packets);
    return frame;
}

std::string_view Scanner::peek(std::size_t size) {
    constexpr std::size_t piece = 1 << 20;
    if (next_ + size > buffer_.size()) {
        buffer_start_ += static_cast<std::int64_t>(std::exchange(next_, 0));
        buffer_ = file_.read(buffer_start_, std::max(size, piece));
    }
    return std::string_view(buffer_).substr(next_, size);
}

} // namespace bp::sdi
