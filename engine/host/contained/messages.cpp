#include "host/contained/messages.hpp"

#include "base/text.hpp"

namespace bp::host::wire {
namespace {

bool lies_in(const PlacedPlane& plane, std::size_t size) {
    const PlaneShape& shape = plane.shape;
    const double end = static_cast<double>(plane.start) +
                       (static_cast<double>(plane.stride) * shape.height) + BP_ALIGNMENT;
    return is_possible(shape) && plane.stride == stride_of(shape) &&
           plane.start % BP_ALIGNMENT == 0 && end <= static_cast<double>(size);
}

Card card_of(const Plugin& plugin) {
    return {.id = plugin.id,
            .kind = plugin.kind,
            .title = plugin.title,
            .summary = plugin.summary,
            .extensions = base::join(plugin.extensions, "|"),
            .flags = plugin.functions.flags,
            .parameters = plugin.parameters,
            .ranks = plugin.functions.rank != nullptr,
            .is_sequential = plugin.sequential.has_value(),
            .forks = plugin.sequential && plugin.sequential->fork != nullptr,
            .codecs = base::join(plugin.codecs, "|")};
}

} // namespace

Records records_of(const Stream& stream) {
    const FlatStream flat(stream);
    Records records;
    for (const bp_record& record : std::span(flat.view().items, flat.view().count)) {
        records[record.id].assign(static_cast<const char*>(record.data), record.size);
    }
    return records;
}

Stream stream_of(const Records& records) {
    std::vector<bp_record> items;
    items.reserve(records.size());
    for (const auto& [id, bytes] : records) {
        items.push_back({id.c_str(), bytes.data(), bytes.size()});
    }
    return FlatStream::read({items.data(), items.size()});
}

LentFrame lent(const bp_frame& frame, const Loan& loan) {
    LentFrame flat{.loan = loan, .published = frame.published};
    for (const bp_plane& plane : frame.planes) {
        const auto start = static_cast<std::byte*>(plane.data) - frame.buffer->data;
        flat.planes.push_back({static_cast<std::size_t>(start), plane.stride, plane.shape});
    }
    for (const auto& [id, record] : frame.side) {
        flat.side.push_back({id, record.bytes ? std::optional(*record.bytes) : std::nullopt,
                             record.flags, record.fresh});
    }
    return flat;
}

Frame frame_from(const LentFrame& flat, Buffer buffer) {
    auto frame = std::make_unique<bp_frame>();
    for (const PlacedPlane& plane : flat.planes) {
        if (!lies_in(plane, buffer->size)) {
            throw Failure::failed("it delivered a frame whose planes lie outside its memory");
        }
        frame->planes.push_back({buffer->data + plane.start, plane.stride, plane.shape});
    }
    for (const auto& [id, bytes, flags, fresh] : flat.side) {
        frame->side[id] = {bytes ? std::make_shared<std::string>(*bytes) : nullptr, flags, fresh};
    }
    frame->buffer = std::move(buffer);
    frame->published = flat.published;
    return adopt(frame.release());
}

std::map<std::string, FlatSetting> flat_settings(const Settings& settings) {
    std::map<std::string, FlatSetting> all;
    for (const auto& [id, setting] : settings) {
        FlatSetting& flat = all[id] = {setting.text};
        if (setting.number && setting.number->shots().empty()) {
            flat.curves.emplace_back(0, setting.number->to_string());
        } else if (setting.number) {
            flat.pace = setting.number->pace();
            for (const auto& [from, curve] : setting.number->shots()) {
                flat.curves.emplace_back(from, curve.to_string());
            }
        }
    }
    return all;
}

Settings settings_from(const std::map<std::string, FlatSetting>& flat) {
    Settings settings;
    for (const auto& [id, each] : flat) {
        std::vector<Curve::Shot> shots;
        shots.reserve(each.curves.size());
        for (const auto& [from, text] : each.curves) {
            shots.push_back({from, Curve::parse(text)});
        }
        Setting& setting = settings[id] = {each.text, {}};
        if (!shots.empty()) {
            setting.number = each.pace ? Curve::spliced(shots, *each.pace) : shots.front().curve;
        }
    }
    return settings;
}

Description description_of(const Contents& contents) {
    Description description{.refusals = contents.refusals};
    for (const PluginRef& plugin : contents.plugins) {
        description.cards.push_back(card_of(*plugin));
    }
    return description;
}

} // namespace bp::host::wire
