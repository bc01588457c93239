#include "convert/side_data.hpp"

#include "base/text.hpp"
#include "convert/active_format.hpp"
#include "convert/gost.hpp"
#include "convert/parameters.hpp"
#include "sdi/data_packets.hpp"
#include "vbi/carrier.hpp"
#include "vbi/claims.hpp"
#include "vbi/converting.hpp"
#include "vbi/drawing.hpp"

#include <fmt/core.h>

namespace bp::convert {
namespace {

namespace wss = analogue::wss;

VbiLine wss_line(wss::Bits before, Afd shape) {
    // What PALplus hides in a composite signal does not survive in new pictures.
    constexpr unsigned untrue = wss::format_bits | wss::helper | wss::colour_plus;
    const auto bits = static_cast<wss::Bits>((before & ~untrue) | vbi::wss_for(shape));
    VbiLine line = vbi::draw_line(analogue::scanning_625, wss::line,
                                  [=](double time) { return wss::waveform(bits, time); });
    vbi::confine(line, analogue::scanning_625, wss::time);
    return line;
}

/// sdi-encode renews the AFD packets that belong to a raster, with their bar data.
void attach_packets(const Frame& services, const std::optional<Afd>& shape, NewFrame& result) {
    std::vector<sdi::Packet> packets = sdi::packets_of(services);
    for (sdi::Packet& packet : packets) {
        if (const sdi::Place place = packet.place;
            shape && packet.type() == sdi::AfdPacket::type && place.raster == nullptr) {
            packet = sdi::AfdPacket{*shape}.packet();
            packet.place.is_in_second_field = place.is_in_second_field;
        }
    }
    sdi::set_packets(result, packets);
}

} // namespace

SideData::SideData(Setup& setup, const Source& source, const Formats& formats,
                   const Cadence& cadence, const Fitting& fitting)
    : source_(source), formats_(formats), cadence_(cadence), fitting_(fitting),
      takes_wss_(vbi::scanning_of(setup.output) == &analogue::scanning_625 &&
                 (same_shape(formats.target.aspect, {4, 3}) ||
                  same_shape(formats.target.aspect, {16, 9}))) {
    marks_for(setup.input(), formats.input, formats.output).attach_to(setup.output);
    if (const analogue::Scanning* before = vbi::scanning_of(setup.input());
        before != nullptr && before != vbi::scanning_of(setup.output)) {
        // The lines that earlier steps took are no more.
        vbi::Claims(Stream{}, *before).attach_to(setup.output);
    }
}

void SideData::request(const Call& call) const {
    const std::int64_t shown = cadence_.shown_at(call.frame_number(), 0).frame;
    call.need_frame(0, shown);
    call.need_frame(source_.pictures, cadence_.signalled_by(call.frame_number(), 0));
    call.need_frame(source_.services, call.frame_number());
}

void SideData::attach_to(const Call& call, NewFrame& result) const {
    const std::int64_t shown = cadence_.signalled_by(call.frame_number(), 0);
    const Fitted fitted = fitting_.of(call, call.fetch_frame(source_.pictures, shown), 0);
    const Frame services = call.input(source_.services);
    for (const std::string& loss :
         base::split(services.side_bytes(vbi::losses_record).value_or(""), '\n')) {
        if (!loss.empty()) {
            call.warn(loss);
        }
    }

    const std::optional<Afd> shape = shape_of(fitted);
    if (shape) {
        result.set_side(*shape);
    }
    Framing framing = formats_.input.in_frame(fitted.geometry.framing(fitted.shot));
    framing.x_parameter = x_parameter.id;
    framing.y_parameter = y_parameter.id;
    result.set_side(framing);
    result.remove_side(mpeg2::PanScan::record_id);

    attach_lines(call, services, fitted, result);
    attach_packets(services, shape, result);
    attach_labels(call, services, result);
}

/// In a unified raster, AFD tells of the 4:3 or 16:9 picture, as it has no code for 15:9. Nothing
/// where the source's own stays true.
std::optional<Afd> SideData::shape_of(const Fitted& fitted) const {
    if (passes_whole(formats_.input, formats_.output)) {
        return std::nullopt;
    }
    return active_format(fitted.geometry.picture(fitted.shot), fitted.aspect,
                         fitted.signalling.afd);
}

void SideData::attach_lines(const Call& call, const Frame& services, const Fitted& fitted,
                            NewFrame& result) const {
    std::vector<VbiLine> lines = vbi_lines_of(services);
    const std::optional<Afd> shape = shape_of(fitted);
    if (const auto bits = fitted.signalling.wss; bits && shape && takes_wss_) {
        lines.push_back(wss_line(*bits, *shape));
    } else if (bits && shape) {
        call.note(fmt::format("{} has no line for WSS, so the shape goes on as AFD",
                              formats_.standard.title()));
    } else if (bits) {
        call.warn("WSS is dropped, as it has no code for the 15:9 of a unified raster");
    }
    set_vbi_lines(result, lines);

    const PictureFormat& frame = formats_.output.frame;
    if (frame.height != analogue::scanning_525.rows() || frame.width != analogue::digital_width) {
        return;
    }
    for (const VbiLine& line : lines) {
        if (const std::optional<int> row = vbi::row_of_line(frame.height, line.line)) {
            vbi::write_on_row(line, result, frame, *row);
        }
    }
}

void SideData::attach_labels(const Call& call, const Frame& services, NewFrame& result) const {
    const Frame source = call.fetch_frame(0, cadence_.shown_at(call.frame_number(), 0).frame);
    if (const auto label = cadence_.label(call.frame_number(), source.side<Timecode>())) {
        result.set_side(*label);
    } else if (const auto from_vitc = services.side_bytes(vbi::vitc_label_record)) {
        result.set_side(record_from<Timecode>(*from_vitc));
    } else {
        result.remove_side(Timecode::record_id);
    }
    if (const std::optional<UserBits> bits = services.side<UserBits>()) {
        result.set_side(*bits);
    }
}

} // namespace bp::convert
