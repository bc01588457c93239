#include "farm/piece_file.hpp"

#include "farm/stamps.hpp"
#include "host/frames.hpp"

#include <fmt/core.h>

namespace bp::farm {
namespace {

std::string entry_name(Part part, std::int64_t number) {
    return fmt::format("{} {}", part == Part::frame ? "frame" : "sound", number);
}

/// Calls `visit` with the start and the size of each row of each plane.
template <typename Visit> void for_each_row(const Frame& frame, const Visit& visit) {
    for (int index = 0; index < frame.plane_count(); ++index) {
        const bp_plane plane = frame.raw_plane(index);
        const std::size_t size = std::size_t(plane.shape.width) * plane.shape.sample_bytes;
        for (int y = 0; y < plane.shape.height && size > 0; ++y) {
            visit(static_cast<char*>(plane.data) + (y * plane.stride), size);
        }
    }
}

} // namespace

void PieceWriter::add(Part part, std::int64_t number, const Frame& frame) {
    std::string bytes;
    for_each_row(frame, [&](const char* row, std::size_t size) { bytes.append(row, size); });
    Json entry{{"shapes", Json::array()}, {"side", Json::array()}};
    for (const bp_plane& plane : frame.handle()->planes) {
        entry["shapes"].push_back(binary_of(bytes_of(plane.shape)));
    }
    for (const auto& [id, record] : frame.handle()->side) {
        entry["side"].push_back(Json::array({id, record.bytes->size(), record.flags}));
        bytes += *record.bytes;
    }
    entry["offset"] = size_;
    entry["size"] = bytes.size();
    entry["digest"] = digest_of(std::string_view(bytes));
    entries_[entry_name(part, number)] = std::move(entry);
    file_.write(bytes);
    size_ += std::ssize(bytes);
}

void PieceWriter::finish(const std::vector<graph::Message>& messages) {
    Json index{{"entries", std::move(entries_)}, {"messages", Json::array()}};
    for (const graph::Message& message : messages) {
        index["messages"].push_back(Json::array({message.level, message.text}));
    }
    const std::string bytes = sealed(index);
    file_.write(bytes);
    file_.write(bytes_of(std::int64_t{std::ssize(bytes)}));
    file_.close();
}

PieceReader::PieceReader(const std::string& path) : file_(path) {
    const std::int64_t end = file_.size() - std::int64_t{sizeof(std::int64_t)};
    const auto length = end < 0 ? 0 : record_from<std::int64_t>(file_.read(end, sizeof end));
    if (length <= 0 || length > end) {
        throw Damaged();
    }
    index_ = unsealed(file_.read(end - length, length));
}

std::vector<graph::Message> PieceReader::messages() const {
    std::vector<graph::Message> messages;
    messages.reserve(index_.at("messages").size());
    for (const Json& each : index_.at("messages")) {
        messages.push_back({each.at(0), each.at(1)});
    }
    return messages;
}

NewFrame PieceReader::read(const Call& call, Part part, std::int64_t number) const {
    const Json& entry = index_.at("entries").at(entry_name(part, number));
    const std::string bytes = file_.read(entry.at("offset"), entry.at("size").get<std::size_t>());
    if (entry.at("digest") != digest_of(std::string_view(bytes))) {
        throw Damaged();
    }
    std::vector<PlaneShape> shapes;
    shapes.reserve(entry.at("shapes").size());
    for (const Json& shape : entry.at("shapes")) {
        shapes.push_back(record_from<PlaneShape>(bytes_within(shape)));
    }
    NewFrame frame = call.new_frame(shapes);
    std::string_view rest = bytes;
    for_each_row(frame,
                 [&](char* row, std::size_t size) { rest.remove_prefix(rest.copy(row, size)); });
    for (const Json& record : entry.at("side")) {
        const std::size_t size = record.at(1);
        frame.set_side_bytes(record.at(0).get<std::string>().c_str(), rest.substr(0, size),
                             record.at(2));
        rest.remove_prefix(size);
    }
    return frame;
}

} // namespace bp::farm
